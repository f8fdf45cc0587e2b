import { scaleFor } from "../../backend/scales";
import { type Compressed, entryRows, findEntry, gatherRows } from "../compressed";
import { heaviestMatching } from "./matching";

/** A diagonal this large, where each row's largest entry is near 1, is left where it is. */
const USABLE_DIAGONAL = 1e-3;

/** `matrix[i][j] = rowScales[r] · A[r][j] · colScales[j]`, where `r = sourceRows[i]`. */
export interface ScaledMatrix {
  readonly matrix: Compressed<Float64Array>;
  readonly sourceRows: Int32Array;
  readonly rowScales: Float64Array;
  readonly colScales: Float64Array;
}

/**
 * Scales the rows and columns, starting with the `first`, to a largest entry near 1. If the diagonal is weak, reorders
 * the rows to put large entries on it. Gives `undefined` if no order of the rows fills the diagonal.
 */
export function scaleAndMatch(a: Compressed<Float64Array>, first: "rows" | "columns"): ScaledMatrix | undefined {
  const n = a.rows;
  const values = a.values.slice();
  const early = first === "columns" ? scaleLines(values, a.columns, n) : undefined;
  const rowScales = scaleLines(values, entryRows(a), n);
  const colScales = early ?? scaleLines(values, a.columns, n);
  const matrix = { ...a, values };
  const unmoved = new Int32Array(n).map((_, i) => i);
  if (unmoved.every((i) => diagonalSize(matrix, i) >= USABLE_DIAGONAL)) {
    return { matrix, sourceRows: unmoved, rowScales, colScales };
  }
  const sourceRows = heaviestMatching(matrix);
  return sourceRows && { matrix: gatherRows(matrix, sourceRows), sourceRows, rowScales, colScales };
}

/** Scales each row or each column in place, given the one that each entry is in. Returns the factors. */
function scaleLines(values: Float64Array, lineOf: Int32Array, lines: number): Float64Array {
  const sizes = new Float64Array(lines);
  for (let k = 0; k < values.length; k++) sizes[lineOf[k]] = Math.max(sizes[lineOf[k]], Math.abs(values[k]));
  const scales = sizes.map(scaleFor);
  for (let k = 0; k < values.length; k++) values[k] *= scales[lineOf[k]];
  return scales;
}

function diagonalSize(a: Compressed, i: number): number {
  const entry = findEntry(a, i, i);
  return entry < 0 ? 0 : Math.abs(a.values[entry]);
}

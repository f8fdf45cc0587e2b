/** `t[a, b]` beyond one cell. */
import { DimensionError } from "../core/errors";
import { isSparse } from "../dense/dense";
import { type Part, partOf, shapeOf, wholeMask } from "../dense/indexing";
import { positionsWhere } from "../dense/masks";
import { positionAt, refuseIndices } from "../dense/selection";
import type { Cells } from "./cells";

/** The rows and columns that one or two indices pick. */
export function tablePart<T>(cells: Cells<T>, indices: readonly unknown[]): Part {
  const { rows, cols, names: columnNames } = cells;
  const [a, b] = indices;
  return (
    partOf({ rows, cols, columnNames }, 2, indices.length, a, b) ??
    refuseIndices({ kind: "matrix", shape: [rows, cols], typeName: `a ${cells.description}` }, indices.length, a, b)
  );
}

/** The places in `items` under a mask of the table's own shape: a matrix, or a table of booleans. */
export function placesUnder<T>(cells: Cells<T>, indices: readonly unknown[]): Int32Array | undefined {
  if (indices.length !== 1) return undefined;
  const index = indices[0] as { toMatrix?(): unknown } | undefined;
  const given = typeof index?.toMatrix === "function" ? index.toMatrix() : index;
  const mask = wholeMask(cells, 2, given);
  if (!mask && given !== index) tablePart(cells, [given]);
  return mask && positionsWhere(mask);
}

export function assignPart<T>(cells: Cells<T>, indices: readonly unknown[], value: unknown): void {
  const masked = placesUnder(cells, indices);
  if (masked) return assignCells(cells, masked, [masked.length], value);
  const part = tablePart(cells, indices);
  assignCells(cells, placesOf(part, cells.cols), shapeOf(part), value);
}

/** The places in `items` of a part, row by row. */
function placesOf({ down, across }: Part, cols: number): Int32Array {
  const places = new Int32Array(down.count * across.count);
  for (let i = 0, k = 0; i < down.count; i++) {
    for (let j = 0; j < across.count; j++) places[k++] = positionAt(down, i) * cols + positionAt(across, j);
  }
  return places;
}

const isCollection = (value: unknown): value is Iterable<unknown> =>
  typeof value === "object" && value !== null && Symbol.iterator in value;

/** Writes the cells at `places`. Anything iterable, other than a string, must have their `shape`; all else fills them. */
export function assignCells<T>(cells: Cells<T>, places: Int32Array, shape: readonly number[], value: unknown): void {
  const values = isCollection(value) ? valuesIn(isSparse(value) ? value.toDense() : value, shape) : undefined;
  for (let k = 0; k < places.length; k++) cells.items[places[k]] = (values ? values[k] : value) as T;
  cells.writes++;
}

function valuesIn(source: Iterable<unknown>, [rows, cols]: readonly number[]): unknown[] {
  const outer = [...source];
  if (cols === undefined) {
    if (outer.length === rows) return outer;
    throw new DimensionError(`Cannot assign ${outer.length} values to ${rows} cells of a table.`);
  }
  const lines = outer.map((line) => (isCollection(line) ? [...line] : undefined));
  if (lines.length === rows && lines.every((line) => line?.length === cols)) return lines.flat();
  const misfit = lines.find((line) => line?.length !== cols) ?? lines[0];
  const found = misfit ? `${lines.length}×${misfit.length}` : `${lines.length} values`;
  throw new DimensionError(`Cannot assign ${found} to a part of a table that is ${rows}×${cols}.`);
}

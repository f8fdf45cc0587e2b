/** Sparse matrices that are put together from others. */
import { type DType, promote, slotsOf } from "../core/dtype";
import { gathered } from "../dense/selection";
import { Vector } from "../dense/vector";
import { accumulate, blankEntries, checkEntryCount, checkSparseShape, type Compressed, newIndices } from "./compressed";
import { valuesAs, valuesOf, withValues } from "./convert";
import { NATIVE } from "./native/kernels";

/** A matrix with the place of its top left element in a larger one. */
export interface PlacedPart {
  readonly part: Compressed;
  readonly row: number;
  readonly col: number;
}

/** A matrix of parts that do not overlap. Those that share rows come from left to right. */
export function assembledFrom(rows: number, cols: number, dtype: DType, placed: readonly PlacedPart[]): Compressed {
  const count = placed.reduce((total, { part }) => total + part.columns.length, 0);
  checkSparseShape(rows, cols);
  checkEntryCount(rows, cols, count);
  const [rowStarts, { columns, values }] = [newIndices(rows + 1), blankEntries(dtype, count)];
  for (const { part, row } of placed) addRowLengths(part.rowStarts, rowStarts, row);
  const next = accumulate(rowStarts).slice();
  const slots = slotsOf(dtype);
  for (const { part, row, col } of placed) {
    const source = valuesAs(part, dtype);
    if (part.cols === cols) {
      columns.set(part.columns, next[row]);
      values.set(source, next[row] * slots);
      continue;
    }
    const append = NATIVE.appendToRows(dtype, 4 * part.columns.length);
    if (append) append(part.rows, col, part.rowStarts, part.columns, source, next.subarray(row), columns, values);
    for (let i = 0, k = 0; i < part.rows && !append; i++) {
      for (const end = part.rowStarts[i + 1]; k < end; k++) {
        for (let slot = 0; slot < slots; slot++) values[next[row + i] * slots + slot] = source[k * slots + slot];
        columns[next[row + i]++] = part.columns[k] + col;
      }
    }
  }
  return { rows, cols, dtype, rowStarts, columns, values };
}

function addRowLengths(starts: Int32Array, counts: Int32Array, row: number): void {
  for (let i = 1; i < starts.length; i++) counts[row + i] += starts[i] - starts[i - 1];
}

/** The parts each above the next, or with `sideways` beside it. Their other size must agree. */
export function stacked(parts: readonly Compressed[], sideways: boolean): Compressed {
  let along = 0;
  const placed = parts.map((part): PlacedPart => {
    const start = along;
    along += sideways ? part.cols : part.rows;
    return sideways ? { part, row: 0, col: start } : { part, row: start, col: 0 };
  });
  const dtype = parts.map((part) => part.dtype).reduce(promote);
  return assembledFrom(sideways ? parts[0].rows : along, sideways ? along : parts[0].cols, dtype, placed);
}

/** The Kronecker product, with an entry for each pair of entries. */
export function kroneckerProduct(a: Compressed, b: Compressed): Compressed {
  const [rows, cols, count] = [a.rows * b.rows, a.cols * b.cols, a.columns.length * b.columns.length];
  checkSparseShape(rows, cols);
  checkEntryCount(rows, cols, count);
  const rowStarts = newIndices(rows + 1);
  const dtype = promote(a.dtype, b.dtype);
  const compiled = (dtype === "f64" || dtype === "f32") && NATIVE.kronecker(dtype, 8 * count);
  if (compiled) {
    const { columns, values } = blankEntries(dtype, count);
    // prettier-ignore
    compiled(
      a.rows, b.rows, b.cols, a.rowStarts, a.columns, valuesAs(a, dtype), b.rowStarts, b.columns, valuesAs(b, dtype),
      rowStarts, columns, values,
    );
    return { rows, cols, dtype, rowStarts, columns, values };
  }
  const [columns, fromA, fromB] = [newIndices(count), newIndices(count), newIndices(count)];
  for (let row = 0, to = 0; row < rows; row++) {
    const i = Math.floor(row / b.rows);
    const start = b.rowStarts[row % b.rows];
    const end = b.rowStarts[(row % b.rows) + 1];
    for (let k = a.rowStarts[i]; k < a.rowStarts[i + 1] && start < end; k++) {
      for (let l = start; l < end; l++, to++) {
        columns[to] = a.columns[k] * b.cols + b.columns[l];
        fromA[to] = k;
        fromB[to] = l;
      }
    }
    rowStarts[row + 1] = to;
  }
  const [left, right] = [gathered(valuesOf(a), fromA), gathered(valuesOf(b), fromB)];
  return withValues({ rows, cols, rowStarts, columns }, Vector.over(left).mulEach(Vector.over(right)));
}

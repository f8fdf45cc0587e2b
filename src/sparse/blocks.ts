/** Sparse matrices that are put together from others. */
import { promote, slotsOf } from "../core/dtype";
import { gathered } from "../dense/selection";
import { Vector } from "../dense/vector";
import { packedArray } from "../loops/copy";
import { checkEntryCount, checkSparseShape, type Compressed, newIndices, newValues } from "./compressed";
import { valuesOf, withValues } from "./convert";

/** The parts, which have equally many columns, each above the next. */
export function stackRows(parts: readonly Compressed[]): Compressed {
  const { cols } = parts[0];
  const dtype = parts.map((part) => part.dtype).reduce(promote);
  const rows = parts.reduce((total, part) => total + part.rows, 0);
  const count = parts.reduce((total, part) => total + part.columns.length, 0);
  checkSparseShape(rows, cols);
  checkEntryCount(rows, cols, count);
  const [rowStarts, columns, values] = [newIndices(rows + 1), newIndices(count), newValues(dtype, count)];
  let row = 0;
  for (const part of parts) {
    const first = rowStarts[row];
    columns.set(part.columns, first);
    values.set(packedArray(valuesOf(part), dtype), first * slotsOf(dtype));
    for (let i = 1; i <= part.rows; i++) rowStarts[++row] = first + part.rowStarts[i];
  }
  return { rows, cols, dtype, rowStarts, columns, values };
}

/** The Kronecker product, with an entry for each pair of entries. */
export function kroneckerProduct(a: Compressed, b: Compressed): Compressed {
  const [rows, cols, count] = [a.rows * b.rows, a.cols * b.cols, a.columns.length * b.columns.length];
  checkSparseShape(rows, cols);
  checkEntryCount(rows, cols, count);
  const rowStarts = newIndices(rows + 1);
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

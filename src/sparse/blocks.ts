/** Sparse matrices that are put together from others. */
import { promote, slotsOf } from "../core/dtype";
import { gathered } from "../dense/selection";
import { Vector } from "../dense/vector";
import { blankEntries, checkEntryCount, checkSparseShape, type Compressed, newIndices } from "./compressed";
import { valuesAs, valuesOf, withValues } from "./convert";
import { NATIVE } from "./native/kernels";

/** The parts, which have equally many columns, each above the next. */
export function stackRows(parts: readonly Compressed[]): Compressed {
  const { cols } = parts[0];
  const dtype = parts.map((part) => part.dtype).reduce(promote);
  const rows = parts.reduce((total, part) => total + part.rows, 0);
  const count = parts.reduce((total, part) => total + part.columns.length, 0);
  checkSparseShape(rows, cols);
  checkEntryCount(rows, cols, count);
  const [rowStarts, { columns, values }] = [newIndices(rows + 1), blankEntries(dtype, count)];
  let row = 0;
  for (const part of parts) {
    const first = rowStarts[row];
    columns.set(part.columns, first);
    values.set(valuesAs(part, dtype), first * slotsOf(dtype));
    for (let i = 1; i <= part.rows; i++) rowStarts[++row] = first + part.rowStarts[i];
  }
  return { rows, cols, dtype, rowStarts, columns, values };
}

/** The parts, which have equally many rows, side by side. */
export function stackColumns(parts: readonly Compressed[]): Compressed {
  const { rows } = parts[0];
  const dtype = parts.map((part) => part.dtype).reduce(promote);
  const slots = slotsOf(dtype);
  const cols = parts.reduce((total, part) => total + part.cols, 0);
  const count = parts.reduce((total, part) => total + part.columns.length, 0);
  checkSparseShape(rows, cols);
  checkEntryCount(rows, cols, count);
  const [rowStarts, { columns, values }] = [newIndices(rows + 1), blankEntries(dtype, count)];
  for (const part of parts) for (let i = 1; i <= rows; i++) rowStarts[i] += part.rowStarts[i];
  const next = rowStarts.slice();
  const append = NATIVE.appendToRows(dtype, 4 * count);
  let shift = 0;
  for (const part of parts) {
    const source = valuesAs(part, dtype);
    if (append) append(rows, shift, part.rowStarts, part.columns, source, next, columns, values);
    for (let i = 0, k = 0; i < rows && !append; i++) {
      for (const end = part.rowStarts[i + 1]; k < end; k++) {
        for (let slot = 0; slot < slots; slot++) values[next[i] * slots + slot] = source[k * slots + slot];
        columns[next[i]++] = part.columns[k] + shift;
      }
    }
    shift += part.cols;
  }
  return { rows, cols, dtype, rowStarts, columns, values };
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

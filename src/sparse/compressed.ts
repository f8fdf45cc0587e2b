import { ARRAY_CLASSES, type DType, type ElementArray, slotsOf } from "../core/dtype";
import { DimensionError } from "../core/errors";
import { allocateArray } from "../core/memory";

/** Where the entries are: those of row `i` are numbered from `rowStarts[i]` up to `rowStarts[i + 1]`. */
export interface Pattern {
  readonly rows: number;
  readonly cols: number;
  readonly rowStarts: Int32Array;
  /** The column of each entry, strictly ascending within a row. Its length is the number of entries. */
  readonly columns: Int32Array;
}

/** Compressed rows. A pattern is never written to once it is built, so several matrices may share one. */
export interface Compressed<Values extends ElementArray = ElementArray> extends Pattern {
  readonly dtype: DType;
  /** A complex entry takes two slots. */
  readonly values: Values;
}

/** Rows or columns. Each costs four bytes, however few the entries are. */
export const MAX_EXTENT = 2 ** 28;
export const MAX_ENTRIES = 2 ** 28;

export function checkSparseShape(rows: number, cols: number): void {
  const request = `Cannot make a ${String(rows)}×${String(cols)} sparse matrix`;
  if (![rows, cols].every((size) => Number.isInteger(size) && size >= 0)) {
    throw new DimensionError(`${request}: sizes are whole numbers from 0.`);
  }
  if (Math.max(rows, cols) > MAX_EXTENT) {
    throw new RangeError(`${request}: the limit is ${MAX_EXTENT} rows and as many columns.`);
  }
}

export function checkEntryCount(rows: number, cols: number, count: number): void {
  if (count <= MAX_ENTRIES) return;
  throw new RangeError(
    `Cannot make a ${rows}×${cols} sparse matrix with ${count} or more entries: the limit is ${MAX_ENTRIES}.`,
  );
}

/** Zeroed. A request beyond the free memory is refused, where `new Int32Array` would let the process be killed later. */
export function newIndices(count: number): Int32Array {
  return allocateArray("i32", count, true) as Int32Array;
}

export function newValues(dtype: DType, count: number): ElementArray {
  return allocateArray(dtype, count, true);
}

/** Whether element `k` is zero. NaN is not. */
export function isZeroAt(values: ElementArray, slots: number, k: number): boolean {
  return values[k * slots] === 0 && values[k * slots + slots - 1] === 0;
}

/** Turns counts, each stored one place after its owner, into starting positions. */
export function accumulate(counts: Int32Array): Int32Array {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
  return counts;
}

/** Where each of `groups` groups starts, once items are sorted by their `keys`. */
export function groupStarts(keys: Int32Array, groups: number): Int32Array {
  const counts = newIndices(groups + 1);
  for (let k = 0; k < keys.length; k++) counts[keys[k] + 1]++;
  return accumulate(counts);
}

/** The number of the entry at (row, col), or −1. */
export function findEntry({ rowStarts, columns }: Pattern, row: number, col: number): number {
  let low = rowStarts[row];
  let high = rowStarts[row + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (columns[middle] === col) return middle;
    if (columns[middle] < col) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/** The row of each entry. */
export function entryRows({ rows, rowStarts, columns }: Pattern): Int32Array {
  const result = newIndices(columns.length);
  for (let i = 0; i < rows; i++) for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) result[k] = i;
  return result;
}

/** A transposed copy. Its rows come out sorted even if those of `a` are not. */
export function transposeCompressed<Values extends ElementArray>(a: Compressed<Values>): Compressed<Values> {
  const slots = slotsOf(a.dtype);
  const rowStarts = groupStarts(a.columns, a.cols);
  const next = newIndices(rowStarts.length);
  next.set(rowStarts);
  const columns = newIndices(a.columns.length);
  const values = a.values.slice() as Values;
  for (let i = 0; i < a.rows; i++) {
    for (let k = a.rowStarts[i]; k < a.rowStarts[i + 1]; k++) {
      const to = next[a.columns[k]]++;
      columns[to] = i;
      for (let part = 0; part < slots; part++) values[to * slots + part] = a.values[k * slots + part];
    }
  }
  return { rows: a.cols, cols: a.rows, dtype: a.dtype, rowStarts, columns, values };
}

/** A copy of the rows at the given indices, in that order. */
export function gatherRows<Values extends ElementArray>(
  a: Compressed<Values>,
  picks: ArrayLike<number>,
): Compressed<Values> {
  const rows = picks.length;
  checkSparseShape(rows, a.cols);
  const rowStarts = newIndices(rows + 1);
  for (let i = 0; i < rows; i++) {
    rowStarts[i + 1] = rowStarts[i] + a.rowStarts[picks[i] + 1] - a.rowStarts[picks[i]];
    checkEntryCount(rows, a.cols, rowStarts[i + 1]);
  }
  const slots = slotsOf(a.dtype);
  const columns = newIndices(rowStarts[rows]);
  const values = newValues(a.dtype, columns.length) as Values;
  for (let i = 0; i < rows; i++) {
    for (let to = rowStarts[i], k = a.rowStarts[picks[i]]; to < rowStarts[i + 1]; to++, k++) {
      columns[to] = a.columns[k];
      for (let part = 0; part < slots; part++) values[to * slots + part] = a.values[k * slots + part];
    }
  }
  return { ...a, rows, rowStarts, columns, values };
}

/** `a` without the entries that are zero; `a` itself if there are none. */
export function withoutZeros(a: Compressed): Compressed {
  const slots = slotsOf(a.dtype);
  let count = 0;
  for (let k = 0; k < a.columns.length; k++) if (!isZeroAt(a.values, slots, k)) count++;
  if (count === a.columns.length) return a;

  const rowStarts = newIndices(a.rows + 1);
  const columns = newIndices(count);
  const values = newValues(a.dtype, count);
  for (let i = 0, to = 0; i < a.rows; i++) {
    for (let k = a.rowStarts[i]; k < a.rowStarts[i + 1]; k++) {
      if (isZeroAt(a.values, slots, k)) continue;
      for (let part = 0; part < slots; part++) values[to * slots + part] = a.values[k * slots + part];
      columns[to++] = a.columns[k];
    }
    rowStarts[i + 1] = to;
  }
  return { ...a, rowStarts, columns, values };
}

/** Sums and products are formed in doubles. This rounds or wraps them into `dtype`; for a mask, a sum is an "or". */
export function narrowed(wide: Float64Array, dtype: DType): ElementArray {
  if (dtype === "f64" || dtype === "c128") return wide;
  return new ARRAY_CLASSES[dtype](dtype === "bool" ? wide.map((value) => (value === 0 ? 0 : 1)) : wide);
}

import { ARRAY_CLASSES, type DType, type ElementArray, slotsOf } from "../core/dtype";
import { DimensionError } from "../core/errors";
import { allocateArray } from "../core/memory";
import { stridedOver } from "../core/strided";
import { fillWith } from "../loops/copy";
import { counted } from "../loops/progression";
import { NATIVE, partsFor, partStart } from "./native/kernels";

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

/** For indices that are all about to be written. */
export function blankIndices(count: number): Int32Array {
  return allocateArray("i32", count, false) as Int32Array;
}

export function newValues(dtype: DType, count: number): ElementArray {
  return allocateArray(dtype, count, true);
}

/** Room for entries that are all about to be written. */
export function blankEntries(dtype: DType, count: number): { columns: Int32Array; values: ElementArray } {
  return { columns: blankIndices(count), values: allocateArray(dtype, count, false) };
}

export function identityOf(n: number, dtype: DType): Compressed {
  const [rowStarts, values] = [counted(blankIndices(n + 1)), allocateArray(dtype, n, false)];
  fillWith(stridedOver(values, dtype, n, 1), 1);
  return knownToHaveNoZeros({ rows: n, cols: n, dtype, rowStarts, columns: rowStarts.subarray(0, n), values });
}

/** Turns the counts of rows, each stored one place after its row, into their starts, unless they are too many. */
export function startsFromCounts(cols: number, counts: Int32Array): Int32Array {
  let total = 0;
  for (let i = 1; i < counts.length; i++) counts[i] = total += counts[i];
  checkEntryCount(counts.length - 1, cols, total);
  return counts;
}

/**
 * Finishes the work of a kernel that packed each of `parts` runs of rows from `placeOf` its first row on, and left the
 * counts of the rows in place of their starts.
 */
export function closeGaps(a: Compressed, parts: number, placeOf: (row: number) => number): Compressed {
  const slots = slotsOf(a.dtype);
  const rowStarts = startsFromCounts(a.cols, a.rowStarts);
  const count = rowStarts[a.rows];
  const staysInPlace = count > 0.75 * a.columns.length;
  const { columns, values } = staysInPlace ? a : blankEntries(a.dtype, count);
  for (let part = 0; part < parts; part++) {
    const first = partStart(a.rows, parts, part);
    const [from, to] = [placeOf(first), rowStarts[first]];
    const end = from + rowStarts[partStart(a.rows, parts, part + 1)] - to;
    if (staysInPlace && from === to) continue;
    if (staysInPlace) {
      columns.copyWithin(to, from, end);
      values.copyWithin(to * slots, from * slots, end * slots);
    } else {
      columns.set(a.columns.subarray(from, end), to);
      values.set(a.values.subarray(from * slots, end * slots), to * slots);
    }
  }
  return { ...a, rowStarts, columns: columns.subarray(0, count), values: values.subarray(0, count * slots) };
}

/** Whether element `k` is zero. NaN is not. */
export function isZeroAt(values: ElementArray, slots: number, k: number): boolean {
  return values[k * slots] === 0 && values[k * slots + slots - 1] === 0;
}

/** Turns counts, each stored one place after its owner, into starting positions. */
export function accumulate(counts: Int32Array): Int32Array {
  for (let i = 0, total = 0; i < counts.length; i++) counts[i] = total = (total + counts[i]) | 0;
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
  // Marking where each row starts, and carrying the marks on, has no branch that depends on the rows' lengths.
  const result = newIndices(columns.length + 1);
  for (let i = 1; i < rows; i++) result[rowStarts[i]]++;
  return accumulate(result.subarray(0, columns.length));
}

/** A transposed copy. Its rows come out sorted even if those of `a` are not. */
export function transposeCompressed<Values extends ElementArray>(a: Compressed<Values>): Compressed<Values> {
  const count = a.columns.length;
  const slots = slotsOf(a.dtype);
  // The values may be wider than the element type, while sums are under way.
  const stored = a.values instanceof Float64Array ? (slots === 1 ? "f64" : "c128") : a.dtype;
  const { columns, values } = blankEntries(stored, count) as { columns: Int32Array; values: Values };
  const transpose = NATIVE.transpose(stored, 8 * count);
  const rowStarts = transpose ? newIndices(a.cols + 1) : groupStarts(a.columns, a.cols);
  const result = { rows: a.cols, cols: a.rows, dtype: a.dtype, rowStarts, columns, values };
  if (transpose) {
    const parts = count < 2 * a.cols ? 1 : partsFor(count);
    transpose(
      a.rows,
      a.cols,
      parts,
      a.rowStarts,
      a.columns,
      a.values,
      newIndices(parts * a.cols),
      rowStarts,
      columns,
      values,
    );
    return result;
  }
  const next = newIndices(rowStarts.length);
  next.set(rowStarts);
  for (let i = 0; i < a.rows; i++) {
    for (let k = a.rowStarts[i]; k < a.rowStarts[i + 1]; k++) {
      const to = next[a.columns[k]]++;
      columns[to] = i;
      for (let part = 0; part < slots; part++) values[to * slots + part] = a.values[k * slots + part];
    }
  }
  return result;
}

/** A copy of the rows at the given indices, in that order. */
export function gatherRows<Values extends ElementArray>(
  a: Compressed<Values>,
  picks: ArrayLike<number>,
): Compressed<Values> {
  const rows = picks.length;
  checkSparseShape(rows, a.cols);
  const counts = newIndices(rows + 1);
  for (let i = 0; i < rows; i++) counts[i + 1] = a.rowStarts[picks[i] + 1] - a.rowStarts[picks[i]];
  const rowStarts = startsFromCounts(a.cols, counts);
  const slots = slotsOf(a.dtype);
  const { columns, values } = blankEntries(a.dtype, rowStarts[rows]) as { columns: Int32Array; values: Values };
  const gather = NATIVE.gatherRows(a.dtype, 4 * columns.length);
  if (gather)
    gather(
      rows,
      picks instanceof Int32Array ? picks : Int32Array.from(picks),
      a.rowStarts,
      a.columns,
      a.values,
      rowStarts,
      columns,
      values,
    );
  for (let i = 0; i < rows && !gather; i++) {
    for (let to = rowStarts[i], k = a.rowStarts[picks[i]]; to < rowStarts[i + 1]; to++, k++) {
      columns[to] = a.columns[k];
      for (let part = 0; part < slots; part++) values[to * slots + part] = a.values[k * slots + part];
    }
  }
  return { ...a, rows, rowStarts, columns, values };
}

/** Some adjacent rows, which share the entries of `a`. */
export function rowsFrom(a: Compressed, start: number, rows: number): Compressed {
  const [first, end, slots] = [a.rowStarts[start], a.rowStarts[start + rows], slotsOf(a.dtype)];
  const rowStarts = blankIndices(rows + 1);
  for (let i = 0, starts = a.rowStarts; i <= rows; i++) rowStarts[i] = starts[start + i] - first;
  const [columns, values] = [a.columns.subarray(first, end), a.values.subarray(first * slots, end * slots)];
  return { ...a, rows, rowStarts, columns, values };
}

/** A copy of the columns at the given indices, in that order. */
export function gatherColumns(a: Compressed, picks: Int32Array): Compressed {
  // Columns that stay in order need only be sifted.
  const places = newIndices(a.cols);
  for (let k = 0, previous = -1; k < picks.length; previous = picks[k++]) {
    if (picks[k] <= previous) return transposeCompressed(gatherRows(transposeCompressed(a), picks));
    places[picks[k]] = k + 1;
  }
  const slots = slotsOf(a.dtype);
  const counts = newIndices(a.rows + 1);
  const { columns, values } = blankEntries(a.dtype, a.columns.length);
  const sift = NATIVE.siftColumns(a.dtype, 4 * columns.length);
  const parts = sift ? partsFor(columns.length) : 1;
  if (sift) sift(a.rows, parts, places, a.rowStarts, a.columns, a.values, counts, columns, values);
  for (let i = 0, k = 0, to = 0; i < a.rows && !sift; i++) {
    const first = to;
    for (const end = a.rowStarts[i + 1]; k < end; k++) {
      const place = places[a.columns[k]];
      columns[to] = place - 1;
      values[to * slots] = a.values[k * slots];
      if (slots === 2) values[2 * to + 1] = a.values[2 * k + 1];
      to += -place >>> 31;
    }
    counts[i + 1] = to - first;
  }
  return closeGaps({ ...a, cols: picks.length, rowStarts: counts, columns, values }, parts, (row) => a.rowStarts[row]);
}

const madeWithoutZeros = new WeakSet<Compressed>();

/** Spares the next `withoutZeros` its search of a matrix that was just made. */
export function knownToHaveNoZeros(a: Compressed): Compressed {
  madeWithoutZeros.add(a);
  return a;
}

/** `a` without the entries that are zero; `a` itself if there are none. */
export function withoutZeros(a: Compressed): Compressed {
  if (madeWithoutZeros.delete(a)) return a;
  const slots = slotsOf(a.dtype);
  const countInC = NATIVE.countNonZeros(a.dtype, a.columns.length);
  let count = countInC ? (countInC(a.columns.length, a.values) as number) : 0;
  for (let k = 0; k < a.columns.length && !countInC; k++) if (!isZeroAt(a.values, slots, k)) count++;
  if (count === a.columns.length) return a;

  const rowStarts = newIndices(a.rows + 1);
  // The kernel writes each entry before it knows whether to keep it.
  const room = blankEntries(a.dtype, count + 1);
  const [columns, values] = [room.columns.subarray(0, count), room.values.subarray(0, count * slots)];
  const drop = NATIVE.dropZeros(a.dtype, 4 * a.columns.length);
  if (drop) drop(a.rows, a.rowStarts, a.columns, a.values, rowStarts, room.columns, room.values);
  for (let i = 0, to = 0; i < a.rows && !drop; i++) {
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

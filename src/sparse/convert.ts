/** Between compressed rows and dense layouts. */
import { type DType, isComplex, slotsOf } from "../core/dtype";
import { readSlot } from "../core/element";
import { NonFiniteError } from "../core/errors";
import type { Strided } from "../core/storage";
import { allocate, flatStride, liveData, stridedOver } from "../core/strided";
import { isSparse } from "../dense/dense";
import type { AnyVector } from "../dense/kinds";
import { Vector } from "../dense/vector";
import { slotsIn } from "../functions/flat";
import { packedArray, zerosOf } from "../loops/copy";
import { euclideanNorm } from "../loops/reduce";
import {
  blankEntries,
  checkEntryCount,
  checkSparseShape,
  type Compressed,
  entryRows,
  findEntry,
  isZeroAt,
  newIndices,
  newValues,
  type Pattern,
  startsFromCounts,
} from "./compressed";
import { NATIVE } from "./native/kernels";
import type { AnySparse } from "./sparse-matrix";

const FEW_ENTRIES = 64;

/** The stored values as a vector, without a copy. Dense arithmetic on it gives sparse the same types and rounding. */
export function valuesOf({ values, dtype, columns }: Compressed): AnyVector {
  return Vector.over(stridedOver(values, dtype, columns.length, 1), true);
}

/** The stored values in another element type. They may be the matrix's own. */
export function valuesAs(a: Compressed, dtype: DType): Compressed["values"] {
  return a.dtype === dtype ? a.values : packedArray(valuesOf(a), dtype);
}

/** A pattern with `values`, one for each entry. A new result, which has a buffer to itself, is taken over, and others copied. */
export function withValues({ rows, cols, rowStarts, columns }: Pattern, values: Strided): Compressed {
  const data = liveData(values);
  const isWhole =
    values.storage.ownsBuffer && flatStride(values) === 1 && data.length === columns.length * slotsOf(values.dtype);
  return { rows, cols, rowStarts, columns, dtype: values.dtype, values: isWhole ? data : packedArray(values) };
}

/** The elements in row-major order, in doubles, as complex numbers if `dtype` is complex. It may be the source's own memory. */
export function doublesOf(source: Strided, dtype: DType): Float64Array {
  const wide = isComplex(dtype) ? "c128" : "f64";
  if (source.dtype !== wide || flatStride(source) !== 1) return packedArray(source, wide) as Float64Array;
  const slots = slotsOf(wide);
  const end = source.offset + source.rows * source.cols;
  return liveData(source).subarray(source.offset * slots, end * slots) as Float64Array;
}

/** `a` ready for arithmetic in `dtype`, which is done in doubles. */
export function widened(a: Compressed, dtype: DType): Compressed<Float64Array> {
  return { ...a, dtype, values: doublesOf(valuesOf(a), dtype) };
}

export function expand(a: Compressed): Strided {
  const dense = zerosOf(a.dtype, a.rows, a.cols);
  const { data } = dense.storage;
  const slots = slotsOf(a.dtype);
  const compiled = a.columns.length >= FEW_ENTRIES && NATIVE.expandRows(a.dtype, 4 * a.columns.length);
  if (compiled) compiled(a.rows, a.cols, a.rowStarts, a.columns, a.values, slotsIn(dense));
  for (let i = 0; i < a.rows && !compiled; i++) {
    for (let k = a.rowStarts[i]; k < a.rowStarts[i + 1]; k++) {
      const to = dense.offset + i * a.cols + a.columns[k];
      for (let part = 0; part < slots; part++) data[to * slots + part] = a.values[k * slots + part];
    }
  }
  return dense;
}

export function compress(dense: Strided): Compressed {
  const { rows, cols, dtype, offset, rowStride, colStride } = dense;
  checkSparseShape(rows, cols);
  const data = liveData(dense);
  const slots = slotsOf(dtype);
  const count = rowStride >= 0 && colStride >= 0 ? NATIVE.countInRows(dtype, rows * cols) : undefined;
  const fill = count && NATIVE.compressRows(dtype, Infinity);
  if (count && fill) {
    const [first, counts] = [data.subarray(offset * slots), newIndices(rows + 1)];
    count(rows, cols, rowStride, colStride, first, counts);
    const rowStarts = startsFromCounts(cols, counts);
    const { columns, values } = blankEntries(dtype, rowStarts[rows]);
    fill(rows, cols, rowStride, colStride, first, rowStarts, columns, values);
    return { rows, cols, dtype, rowStarts, columns, values };
  }
  const isEntry = (i: number, j: number): boolean => !isZeroAt(data, slots, offset + i * rowStride + j * colStride);
  const rowStarts = newIndices(rows + 1);
  for (let i = 0, count = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) if (isEntry(i, j)) count++;
    checkEntryCount(rows, cols, count);
    rowStarts[i + 1] = count;
  }
  const columns = newIndices(rowStarts[rows]);
  for (let i = 0, to = 0; i < rows; i++) for (let j = 0; j < cols; j++) if (isEntry(i, j)) columns[to++] = j;
  return sample(dense, { rows, cols, rowStarts, columns });
}

/** The main diagonal, as a dense column. */
export function diagonalOf(a: Compressed): Strided {
  const diagonal = allocate(a.dtype, Math.min(a.rows, a.cols), 1, true);
  const { data } = diagonal.storage;
  const slots = slotsOf(a.dtype);
  const compiled = diagonal.rows >= FEW_ENTRIES && NATIVE.copyDiagonal(a.dtype, 8 * diagonal.rows);
  if (compiled) compiled(diagonal.rows, a.rowStarts, a.columns, a.values, slotsIn(diagonal));
  for (let i = 0; i < diagonal.rows && !compiled; i++) {
    const k = findEntry(a, i, i);
    for (let part = 0; k >= 0 && part < slots; part++)
      data[(diagonal.offset + i) * slots + part] = a.values[k * slots + part];
  }
  return diagonal;
}

/** The compressed rows of a matrix of either kind. */
export function compressedOf(matrix: Strided | AnySparse): Compressed {
  return isSparse(matrix) ? matrix.compressed() : compress(matrix);
}

/** The elements of a dense layout at the places of a pattern. */
export function sample(dense: Strided, { rows, cols, rowStarts, columns }: Pattern): Compressed {
  const { dtype, offset, rowStride, colStride } = dense;
  const data = liveData(dense);
  const slots = slotsOf(dtype);
  const values = newValues(dtype, columns.length);
  for (let i = 0; i < rows; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      const from = offset + i * rowStride + columns[k] * colStride;
      for (let part = 0; part < slots; part++) values[k * slots + part] = data[from * slots + part];
    }
  }
  return { rows, cols, rowStarts, columns, dtype, values };
}

/** Throws `NonFiniteError`, naming the first entry that is NaN or infinite. */
export function requireFinite(operation: string, a: Compressed): void {
  if (euclideanNorm(valuesOf(a)) < Infinity) return;
  const slot = a.values.findIndex((part: number) => !Number.isFinite(part));
  if (slot < 0) return;
  const k = isComplex(a.dtype) ? slot >> 1 : slot;
  const value = String(readSlot(a.values, a.dtype, k));
  throw new NonFiniteError(
    `${operation} needs finite numbers, but element [${entryRows(a)[k]}, ${a.columns[k]}] of the matrix is ${value}.`,
  );
}

/** Between compressed rows and dense layouts. */
import { type DType, isComplex, slotsOf } from "../core/dtype";
import { readSlot } from "../core/element";
import { NonFiniteError } from "../core/errors";
import type { Strided } from "../core/storage";
import { allocate, flatStride, liveData, stridedOver } from "../core/strided";
import { isSparse } from "../dense/dense";
import type { AnyVector } from "../dense/kinds";
import { Vector } from "../dense/vector";
import { packedArray } from "../loops/copy";
import { euclideanNorm } from "../loops/reduce";
import {
  checkEntryCount,
  checkSparseShape,
  type Compressed,
  entryRows,
  isZeroAt,
  newIndices,
  newValues,
  type Pattern,
} from "./compressed";
import type { AnySparse } from "./sparse-matrix";

/** The stored values as a vector, without a copy. Dense arithmetic on it gives sparse the same types and rounding. */
export function valuesOf({ values, dtype, columns }: Compressed): AnyVector {
  return Vector.over(stridedOver(values, dtype, columns.length, 1), true);
}

/** A pattern with a copy of `values`, one for each entry. */
export function withValues({ rows, cols, rowStarts, columns }: Pattern, values: Strided): Compressed {
  return { rows, cols, rowStarts, columns, dtype: values.dtype, values: packedArray(values) };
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
  const dense = allocate(a.dtype, a.rows, a.cols, true);
  const { data } = dense.storage;
  const slots = slotsOf(a.dtype);
  for (let i = 0; i < a.rows; i++) {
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

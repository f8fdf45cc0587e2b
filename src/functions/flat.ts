/** Arrays as plain runs of memory, for the loops that are written by hand. */
import { type DType, realOf, type TypedArrayOf } from "../core/dtype";
import type { OptionRule } from "../core/options";
import type { Strided } from "../core/storage";
import { allocate, flatStride, relaid } from "../core/strided";
import type { AnyDense } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { Vector } from "../dense/vector";
import { copyOf, slotsOfRun } from "../loops/copy";

export const VECTOR_RULE: OptionRule = [
  "a vector",
  (value) => value instanceof Vector || (Array.isArray(value) && typeof value[0] !== "object"),
];

/** `slotsOfRun`, for a layout whose element type is known. */
export const slotsIn = slotsOfRun as <D extends DType = "f64">(layout: Strided) => TypedArrayOf<D>;

/** The elements row by row, as `dtype`. They are copied only if they must be, so they are not for writing. */
export function flatArray<D extends DType = "f64">(source: Strided, dtype: D = "f64" as D): TypedArrayOf<D> {
  return slotsIn<D>(source.dtype === dtype && flatStride(source) === 1 ? source : copyOf(source, dtype));
}

/** A new row-major array, which `write` fills completely. */
export function written<D extends DType>(
  dtype: D,
  rows: number,
  cols: number,
  write: (slots: TypedArrayOf<D>) => void,
): Strided {
  const result = allocate(dtype, rows, cols, false);
  write(slotsIn<D>(result));
  return result;
}

/** `source` itself if it has the element type, and otherwise a converted copy. */
export const inType = (source: Strided, dtype: DType): Strided =>
  source.dtype === dtype ? source : copyOf(source, dtype);

/** The real (0) or imaginary (1) parts of a complex layout, as a view. */
export function partOf({ storage, dtype, offset, rows, cols, rowStride, colStride }: Strided, part: 0 | 1): Strided {
  const [down, across] = [2 * rowStride, 2 * colStride];
  return { storage, dtype: realOf(dtype), offset: 2 * offset + part, rows, cols, rowStride: down, colStride: across };
}

/** A vector over `layout` if `like` is one, and otherwise a matrix. */
export const shapedLike = (like: unknown, layout: Strided): AnyDense =>
  like instanceof Vector ? Vector.over(layout) : Matrix.over(layout);

/** The elements row by row, as one column. It is a view where the layout allows, so it is not for writing. */
export function flattened(source: Strided): Strided {
  const stride = flatStride(source);
  return relaid(stride === undefined ? copyOf(source) : source, 0, 0, source.rows * source.cols, 1, stride ?? 1, 1);
}

/** Turns the back ends' blocks into the values that users get. Each signature's types are checked by its rule. */
import { Block } from "../backend/block";
import { scale } from "../backend/elementary";
import { type DType, epsilonOf, type FloatDType, realOf } from "../core/dtype";
import type { MinSize } from "../core/size";
import type { Strided } from "../core/storage";
import { stridedOver } from "../core/strided";
import { Matrix } from "../dense/matrix";
import { Vector } from "../dense/vector";

/** The inner size of a thin factorisation. Unlike `MinSize`, it keeps the size of a generic square matrix. */
export type ThinSize<R extends number, C extends number> =
  (<T>() => T extends R ? 1 : 0) extends <T>() => T extends C ? 1 : 0 ? R : MinSize<R, C>;

/** That inner size, or `Side` if `{ full: true }` was asked for. */
export type InnerSize<Full extends boolean, Side extends number, R extends number, C extends number> = [Full] extends [
  true,
]
  ? Side
  : [Full] extends [false]
    ? ThinSize<R, C>
    : number;

/** @internal */
export function toMatrix<R extends number, C extends number, D extends DType>(source: Strided): Matrix<R, C, D> {
  return Matrix.over(source) as Matrix<R, C, D>;
}

/** @internal */
export function toVector<N extends number, D extends DType>(source: Strided): Vector<N, D> {
  return Vector.over(source) as Vector<N, D>;
}

/** @internal */
export function indexVector(indices: ArrayLike<number>): Vector<number, "i32"> {
  return toVector(stridedOver(Int32Array.from(indices), "i32", indices.length, 1, true));
}

/** @internal The row-major P for which `P·A` has the rows of A in this order. */
export function permutationMatrix(order: Int32Array, dtype: FloatDType): Block {
  const permutation = Block.zeros(dtype, order.length, order.length).T;
  order.forEach((from, i) => permutation.set(i, from, 1, 0));
  return permutation;
}

/** @internal `unit` times the values, as a column in the precision of `dtype`. */
export function realColumn(values: Float64Array, unit: number, dtype: FloatDType): Block {
  const column = Block.blank(realOf(dtype) as FloatDType, values.length, 1);
  for (let i = 0; i < values.length; i++) column.set(i, 0, values[i] * unit, 0);
  return column;
}

/**
 * @internal Eigenvectors and singular vectors are defined only up to a factor of modulus 1. This fixes it, so that the
 * back ends agree: each column's largest element becomes real and positive. Its partner column gets the same factor.
 */
export function fixPhases(vectors: Block, partners?: Block): void {
  // Elements that are equal but for rounding must not be told apart by it.
  const margin = 1 + Math.sqrt(epsilonOf(vectors.dtype));
  for (let j = 0; j < vectors.cols; j++) {
    const column = vectors.col(j);
    const lead = firstLargest(column, margin);
    const size = column.abs(lead, 0);
    const re = column.re(lead, 0) / size;
    const im = -column.im(lead, 0) / size;
    if (re === 1 && im === 0) continue;
    scale(column, re, im);
    column.set(lead, 0, size, 0);
    if (partners && j < partners.cols) scale(partners.col(j), re, im);
  }
}

function firstLargest(column: Block, margin: number): number {
  const { data, rows, slots } = column;
  const step = column.rowStride * slots;
  let best = 0;
  for (let i = 0, at = column.slot(0, 0), bar = 0; i < rows; i++, at += step) {
    const square = data[at] * data[at] + (slots === 1 ? 0 : data[at + 1] * data[at + 1]);
    if (square > bar) {
      best = i;
      bar = square * margin;
    }
  }
  return best;
}

import { Block } from "../../backend/block";
import { mappable } from "../../core/callback";
import type { DType, Floating } from "../../core/dtype";
import type { Matrix } from "../../dense/matrix";
import type { MatrixLike } from "../../dense/plain";
import { matrixArgument } from "../arguments";
import { fixPhases, toMatrix } from "../results";
import { countAbove, exactRankOf, factorsOf, type RankOptions, toleranceOf } from "../svd";

export interface NullSpace {
  <C extends number, D extends DType = "f64">(
    A: MatrixLike<number, C, D>,
    options?: RankOptions,
  ): Matrix<C, number, Floating<D>>;
  <C extends number, D extends DType = "f64">(A: MatrixLike<number, C, D>): Matrix<C, number, Floating<D>>;
}

/**
 * An orthonormal basis, as columns, of the vectors x with `A * x = 0`. There are `A.cols - rank(A)` of them, perhaps
 * none, and `{ tolerance }` is that of `rank`.
 *
 * @throws NonFiniteError if A holds NaN or Infinity.
 * @example nullSpace(matrix([[1, 2], [2, 4]]))
 */
export const nullSpace = mappable(function nullSpace(given: unknown, options?: RankOptions): unknown {
  const A = matrixArgument("nullSpace", given);
  const tolerance = toleranceOf("nullSpace", A, options);
  const { values, v } = factorsOf("nullSpace", A, A.rows < A.cols ? "full" : "thin");
  return basisOf(v.corner(0, exactRankOf(A, options) ?? countAbove(values, tolerance)));
}) as NullSpace;

export interface Orth {
  <R extends number, D extends DType = "f64">(
    A: MatrixLike<R, number, D>,
    options?: RankOptions,
  ): Matrix<R, number, Floating<D>>;
  <R extends number, D extends DType = "f64">(A: MatrixLike<R, number, D>): Matrix<R, number, Floating<D>>;
}

/**
 * An orthonormal basis Q, as columns, of the space that the columns of A span: `Q * Q.H * A = A`. There are `rank(A)`
 * of them, and `{ tolerance }` is that of `rank`.
 *
 * @throws NonFiniteError if A holds NaN or Infinity.
 * @example orth(matrix([[1, 2], [2, 4]]))
 */
export const orth = mappable(function orth(given: unknown, options?: RankOptions): unknown {
  const A = matrixArgument("orth", given);
  const tolerance = toleranceOf("orth", A, options);
  const { u, values } = factorsOf("orth", A, "thin");
  return basisOf(u.sub(0, 0, u.rows, exactRankOf(A, options) ?? countAbove(values, tolerance)));
}) as Orth;

/** A copy, so that a few columns do not keep the whole factor alive. */
function basisOf(columns: Block): unknown {
  const basis = columns.isEmpty ? Block.blank(columns.dtype, columns.rows, 0) : Block.copyOf(columns, columns.dtype);
  fixPhases(basis);
  return toMatrix(basis);
}

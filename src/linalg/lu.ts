import { Block } from "../backend/block";
import { scale, swapRows, upperTriangle } from "../backend/elementary";
import { workingCopy } from "../backend/input";
import { getrf } from "../backend/kernels";
import type { DType, Floating } from "../core/dtype";
import type { Matrix } from "../dense/matrix";
import { enforce } from "../rules";
import { type ThinSize, toMatrix } from "./results";

/**
 * The LU decomposition with partial pivoting, `P * A = L * U`. For an m×n A and k = min(m, n), P is an m×m permutation,
 * L is m×k and lower triangular with ones on its diagonal, and U is k×n and upper triangular. A may be singular.
 *
 * @throws NonFiniteError if A holds NaN or Infinity.
 */
export function lu<R extends number, C extends number, D extends DType>(
  A: Matrix<R, C, D>,
): {
  P: Matrix<R, R, Floating<D>>;
  L: Matrix<R, ThinSize<R, C>, Floating<D>>;
  U: Matrix<ThinSize<R, C>, C, Floating<D>>;
} {
  enforce("lu", A);
  const { block, unit } = workingCopy("lu", A);
  const permutation = Block.identity(block.dtype, A.rows);
  const pivots = getrf(block);
  swapRows(permutation, pivots, "forward");

  const lower = upperTriangle(block.T, pivots.length).T;
  pivots.forEach((_, k) => lower.set(k, k, 1, 0));
  const upper = upperTriangle(block, pivots.length);
  if (unit !== 1) scale(upper, unit);
  return { P: toMatrix(permutation), L: toMatrix(lower), U: toMatrix(upper) };
}

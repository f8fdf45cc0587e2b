import { Block } from "../backend/block";
import { clearBelowDiagonal, scale, upperTriangle } from "../backend/elementary";
import { workingCopy } from "../backend/input";
import { getrf } from "../backend/kernels";
import type { DType, Floating } from "../core/dtype";
import type { Matrix } from "../dense/matrix";
import type { MatrixLike } from "../dense/plain";
import { matrixArgument } from "./arguments";
import { permutationMatrix, type ThinSize, toMatrix } from "./results";

/**
 * The LU decomposition with partial pivoting, `P * A = L * U`. For an m×n A and k = min(m, n), P is an m×m permutation,
 * L is m×k and lower triangular with ones on its diagonal, and U is k×n and upper triangular. A may be singular.
 *
 * @throws NonFiniteError if A holds NaN or Infinity.
 * @example lu(matrix([[1, 2], [3, 4]]))
 */
export function lu<R extends number, C extends number, D extends DType = "f64">(
  A: MatrixLike<R, C, D>,
): {
  P: Matrix<R, R, Floating<D>>;
  L: Matrix<R, ThinSize<R, C>, Floating<D>>;
  U: Matrix<ThinSize<R, C>, C, Floating<D>>;
};
export function lu(given: unknown): unknown {
  const A = matrixArgument("lu", given);
  const { block, unit } = workingCopy("lu", A);
  const pivots = getrf(block);
  const order = new Int32Array(A.rows).map((_, i) => i);
  pivots.forEach((other, k) => ([order[k], order[other]] = [order[other], order[k]]));
  const permutation = permutationMatrix(order, block.dtype);

  // The factor that has the shape of A keeps its memory.
  const isTall = A.rows >= A.cols;
  const size = pivots.length;
  const lower = isTall ? block : Block.copyOf(block.sub(0, 0, size, size), block.dtype);
  const upper = isTall ? upperTriangle(block, size) : block;
  clearBelowDiagonal(lower.T);
  if (!isTall) clearBelowDiagonal(upper);
  for (let k = 0; k < size; k++) lower.set(k, k, 1, 0);
  if (unit !== 1) scale(upper, unit);
  return { P: toMatrix(permutation), L: toMatrix(lower), U: toMatrix(upper) };
}

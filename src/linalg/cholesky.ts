import { clearBelowDiagonal, scale } from "../backend/elementary";
import { hermitianCopy } from "../backend/input";
import { potrf } from "../backend/kernels";
import type { DType, Floating } from "../core/dtype";
import { NotPositiveDefiniteError } from "../core/errors";
import type { Matrix } from "../dense/matrix";
import type { MatrixLike } from "../dense/plain";
import { squareArgument } from "./arguments";
import { takeHermitianPart } from "./hermitian";
import { toMatrix } from "./results";

/**
 * The lower triangular L with a positive diagonal for which `A = L * L.H`.
 *
 * @throws NotPositiveDefiniteError unless A is symmetric (Hermitian, if complex) and positive definite.
 * @throws NonFiniteError if A holds NaN or Infinity.
 * @example cholesky(matrix([[4, 2], [2, 5]]))
 */
export function cholesky<N extends number, D extends DType = "f64">(
  A: MatrixLike<N, NoInfer<N>, D>,
): Matrix<N, N, Floating<D>>;
export function cholesky(given: unknown): unknown {
  const A = squareArgument("cholesky", given);
  const { block, unit } = hermitianCopy("cholesky", A);
  const mismatch = takeHermitianPart(block, 0);
  if (mismatch) {
    throw new NotPositiveDefiniteError(`cholesky needs ${mismatch}. If that is only rounding, pass (A + A.H) / 2.`);
  }
  const order = potrf(block) + 1;
  if (order > 0) {
    throw new NotPositiveDefiniteError(
      `The ${A.rows}×${A.cols} matrix is not positive definite: cholesky fails at its leading ${order}×${order} block. ` +
        "eigh(A).values shows by how much.",
    );
  }
  clearBelowDiagonal(block.T);
  if (unit !== 1) scale(block, Math.sqrt(unit));
  return toMatrix(block);
}

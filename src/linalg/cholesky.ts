import { clearBelowDiagonal, scale } from "../backend/elementary";
import { workingCopy } from "../backend/input";
import { potrf } from "../backend/kernels";
import type { DType, Floating } from "../core/dtype";
import { NotPositiveDefiniteError } from "../core/errors";
import type { Matrix } from "../dense/matrix";
import { enforce } from "../rules";
import { takeHermitianPart } from "./hermitian";
import { toMatrix } from "./results";

/**
 * The lower triangular L with a positive diagonal for which `A = L * L.H`.
 *
 * @throws NotPositiveDefiniteError unless A is symmetric (Hermitian, if complex) and positive definite.
 * @throws NonFiniteError if A holds NaN or Infinity.
 */
export function cholesky<N extends number, D extends DType>(A: Matrix<N, NoInfer<N>, D>): Matrix<N, N, Floating<D>> {
  enforce("cholesky", A);
  const { block, unit } = workingCopy("cholesky", A);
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

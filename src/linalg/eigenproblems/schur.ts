import type { Block } from "../../backend/block";
import { scale } from "../../backend/elementary";
import { iterate } from "../../backend/iterate";
import type { DType, Floating } from "../../core/dtype";
import type { Strided } from "../../core/storage";
import type { Matrix } from "../../dense/matrix";
import type { MatrixLike } from "../../dense/plain";
import { squareArgument } from "../arguments";
import { toMatrix } from "../results";

/**
 * The Schur decomposition `A = Q * T * Q.H`, where Q is unitary and T is upper triangular, with the eigenvalues on its
 * diagonal in no set order. A real A gives real factors, and T then has a 2×2 block for each conjugate pair. For a true
 * triangle, pass `A.astype("c128")`.
 *
 * @throws NonFiniteError if A holds NaN or Infinity.
 * @throws ConvergenceError if the iteration reaches its cap.
 * @example schur(matrix([[1, 2], [3, 4]]))
 */
export function schur<N extends number, D extends DType = "f64">(
  A: MatrixLike<N, NoInfer<N>, D>,
): { Q: Matrix<N, N, Floating<D>>; T: Matrix<N, N, Floating<D>> };
export function schur(A: unknown): unknown {
  const { q, t } = schurForm("schur", squareArgument("schur", A));
  return { Q: toMatrix(q), T: toMatrix(t) };
}

/** @internal `Q·T·Qᴴ`, both column-major. */
export interface SchurForm {
  readonly q: Block;
  readonly t: Block;
}

/** @internal */
export function schurForm(operation: string, a: Strided): SchurForm {
  const { q, t, unit } = iterate(operation, a, (backend, { block }) => {
    const q = block.isEmpty ? block : backend.schur(block);
    return q && { q, t: block };
  });
  if (unit !== 1) scale(t, unit);
  return { q, t };
}

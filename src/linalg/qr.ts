import { Block } from "../backend/block";
import { scale } from "../backend/elementary";
import { workingCopy } from "../backend/input";
import { factorizerFor } from "../backend/kernels";
import type { DType, Floating } from "../core/dtype";
import type { Matrix } from "../dense/matrix";
import { enforce } from "../rules";
import { type ThinSize, toMatrix } from "./results";

/**
 * The thin QR decomposition `A = Q * R`. For an m×n A and k = min(m, n), Q is m×k with orthonormal columns, and R is
 * k×n and upper triangular, with a real diagonal that is not negative.
 *
 * @throws NonFiniteError if A holds NaN or Infinity.
 */
export function qr<R extends number, C extends number, D extends DType>(
  A: Matrix<R, C, D>,
): { Q: Matrix<R, ThinSize<R, C>, Floating<D>>; R: Matrix<ThinSize<R, C>, C, Floating<D>> } {
  enforce("qr", A);
  const { block, unit } = workingCopy("qr", A);
  const { q, r } = block.isEmpty
    ? { q: Block.blank(block.dtype, A.rows, 0), r: Block.blank(block.dtype, 0, A.cols) }
    : factorizerFor(block).qr(block);
  for (let k = 0; k < r.rows; k++) {
    if (r.re(k, k) >= 0) continue;
    scale(q.col(k), -1);
    scale(r.row(k, k), -1);
  }
  if (unit !== 1) scale(r, unit);
  return { Q: toMatrix(q), R: toMatrix(r) };
}

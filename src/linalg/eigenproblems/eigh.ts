import type { Block } from "../../backend/block";
import { scale } from "../../backend/elementary";
import { type WorkingCopy, workingCopy } from "../../backend/input";
import { iterate } from "../../backend/iterate";
import { potrf, trsm } from "../../backend/kernels";
import { unlessOverflowed } from "../../backend/overflow";
import { mirrorLower } from "../../backend/passes";
import { mappable } from "../../core/callback";
import { type DType, epsilonOf, floating, type Floating, promote, type Promote, type RealOf } from "../../core/dtype";
import { NotPositiveDefiniteError } from "../../core/errors";
import type { Strided } from "../../core/storage";
import type { AnyVector } from "../../dense/kinds";
import type { Matrix } from "../../dense/matrix";
import type { MatrixLike } from "../../dense/plain";
import type { Vector } from "../../dense/vector";
import { denseArguments, squareArgument } from "../arguments";
import { takeHermitianPart } from "../hermitian";
import { fixPhases, realColumn, toMatrix, toVector } from "../results";

export interface Eigh {
  <N extends number, D extends DType = "f64", E extends DType = "f64">(
    K: MatrixLike<N, NoInfer<N>, D>,
    M: MatrixLike<NoInfer<N>, NoInfer<N>, E>,
  ): { values: Vector<N, RealOf<Floating<Promote<D, E>>>>; vectors: Matrix<N, N, Floating<Promote<D, E>>> };
  <N extends number, D extends DType = "f64">(
    A: MatrixLike<N, NoInfer<N>, D>,
  ): { values: Vector<N, RealOf<Floating<D>>>; vectors: Matrix<N, N, Floating<D>> };
}

/**
 * The eigenvalues and eigenvectors of a symmetric or Hermitian matrix: `A * vectors = vectors * diag(values)`. The
 * values are real and ascend. The vectors are orthonormal columns, each with its largest element real and positive.
 *
 * `eigh(K, M)`, for a positive definite M, solves `K * vectors = M * vectors * diag(values)`, with
 * `vectors.H * M * vectors = I`: the squared frequencies and the modes of stiffnesses K and masses M.
 *
 * @throws RangeError if a matrix is not symmetric (Hermitian, if complex). Use `eig` for such a matrix.
 * @throws NotPositiveDefiniteError if M is not positive definite.
 * @throws NonFiniteError if a matrix holds NaN or Infinity.
 * @throws ConvergenceError if the iteration reaches its cap.
 * @example eigh(matrix([[2, -1], [-1, 2]]))
 */
export const eigh = mappable(function eigh(A: unknown, M?: unknown): unknown {
  const { values, vectors, unit } =
    M === undefined ? hermitianEigen("eigh", squareArgument("eigh", A)) : withMass(denseArguments("eigh", A, M));
  fixPhases(vectors);
  return { values: toVector(realColumn(values, unit, vectors.dtype)), vectors: toMatrix(vectors) };
}) as Eigh;

/** @internal `eigh(A).values`, without the cost of the vectors. */
export function eighValues(given: unknown): AnyVector {
  const A = squareArgument("eigh", given);
  const { values, unit } = iterate("eigh", A, (backend, copy) => {
    const block = hermitianBlock(copy);
    const values = block.isEmpty ? new Float64Array(0) : backend.hermitianValues(block);
    return values && { values };
  });
  return toVector(realColumn(values, unit, floating(A.dtype)));
}

interface ScaledEigen {
  /** Ascending, as multiples of `unit`. */
  readonly values: Float64Array;
  readonly vectors: Block;
  readonly unit: number;
}

/** @internal */
export function hermitianEigen(operation: string, a: Strided): ScaledEigen {
  return iterate(operation, a, (backend, copy) => {
    const block = hermitianBlock(copy);
    return block.isEmpty ? { values: new Float64Array(0), vectors: block } : backend.eigh(block);
  });
}

/** With `M = L·Lᴴ`, the problem is that of `L⁻¹·K·L⁻ᴴ`. */
function withMass([K, M]: Strided[]): ScaledEigen {
  const dtype = floating(promote(K.dtype, M.dtype));
  const stiffness = workingCopy("eigh", K, dtype, "the first matrix");
  const mass = workingCopy("eigh", M, dtype, "the second matrix");
  const [reduced, lower] = [hermitianBlock(stiffness, " in K", K.dtype), hermitianBlock(mass, " in M", M.dtype)];
  const order = potrf(lower) + 1;
  if (order > 0) {
    throw new NotPositiveDefiniteError(
      `eigh(K, M) needs a positive definite M, but its leading ${order}×${order} block is not. Use eig(K, M).`,
    );
  }
  mirrorLower(reduced);
  trsm("lower", "stored", lower, reduced);
  trsm("lower", "stored", lower.conj(), reduced.T);
  unlessOverflowed(reduced, "quotient by M of", K);
  for (let k = 0; k < reduced.rows; k++) reduced.set(k, k, reduced.re(k, k), 0);
  mirrorLower(reduced);
  const { values, vectors, unit } = hermitianEigen("eigh", reduced);
  trsm("upper", "stored", lower.H, vectors);
  if (mass.unit !== 1) scale(vectors, 1 / Math.sqrt(mass.unit));
  return { values, vectors, unit: unit * (stiffness.unit / mass.unit) };
}

function hermitianBlock({ block, norm }: WorkingCopy, where: string = "", precision: DType = block.dtype): Block {
  const mismatch = takeHermitianPart(block, 16 * epsilonOf(precision) * norm, precision);
  if (!mismatch) return block;
  throw new RangeError(`eigh needs ${mismatch}${where}. Use eig, or if that is only rounding, pass (A + A.H) / 2.`);
}

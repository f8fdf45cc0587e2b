/** The linear matrix equations, by the method of Bartels and Stewart: in the bases of Schur forms they are triangular. */
import { copy, makeHermitian, product } from "../../backend/algebra";
import { evenOut } from "../../backend/portable/balance";
import { Block } from "../../backend/block";
import { largestPart, scale, scaleRows } from "../../backend/elementary";
import { nonFiniteError } from "../../backend/input";
import { isAllFinite, unlessOverflowed } from "../../backend/overflow";
import { isHermitian } from "../../backend/passes";
import {
  type DType,
  epsilonOf,
  type FloatDType,
  floating,
  type Floating,
  promote,
  type Promote,
} from "../../core/dtype";
import { SingularMatrixError } from "../../core/errors";
import { BOOLEAN_RULE, checkOptions } from "../../core/options";
import type { Strided } from "../../core/storage";
import type { Matrix } from "../../dense/matrix";
import type { MatrixLike } from "../../dense/plain";
import { denseArguments } from "../arguments";
import { schurForm } from "../eigenproblems/schur";
import { toMatrix } from "../results";
import { solveTriangular } from "./triangular";

/** Scaling magnifies the errors that it undoes, so a variable is scaled only if that shrinks its elements this much. */
const WORTH_SCALING = 0.25;

export interface EquationOptions {
  /** Whether the system moves in steps, `x = A * x`, and not continuously, `x′ = A * x`. */
  readonly discrete?: boolean;
}

/**
 * The X with `A * X + X * B = C`, for square A and B.
 *
 * @throws SingularMatrixError if A and −B share an eigenvalue, so that there is no single solution.
 * @throws NonFiniteError if a matrix holds NaN or Infinity, or the solution overflows.
 * @example sylvester(matrix([[1, 2], [0, 3]]), eye(2), ones(2, 2))
 */
export function sylvester<
  M extends number,
  N extends number,
  D extends DType = "f64",
  E extends DType = "f64",
  F extends DType = "f64",
>(
  A: MatrixLike<M, NoInfer<M>, D>,
  B: MatrixLike<N, NoInfer<N>, E>,
  C: MatrixLike<NoInfer<M>, NoInfer<N>, F>,
): Matrix<M, N, Floating<Promote<Promote<D, E>, F>>>;
export function sylvester(A: unknown, B: unknown, C: unknown): unknown {
  const given = denseArguments("sylvester", A, B, C);
  const [a, b, c] = finiteCopies("sylvester", "ABC", given, commonDType(given));
  const x = solveInBases(false, balancedSchur("sylvester", a), balancedSchur("sylvester", b), c);
  if (x) return toMatrix(unlessOverflowed(x, "solution for", a));
  throw new SingularMatrixError("sylvester has no single solution, since A and -B share an eigenvalue.");
}

/**
 * The X with `A * X + X * A.H + Q = 0`, or with `{ discrete: true }`, `A * X * A.H - X + Q = 0`. For a stable A, it is
 * the steady covariance of a system driven by noise of covariance Q. It is Hermitian if Q is.
 *
 * @throws SingularMatrixError if two eigenvalues of A mirror each other in the imaginary axis, or for a discrete system
 * in the unit circle. One that lies on it mirrors itself.
 * @throws NonFiniteError if a matrix holds NaN or Infinity, or the solution overflows.
 * @example lyapunov(matrix([[-1, 1], [0, -2]]), eye(2))
 */
export function lyapunov<N extends number, D extends DType = "f64", E extends DType = "f64">(
  A: MatrixLike<N, NoInfer<N>, D>,
  Q: MatrixLike<NoInfer<N>, NoInfer<N>, E>,
  options?: EquationOptions,
): Matrix<N, N, Floating<Promote<D, E>>>;
export function lyapunov(A: unknown, Q: unknown, options?: EquationOptions): unknown {
  const given = denseArguments("lyapunov", A, Q);
  const isDiscrete = asksForDiscrete("lyapunov", options);
  const [a, q] = finiteCopies("lyapunov", "AQ", given, commonDType(given));
  const x = solveLyapunov(isDiscrete, balancedSchur("lyapunov", a), q);
  if (x) return toMatrix(unlessOverflowed(x, "solution for", a));
  const cause = isDiscrete
    ? "whose product with the conjugate of one is 1"
    : "whose sum with the conjugate of one is 0";
  throw new SingularMatrixError(
    `lyapunov has no single solution, since A has an eigenvalue ${cause}: it is not stable.`,
  );
}

/** @internal */
export function asksForDiscrete(operation: string, options: EquationOptions = {}): boolean {
  checkOptions(operation, options, { discrete: BOOLEAN_RULE });
  return options.discrete ?? false;
}

/** @internal */
export const commonDType = (matrices: readonly Strided[]): FloatDType =>
  floating(matrices.map(({ dtype }) => dtype).reduce(promote));

/** @internal Column-major copies. Errors call each matrix by its letter in `names`. */
export function finiteCopies(
  operation: string,
  names: string,
  matrices: readonly Strided[],
  dtype: FloatDType,
): Block[] {
  return matrices.map((matrix, k) => {
    const block = Block.copyOf(matrix, dtype);
    if (!isAllFinite(block)) throw nonFiniteError(operation, matrix, names[k]);
    return block;
  });
}

/** @internal `V·T·V⁻¹`, with T a Schur form. */
export interface TriangularForm {
  readonly t: Block;
  readonly basis: Block;
  readonly inverse: Block;
}

/** @internal Scales the variables first, so that their units do not matter. Overwrites A. */
export function balancedSchur(operation: string, a: Block): TriangularForm {
  const scales = evenOut(a, 0, a.rows, WORTH_SCALING);
  const { q, t } = schurForm(operation, a);
  if (scales.every((factor) => factor === 1)) return { t, basis: q, inverse: q.H };
  const [basis, adjoint] = [copy(q), q];
  scaleRows(basis, scales);
  scaleRows(
    adjoint,
    scales.map((factor) => 1 / factor),
  );
  return { t, basis, inverse: adjoint.H };
}

/** @internal The solution for the A that has this form, or `undefined` if there is no single one. */
export function solveLyapunov(isDiscrete: boolean, form: TriangularForm, q: Block): Block | undefined {
  // Tᴴ is a lower triangle, and so an upper one with its rows and columns in reverse order.
  const adjoint = {
    t: copy(form.t.H.mirrored.T.mirrored.T),
    basis: form.inverse.H.mirrored,
    inverse: form.basis.mirrored.H,
  };
  const x = solveInBases(isDiscrete, form, adjoint, q);
  if (x) scale(x, -1);
  return x && isHermitian(q) ? makeHermitian(x) : x;
}

function solveInBases(isDiscrete: boolean, a: TriangularForm, b: TriangularForm, c: Block): Block | undefined {
  const [aSize, bSize] = [largestPart(a.t), largestPart(b.t)];
  const leastPivot = 4 * epsilonOf(c.dtype) * (isDiscrete ? Math.max(aSize, bSize, 1) : Math.max(aSize, bSize));
  const y = product(a.inverse, c, b.basis);
  return solveTriangular({ isDiscrete, leastPivot }, a.t, b.t, y) ? product(a.basis, y, b.inverse) : undefined;
}

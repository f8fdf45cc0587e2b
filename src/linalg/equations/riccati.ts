import { addTo, copy, doubleOf, makeHermitian, product } from "../../backend/algebra";
import type { Block } from "../../backend/block";
import { scale } from "../../backend/elementary";
import { gemm } from "../../backend/kernels";
import { unlessOverflowed } from "../../backend/overflow";
import { schurValues } from "../../backend/portable/schur-blocks";
import { ScaledLu } from "../../backend/solver/scaled-lu";
import { type DType, epsilonOf, type Floating, type Promote } from "../../core/dtype";
import { ConvergenceError, NonFiniteError, SingularMatrixError } from "../../core/errors";
import { digitsGained, type Report, withProgress } from "../../core/progress";
import type { Matrix } from "../../dense/matrix";
import type { MatrixLike } from "../../dense/plain";
import { copyOf } from "../../loops/copy";
import { euclideanNorm } from "../../loops/reduce";
import { denseArguments } from "../arguments";
import { takeHermitianPart } from "../hermitian";
import { toMatrix } from "../results";
import {
  asksForDiscrete,
  balancedSchur,
  commonDType,
  type EquationOptions,
  finiteCopies,
  solveLyapunov,
} from "./linear";
import { balanceStates, type Regulator, rescaled, stableGraph } from "./stable-subspace";

const MOST_CORRECTIONS = 30;
/** A residual above this share of its terms is not a solution. */
const ACCEPTABLE = 1e-8;

/**
 * The solution X of the algebraic Riccati equation `A.H * X + X * A - X * B * inv(R) * B.H * X + Q = 0` that makes
 * `A - B * K` stable, where `K = solve(R, B.H * X)`. The control `u = -K * x` then minimises ∫ (xᴴQx + uᴴRu) dt.
 *
 * With `{ discrete: true }`, it solves `A.H * X * A - X - A.H * X * B * K + Q = 0`, where
 * `K = solve(R + B.H * X * B, B.H * X * A)`. For a Kalman filter with outputs `C * x`, pass `A.H` and `C.H`.
 *
 * @throws RangeError if Q or R is not symmetric (Hermitian, if complex).
 * @throws SingularMatrixError if R is singular and the system is continuous.
 * @throws ConvergenceError if no solution makes the system stable. `error.reached` may hold `{ X, residual }`.
 * @throws NonFiniteError if a matrix holds NaN or Infinity.
 * @example riccati(matrix([[0, 1], [0, 0]]), matrix([[0], [1]]), eye(2), eye(1))
 */
export function riccati<
  N extends number,
  M extends number,
  D extends DType = "f64",
  E extends DType = "f64",
  F extends DType = "f64",
  G extends DType = "f64",
>(
  A: MatrixLike<N, NoInfer<N>, D>,
  B: MatrixLike<NoInfer<N>, M, E>,
  Q: MatrixLike<NoInfer<N>, NoInfer<N>, F>,
  R: MatrixLike<NoInfer<M>, NoInfer<M>, G>,
  options?: EquationOptions,
): Matrix<N, N, Floating<Promote<Promote<D, E>, Promote<F, G>>>>;
export function riccati(A: unknown, B: unknown, Q: unknown, R: unknown, options?: EquationOptions): unknown {
  const given = denseArguments("riccati", A, B, Q, R);
  const isDiscrete = asksForDiscrete("riccati", options);
  const dtype = commonDType(given);
  const [a, b, q, r] = finiteCopies("riccati", "ABQR", given, doubleOf(dtype));
  requireHermitian(q, "Q", given[2].dtype);
  requireHermitian(r, "R", given[3].dtype);
  if (a.isEmpty) return toMatrix(copyOf(a, dtype));
  if (!isDiscrete) ScaledLu.ofRegular("riccati", r, r.dtype, "at once", "riccati needs an R that has an inverse.");

  const system = { a, b, q, r, isDiscrete };
  const scales = balanceStates(system);
  const best = withProgress("riccati", (report) => {
    const first = unlessSingular(() => stableGraph(system, report));
    return first && corrected(system, first, report);
  });
  const X = best && toMatrix(copyOf(rescaled(best.x, scales), dtype));
  if (X && best.isStable && best.residual <= ACCEPTABLE) return unlessOverflowed(X, "solution for", a);
  const boundary = isDiscrete ? "the unit circle" : "the imaginary axis";
  throw new ConvergenceError(
    `riccati found no solution that makes the system stable${best?.isStable ? `: it stopped at a relative residual of ${best.residual.toExponential(1)}` : ""}. ` +
      `B must reach every mode of A that is not stable, and Q must weigh every mode on ${boundary}.`,
    { reached: best && { X, residual: best.residual } },
  );
}

function requireHermitian(weights: Block, name: string, precision: DType): void {
  const mismatch = takeHermitianPart(copy(weights), 16 * epsilonOf(precision) * euclideanNorm(weights), precision);
  if (mismatch) throw new RangeError(`riccati needs ${mismatch} in ${name}.`);
  makeHermitian(weights);
}

/** Without a stabilising solution, some step divides by zero or nearly so. */
function unlessSingular<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof SingularMatrixError || error instanceof NonFiniteError) return undefined;
    throw error;
  }
}

interface Candidate {
  readonly x: Block;
  /** The norm of the equation's left side, over the sum of the norms of its terms. */
  readonly residual: number;
  readonly isStable: boolean;
}

/** Newton's method, after Kleinman and Hewer: each correction solves a Lyapunov equation for the closed loop. */
function corrected(system: Regulator, first: Block, report: Report): Candidate | undefined {
  let best: Candidate | undefined;
  for (let step = 0, x = first; step < MOST_CORRECTIONS; step++) {
    const evaluated = unlessSingular(() => evaluate(system, x));
    if (!evaluated) break;
    const { left, residual, closedLoop } = evaluated;
    // Far from the solution, a step may raise the residual on its way down.
    if (best && best.residual <= ACCEPTABLE && !(residual < best.residual / 2)) break;
    const form = balancedSchur("riccati", copy(closedLoop.H));
    const isStable = areStable(schurValues(form.t), system.isDiscrete);
    if (!best || (isStable && residual < best.residual)) best = { x, residual, isStable };
    if (!isStable || residual <= 4 * Number.EPSILON) break;
    report(0.8 + 0.2 * digitsGained(1, residual, Number.EPSILON), () => `residual ${residual.toExponential(1)}`);
    const correction = solveLyapunov(system.isDiscrete, form, left);
    if (!correction) break;
    x = addTo(correction, 1, x);
    // The next step would change nothing that matters, and so small a one cannot cost stability.
    if (residual < 1e-12) {
      const last = unlessSingular(() => evaluate(system, x));
      return last && last.residual < residual ? { x, residual: last.residual, isStable } : best;
    }
  }
  return best;
}

function evaluate(
  { a, b, q, r, isDiscrete }: Regulator,
  x: Block,
): { left: Block; residual: number; closedLoop: Block } {
  const xa = product(x, a);
  const coupling = product(b.H, isDiscrete ? xa : x);
  const gain = copy(coupling);
  ScaledLu.ofRegular("riccati", isDiscrete ? addTo(product(b.H, x, b), 1, r) : r, r.dtype).solve(gain);
  const closedLoop = copy(a);
  gemm(-1, b, gain, 1, closedLoop);
  unlessOverflowed(closedLoop, "gain for", a);

  const saved = product(coupling.H, gain);
  const left = isDiscrete ? product(a.H, xa) : xa;
  if (!isDiscrete) scale(left, 2);
  const size = [left, saved, q, ...(isDiscrete ? [x] : [])].reduce((total, term) => total + euclideanNorm(term), 0);
  makeHermitian(addTo(addTo(isDiscrete ? addTo(left, -1, x) : left, -1, saved), 1, q));
  return { left, residual: euclideanNorm(left) / (size || 1), closedLoop };
}

function areStable(values: Block, isDiscrete: boolean): boolean {
  for (let k = 0; k < values.rows; k++) if (!(isDiscrete ? values.abs(k, 0) < 1 : values.re(k, 0) < 0)) return false;
  return true;
}

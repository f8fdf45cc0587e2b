import { doubleOf } from "../../backend/algebra";
import { Block } from "../../backend/block";
import { largestPart } from "../../backend/elementary";
import { nonFiniteError } from "../../backend/input";
import { scaleFor } from "../../backend/scales";
import {
  type DType,
  type FloatDType,
  floating,
  type Floating,
  isComplex,
  promote,
  type Promote,
} from "../../core/dtype";
import { ConvergenceError, DimensionError, DTypeError, NonFiniteError } from "../../core/errors";
import { checkOptions, type OptionRule } from "../../core/options";
import { digitsGained, withProgress } from "../../core/progress";
import { isSparse } from "../../dense/dense";
import type { AnyVector } from "../../dense/kinds";
import { Matrix } from "../../dense/matrix";
import { asDense, type MatrixLike, type VectorLike } from "../../dense/plain";
import { Vector } from "../../dense/vector";
import { copyInto, copyOf } from "../../loops/copy";
import { describe } from "../../rules/describe";
import { nounText } from "../../rules/wording";
import type { SparseMatrix } from "../../sparse/sparse-matrix";
import type { SparseVector } from "../../sparse/sparse-vector";
import { denseArguments } from "../arguments";
import { Factorization } from "../factor/factor";
import { toVector } from "../results";
import { combine, lengthOf } from "./columns";
import { LIMIT_RULES } from "./extremes";
import { conjugateGradients, minimalResiduals, type Run, type System } from "./krylov";
import { type AnyOperand, finiteNorm, type Operator, operatorOf } from "./operator";

/** Without a tolerance, the relative residual that is aimed at, and the one that will do if it cannot be reached. */
const AIM = 1e-10;
const ENOUGH = 1e-5;
const DIRECTIONS = 30;

/** A square matrix, or a function that multiplies a vector by one. */
type LinearMap<N extends number, D extends DType, X extends DType> =
  SparseMatrix<N, N, D> | MatrixLike<N, N, D> | ((x: Vector<N, X>) => VectorLike<N, DType>);

export interface SolverOptions<N extends number = number, X extends DType = "f64"> {
  /** The residual `norm(b - S * x) / norm(b)` to reach. By default it aims at 1e-10, and settles for 1e-5. */
  readonly tolerance?: number;
  /** The most iterations to take: by default 10 for each row. */
  readonly maxIterations?: number;
  /** Where to start: by default at zero. */
  readonly x0?: VectorLike<N, DType>;
  /** Something near the inverse of S: a matrix, a function such as `(r) => r ./ d`, or `factor` of a matrix near S. */
  readonly preconditioner?: LinearMap<N, DType, X> | Factorization<N, DType>;
}

export interface GmresOptions<N extends number = number, X extends DType = "f64"> extends SolverOptions<N, X> {
  /** How many directions to keep before starting again, 30 by default. More converge better, and take more memory. */
  readonly restart?: number;
}

/**
 * Solves `S * x = b` by conjugate gradients, for a large S that is symmetric (Hermitian, if complex) and positive
 * definite. It needs only products, so S may be a function `(x) => S * x`. `residual` is `norm(b - S * x) / norm(b)`.
 *
 * @throws ConvergenceError if it cannot reach the tolerance. `error.reached` holds `{ x, iterations, residual }`.
 * @throws NonFiniteError if S or b holds NaN or Infinity.
 * @example cg(sparseDiags(100, { "-1": -1, 0: 4, 1: -1 }), ones(100))
 */
export function cg<N extends number, D extends DType = "bool", E extends DType = "f64">(
  S: LinearMap<NoInfer<N>, D, Floating<NoInfer<E>>>,
  b: VectorLike<N, E> | SparseVector<N, E>,
  options?: SolverOptions<NoInfer<N>, NoInfer<Floating<Promote<D, E>>>>,
): { x: Vector<N, Floating<Promote<D, E>>>; iterations: number; residual: number };
export function cg(S: unknown, b: unknown, options: SolverOptions = {}): unknown {
  checkOptions("cg", options, SOLVER_RULES);
  const advice = "It needs a symmetric, positive definite matrix: use gmres for others. A preconditioner may help.";
  return solveBy("cg", conjugateGradients, advice, S, b, options);
}

/**
 * Solves `S * x = b` by GMRES, for any large square S. It needs only products, so S may be a function `(x) => S * x`.
 * `residual` is `norm(b - S * x) / norm(b)`.
 *
 * @throws ConvergenceError if it cannot reach the tolerance. `error.reached` holds `{ x, iterations, residual }`.
 * @throws NonFiniteError if S or b holds NaN or Infinity.
 * @example gmres(sparseDiags(100, { "-1": -2, 0: 4, 1: -1 }), ones(100))
 */
export function gmres<N extends number, D extends DType = "bool", E extends DType = "f64">(
  S: LinearMap<NoInfer<N>, D, Floating<NoInfer<E>>>,
  b: VectorLike<N, E> | SparseVector<N, E>,
  options?: GmresOptions<NoInfer<N>, NoInfer<Floating<Promote<D, E>>>>,
): { x: Vector<N, Floating<Promote<D, E>>>; iterations: number; residual: number };
export function gmres(S: unknown, b: unknown, options: GmresOptions = {}): unknown {
  const restart: OptionRule = ["a whole number from 1", (value) => Number.isInteger(value) && (value as number) > 0];
  checkOptions("gmres", options, { ...SOLVER_RULES, restart });
  const method = (system: System, order: number): Run =>
    minimalResiduals(system, Math.min(options.restart ?? DIRECTIONS, order));
  return solveBy(
    "gmres",
    method,
    "A preconditioner or a larger restart may help, unless the matrix is singular.",
    S,
    b,
    options,
  );
}

const isMatrix = (value: unknown): value is AnyOperand => value instanceof Matrix || isSparse(value);

const SOLVER_RULES: Readonly<Record<string, OptionRule>> = {
  ...LIMIT_RULES,
  x0: ["a vector", (value) => asDense(value) instanceof Vector],
  preconditioner: [
    "a matrix, a function or the result of factor",
    (value) => typeof value === "function" || value instanceof Factorization || isMatrix(asDense(value)),
  ],
};

function solveBy(
  name: string,
  method: (system: System, order: number) => Run,
  advice: string,
  matrix: unknown,
  side: unknown,
  options: SolverOptions,
): unknown {
  const [S, b] = denseArguments<unknown>(name, matrix, side) as [unknown, AnyVector];
  const dtype = floating(isMatrix(S) ? promote(S.dtype, b.dtype) : b.dtype);
  const order = b.rows;
  const target = columnOf(name, "b", b, order, dtype);
  const x = options.x0 ? columnOf(name, "x0", options.x0, order, dtype) : Block.zeros(target.dtype, order, 1);
  // In units of b, so that no square overflows.
  const unit = scaleFor(largestPart(target));
  for (const column of [target, x]) combine(column, unit, column);
  const size = lengthOf(target);
  if (size === 0) return { x: toVector(Block.zeros(dtype, order, 1)), iterations: 0, residual: 0 };

  const apply = mapOf(name, "S", S, order, dtype);
  const precondition =
    options.preconditioner && mapOf(name, "the preconditioner", asDense(options.preconditioner), order, dtype);
  const { tolerance = AIM, maxIterations = 10 * order } = options;
  let iterations = 0;
  return withProgress(name, (report) => {
    const proceed = (length: number): boolean => {
      const left = length / size;
      iterations++;
      report(digitsGained(1, left, tolerance), () => `${iterations} iterations, residual ${left.toExponential(1)}`);
      return left > tolerance && iterations < maxIterations;
    };
    const run = method({ apply, precondition, proceed }, order);
    const r = Block.blank(x.dtype, order, 1);
    let residual = Infinity;
    // A run's own idea of its residual drifts with rounding, so each starts from the true one.
    for (;;) {
      apply(x, r);
      combine(r, 1, target, -1, r);
      const before = residual;
      residual = lengthOf(r) / size;
      if (residual <= tolerance || iterations >= maxIterations || !(residual < before * (1 - 1e-6))) break;
      run(x, r);
    }
    combine(x, 1 / unit, x);
    const result = { x: toVector(copyOf(x, dtype)), iterations, residual };
    if (residual <= (options.tolerance ?? ENOUGH)) {
      if (lengthOf(Block.as(result.x, x.dtype)) < Infinity) return result;
      throw new NonFiniteError(
        `The solution that ${name} found is too large for ${dtype}. Scale the right-hand side down.`,
      );
    }
    throw new ConvergenceError(
      `${name} stopped after ${iterations} iterations at a relative residual of ${residual.toExponential(1)}, above ` +
        `${options.tolerance ?? ENOUGH}. ${advice} error.reached holds x so far.`,
      { reached: result },
    );
  });
}

/** Checks what a user gave as `role`, and writes it into `target` in double precision. */
function columnOf(
  name: string,
  role: string,
  given: unknown,
  order: number,
  dtype: FloatDType,
  target: Block = Block.blank(doubleOf(dtype), order, 1),
): Block {
  const value = asDense(given);
  if (!(value instanceof Vector) || value.rows !== order) {
    const ErrorClass = value instanceof Vector || value instanceof Matrix ? DimensionError : TypeError;
    throw new ErrorClass(`${name} needs ${role} to be a vector of ${order}, not ${nounText(describe(value))}.`);
  }
  requireStorable(name, role, value.dtype as DType, dtype);
  copyInto(target, value);
  if (!(lengthOf(target) < Infinity) && Number.isNaN(largestPart(target))) throw nonFiniteError(name, value, role);
  return target;
}

function requireStorable(name: string, role: string, given: DType, dtype: FloatDType): void {
  if (isComplex(dtype) || !isComplex(given)) return;
  throw new DTypeError(`${name} was given a real system, but ${role} is complex. Pass b.astype("c128").`);
}

function mapOf(name: string, role: string, map: unknown, order: number, dtype: FloatDType): Operator {
  if (typeof map === "function") {
    // The function gets a copy, which it may keep or change.
    return (x, y) => void columnOf(name, `the result of ${role}`, map(toVector(copyOf(x, dtype))), order, dtype, y);
  }
  const matrix = map as AnyOperand | Factorization<number, DType>;
  if (matrix.rows !== order || matrix.cols !== order) {
    throw new DimensionError(`${name} needs ${role} to be ${order}×${order}, not ${matrix.rows}×${matrix.cols}.`);
  }
  requireStorable(name, role, matrix.dtype, dtype);
  if (matrix instanceof Factorization) return (x, y) => copyInto(y, matrix.solve(toVector(x)));
  finiteNorm(name, matrix);
  return operatorOf(matrix, doubleOf(dtype));
}

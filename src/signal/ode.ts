import type { Complex } from "../core/complex";
import { canStore, type DType, isComplex, type Promote, type RealDType, slotsOf } from "../core/dtype";
import { ConvergenceError, DimensionError, DTypeError, NonFiniteError } from "../core/errors";
import { checkOptions, COUNT_RULE, type OptionRule } from "../core/options";
import { withProgress } from "../core/progress";
import type { Strided } from "../core/storage";
import { allocate, relaid } from "../core/strided";
import type { AnyVector } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { asDense, type VectorLike } from "../dense/plain";
import { Vector } from "../dense/vector";
import { flatArray, slotsIn, written } from "../functions/flat";
import { copyOf, packedArray } from "../loops/copy";
import { enforce } from "../rules";
import { describe } from "../rules/describe";
import { nounText } from "../rules/wording";
import { type Slope, Stepper } from "./dormand-prince";

export interface OdeOptions {
  /** The error allowed in a step, relative to each element. By default 1e-8. */
  readonly rtol?: number;
  /** The error allowed in a step where an element is near 0. By default 1e-10. */
  readonly atol?: number;
  /** The longest step, so that a brief event is not stepped over. */
  readonly maxStep?: number;
  /** The most steps to try. By default a million. */
  readonly maxSteps?: number;
}

type Wide = "f64" | "c128";
const POSITIVE: OptionRule = ["a number above 0", (value) => typeof value === "number" && value > 0];
const FROM_ZERO: OptionRule = ["a number from 0", (value) => typeof value === "number" && value >= 0];

function checkedTimes(given: AnyVector): Float64Array {
  const times = flatArray(given);
  if (times.length === 0) throw new DimensionError("ode needs at least 1 time: the first is where y0 holds.");
  const direction = Math.sign(times[times.length - 1] - times[0]) || 1;
  if (times.every((t, k) => Number.isFinite(t) && direction * (t - times[Math.max(k - 1, 0)]) >= 0)) return times;
  throw new RangeError("ode needs finite times that all ascend, or all descend.");
}

/** Gives the user's function a state of its own each time, so that it may keep or change it. */
function slopeOf(f: (t: number, y: unknown) => unknown, start: AnyVector, dtype: Wide, isScalar: boolean): Slope {
  return (t, y, out) => {
    const state = isScalar ? y[0] : Vector.over(written(dtype, start.rows, 1, (slots) => slots.set(y)));
    const answer = f(t, state);
    const slope = asDense(typeof answer === "number" && start.rows === 1 ? [answer] : answer);
    if (!(slope instanceof Vector) || slope.rows !== start.rows) {
      const wanted = isScalar ? "a number" : `a vector of ${start.rows}`;
      throw new DimensionError(`The function of ode must return ${wanted}, like y0, not ${nounText(describe(slope))}.`);
    }
    if (!canStore(dtype, slope.dtype)) {
      throw new DTypeError(
        'The function of ode returned complex numbers. Start from a complex vector: y0.astype("c128").',
      );
    }
    out.set(flatArray(slope, dtype));
  };
}

function integrate(stepper: Stepper, times: Float64Array, result: Strided, options: OdeOptions): void {
  const { maxStep = Infinity, maxSteps = 1e6 } = options;
  const [rows, width] = [slotsIn(result), stepper.y.length];
  const [start, end] = [times[0], times[times.length - 1]];
  const direction = Math.sign(end - start);
  let row = 0;
  const failure = (cause: string): ConvergenceError => {
    const reached = { t: stepper.t, y: Matrix.over(copyOf(relaid(result, 0, 0, row, result.cols))) };
    return new ConvergenceError(`ode stopped at t = ${stepper.t}: ${cause}`, { reached });
  };
  for (; times[row] === start; row++) rows.set(stepper.y, row * width);
  withProgress("ode", (report) => {
    for (let length = stepper.firstStep(), steps = 0, mayGrow = true; row < times.length; steps++) {
      if (steps >= maxSteps)
        throw failure(`it took ${maxSteps} steps. The problem may be stiff; { maxSteps } allows more.`);
      const { t } = stepper;
      length = Math.min(length, maxStep);
      const until = length >= Math.abs(end - t) ? end : t + direction * length;
      if (until === t)
        throw failure("the step shrank to nothing. The solution may blow up there, or the slope be NaN.");
      const step = until - t;
      const error = stepper.attempt(step);
      if (error <= 1) {
        for (; direction * (until - times[row]) >= 0; row++) {
          stepper.interpolate(step, (times[row] - t) / step, rows.subarray(row * width));
        }
        stepper.accept(until);
      }
      length =
        Math.min(length, Math.abs(step)) * (Math.min(Math.max(0.9 * error ** -0.2, 0.2), mayGrow ? 10 : 1) || 0.2);
      mayGrow = error <= 1;
      report((stepper.t - start) / (end - start), () => `t = ${Number(stepper.t.toPrecision(4))}`);
    }
  });
}

/**
 * The solution of y′ = f(t, y) that is `y0` at the first of the times, with a row for each time. Steps adapt to the
 * tolerance, whatever the times. The method is explicit, so a stiff problem takes many steps.
 *
 * @throws ConvergenceError if the steps run out or shrink to nothing. Its `reached` has the time `t` and the rows `y`.
 * @example ode((t, y) => [y[1], -y[0]], [0, 1, 2], [1, 0])
 */
export function ode<T extends number, N extends number, D extends DType = "f64">(
  f: (t: number, y: Vector<N, Promote<D, "f64">>) => Vector<NoInfer<N>, DType> | readonly (number | Complex)[],
  times: VectorLike<T, RealDType>,
  y0: VectorLike<N, D>,
  options?: OdeOptions,
): Matrix<T, N, Promote<D, "f64">>;
/** The solution of one equation, with an element for each time. */
export function ode<T extends number>(
  f: (t: number, y: number) => number,
  times: VectorLike<T, RealDType>,
  y0: number,
  options?: OdeOptions,
): Vector<T>;
export function ode(f: (t: number, y: never) => unknown, at: unknown, y0: unknown, options: OdeOptions = {}): unknown {
  const isScalar = typeof y0 === "number";
  const [given, start] = [asDense(at), asDense(isScalar ? [y0] : y0)] as AnyVector[];
  enforce("ode", f, given, start);
  if (typeof f !== "function") throw new TypeError("ode needs a function (t, y) => slope as its first argument.");
  checkOptions("ode", options, { rtol: POSITIVE, atol: FROM_ZERO, maxStep: POSITIVE, maxSteps: COUNT_RULE });
  const times = checkedTimes(given);
  const dtype = isComplex(start.dtype) ? "c128" : "f64";
  const y = packedArray(start, dtype) as Float64Array;
  const odd = y.findIndex((value) => !Number.isFinite(value));
  if (odd >= 0)
    throw new NonFiniteError(`ode needs a finite y0, but element ${Math.floor(odd / slotsOf(dtype))} is not.`);
  const slope = slopeOf(f as (t: number, y: unknown) => unknown, start, dtype, isScalar);
  const result = allocate(dtype, times.length, start.rows, false);
  integrate(new Stepper(slope, times[0], y, options.rtol ?? 1e-8, options.atol ?? 1e-10), times, result, options);
  return isScalar ? Vector.over(result) : Matrix.over(result);
}

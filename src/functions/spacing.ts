/** Evenly spaced numbers. */
import { mappable } from "../core/callback";
import { writeElement } from "../core/element";
import type { Size, SubtractSizes } from "../core/size";
import type { AnyVector } from "../dense/kinds";
import { Vector } from "../dense/vector";
import { progressionOf } from "../loops/progression";
import { enforce } from "../rules";

function requireFinite(name: string, values: readonly unknown[]): void {
  if (!values.every(Number.isFinite))
    throw new RangeError(`${name} needs finite numbers, not ${values.map(String).join(", ")}.`);
}

/** Ends that the steps might miss by rounding are written as they were given. */
function progression<N extends number>(start: number, step: number, count: number, last?: number): Vector<N> {
  const result = progressionOf("f64", start, step, count);
  if (last !== undefined && count > 0) {
    writeElement(result, count - 1, 0, last);
    writeElement(result, 0, 0, start);
  }
  return Vector.over(result);
}

function spaced<N extends number>(name: string, start: number, stop: number, count: number): Vector<N> {
  enforce(name, start, stop, count);
  requireFinite(name, [start, stop]);
  const last = count - 1;
  const step = Number.isFinite(stop - start) ? (stop - start) / last : stop / last - start / last;
  return progression(start, step, count, stop);
}

/**
 * `count` evenly spaced numbers from `start` to `stop`, both included.
 *
 * @example linspace(0, 1, 5)
 */
export function linspace<N extends number>(start: number, stop: number, count: N | Size<N>): Vector<N> {
  return spaced("linspace", start, stop, count);
}

/**
 * `count` numbers from `10 ** start` to `10 ** stop`, evenly spaced on a logarithmic axis.
 *
 * @example logspace(-2, 2, 5)
 */
export function logspace<N extends number>(start: number, stop: number, count: N | Size<N>): Vector<N> {
  const exponents = spaced<N>("logspace", start, stop, count);
  const powers = exponents["r**"](10);
  // A power function may miss 0.001 by a bit, where its decimal form does not.
  const step = count > 1 ? (stop - start) / (count - 1) : 1;
  const [first, last] = [Math.max(Math.min(start, stop), -323), Math.min(Math.max(start, stop), 308)];
  for (let whole = Math.ceil(first); whole <= last && step !== 0; whole++) {
    const at = Math.round((whole - start) / step);
    if (at >= 0 && at < count && exponents.get(at) === whole) powers.set(at, Number(`1e${whole}`));
  }
  return powers;
}

export interface Stepper {
  <N extends number>(stop: N | Size<N>): Vector<SubtractSizes<N, 0>>;
  <A extends number, B extends number>(start: A, stop: B): Vector<SubtractSizes<B, A>>;
  (start: number, stop: number, step: number): Vector;
}

/** How many steps come before `stop`. One that reaches it but for the rounding of the three numbers is the stop. */
function stepCount(start: number, stop: number, step: number): number {
  const steps = (stop - start) / step;
  const isExact = [start, stop, step].every(Number.isInteger);
  const rounding = (2 * Number.EPSILON * (Math.abs(start) + Math.abs(stop))) / Math.abs(step);
  return steps > 0 ? Math.max(1, Math.ceil(steps - (isExact ? 0 : Math.min(rounding, 0.25)))) : 0;
}

/**
 * The numbers from `start` (or 0) in steps of `step` (or 1), up to but without `stop`, as `f64`.
 *
 * @example arange(0, 1, 0.25)
 */
export const arange = mappable(function arange(...args: number[]): AnyVector {
  const [start, stop, step = 1] = args.length === 1 ? [0, args[0]] : args;
  requireFinite("arange", [start, stop, step]);
  if (step === 0) throw new RangeError("arange needs a step that is not 0.");
  return progression(start, step, stepCount(start, stop, step));
}) as Stepper;

/** Random orders and samples. */
import { type DType, isComplex, type RealDType, type Scalar } from "../../core/dtype";
import { DimensionError } from "../../core/errors";
import { BOOLEAN_RULE, checkOptions } from "../../core/options";
import type { Size } from "../../core/size";
import type { Strided } from "../../core/storage";
import { relaid } from "../../core/strided";
import type { AnyDense, AnyVector } from "../../dense/kinds";
import type { Matrix } from "../../dense/matrix";
import { asDense, type VectorLike } from "../../dense/plain";
import { gathered } from "../../dense/selection";
import { Vector } from "../../dense/vector";
import { copyOf } from "../../loops/copy";
import { counted } from "../../loops/progression";
import { enforce } from "../../rules";
import { flatArray, slotsIn, VECTOR_RULE, written } from "../flat";
import { orderOfLines } from "../order/lines";
import { countEachBefore } from "../order/search";
import { fillWhole } from "./distributions";
import { fillUniform, inBatches } from "./generator";

/** The numbers below `size`, of which the first `count` are shuffled into place by Fisher and Yates's method. */
function shuffledIndices(size: number, count: number): Strided {
  const all = written("i32", size, 1, (order) => {
    counted(order);
    inBatches(count, fillUniform, (numbers, start) => {
      for (let k = 0, i = start; k < numbers.length; k++, i++) {
        const j = i + ((numbers[k] * (size - i)) | 0);
        const drawn = order[j];
        order[j] = order[i];
        order[i] = drawn;
      }
    });
  });
  return count === size ? all : copyOf(relaid(all, 0, 0, count, 1));
}

/**
 * The whole numbers from 0 to `size - 1`, in a random order.
 *
 * @example permutation(5)
 */
export function permutation<N extends number>(size: N | Size<N>): Vector<N, "i32"> {
  enforce("permutation", size);
  return Vector.over(shuffledIndices(size, size));
}

/**
 * A copy with the elements in a random order.
 *
 * @example shuffle([1, 2, 3, 4])
 */
export function shuffle<N extends number, D extends DType = "f64">(values: VectorLike<N, D>): Vector<N, D>;
/** A copy with the rows in a random order. */
export function shuffle<R extends number, C extends number, D extends DType>(values: Matrix<R, C, D>): Matrix<R, C, D>;
export function shuffle(given: unknown): unknown {
  const x = asDense(given) as AnyDense;
  enforce("shuffle", x);
  const order = permutation(x.rows as number);
  return x instanceof Vector ? x.take(order) : x.takeRows(order);
}

export interface ChoiceOptions {
  /** Whether an element may be drawn more than once. By default it may. */
  readonly replace?: boolean;
  /** The chance of each element, or any numbers in proportion to it. By default all are equal. */
  readonly p?: VectorLike<number, RealDType>;
}

function checkedChances(given: unknown, size: number, needed: number): Float64Array {
  const p = asDense(given) as AnyVector;
  if (p.rows !== size) throw new DimensionError(`choice has ${size} elements to draw from, but ${p.rows} chances.`);
  const chances = flatArray(p);
  let possible = 0;
  for (let k = 0; k < size; k++)
    possible += chances[k] > 0 ? (chances[k] < Infinity ? 1 : NaN) : chances[k] === 0 ? 0 : NaN;
  if (possible >= needed && !isComplex(p.dtype)) return chances;
  throw new RangeError(`choice needs chances that are finite and not negative, with at least ${needed} above 0.`);
}

function drawn(size: number, count: number, { replace = true, p }: ChoiceOptions): Strided {
  const needed = replace ? Math.min(count, 1) : count;
  if (size < needed) {
    throw new DimensionError(`Cannot draw ${count} of ${size} elements${replace ? "" : " without replacing them"}.`);
  }
  if (p === undefined) {
    return replace ? written("i32", count, 1, (picks) => fillWhole(picks, 0, size)) : shuffledIndices(size, count);
  }
  const chances = checkedChances(p, size, needed);
  if (!replace) {
    // Each element waits an exponential time at its own rate, and the first to arrive are drawn.
    const waits = written("f64", 1, size, (times) => {
      fillUniform(times);
      for (let k = 0; k < size; k++) times[k] = chances[k] > 0 ? -Math.log(1 - times[k]) / chances[k] : NaN;
    });
    return copyOf(relaid(orderOfLines(waits), 0, 0, count, 1, 1, 1));
  }
  const bounds = new Float64Array(size);
  for (let k = 0, total = 0; k < size; k++) bounds[k] = total += chances[k];
  for (let k = 0; k < size; k++) bounds[k] /= bounds[size - 1];
  return written("i32", count, 1, (picks) =>
    inBatches(count, fillUniform, (numbers, start) => countEachBefore(bounds, numbers, true, picks.subarray(start))),
  );
}

/**
 * A random element, or a vector of `count` of them. A number `n` stands for the whole numbers from 0 to `n - 1`.
 *
 * @example choice([1, 2, 3], 5, { p: [0.5, 0.25, 0.25] })
 */
export function choice<N extends number, D extends DType = "f64">(
  values: VectorLike<number, D>,
  count: N | Size<N>,
  options?: ChoiceOptions,
): Vector<N, D>;
export function choice<N extends number>(n: number, count: N | Size<N>, options?: ChoiceOptions): Vector<N, "i32">;
export function choice<D extends DType>(values: Vector<number, D>, options?: ChoiceOptions): Scalar<D>;
export function choice(n: number, options?: ChoiceOptions): number;
export function choice<T>(values: readonly T[], options?: ChoiceOptions): T;
export function choice(from: unknown, second?: number | ChoiceOptions, third?: ChoiceOptions): unknown {
  const count = typeof second === "number" ? second : undefined;
  const options = (typeof second === "number" ? third : second) ?? {};
  const values = (count === undefined ? from : asDense(from)) as number | unknown[] | AnyVector;
  enforce("choice", values, second);
  checkOptions("choice", options, { replace: BOOLEAN_RULE, p: VECTOR_RULE });
  const picks = drawn(typeof values === "number" ? values : values.length, count ?? 1, options);
  const indices = slotsIn<"i32">(picks);
  if (typeof values === "number") return count === undefined ? indices[0] : Vector.over(picks);
  if (Array.isArray(values)) return values[indices[0]];
  return count === undefined ? values.get(indices[0]) : Vector.over(gathered(values, indices));
}

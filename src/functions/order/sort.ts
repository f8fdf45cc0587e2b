import { Complex } from "../../core/complex";
import { type DType, isComplex, type RealDType, type Scalar } from "../../core/dtype";
import type { Strided } from "../../core/storage";
import { relaid, stridedOver } from "../../core/strided";
import type { AnyDense, AnyVector } from "../../dense/kinds";
import type { Matrix } from "../../dense/matrix";
import { asDense, type MatrixLike, type VectorLike } from "../../dense/plain";
import { gathered } from "../../dense/selection";
import { Vector } from "../../dense/vector";
import { copyOf } from "../../loops/copy";
import { enforce } from "../../rules";
import { flatArray, flattened, inType, partOf, slotsIn } from "../flat";
import { type Along, alongLines } from "../lines";
import { orderOfLines, sortedLines } from "./lines";

/** Negative if `a` comes first, positive if `b` does, and 0 to keep their order. */
export type Comparison<T> = (a: T, b: T) => number;

const isMissing = (value: unknown): boolean =>
  value instanceof Complex ? Number.isNaN(value.re) || Number.isNaN(value.im) : Number.isNaN(value);

/** The stable order of the elements. A comparison never sees NaN, which goes last. */
function orderBy(name: string, values: AnyDense, compare: Comparison<unknown>): Int32Array {
  if (!(values instanceof Vector)) throw new TypeError(`${name} with a comparison needs a vector, not a matrix.`);
  const keys: unknown[] = values.toArray();
  const order = new Int32Array(keys.length);
  let present = 0;
  for (let k = 0; k < keys.length; k++) if (!isMissing(keys[k])) order[present++] = k;
  for (let k = 0, next = present; next < keys.length; k++) if (isMissing(keys[k])) order[next++] = k;
  order.subarray(0, present).sort((i, j) => {
    const verdict = compare(keys[i], keys[j]);
    if (typeof verdict === "number") return verdict || i - j;
    // A comparison such as `a > b` would sort wrongly without a word.
    throw new TypeError(`A comparison must return a number, such as a - b, not ${typeof verdict}.`);
  });
  return order;
}

type How = Comparison<never> | Along | undefined;

/**
 * A sorted copy: ascending, or by `compare`. Equal elements keep their order, and NaN goes last.
 *
 * @example sort([3, 1, 2])
 */
export function sort<N extends number, D extends DType = "f64">(
  values: VectorLike<N, D>,
  compare?: Comparison<Scalar<D>>,
): Vector<N, D>;
/** A copy with each row or each column sorted. */
export function sort<R extends number, C extends number, D extends RealDType = "f64">(
  values: MatrixLike<R, C, D>,
  options: Along,
): Matrix<R, C, D>;
export function sort(given: unknown, how?: How): unknown {
  const x = asDense(given) as AnyDense;
  enforce("sort", x, how);
  if (typeof how === "function") return Vector.over(gathered(x, orderBy("sort", x, how as Comparison<unknown>)));
  return alongLines("sort", x, how, (lines) => inType(sortedLines(lines), x.dtype));
}

/**
 * The indices that sort the vector, so that `v[argsort(v)]` is `sort(v)`. It is stable, and NaN goes last.
 *
 * @example argsort([3, 1, 2])
 */
export function argsort<N extends number, D extends DType = "f64">(
  values: VectorLike<N, D>,
  compare?: Comparison<Scalar<D>>,
): Vector<N, "i32">;
/** The indices that sort each row or each column. */
export function argsort<R extends number, C extends number>(
  values: MatrixLike<R, C, RealDType>,
  options: Along,
): Matrix<R, C, "i32">;
export function argsort(given: unknown, how?: How): unknown {
  const x = asDense(given) as AnyDense;
  enforce("argsort", x, how);
  if (typeof how !== "function") return alongLines("argsort", x, how, orderOfLines);
  return Vector.over(stridedOver(orderBy("argsort", x, how as Comparison<unknown>), "i32", x.rows, 1, true));
}

/** @internal A column of complex numbers by real part, then by imaginary part. Those with a NaN go last. */
export function sortedByParts(column: Strided): Strided {
  let sorted = copyOf(column, "c128");
  for (const part of [1, 0] as const) {
    const keys = copyOf(partOf(sorted, part));
    const [key, z] = [slotsIn(keys), slotsIn(sorted)];
    for (let k = 0; k < key.length; k++) if (z[2 * k] !== z[2 * k] || z[2 * k + 1] !== z[2 * k + 1]) key[k] = NaN;
    sorted = gathered(sorted, flatArray(orderOfLines(relaid(keys, 0, 0, 1, keys.rows, 0, 1)), "i32"));
  }
  return sorted;
}

/** Moves the first of each run of equal elements to the front, and counts them. All NaNs are one run. */
function keepFirsts(sorted: Float64Array, slots: number): number {
  let kept = 0;
  let [lastRe, lastIm] = [NaN, NaN];
  for (let k = 0; k < sorted.length; k += slots) {
    const [re, im] = [sorted[k], sorted[k + slots - 1]];
    sorted[kept] = re;
    sorted[kept + slots - 1] = im;
    if (re !== re || im !== im) return kept / slots + 1;
    if (re !== lastRe || im !== lastIm) kept += slots;
    lastRe = re;
    lastIm = im;
  }
  return kept / slots;
}

/**
 * The distinct elements, ascending, with one NaN last if there is any. Complex numbers go by real, then imaginary part.
 *
 * @example unique([2, 1, 2, 3])
 */
export function unique<D extends DType = "f64">(
  values: VectorLike<number, D> | Matrix<number, number, D>,
): Vector<number, D>;
export function unique(given: unknown): AnyVector {
  const x = asDense(given) as AnyDense;
  enforce("unique", x);
  const all = flattened(x);
  const sorted = isComplex(x.dtype) ? sortedByParts(all) : sortedLines(Vector.over(all).T);
  const count = keepFirsts(slotsIn(sorted), isComplex(x.dtype) ? 2 : 1);
  const firsts = relaid(sorted, 0, 0, count, 1, 1, 1);
  // A view of a few would keep the memory of all.
  return Vector.over(2 * count > x.size ? inType(firsts, x.dtype) : copyOf(firsts, x.dtype));
}

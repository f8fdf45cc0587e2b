import { Complex } from "../core/complex";
import { type DType, isComplex, type Scalar } from "../core/dtype";
import { stridedOver } from "../core/strided";
import type { AnyVector } from "../dense/kinds";
import { gathered } from "../dense/selection";
import { Vector } from "../dense/vector";
import { packedArray } from "../loops/copy";
import { enforce } from "../rules";

/** Negative if `a` comes first, positive if `b` does, and 0 to keep their order. */
export type Comparison<T> = (a: T, b: T) => number;

const isMissing = (value: unknown): boolean =>
  value instanceof Complex ? Number.isNaN(value.re) || Number.isNaN(value.im) : Number.isNaN(value);
const ascending = (a: number, b: number): number => (a < b ? -1 : a > b ? 1 : 0);

/** The stable order of the elements. A comparison never sees NaN, which goes last. */
function orderOf<T>(values: AnyVector, compare: Comparison<T> | undefined): Int32Array {
  const keys = (compare ? values.toArray() : packedArray(values, "f64")) as ArrayLike<unknown> as ArrayLike<T>;
  const order = new Int32Array(keys.length);
  let present = 0;
  for (let k = 0; k < keys.length; k++) if (!isMissing(keys[k])) order[present++] = k;
  for (let k = 0, next = present; next < keys.length; k++) if (isMissing(keys[k])) order[next++] = k;
  const rank = compare ? checked(compare) : (ascending as Comparison<T>);
  order.subarray(0, present).sort((i, j) => rank(keys[i], keys[j]) || i - j);
  return order;
}

/** A comparison such as `a > b` gives booleans, which would sort wrongly without a word. */
const checked =
  <T>(compare: Comparison<T>): Comparison<T> =>
  (a, b) => {
    const verdict = compare(a, b);
    if (typeof verdict === "number") return verdict;
    throw new TypeError(`A comparison must return a number, such as a - b, not ${typeof verdict}.`);
  };

/** A sorted copy: ascending, or by `compare`. Equal elements keep their order, and NaN goes last. */
export function sort<N extends number, D extends DType>(
  values: Vector<N, D>,
  compare?: Comparison<Scalar<D>>,
): Vector<N, D> {
  enforce("sort", values, compare);
  if (compare) return Vector.over(gathered(values, orderOf(values, compare)));
  const sorted = packedArray(values);
  // The built-in sort puts −0 before 0, but they are equal and must keep their order.
  const zeros = sorted.filter((value) => value === 0);
  sorted.sort();
  if (zeros.length > 0) sorted.set(zeros, sorted.indexOf(0));
  return Vector.over(stridedOver(sorted, values.dtype, values.rows, 1, true));
}

/** The indices that sort the vector, so that `v.take(argsort(v))` is `sort(v)`. It is stable, and NaN goes last. */
export function argsort<N extends number, D extends DType>(
  values: Vector<N, D>,
  compare?: Comparison<Scalar<D>>,
): Vector<N, "i32"> {
  enforce("argsort", values, compare);
  return Vector.over(stridedOver(orderOf(values, compare), "i32", values.rows, 1, true));
}

const byParts: Comparison<Complex> = (a, b) => ascending(a.re, b.re) || ascending(a.im, b.im);

/** The distinct elements, ascending, with one NaN last if there is any. Complex numbers go by real, then imaginary part. */
export function unique<D extends DType>(values: Vector<number, D>): Vector<number, D> {
  enforce("unique", values);
  const sorted = sort(values, isComplex(values.dtype) ? (byParts as Comparison<unknown>) : undefined);
  const same = (a: unknown, b: unknown): boolean =>
    (a instanceof Complex ? a.equals(b as Complex) : a === b) || (isMissing(a) && isMissing(b));
  const firsts: number[] = [];
  for (let k = 0; k < sorted.rows; k++) if (k === 0 || !same(sorted.get(k - 1), sorted.get(k))) firsts.push(k);
  return Vector.over(gathered(sorted, firsts));
}

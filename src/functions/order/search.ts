/** Looking values up among sorted ones. */
import { compiledKernel } from "../../loops/native/kernel";

const searcher = compiledKernel(
  "functions/order/search.c",
  "void count_before(const double *, int, const double *, int, int, int *)",
);

/** How many of the sorted values come before `x`, or with `orEqual` not after it. NaN comes last. */
export function countBefore(sorted: Float64Array, x: number, orEqual: boolean): number {
  let [low, count] = [0, sorted.length];
  if (x !== x) {
    while (!orEqual && count > 0 && Number.isNaN(sorted[count - 1])) count--;
    return count;
  }
  // Arithmetic in place of a branch, which would be guessed wrong half the time.
  for (let half = count >>> 1; half > 0; count -= half, half = count >>> 1) {
    const probe = sorted[low + half - 1];
    low += half & -(orEqual ? +(probe <= x) : +(probe < x));
  }
  return count === 0 ? 0 : low + (orEqual ? +(sorted[low] <= x) : +(sorted[low] < x));
}

/** `countBefore` for each of `values`. */
export function countEachBefore(
  sorted: Float64Array,
  values: Float64Array,
  orEqual: boolean,
  counts: Int32Array,
): void {
  const native = values.length < 16 ? undefined : searcher.whenWorthIt(16 * values.length);
  if (native) return void native(sorted, sorted.length, values, values.length, Number(orEqual), counts);
  for (let k = 0; k < values.length; k++) counts[k] = countBefore(sorted, values[k], orEqual);
}

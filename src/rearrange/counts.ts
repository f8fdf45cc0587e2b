import { type DType, floating, type Floating, promote, type RealDType, slotsOf } from "../core/dtype";
import { DimensionError, NonFiniteError } from "../core/errors";
import { checkOptions, COUNT_RULE } from "../core/options";
import type { AddSizes, Size, SubtractSizes } from "../core/size";
import { allocate } from "../core/strided";
import type { AnyVector } from "../dense/kinds";
import type { Matrix } from "../dense/matrix";
import { asDense, type VectorLike } from "../dense/plain";
import { Vector } from "../dense/vector";
import { flatArray, inType, slotsIn, VECTOR_RULE, written } from "../functions/flat";
import { countEachBefore } from "../functions/order/search";
import { max, min } from "../functions/reduce";
import { linspace } from "../functions/spacing";
import { copyOf } from "../loops/copy";
import { compiledKernel } from "../loops/native/kernel";
import { enforce } from "../rules";

type RealVector = Vector<number, RealDType>;
type RealValues = VectorLike<number, RealDType> | Matrix<number, number, RealDType>;

const counter = compiledKernel("rearrange/tally.c", "void count_bins(const int *, int, int *)");
const weigher = compiledKernel("rearrange/tally.c", "void weigh_bins(const int *, int, const double *, int, double *)");

function countBins(bins: Int32Array, counts: Int32Array): void {
  const native = counter.whenWorthIt(bins.length);
  if (native) native(bins, bins.length, counts);
  else for (let k = 0; k < bins.length; k++) counts[bins[k]]++;
}

function weighBins(bins: Int32Array, weights: Float64Array, slots: number, totals: Float64Array): void {
  const native = weigher.whenWorthIt(bins.length);
  if (native) native(bins, bins.length, weights, slots, totals);
  for (let slot = 0; slot < slots && !native; slot++) {
    for (let k = 0; k < bins.length; k++) totals[bins[k] * slots + slot] += weights[k * slots + slot];
  }
}

/** Up to this many, one plain loop is over before two reductions have been set up. */
const FEW_BINS = 128;

/** Bounds on the elements. The lower is negative only if an element is, and the upper is the greatest, or −1. */
function rangeOf(bins: Int32Array): [number, number] {
  if (bins.length > FEW_BINS) return [min(Vector.wrap(bins)), max(Vector.wrap(bins))];
  let [least, greatest] = [0, -1];
  for (let k = 0; k < bins.length; k++) [least, greatest] = [Math.min(least, bins[k]), Math.max(greatest, bins[k])];
  return [least, greatest];
}

/** The elements, once they are known to be whole numbers from 0, and how many bins they need. */
function binsOf(v: RealVector): { bins: Int32Array; needed: number } {
  const bins = flatArray(v, "i32");
  const [least, greatest] = rangeOf(bins);
  if (least >= 0 && (v.dtype === "i32" || v.equals(Vector.wrap(bins)))) return { bins, needed: greatest + 1 };
  const at = flatArray(v).findIndex((value, k) => value < 0 || value !== bins[k]);
  throw new RangeError(`bincount needs whole numbers from 0, but element ${at} is ${v.get(at)}.`);
}

/**
 * How often each whole number from 0 occurs: element `k` counts the elements that equal `k`. There are at least
 * `minLength` counts.
 *
 * @example bincount([0, 2, 2, 1, 2])
 */
export function bincount(v: VectorLike<number, RealDType>, options?: { minLength?: number }): Vector<number, "i32">;
/** The sum of the weights of the elements that equal each whole number from 0. */
export function bincount<D extends DType = "f64">(
  v: VectorLike<number, RealDType>,
  options: { weights: VectorLike<number, D>; minLength?: number },
): Vector<number, Floating<D>>;
export function bincount(given: unknown, options: { weights?: unknown; minLength?: number } = {}): unknown {
  const v = asDense(given) as RealVector;
  enforce("bincount", v);
  checkOptions("bincount", options, { weights: VECTOR_RULE, minLength: COUNT_RULE });
  const { bins, needed } = binsOf(v);
  const size = Math.max(needed, options.minLength ?? 0);
  const weights = asDense(options.weights) as AnyVector | undefined;
  if (!weights) {
    const result = allocate("i32", size, 1);
    countBins(bins, slotsIn<"i32">(result));
    return Vector.over(result);
  }
  if (weights.rows !== v.rows) throw new DimensionError(`bincount has ${v.rows} elements but ${weights.rows} weights.`);
  const result = allocate(promote(weights.dtype, "f64"), size, 1);
  weighBins(bins, flatArray(weights, result.dtype as "f64"), slotsOf(result.dtype), slotsIn(result));
  return Vector.over(inType(result, floating(weights.dtype)));
}

function evenEdges(values: Float64Array, bins: number): Vector {
  const all = Vector.wrap(values);
  const [low, high] = values.length > 0 ? [min(all), max(all)] : [0, 1];
  if (!Number.isFinite(low) || !Number.isFinite(high)) {
    throw new NonFiniteError("histogramCounts cannot spread bins over NaN or Infinity. Give it the edges instead.");
  }
  return low === high ? linspace(low - 0.5, high + 0.5, bins + 1) : linspace(low, high, bins + 1);
}

function checkedEdges(given: AnyVector): Vector {
  const edges = Vector.over<number, "f64">(copyOf(given, "f64"));
  if (edges.rows < 2) throw new DimensionError(`histogramCounts needs at least 2 edges, not ${edges.rows}.`);
  if (slotsIn(edges).every((edge, k, all) => edge >= all[Math.max(k - 1, 0)])) return edges;
  throw new RangeError("histogramCounts needs edges that ascend.");
}

/** The next number in the order of a sort, where NaN follows Infinity. */
function justAfter(x: number): number {
  if (x === Infinity) return NaN;
  const number = Float64Array.of(x + 0);
  new BigInt64Array(number.buffer)[0] += x < 0 ? -1n : 1n;
  return number[0];
}

const BATCH = 2 ** 16;

/**
 * How many elements lie in each of `bins` bins of equal width from the least to the greatest, with the bins' edges. A
 * bin holds its left edge, and the last its right edge too.
 *
 * @example histogramCounts([1, 2, 2, 5], 2)
 */
export function histogramCounts<N extends number>(
  values: RealValues,
  bins: N | Size<N>,
): { counts: Vector<N, "i32">; edges: Vector<AddSizes<N, 1>> };
/** How many elements lie between each edge and the next. Those outside, and NaN, are not counted. */
export function histogramCounts<N extends number>(
  values: RealValues,
  edges: VectorLike<N, RealDType>,
): { counts: Vector<SubtractSizes<N, 1>, "i32">; edges: Vector<N> };
export function histogramCounts(given: unknown, second: unknown): unknown {
  const [x, bins] = [asDense(given) as AnyVector, asDense(second) as AnyVector | number];
  enforce("histogramCounts", x, bins ?? null);
  const values = flatArray(x);
  const edges = typeof bins === "number" ? evenEdges(values, bins) : checkedEdges(bins);
  const bounds = slotsIn(edges).slice();
  const last = bounds.length - 1;
  bounds[last] = justAfter(bounds[last]);
  // Place 0 is below all the edges, and the last place above them.
  const tallies = slotsIn<"i32">(allocate("i32", last + 2, 1));
  const places = slotsIn<"i32">(allocate("i32", Math.min(values.length, BATCH), 1, false));
  for (let start = 0; start < values.length; start += BATCH) {
    const batch = values.subarray(start, start + BATCH);
    countEachBefore(bounds, batch, true, places);
    countBins(places.subarray(0, batch.length), tallies);
  }
  return { counts: Vector.over(written("i32", last, 1, (counts) => counts.set(tallies.subarray(1, -1)))), edges };
}

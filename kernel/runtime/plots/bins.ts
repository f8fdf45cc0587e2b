import { multipleOf, roundStep } from "../../../wire/drawing/round-numbers";
import { dataRangeOf, isDrawable, widened } from "../../../wire/drawing/scale";
import type { Range } from "../../../wire/drawing/scene";
import { type HistogramOptions, numericRange } from "./options";

const MAX_DEFAULT_BINS = 80;

/** Ascending edges, one more than there are bins. Left to choose, it puts them at round numbers or between integers. */
export function binEdges(runs: readonly Float64Array[], { bins, xRange, logX }: HistogramOptions): number[] {
  const extent = dataRangeOf(runs, logX) ?? [1, 1];
  const longest = Math.max(1, ...runs.map((run) => run.length));
  // Rice's rule.
  const suitable = Math.min(Math.max(Math.ceil(2 * Math.cbrt(longest)), 5), MAX_DEFAULT_BINS);
  if (bins !== undefined || xRange || logX)
    return evenEdges(numericRange(xRange) ?? widened(extent, logX), bins ?? suitable, logX);

  const isWhole = runs.every((run) =>
    run.every((value) => (Number.isSafeInteger(2 * value) ? value % 1 === 0 : !Number.isFinite(value))),
  );
  if (isWhole && extent[1] - extent[0] < Math.max(suitable, 30)) {
    return Array.from({ length: extent[1] - extent[0] + 2 }, (_, k) => extent[0] + k - 0.5);
  }
  const [low, high] = widened(extent, false);
  const step = roundStep(high / suitable - low / suitable);
  let first = Math.floor(low / step);
  if (multipleOf(step, first) > low) first--;
  const edges = [multipleOf(step, first)];
  // Integers on the last edge get a bin of their own, or the last bin would span one integer more than the others.
  while (edges[edges.length - 1] < high + (isWhole ? 0.5 : 0)) edges.push(multipleOf(step, first + edges.length));
  return edges.every(Number.isFinite) ? edges : evenEdges([low, high], suitable, false);
}

function evenEdges([low, high]: Range, bins: number, log: boolean | undefined): number[] {
  const between = (from: number, to: number, k: number): number =>
    Number.isFinite(to - from) ? from + k * ((to - from) / bins) : from * (1 - k / bins) + to * (k / bins);
  return Array.from({ length: bins + 1 }, (_, k) => {
    if (k === 0 || k === bins) return k === 0 ? low : high;
    return log ? 10 ** between(Math.log10(low), Math.log10(high), k) : between(low, high, k);
  });
}

/** A bin holds its lower edge, and the last one its upper edge too, as in NumPy. */
export function countInBins(
  values: Float64Array,
  edges: readonly number[],
  log: boolean | undefined,
): { counts: Float64Array; undrawable: number } {
  const counts = new Float64Array(edges.length - 1);
  let undrawable = 0;
  for (const value of values) {
    if (!isDrawable(value, log)) {
      undrawable++;
    } else if (value >= edges[0] && value <= edges[counts.length]) {
      let low = 0;
      let high = counts.length;
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (value < edges[middle]) high = middle;
        else low = middle;
      }
      counts[low]++;
    }
  }
  return { counts, undrawable };
}

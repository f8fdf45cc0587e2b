/** Variances, and the norms other than the Euclidean one. */
import { isComplex } from "../core/dtype";
import type { Strided } from "../core/storage";
import type { Lines } from "./lines";
import {
  countsOf,
  entry,
  lengths,
  type LineReduction,
  maxima,
  means,
  NO_OPTIONS,
  present,
  type ReductionOptions,
  sums,
  sumsOfSquares,
} from "./reduce";
import { apply } from "./term";

/** With a deviation below this share of the mean, the mean's own rounding error could show in the variance. */
const NARROW_SPREAD = 2 ** -16;

function magnitudeAt({ storage: { data }, offset, dtype }: Strided, k: number): number {
  return isComplex(dtype) ? Math.hypot(data[2 * (offset + k)], data[2 * (offset + k) + 1]) : Math.abs(data[offset + k]);
}

/** The standard deviations to the given power. Squares are taken about the mean, so that a large offset does not cancel. */
function spreads(lines: Lines, options: ReductionOptions, power: 1 | 2, isCentred: boolean = false): Strided {
  const { ddof = 1 } = options;
  const counts = countsOf(lines, options);
  const centres = means(lines, options, counts);
  const { sums: result, scales } = sumsOfSquares(lines.beside(counts ? "deviation" : "sub", centres));
  const { data } = result.storage;
  let halved: Strided | undefined;
  let centred: Strided | undefined;
  for (let k = 0, at = result.offset; k < lines.count; k++, at++) {
    const freedom = (counts ? entry(counts, k) : lines.length) - ddof;
    const scale = scales ? entry(scales, k) : 1;
    const variance = freedom > 0 ? data[at] / freedom : NaN;
    const deviation = scale * Math.sqrt(variance);
    if (data[at] === Infinity) {
      // A deviation overflowed, which half of it cannot.
      data[at] = 2 ** power * entry((halved ??= spreads(lines.beside("mulEach", 0.5), options, power)), k);
    } else if (!isCentred && deviation < NARROW_SPREAD * magnitudeAt(centres, k)) {
      data[at] = entry((centred ??= spreads(lines.beside("sub", centres), options, power, true)), k);
    } else {
      data[at] = power === 1 ? deviation : variance * scale * scale;
    }
  }
  return result;
}

export const deviations: LineReduction = (lines, options) => spreads(lines.inMemoryOrder(), options, 1);
export const variances: LineReduction = (lines, options) => spreads(lines.inMemoryOrder(), options, 2);

/** (Σ|x|ᵖ)^(1/p) of each line, for any `order` p from 1, with no overflow in between. */
export function norms(lines: Lines, options: ReductionOptions, order: number): Strided {
  if (order === 2 || lines.length === 0) return lengths(lines, options);
  const magnitudes = present(lines.inMemoryOrder(), options).map("magnitudes", (term) => apply("magnitude", term));
  if (order === 1) return sums(magnitudes, NO_OPTIONS);
  const largest = maxima(magnitudes, NO_OPTIONS);
  if (order === Infinity) return largest;
  const powers = sums(magnitudes.beside("divEach", largest).beside("powEach", order), NO_OPTIONS);
  for (let k = 0; k < lines.count; k++) {
    const scale = entry(largest, k);
    if (scale > 0 && scale < Infinity)
      largest.storage.data[largest.offset + k] = scale * entry(powers, k) ** (1 / order);
  }
  return largest;
}

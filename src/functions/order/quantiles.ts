import type { Strided } from "../../core/storage";
import { written } from "../flat";
import { selectedLines } from "./lines";

/** The point a share of the way from `low` to `high`, which neither overflows nor leaves the two. */
function between(low: number, high: number, share: number): number {
  if (share === 0 || low === high) return low;
  if (share === 0.5 && Number.isFinite(low + high)) return (low + high) / 2;
  const gap = high - low;
  if (!Number.isFinite(gap)) return low * (1 - share) + high * share;
  return share < 0.5 ? low + gap * share : high - gap * (1 - share);
}

/**
 * Quantiles of the elements of `source`, taken row by row as `lines` runs of equal length. The result has a row for
 * each fraction and a column for each run.
 */
export function quantilesOf(source: Strided, lines: number, fractions: Float64Array, skipNaN: boolean): Strided {
  const length = lines && (source.rows * source.cols) / lines;
  const values = selectedLines(source, length, fractions);
  return written("f64", fractions.length, lines, (result) => {
    for (let line = 0, start = 0; line < lines; line++, start += length) {
      let count = length;
      while (count > 0 && Number.isNaN(values[start + count - 1])) count = skipNaN ? count - 1 : 0;
      for (let k = 0; k < fractions.length; k++) {
        const position = fractions[k] * (count - 1);
        const rank = Math.floor(position);
        result[k * lines + line] =
          count === 0 ? NaN : between(values[start + rank], values[start + rank + 1], position - rank);
      }
    }
  });
}

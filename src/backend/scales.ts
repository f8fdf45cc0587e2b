/** What the dense and the sparse solver share in scaling rows and columns. */
import { exponentOf, powerOfTwo } from "./exponent";

const BADLY_SCALED = 1024;

/** The power of two that brings a size near 1. */
export function scaleFor(size: number): number {
  return size === 0 ? 1 : powerOfTwo(-exponentOf(size));
}

/** The ratio of the largest of some sizes to the smallest. */
export function spreadOf(sizes: ArrayLike<number>): number {
  let smallest = Infinity;
  let largest = 0;
  for (let k = 0; k < sizes.length; k++) {
    smallest = Math.min(smallest, sizes[k]);
    largest = Math.max(largest, sizes[k]);
  }
  return largest / smallest;
}

/** Whether the scales spread so far that it can matter whether rows or columns were scaled first. */
export function isBadlyScaled(scales: { rowScales: ArrayLike<number>; colScales: ArrayLike<number> }): boolean {
  return spreadOf(scales.rowScales) * spreadOf(scales.colScales) > BADLY_SCALED;
}

import { NonFiniteError } from "../core/errors";
import type { Strided } from "../core/storage";
import { euclideanNorm } from "../loops/reduce";
import { Block } from "./block";
import { largestPart } from "./elementary";

/** Whether a floating layout holds no NaN or Infinity. For many elements, the compiled loops nearly always settle it. */
export function isAllFinite(x: Strided): boolean {
  return (x.rows * x.cols > 256 && euclideanNorm(x) < Infinity) || !Number.isNaN(largestPart(Block.of(x)));
}

/**
 * `result`, if it is finite. Once one element has overflowed, the steps after it turn others into NaN, so none can be
 * trusted. `noun` says what it is of the matrix `a`, such as "inverse of".
 */
export function unlessOverflowed<T extends Strided>(result: T, noun: string, a: Pick<Strided, "rows" | "cols">): T {
  if (isAllFinite(result)) return result;
  throw new NonFiniteError(`The ${noun} this ${a.rows}×${a.cols} matrix is too large for ${result.dtype}.`);
}

import type { DType, RealDType } from "../core/dtype";
import { checkOptions, oneOf } from "../core/options";
import { stridedOver } from "../core/strided";
import type { AnyDense, AnyVector } from "../dense/kinds";
import { CountedMask } from "../dense/masks";
import { asDense, type MatrixLike, type VectorLike } from "../dense/plain";
import { Vector } from "../dense/vector";
import { flatArray, inType, written } from "../functions/flat";
import { countBefore, countEachBefore } from "../functions/order/search";
import { enforce } from "../rules";

type Indices = Vector<number, "i32">;

/**
 * The indices of the elements that are true or not zero.
 *
 * @example nonzero(vector([3, -1, 4]) > 0)
 */
export function nonzero(x: VectorLike<number, DType> | readonly boolean[]): Indices;
/** The row and column of each element that is true or not zero, row by row. */
export function nonzero(x: MatrixLike<number, number, DType>): { rows: Indices; cols: Indices };
export function nonzero(given: unknown): unknown {
  const x = asDense(given) as AnyDense;
  enforce("nonzero", x);
  const cols = new CountedMask(inType(x, "bool"), "i32").locate();
  const positions = stridedOver(cols, "i32", cols.length, 1);
  if (x instanceof Vector) return Vector.over(positions);
  const rows = written("i32", cols.length, 1, (found) => {
    for (let k = 0, row = 0, start = 0, width: number = x.cols; k < cols.length; k++) {
      for (; cols[k] - start >= width; start += width) row++;
      found[k] = row;
      cols[k] -= start;
    }
  });
  return { rows: Vector.over(rows), cols: Vector.over(positions) };
}

const SEARCH_OPTIONS = { side: oneOf(["left", "right"]) };

export interface SearchOptions {
  /** Whether a value goes before those that equal it, which is the default, or after them. */
  readonly side?: "left" | "right";
}

/**
 * The index at which `x` would go into an ascending vector to keep it in order. The order is not checked.
 *
 * @example searchSorted([10, 20, 30], 25)
 */
export function searchSorted(sorted: VectorLike<number, RealDType>, x: number, options?: SearchOptions): number;
export function searchSorted<N extends number>(
  sorted: VectorLike<number, RealDType>,
  x: VectorLike<N, RealDType>,
  options?: SearchOptions,
): Vector<N, "i32">;
export function searchSorted(first: unknown, second: unknown, options: SearchOptions = {}): unknown {
  const [sorted, x] = [asDense(first) as AnyVector, asDense(second) as AnyVector | number];
  enforce("searchSorted", sorted, x);
  checkOptions("searchSorted", options, SEARCH_OPTIONS);
  const [keys, orEqual] = [flatArray(sorted), options.side === "right"];
  if (typeof x === "number") return countBefore(keys, x, orEqual);
  return Vector.over(written("i32", x.rows, 1, (counts) => countEachBefore(keys, flatArray(x), orEqual, counts)));
}

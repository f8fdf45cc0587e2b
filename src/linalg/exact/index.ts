/** Determinants, ranks and echelon forms of whole numbers, with no rounding on the way. */
import type { Strided } from "../../core/storage";
import { packedArray } from "../../loops/copy";
import { MOST_EXACT_ELEMENTS, type WholeMatrix } from "./modular";

export { exactEchelon } from "./echelon";
export { exactDeterminant, exactRank } from "./modular";

/** The elements of a real matrix that is small enough for exact work, if they are all whole and fit in `i32`. */
export function wholeNumbersOf(a: Strided): WholeMatrix | undefined {
  if (a.rows * a.cols > MOST_EXACT_ELEMENTS || a.dtype === "c64" || a.dtype === "c128") return undefined;
  const values = packedArray(a, "f64") as Float64Array;
  return values.every((value) => (value | 0) === value) ? { rows: a.rows, cols: a.cols, values } : undefined;
}

/** As `wholeNumbersOf`, for `i32` and `bool` only. */
export function integersOf(a: Strided): WholeMatrix | undefined {
  return a.dtype === "i32" || a.dtype === "bool" ? wholeNumbersOf(a) : undefined;
}

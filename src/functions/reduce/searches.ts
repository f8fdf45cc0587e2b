/** Reductions that look for an element. */
import { allTrue, firstMaxima, firstMinima, maxima, minima, someTrue } from "../../loops/reduce";
import { reducer } from "./declare";

const EXTREME = { realOnly: true, needsElements: true } as const;

/**
 * The least element, or that of each row or column with `{ per }`. With any NaN, NaN, unless `{ skipNaN: true }`.
 *
 * @throws DimensionError if there are no elements.
 * @example min(matrix([[3, 1], [2, 4]]), { per: "row" })
 */
export const min = reducer({
  name: "min",
  gives: "same",
  ofLines: minima,
  ...EXTREME,
  sparse: "whole",
  ofPair: "minimum",
});

/**
 * The greatest element, or that of each row or column with `{ per }`. With any NaN, NaN, unless `{ skipNaN: true }`.
 *
 * @throws DimensionError if there are no elements.
 * @example max(vector([1, NaN, 3]), { skipNaN: true })
 */
export const max = reducer({
  name: "max",
  gives: "same",
  ofLines: maxima,
  ...EXTREME,
  sparse: "whole",
  ofPair: "maximum",
});

/**
 * The index of the first least element (or first NaN), counted row by row, or that in each row or column with `{ per }`.
 *
 * @throws DimensionError if there are no elements, or with `{ skipNaN: true }` only NaN.
 * @example argmin(vector([3, 1, 2]))
 */
export const argmin = reducer({ name: "argmin", gives: "index", ofLines: firstMinima, ...EXTREME });

/**
 * The index of the first greatest element (or first NaN), counted row by row, or that in each row or column with `{ per }`.
 *
 * @throws DimensionError if there are no elements, or with `{ skipNaN: true }` only NaN.
 * @example argmax(matrix([[3, 1], [2, 4]]), { per: "row" })
 */
export const argmax = reducer({ name: "argmax", gives: "index", ofLines: firstMaxima, ...EXTREME });

/**
 * Whether any element is true or non-zero, overall or with `{ per }` in each row or column.
 *
 * @example any(isnan(vector([1, NaN])))
 */
export const any = reducer({ name: "any", gives: "mask", ofLines: someTrue, sparse: "whole" });

/**
 * Whether all elements are true or non-zero, overall or with `{ per }` in each row or column.
 *
 * @example all(isfinite(vector([1, 2])))
 */
export const all = reducer({ name: "all", gives: "mask", ofLines: allTrue, sparse: "whole" });

/** Sums, products and spreads. */
import { type Complex, toComplex } from "../../core/complex";
import { floating, isComplex } from "../../core/dtype";
import type { AnyVector } from "../../dense/kinds";
import { COMPLEX_PRODUCT, COMPLEX_RUNNING_SUM, PRODUCT, RUNNING_SUM } from "../../loops/folds";
import { meanOf, means, products, reduceArray, sumOf, sums } from "../../loops/reduce";
import { deviations, variances } from "../../loops/spread";
import type { AnySparse } from "../../sparse/sparse-matrix";
import { isnan, where } from "../each-element";
import { reducer, scanner } from "./declare";
import type { Options } from "./options";

/** The entries with 0 for NaN, and which of them were NaN, if NaN is to be left out. */
function withoutNaN(x: AnySparse, { skipNaN }: Options): { rest: AnySparse; missing?: AnySparse } {
  if (!skipNaN) return { rest: x };
  const values = x.storedValues();
  return { rest: x.withValues(where(isnan(values), 0, values)), missing: x.withValues(isnan(values)) };
}

function sparseSum(x: AnySparse, options: Options): unknown {
  const { rest } = withoutNaN(x, options);
  return options.per ? rest.totals(options.per, 1).astype(floating(x.dtype)) : reduceArray(sumOf, rest.storedValues());
}

function sparseMean(x: AnySparse, options: Options): AnyVector | number | Complex {
  const { rest, missing } = withoutNaN(x, options);
  const { per } = options;
  if (per) {
    const length = per === "row" ? x.cols : x.rows;
    const overAll = rest.totals(per, length);
    return (missing ? overAll.divEach(missing.totals(per, 1).sub(length).div(-length)) : overAll).astype(
      floating(x.dtype),
    );
  }
  const values = rest.storedValues();
  const count = x.size - (missing ? Number(reduceArray(sumOf, missing.storedValues())) : 0);
  const mean = toComplex(reduceArray(sumOf, values)).div(count);
  // The sum may have overflowed where the mean does not.
  const careful = Number.isFinite(mean.abs()) ? mean : toComplex(reduceArray(meanOf, values)).mul(values.rows / count);
  return isComplex(x.dtype) ? careful : careful.re;
}

/**
 * The sum of the elements, or of each row or column with `{ per }`. It runs in `f64`, so `i32` never wraps.
 *
 * @example sum(matrix([[1, 2], [3, 4]]), { per: "col" })
 */
export const sum = reducer({ name: "sum", gives: "float", ofLines: sums, sparse: sparseSum });

/**
 * The mean of the elements, or of each row or column with `{ per }`. With no elements, NaN.
 *
 * @example mean(vector([1, NaN, 3]), { skipNaN: true })
 */
export const mean = reducer({ name: "mean", gives: "float", ofLines: means, sparse: sparseMean });

/**
 * The product of the elements, or of each row or column with `{ per }`. It runs in `f64`.
 *
 * @example prod(arange(1, 6))
 */
export const prod = reducer({ name: "prod", gives: "float", ofLines: products });

/**
 * The sample standard deviation, √(Σ|x − mean|² / (n − 1)), of the elements or with `{ per }` of each row or column.
 * `{ ddof: 0 }` divides by n, as NumPy does.
 *
 * @example std(vector([1, 3]), { ddof: 0 })
 */
export const std = reducer({ name: "std", gives: "realFloat", ofLines: deviations, takesDdof: true });

/**
 * The sample variance, Σ|x − mean|² / (n − 1), of the elements or with `{ per }` of each row or column.
 * `{ ddof: 0 }` divides by n, as NumPy does.
 *
 * @example variance(vector([1, 2, 4]))
 */
export const variance = reducer({ name: "variance", gives: "realFloat", ofLines: variances, takesDdof: true });

/**
 * The running totals of a vector, or with `{ per }` along each row or column: element `i` is the sum of elements 0 to
 * `i`. They run in `f64`, and `{ skipNaN: true }` counts NaN as 0.
 *
 * @example cumsum(vector([1, 2, 3]))
 */
export const cumsum = scanner({ name: "cumsum", real: RUNNING_SUM, complex: COMPLEX_RUNNING_SUM, filler: "zeroIfNaN" });

/**
 * The running products of a vector, or with `{ per }` along each row or column: element `i` is the product of elements
 * 0 to `i`. They run in `f64`, and `{ skipNaN: true }` counts NaN as 1.
 *
 * @example cumprod(vector([1, 2, 3, 4]))
 */
export const cumprod = scanner({ name: "cumprod", real: PRODUCT, complex: COMPLEX_PRODUCT, filler: "oneIfNaN" });

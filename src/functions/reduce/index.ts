import { Complex, toComplex } from "../../core/complex";
import { type DType, floating, type Floating, isComplex, promote, slotsOf } from "../../core/dtype";
import { type AnyScalar, readElement } from "../../core/element";
import type { Strided } from "../../core/storage";
import { liveData, stridedOver } from "../../core/strided";
import { REDUCTIONS } from "../../dense/sinks";
import { Vector } from "../../dense/vector";
import { copyOf, packedArray } from "../../loops/copy";
import {
  allOf,
  anyOf,
  maxOf,
  meanOf,
  minOf,
  noElements,
  normOf,
  reduceArray,
  type Reduction,
  stdOf,
  sumOf,
  varianceOf,
} from "../../loops/reduce";
import { enforce } from "../../rules";
import type { AnySparse } from "../../sparse/sparse-matrix";
import { reducer } from "./declare";
import { rowSums } from "./line-sums";

export { median } from "./median";

REDUCTIONS.set("norm", {
  needsElements: false,
  prepare: (_dtype, _onVectors, options) => (options ? undefined : normOf),
});

const EXTREME = { realOnly: true, needsElements: true } as const;

const realRowSums = (source: Strided): Strided | undefined => (isComplex(source.dtype) ? undefined : rowSums(source));

function realRowMeans(source: Strided): Strided | undefined {
  const sums = realRowSums(source);
  // After an overflow, each row takes the careful route.
  return sums && Number.isFinite(reduceArray(sumOf, sums)) ? Vector.over(sums).div(source.cols) : undefined;
}

function sparseMean(x: AnySparse): number | Complex {
  const values = x.storedValues();
  const mean = toComplex(reduceArray(sumOf, values)).div(x.size);
  // The sum may have overflowed where the mean does not.
  const careful = Number.isFinite(mean.abs()) ? mean : toComplex(reduceArray(meanOf, values)).mul(x.nnz / x.size);
  return isComplex(x.dtype) ? careful : careful.re;
}

/** The row-major position of the first NaN or, with none, of the first element that nothing `beats`. */
const position =
  (name: string, beats: (a: number, b: number) => boolean): Reduction<number> =>
  (loop, operands) => {
    const source = loop.evaluate(operands);
    const { offset, rows, cols, rowStride, colStride } = source;
    if (rows * cols === 0) throw noElements(name);
    const data = liveData(source);
    let [best, found] = [data[offset], 0];
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < cols; j++) {
        const value = data[offset + i * rowStride + j * colStride];
        if (Number.isNaN(value)) return i * cols + j;
        if (beats(value, best)) [best, found] = [value, i * cols + j];
      }
    }
    return found;
  };

function productOfElements(source: Strided): AnyScalar {
  let product: number | Complex = isComplex(source.dtype) ? new Complex(1) : 1;
  for (let i = 0; i < source.rows; i++) {
    for (let j = 0; j < source.cols; j++) {
      const element = readElement(source, i, j);
      product = product instanceof Complex ? product.mul(element as Complex) : product * Number(element);
    }
  }
  return product;
}

/** The sum of the elements, or of each row or column with `{ per }`. It runs in `f64`, so `i32` never wraps. */
export const sum = reducer({
  name: "sum",
  gives: "float",
  whole: sumOf,
  rows: realRowSums,
  sparse: (x, per) => (per ? x.totals(per, 1).astype(floating(x.dtype)) : reduceArray(sumOf, x.storedValues())),
});
/** The mean of the elements, or of each row or column with `{ per }`. With no elements, NaN. */
export const mean = reducer({
  name: "mean",
  gives: "float",
  whole: meanOf,
  rows: realRowMeans,
  sparse: (x, per) => (per ? x.totals(per, per === "row" ? x.cols : x.rows).astype(floating(x.dtype)) : sparseMean(x)),
});
/** The product of the elements, or of each row or column with `{ per }`. It runs in `f64`. */
export const prod = reducer({
  name: "prod",
  gives: "float",
  whole: (loop, operands) => productOfElements(loop.evaluate(operands)),
});
/** The sample standard deviation, √(Σ|x − mean|² / (n − 1)), of the elements or with `{ per }` of each row or column. */
export const std = reducer({ name: "std", gives: "realFloat", whole: stdOf });
/** The sample variance, Σ|x − mean|² / (n − 1), of the elements or with `{ per }` of each row or column. */
export const variance = reducer({ name: "variance", gives: "realFloat", whole: varianceOf });
/** The least element, or that of each row or column with `{ per }`. With any NaN, NaN; with none, a `DimensionError`. */
export const min = reducer({
  name: "min",
  gives: "same",
  whole: minOf,
  ...EXTREME,
  sparse: "whole",
  ofPair: "minimum",
});
/** The greatest element, or that of each row or column with `{ per }`. With any NaN, NaN; with none, a `DimensionError`. */
export const max = reducer({
  name: "max",
  gives: "same",
  whole: maxOf,
  ...EXTREME,
  sparse: "whole",
  ofPair: "maximum",
});
/** The index of the first least element (or first NaN), counted row by row, or that in each row or column with `{ per }`. */
export const argmin = reducer({
  name: "argmin",
  gives: "index",
  whole: position("argmin", (a, b) => a < b),
  ...EXTREME,
});
/** The index of the first greatest element (or first NaN), counted row by row, or that in each row or column with `{ per }`. */
export const argmax = reducer({
  name: "argmax",
  gives: "index",
  whole: position("argmax", (a, b) => a > b),
  ...EXTREME,
});
/** Whether any element is true or non-zero, overall or with `{ per }` in each row or column. */
export const any = reducer({ name: "any", gives: "mask", whole: anyOf, sparse: "whole" });
/** Whether all elements are true or non-zero, overall or with `{ per }` in each row or column. */
export const all = reducer({ name: "all", gives: "mask", whole: allOf, sparse: "whole" });

/** The running totals of a vector: element `i` is the sum of elements 0 to `i`. They run in `f64`. */
export function cumsum<N extends number, D extends DType>(values: Vector<N, D>): Vector<N, Floating<D>> {
  enforce("cumsum", values);
  const slots = slotsOf(values.dtype);
  const wide = promote(values.dtype, "f64");
  const totals = packedArray(values, wide);
  for (let k = slots; k < totals.length; k++) totals[k] += totals[k - slots];
  return Vector.over(copyOf(stridedOver(totals, wide, values.rows, 1), floating(values.dtype)));
}

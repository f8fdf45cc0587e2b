import { type ListCallback, mappable } from "../core/callback";
import { Complex, toComplex } from "../core/complex";
import {
  type DType,
  floating,
  type Floating,
  isComplex,
  type RealDType,
  realOf,
  type RealOf,
  type Scalar,
  promote,
  slotsOf,
} from "../core/dtype";
import { type AnyScalar, readElement } from "../core/element";
import type { Strided } from "../core/storage";
import { liveData, relaid, stridedOver, transposed } from "../core/strided";
import { tabulate } from "../dense/convert";
import { Dense, isSparse, isSparseLine } from "../dense/dense";
import type { AnyDense } from "../dense/kinds";
import type { Matrix } from "../dense/matrix";
import { Vector } from "../dense/vector";
import { copyOf, packedArray } from "../loops/copy";
import {
  allOf,
  anyOf,
  maxOf,
  meanOf,
  minOf,
  noElements,
  reduceArray,
  type Reduction,
  stdOf,
  sumOf,
  varianceOf,
} from "../loops/reduce";
import { enforce, refuse } from "../rules";
import type { AnySparse, SparseMatrix } from "../sparse/sparse-matrix";
import type { SparseVector } from "../sparse/sparse-vector";
import { zeros } from "./build";
import { rowSums } from "./line-sums";
import { concat } from "./stack";

/** How the element type of the results follows from the argument's. */
interface Results<D extends DType> {
  same: D;
  float: Floating<D>;
  spread: RealOf<Floating<D>>;
  index: "i32";
  truth: "bool";
}
type Result = keyof Results<DType>;

const RESULT_TYPES: { [Gives in Result]: (dtype: DType) => DType } = {
  same: (dtype) => dtype,
  float: floating,
  spread: (dtype) => realOf(floating(dtype)),
  index: () => "i32",
  truth: () => "bool",
};

type RealArray = Vector<number, RealDType> | Matrix<number, number, RealDType>;

/** One answer for all the elements, or with `{ per }` a vector of one for each row or column. */
export interface Reducer<Gives extends Result, Takes extends DType = DType> extends ListCallback<
  RealArray,
  Scalar<Results<"f64">[Gives]>
> {
  <D extends Takes>(x: Vector<number, D> | Matrix<number, number, D>): Scalar<Results<D>[Gives]>;
  <R extends number, D extends Takes>(x: Matrix<R, number, D>, options: { per: "row" }): Vector<R, Results<D>[Gives]>;
  <C extends number, D extends Takes>(x: Matrix<number, C, D>, options: { per: "col" }): Vector<C, Results<D>[Gives]>;
  <D extends Takes>(x: Matrix<number, number, D>, options: { per: "row" | "col" }): Vector<number, Results<D>[Gives]>;
}

/** A reducer that also takes a sparse matrix as a whole, or one of its rows or columns. Its absent entries are zeros. */
export interface Searcher<Gives extends Result, Takes extends DType = DType> extends Reducer<Gives, Takes> {
  <D extends Takes>(x: SparseMatrix<number, number, D> | SparseVector<number, D>): Scalar<Results<D>[Gives]>;
}

/** A reducer that also takes a sparse matrix, whole or line by line. */
export interface Totaller extends Reducer<"float"> {
  <D extends DType>(x: SparseMatrix<number, number, D> | SparseVector<number, D>): Scalar<Floating<D>>;
  <R extends number, D extends DType>(x: SparseMatrix<R, number, D>, options: { per: "row" }): Vector<R, Floating<D>>;
  <C extends number, D extends DType>(x: SparseMatrix<number, C, D>, options: { per: "col" }): Vector<C, Floating<D>>;
}

interface Method {
  readonly gives: Result;
  readonly whole: (source: Strided) => AnyScalar;
  /** A quicker way to the answers for all rows, where there is one. */
  readonly rows?: (source: Strided) => Strided | undefined;
  readonly realOnly?: true;
}

function direction(name: string, x: unknown, options: unknown): "row" | "col" {
  const per = (options as { per?: unknown } | null)?.per;
  if (per !== "row" && per !== "col") {
    enforce(name, x, options);
    throw new TypeError(`The second argument of ${name} is { per: "row" } or { per: "col" }.`);
  }
  if (x instanceof Vector) throw new TypeError(`${name} of a vector is one number: leave out { per }.`);
  return per;
}

function reducer(name: string, { gives, whole, rows, realOnly }: Method): (x: unknown, options?: unknown) => never {
  const reduce = (x: unknown, options?: unknown): unknown => {
    if (isSparseLine(x) && options === undefined) return reduce(x.asMatrix());
    if (isSparse(x)) {
      // The rules let a sparse matrix through only where one zero can stand for all that are absent.
      enforce(name, x, ...(options === undefined ? [] : [options]));
      return whole(concat(x.storedValues(), zeros(x.nnz < x.size ? 1 : 0, x.dtype)));
    }
    if (!(x instanceof Dense) || (realOnly && isComplex((x as AnyDense).dtype))) refuse(name, x);
    const array = x as AnyDense;
    liveData(array);
    if (options === undefined) return whole(array);
    const lines = direction(name, x, options) === "row" ? array : transposed(array);
    const dtype = RESULT_TYPES[gives](array.dtype);
    const quick = rows?.(lines);
    if (quick) return Vector.over(quick.dtype === dtype ? quick : copyOf(quick, dtype));
    return Vector.over(tabulate(lines.rows, 1, (i) => whole(relaid(lines, i, 0, 1, lines.cols)), dtype));
  };
  return mappable(reduce, name) as never;
}

const by =
  (reduction: Reduction<AnyScalar>): Method["whole"] =>
  (source) =>
    reduceArray(reduction, source);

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

function withSparse(name: "sum" | "mean", method: Method): Totaller {
  const ofDense = reducer(name, method);
  const reduce = (x: unknown, options?: unknown): unknown => {
    if (isSparseLine(x) && options === undefined) return reduce(x.asMatrix());
    if (!isSparse(x)) return ofDense(x, options);
    if (options === undefined) return name === "sum" ? ofDense(x.storedValues()) : sparseMean(x);
    const per = direction(name, x, options);
    return x.totals(per, name === "sum" ? 1 : per === "row" ? x.cols : x.rows).astype(floating(x.dtype));
  };
  return mappable(reduce, name) as Totaller;
}

/** The row-major position of the first NaN or, with none, of the first element that nothing `beats`. */
const position =
  (name: string, beats: (a: number, b: number) => boolean): Method["whole"] =>
  (source) => {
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

function medianOf(source: Strided): number {
  const sorted = packedArray(source, "f64").sort();
  if (sorted.length === 0 || Number.isNaN(sorted.at(-1))) return NaN;
  const [low, high] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]];
  return Number.isFinite(low + high) ? (low + high) / 2 : low / 2 + high / 2;
}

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
export const sum: Totaller = withSparse("sum", { gives: "float", whole: by(sumOf), rows: realRowSums });
/** The mean of the elements, or of each row or column with `{ per }`. With no elements, NaN. */
export const mean: Totaller = withSparse("mean", { gives: "float", whole: by(meanOf), rows: realRowMeans });
/** The product of the elements, or of each row or column with `{ per }`. It runs in `f64`. */
export const prod: Reducer<"float"> = reducer("prod", { gives: "float", whole: productOfElements });
/** The sample standard deviation, √(Σ|x − mean|² / (n − 1)), of the elements or with `{ per }` of each row or column. */
export const std: Reducer<"spread"> = reducer("std", { gives: "spread", whole: by(stdOf) });
/** The sample variance, Σ|x − mean|² / (n − 1), of the elements or with `{ per }` of each row or column. */
export const variance: Reducer<"spread"> = reducer("variance", { gives: "spread", whole: by(varianceOf) });
/** The median of the elements, or of each row or column with `{ per }`. With any NaN, NaN. */
export const median: Reducer<"float", RealDType> = reducer("median", {
  gives: "float",
  whole: medianOf,
  realOnly: true,
});
/** The least element, or that of each row or column with `{ per }`. With any NaN, NaN; with none, a `DimensionError`. */
export const min: Searcher<"same", RealDType> = reducer("min", { gives: "same", whole: by(minOf), realOnly: true });
/** The greatest element, or that of each row or column with `{ per }`. With any NaN, NaN; with none, a `DimensionError`. */
export const max: Searcher<"same", RealDType> = reducer("max", { gives: "same", whole: by(maxOf), realOnly: true });
/** The index of the first least element (or first NaN), counted row by row, or that in each row or column with `{ per }`. */
export const argmin: Reducer<"index", RealDType> = reducer("argmin", {
  gives: "index",
  whole: position("argmin", (a, b) => a < b),
  realOnly: true,
});
/** The index of the first greatest element (or first NaN), counted row by row, or that in each row or column with `{ per }`. */
export const argmax: Reducer<"index", RealDType> = reducer("argmax", {
  gives: "index",
  whole: position("argmax", (a, b) => a > b),
  realOnly: true,
});
/** Whether any element is true or non-zero, overall or with `{ per }` in each row or column. */
export const any: Searcher<"truth"> = reducer("any", { gives: "truth", whole: by(anyOf) });
/** Whether all elements are true or non-zero, overall or with `{ per }` in each row or column. */
export const all: Searcher<"truth"> = reducer("all", { gives: "truth", whole: by(allOf) });

/** The running totals of a vector: element `i` is the sum of elements 0 to `i`. They run in `f64`. */
export function cumsum<N extends number, D extends DType>(values: Vector<N, D>): Vector<N, Floating<D>> {
  enforce("cumsum", values);
  const slots = slotsOf(values.dtype);
  const wide = promote(values.dtype, "f64");
  const totals = packedArray(values, wide);
  for (let k = slots; k < totals.length; k++) totals[k] += totals[k - slots];
  return Vector.over(copyOf(stridedOver(totals, wide, values.rows, 1), floating(values.dtype)));
}

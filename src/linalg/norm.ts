import { Block } from "../backend/block";
import { largestColumnSum } from "../backend/passes";
import { mappable } from "../core/callback";
import { Complex } from "../core/complex";
import { type DType, floating, type Floating, promote, type RealOf } from "../core/dtype";
import type { Strided } from "../core/storage";
import { Dense, isSparse, isSparseLine } from "../dense/dense";
import type { AnyDense, AnyMatrix, AnyVector } from "../dense/kinds";
import { asDense, type MatrixLike, type VectorLike } from "../dense/plain";
import { Vector } from "../dense/vector";
import { abs, isnan, where } from "../functions/each-element";
import { normOfElements } from "../functions/reduce/norms";
import { optionsOf, USUAL_OPTIONS } from "../functions/reduce/options";
import type { SkipOption } from "../functions/reduce/signatures";
import { euclideanNorm, maxOf, reduceArray } from "../loops/reduce";
import { enforce, raise } from "../rules";
import { describe } from "../rules/describe";
import { needsDense } from "../rules/reductions";
import { nounText } from "../rules/wording";
import type { AnySparse } from "../sparse/sparse-matrix";
import type { SparseVector } from "../sparse/sparse-vector";
import { singularValuesOf } from "./svd";

/** 1, 2, Infinity, `"fro"` or `"nuc"`. */
export type MatrixNormOrder = number | "fro" | "nuc";

type Measured =
  | MatrixLike<number, number, DType>
  | VectorLike<number, DType>
  | AnySparse
  | SparseVector<number, DType>
  | Complex
  | number;
type Lengths<P, R extends number, C extends number, D extends DType> = Vector<
  P extends "row" ? R : C,
  RealOf<Floating<D>>
>;

export interface Norm {
  <R extends number, C extends number, P extends "row" | "col", D extends DType = "f64">(
    x: MatrixLike<R, C, D>,
    options: { per: P } & SkipOption,
  ): Lengths<P, R, C, D>;
  <R extends number, C extends number, P extends "row" | "col", D extends DType = "f64">(
    x: MatrixLike<R, C, D>,
    order: number,
    options: { per: P } & SkipOption,
  ): Lengths<P, R, C, D>;
  (x: Measured, order: MatrixNormOrder, options: SkipOption & { per?: undefined }): number;
  (x: Measured, order?: MatrixNormOrder | (SkipOption & { per?: undefined })): number;
}

const isOptions = (value: unknown): value is object =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
const isVectorOrder = (order: unknown): order is number | undefined =>
  order === undefined || (typeof order === "number" && order >= 1);
const withoutNaN = <T extends AnyDense>(x: T): T => where(isnan(x as AnyVector), 0, x as AnyVector) as T;

function normOf(given: unknown, second?: unknown, third?: unknown): unknown {
  if (second === undefined && third === undefined && given instanceof Vector) return euclideanNorm(given);
  // A scalar has one norm, whatever the order.
  if (typeof given === "number") return Math.abs(given);
  if (given instanceof Complex) return given.abs();
  const x = isSparseLine(given) ? given.asMatrix().storedValues() : asDense(given);
  const order = (isOptions(second) ? undefined : second) as MatrixNormOrder | undefined;
  if (typeof order === "object" || typeof order === "function")
    throw new TypeError(`The second argument of norm is an order or { per }, not ${nounText(describe(order))}.`);
  const options = optionsOf("norm", [second, third].find(isOptions), USUAL_OPTIONS);
  const { per, skipNaN } = options;
  if (x instanceof Vector) {
    if (per && order === undefined)
      throw new TypeError("norm of a vector has no rows or columns to go by: leave out { per }.");
    if (!isVectorOrder(order)) enforce("norm", x, order);
    return normOfElements(x, order as number | undefined, { skipNaN });
  }
  if (per && x instanceof Dense) {
    if (isVectorOrder(order)) return normOfElements(x as AnyDense, order, options);
    throw new TypeError(`The order of norm with { per } is a number from 1 to Infinity, not ${String(order)}.`);
  }
  if (!(x instanceof Dense && order === undefined)) enforce("norm", x, ...(order === undefined ? [] : [order]));
  if (!isSparse(x)) return matrixNorm("norm", skipNaN ? withoutNaN(x as AnyMatrix) : (x as AnyMatrix), order ?? "fro");
  if (per) raise(needsDense("norm"));
  return sparseNorm(skipNaN ? x.withValues(withoutNaN(x.storedValues())) : x, order ?? "fro");
}

/**
 * The length of a vector or the size of a matrix, with no overflow in between. By default it is √(Σ|x|²): the Euclidean
 * or Frobenius norm, and for a scalar its magnitude.
 *
 * For a vector, `order` is any p from 1, which gives (Σ|x|ᵖ)^(1/p), or Infinity for the largest magnitude.
 * For a matrix it is 1 (largest column sum), Infinity (largest row sum), 2 (largest singular value), `"nuc"` (sum of
 * the singular values) or `"fro"`. A sparse matrix has 1, Infinity and `"fro"`.
 *
 * With `{ per }` it gives the vector norm of each row or column. `{ skipNaN: true }` counts NaN as 0.
 *
 * @example norm([3, 4])
 */
export const norm = mappable(normOf, "norm") as Norm;

/** @internal */
export function matrixNorm(operation: string, a: Strided, order: MatrixNormOrder): number {
  if (order === "fro") return euclideanNorm(a);
  if (order === 1 || order === Infinity) {
    const block = Block.as(a, floating(a.dtype));
    return largestColumnSum(order === 1 ? block : block.T);
  }
  const { values, unit } = singularValuesOf(operation, a);
  return unit * (order === 2 ? (values[0] ?? 0) : values.reduce((sum, value) => sum + value, 0));
}

function sparseNorm(a: AnySparse, order: MatrixNormOrder): number {
  const values = a.storedValues();
  if (order === "fro" || values.rows === 0) return euclideanNorm(values);
  const magnitudes = abs(values.astype(promote(a.dtype, "f64")));
  return reduceArray(maxOf, a.withValues(magnitudes).totals(order === 1 ? "col" : "row")) as number;
}

/** Functions that give one of their arguments. */
import type { Complex } from "../../core/complex";
import type { DType, RealDType } from "../../core/dtype";
import type { Matrix } from "../../dense/matrix";
import type { ListOf, MatrixLike, VectorLike } from "../../dense/plain";
import type { Vector } from "../../dense/vector";
import { RECIPES } from "../../loops/operations";
import { whereRule } from "../../rules/functions";
import { binary, declareFunction, declareLoop } from "./declare";
import type { Beside, CommonDType } from "./signatures";

const LESSER = "(a < b) | (a != a) ? a : b";
const GREATER = "(a > b) | (a != a) ? a : b";

/**
 * The lesser of two scalars, or of each pair of elements. NaN wins. For an array's least element, see `min`.
 *
 * @example minimum(vector([-1, 2]), 0)
 */
export const minimum = binary({ name: "minimum", gives: "same", ofNumbers: Math.min, js: LESSER, c: LESSER });

/**
 * The greater of two scalars, or of each pair of elements. NaN wins. For an array's greatest element, see `max`.
 *
 * @example maximum(vector([-1, 2]), 0)
 */
export const maximum = binary({ name: "maximum", gives: "same", ofNumbers: Math.max, js: GREATER, c: GREATER });

function clipNumber(x: number, low: number, high: number): number {
  const raised = x > low || x !== x ? x : low;
  return raised < high || raised !== raised ? raised : high;
}

const clipArrays = declareFunction(
  {
    name: "clip",
    gives: "same",
    ofNumbers: clipNumber,
    c: `((${GREATER}) < c) | (a != a) | (b != b) ? (${GREATER}) : c`,
  },
  3,
);

/**
 * `minimum(maximum(x, low), high)`: a scalar, or each element, kept between two bounds. Each bound is a scalar or an
 * array, and `Infinity` leaves a side open. NaN stays NaN.
 *
 * @example clip(vector([-2, 0.5, 3]), 0, 1)
 */
export function clip(x: number, low: number, high: number): number;
export function clip<
  N extends number,
  A extends VectorLike<NoInfer<N>, RealDType> | number,
  B extends VectorLike<NoInfer<N>, RealDType> | number,
  D extends RealDType = "f64",
>(x: VectorLike<N, D>, low: A, high: B): Vector<N, Beside<Beside<D, A>, B>>;
export function clip<
  R extends number,
  C extends number,
  A extends MatrixLike<NoInfer<R>, NoInfer<C>, RealDType> | number,
  B extends MatrixLike<NoInfer<R>, NoInfer<C>, RealDType> | number,
  D extends RealDType = "f64",
>(x: MatrixLike<R, C, D>, low: A, high: B): Matrix<R, C, Beside<Beside<D, A>, B>>;
export function clip<
  A extends MatrixLike<number, number, RealDType> | number,
  B extends MatrixLike<number, number, RealDType> | number,
  D extends RealDType = "f64",
>(x: MatrixLike<number, number, D>, low: A, high: B): Matrix<number, number, Beside<Beside<D, A>, B>>;
export function clip(x: unknown, low: unknown, high: unknown): unknown {
  const areNumbers = typeof x === "number" && typeof low === "number" && typeof high === "number";
  return areNumbers ? clipNumber(x, low, high) : clipArrays(x, low, high);
}

type Choice<T> = T | number | Complex;

const choose = declareLoop("where", 3, RECIPES.where, whereRule);

/**
 * The elements of `a` where `mask` is true, and of `b` elsewhere. Each is a scalar or an array, and matrices broadcast.
 *
 * @example where(vector([1, 2, 3]) > 1, 10, 0)
 */
export function where<N extends number, A extends Choice<VectorLike<N, DType>>, B extends Choice<VectorLike<N, DType>>>(
  mask: Vector<N, "bool"> | ListOf<boolean, N>,
  a: A,
  b: B,
): Vector<N, CommonDType<A, B>>;
export function where<
  R extends number,
  C extends number,
  A extends Choice<MatrixLike<R, C, DType>>,
  B extends Choice<MatrixLike<R, C, DType>>,
>(mask: Matrix<R, C, "bool"> | ListOf<ListOf<boolean, C>, R>, a: A, b: B): Matrix<R, C, CommonDType<A, B>>;
export function where<
  A extends Choice<MatrixLike<number, number, DType>>,
  B extends Choice<MatrixLike<number, number, DType>>,
>(
  mask: Matrix<number, number, "bool"> | ListOf<ListOf<boolean>>,
  a: A,
  b: B,
): Matrix<number, number, CommonDType<A, B>>;
export function where(mask: unknown, a: unknown, b: unknown): unknown {
  return choose(mask, a, b);
}

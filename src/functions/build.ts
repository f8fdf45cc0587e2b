import { type ListCallback, mappable } from "../core/callback";
import type { Complex } from "../core/complex";
import type { DType, RealDType, ScalarInput } from "../core/dtype";
import type { AnyScalar } from "../core/element";
import type { Size } from "../core/size";
import { allocate, isSize, relaid } from "../core/strided";
import type { AnyDense, AnyVector, DTypeFor } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { asDense, layoutOfRows, listOf, type VectorLike } from "../dense/plain";
import { diagonalOf } from "../dense/power";
import { dtypeFor, tabulate } from "../dense/tabulate";
import { Vector } from "../dense/vector";
import { copyInto, fillWith, zerosOf } from "../loops/copy";
import { enforce, refuse } from "../rules";

/** The empty tuple makes TypeScript infer a literal's length. */
type List<T> = readonly T[] | [];
type Row<T> = List<T> | (Iterable<T> & { readonly length: number }) | (Iterable<T> & { readonly size: number });
type LengthOf<T> =
  T extends Vector<infer N, DType> ? N : T extends { readonly length: infer N extends number } ? N : number;
type Rows<T> = List<Row<T>>;
type WidthOf<T extends Rows<unknown>> = T extends [] ? 0 : LengthOf<T[0]>;

export interface MatrixFromRows extends ListCallback<Rows<number>, Matrix> {
  <T extends Rows<number>>(rows: T): Matrix<T["length"], WidthOf<T>>;
  <T extends Rows<AnyScalar>, D extends DType>(rows: T, dtype: D): Matrix<T["length"], WidthOf<T>, D>;
  <T extends Rows<boolean>>(rows: T): Matrix<T["length"], WidthOf<T>, "bool">;
  <T extends Rows<number | Complex>>(rows: T): Matrix<T["length"], WidthOf<T>, "c128">;
}

/**
 * A matrix from an array of rows, all of one length: `matrix([[1, 2], [3, 4]])`. Numbers give `f64`, any complex number
 * `c128` and booleans `bool`, unless `dtype` says otherwise.
 *
 * @example matrix([[1, 2], [3, 4]])
 */
export const matrix = mappable(function matrix(rows: Rows<unknown>, dtype?: DType | number): unknown {
  if (!Array.isArray(rows) || typeof dtype === "number") refuse("matrix", rows, dtype);
  return Matrix.over(layoutOfRows(rows, dtype));
}) as MatrixFromRows;

export interface VectorFromValues extends ListCallback<Iterable<number>, Vector> {
  <T extends List<number> | Iterable<number>>(values: T): Vector<LengthOf<T>>;
  <T extends List<AnyScalar> | Iterable<AnyScalar>, D extends DType>(values: T, dtype: D): Vector<LengthOf<T>, D>;
  <T extends List<boolean> | Iterable<boolean>>(values: T): Vector<LengthOf<T>, "bool">;
  <T extends List<number | Complex> | Iterable<number | Complex>>(values: T): Vector<LengthOf<T>, "c128">;
}

/**
 * A vector from an array, or from any other iterable: `vector([1, 2, 3])`. Numbers give `f64`, any complex number
 * `c128` and booleans `bool`, unless `dtype` says otherwise.
 *
 * @example vector([1, 2, 3])
 */
export const vector = mappable(function vector(values: Iterable<unknown>, dtype?: DType | number): unknown {
  const items = listOf(values);
  if (!items || values instanceof Matrix || Array.isArray(items[0]) || typeof dtype === "number")
    refuse("vector", values, dtype);
  return Vector.over(tabulate(items.length, 1, (i) => items[i], dtype));
}) as VectorFromValues;

/** One size gives a vector, and two a matrix. */
export interface Builder<Allowed extends DType> extends ListCallback<number, Vector> {
  <R extends number, C extends number, D extends Allowed = "f64" & Allowed>(
    rows: R | Size<R>,
    cols: C | Size<C>,
    dtype?: D,
  ): Matrix<R, C, NoInfer<D>>;
  <N extends number, D extends Allowed = "f64" & Allowed>(size: N | Size<N>, dtype?: D): Vector<N, NoInfer<D>>;
}

/** A new array, from the arguments of a `Builder`. `name` is the function's, for errors. */
export function built(name: string, args: readonly unknown[], zeroed: boolean): AnyDense {
  const [rows, second, third] = args;
  if (!isSize(rows) || args.length > 2 || (args.length === 2 && !isSize(second)))
    enforce(name, rows, ...args.slice(1, 3));
  const isMatrix = typeof second === "number";
  const dtype = ((isMatrix ? third : second) ?? "f64") as DType;
  const cols = isMatrix ? second : 1;
  const layout = zeroed ? zerosOf(dtype, rows as number, cols) : allocate(dtype, rows as number, cols, false);
  return isMatrix ? Matrix.over(layout) : Vector.over(layout);
}

/**
 * All zeros: `zeros(n)` is a vector and `zeros(rows, cols)` a matrix. The element type may follow.
 *
 * @example zeros(2, 3)
 */
export const zeros = mappable((...args: unknown[]): AnyDense => built("zeros", args, true), "zeros") as Builder<DType>;

/**
 * All ones: `ones(n)` is a vector and `ones(rows, cols)` a matrix. The element type may follow.
 *
 * @example ones(2, 3)
 */
export const ones = mappable((...args: unknown[]): AnyDense => {
  const result = built("ones", args, false);
  fillWith(result, 1);
  return result;
}, "ones") as Builder<DType>;

/**
 * A `rows`×`cols` matrix with `value` everywhere. Without `dtype`, the value decides: `f64`, `c128` or `bool`.
 *
 * @example full(2, 3, 7)
 */
export function full<R extends number, C extends number, T extends AnyScalar>(
  rows: R | Size<R>,
  cols: C | Size<C>,
  value: T,
): Matrix<R, C, DTypeFor<T>>;
export function full<R extends number, C extends number, D extends DType>(
  rows: R | Size<R>,
  cols: C | Size<C>,
  value: ScalarInput<D>,
  dtype: D,
): Matrix<R, C, D>;
export function full(rows: number, cols: number, value: AnyScalar, dtype?: DType): unknown {
  enforce("full", rows, cols, value, dtype);
  const result = allocate(dtype ?? dtypeFor(value), rows, cols, false);
  fillWith(result, value);
  return Matrix.over(result);
}

export interface Identity extends ListCallback<number, Matrix> {
  <N extends number, D extends DType = "f64">(size: N | Size<N>, dtype?: D): Matrix<N, N, NoInfer<D>>;
  <R extends number, C extends number, D extends DType = "f64">(
    rows: R | Size<R>,
    cols: C | Size<C>,
    dtype?: D,
  ): Matrix<R, C, NoInfer<D>>;
}

/**
 * The identity matrix: ones on the diagonal, and zeros elsewhere. It is square unless it is given two sizes.
 *
 * @example eye(3)
 */
export const eye = mappable(function eye(...args: unknown[]): AnyDense {
  if (typeof args[1] !== "number") enforce("eye", ...args);
  const result = built("eye", typeof args[1] === "number" ? args : [args[0], args[0], args[1]], true);
  fillWith(diagonalOf(result), 1);
  return result;
}) as Identity;

export interface Diagonal extends ListCallback<VectorLike<number, RealDType>, Matrix> {
  <N extends number, D extends DType = "f64">(values: VectorLike<N, D>): Matrix<N, N, D>;
  <D extends DType = "f64">(values: VectorLike<number, D>, k: number): Matrix<number, number, D>;
}

/**
 * The square matrix with `values` on its diagonal, or on the one `k` places above it (below, if `k` is negative). For a
 * matrix's diagonal, use `A.diag()`.
 *
 * @example diag([1, 2, 3])
 */
export const diag = mappable(function diag(given: AnyVector, k: number = 0): unknown {
  const values = asDense(given);
  enforce("diag", values, k);
  const [count, size] = [values.rows, values.rows + Math.abs(k)];
  const result = zerosOf(values.dtype, size, size);
  copyInto(diagonalOf(relaid(result, Math.max(-k, 0), Math.max(k, 0), count, count)), values);
  return Matrix.over(result);
}) as Diagonal;

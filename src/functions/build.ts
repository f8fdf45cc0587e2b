import { type ListCallback, mappable } from "../core/callback";
import type { Complex } from "../core/complex";
import type { DType, ScalarInput } from "../core/dtype";
import type { AnyScalar } from "../core/element";
import type { Size, SubtractSizes } from "../core/size";
import { allocate, isSize } from "../core/strided";
import { dtypeFor, tabulate } from "../dense/convert";
import type { AnyDense, AnyVector, DTypeFor } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { layoutOfRows, listOf } from "../dense/plain";
import { diagonalOf, identity } from "../dense/power";
import { Vector } from "../dense/vector";
import { copyInto, fillWith } from "../loops/copy";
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

/** A new array of zeros, from the arguments of a `Builder`. `name` is the function's, for errors. */
export function zeroed(name: string, args: readonly unknown[]): AnyDense {
  const [rows, second, third] = args;
  if (!isSize(rows) || args.length > 2 || (args.length === 2 && !isSize(second)))
    enforce(name, rows, ...args.slice(1, 3));
  const isMatrix = typeof second === "number";
  const layout = allocate(((isMatrix ? third : second) ?? "f64") as DType, rows as number, isMatrix ? second : 1);
  return isMatrix ? Matrix.over(layout) : Vector.over(layout);
}

/** All zeros: `zeros(n)` is a vector and `zeros(rows, cols)` a matrix. The element type may follow. */
export const zeros = mappable((...args: unknown[]): AnyDense => zeroed("zeros", args), "zeros") as Builder<DType>;

/** All ones: `ones(n)` is a vector and `ones(rows, cols)` a matrix. The element type may follow. */
export const ones = mappable((...args: unknown[]): AnyDense => {
  const result = zeroed("ones", args);
  fillWith(result, 1);
  return result;
}, "ones") as Builder<DType>;

/** A `rows`×`cols` matrix with `value` everywhere. Without `dtype`, the value decides: `f64`, `c128` or `bool`. */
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

/** The `size`×`size` identity matrix. */
export function eye<N extends number, D extends DType = "f64">(size: N | Size<N>, dtype?: D): Matrix<N, N, NoInfer<D>> {
  enforce("eye", size, dtype);
  return Matrix.over(identity(size, dtype ?? "f64"));
}

/** The square matrix with `values` on its diagonal. For a matrix's diagonal, use `A.diag()`. */
export function diag<N extends number, D extends DType>(values: Vector<N, D>): Matrix<N, N, D> {
  enforce("diag", values);
  const result = allocate(values.dtype, values.rows, values.rows);
  copyInto(diagonalOf(result), values);
  return Matrix.over(result);
}

function requireFinite(name: string, values: readonly unknown[]): void {
  if (!values.every(Number.isFinite))
    throw new RangeError(`${name} needs finite numbers, not ${values.map(String).join(", ")}.`);
}

/** `count` evenly spaced numbers from `start` to `stop`, both included. */
export function linspace<N extends number>(start: number, stop: number, count: N | Size<N>): Vector<N> {
  enforce("linspace", start, stop, count);
  requireFinite("linspace", [start, stop]);
  const last = count - 1;
  const step = Number.isFinite(stop - start) ? (stop - start) / last : stop / last - start / last;
  return Vector.over(tabulate(count, 1, (i) => (i === 0 ? start : i === last ? stop : start + i * step)));
}

export interface Stepper {
  <N extends number>(stop: N | Size<N>): Vector<SubtractSizes<N, 0>>;
  <A extends number, B extends number>(start: A, stop: B): Vector<SubtractSizes<B, A>>;
  (start: number, stop: number, step: number): Vector;
}

/** The numbers from `start` (or 0) in steps of `step` (or 1), up to but without `stop`, as `f64`. */
export const arange = mappable(function arange(...args: number[]): AnyVector {
  const [start, stop, step = 1] = args.length === 1 ? [0, args[0]] : args;
  requireFinite("arange", [start, stop, step]);
  if (step === 0) throw new RangeError("arange needs a step that is not 0.");
  return Vector.over(tabulate(Math.max(0, Math.ceil((stop - start) / step)), 1, (i) => start + i * step));
}) as Stepper;

/** The types of the element-wise functions. */
import type { Complex } from "../../core/complex";
import type { ComplexOf, DType, Floating, Promote, RealDType, Scalar } from "../../core/dtype";
import type { Matrix } from "../../dense/matrix";
import type { MatrixLike, VectorLike } from "../../dense/plain";
import type { Vector } from "../../dense/vector";
import type { Result, Results } from "../../loops/operations";
import type { SparseMatrix } from "../../sparse/sparse-matrix";

/** A function of a real number, or of each element of a real array. */
export interface RealFunction<Gives extends Result, Takes extends DType = RealDType> {
  <N extends number, D extends Takes | "f64" = "f64">(x: VectorLike<N, D>): Vector<N, Results<D>[Gives]>;
  <R extends number, C extends number, D extends Takes | "f64" = "f64">(
    x: MatrixLike<R, C, D>,
  ): Matrix<R, C, Results<D>[Gives]>;
  // Last, since that is the form that `v.map(sqrt)` infers from.
  (x: number): Scalar<Results<"f64">[Gives]>;
}

/** A function of a real or complex number, or of each element of an array. */
export interface ElementFunction<Gives extends Result> extends RealFunction<Gives, DType> {
  (x: number): Scalar<Results<"f64">[Gives]>;
  (x: Complex): Scalar<Results<"c128">[Gives]>;
  (x: number | Complex): Scalar<Results<"f64" | "c128">[Gives]>;
}

/** A function that leaves zeros as they are, and so keeps a sparse matrix sparse. */
export interface ZeroKeepingFunction<Gives extends Result> extends ElementFunction<Gives> {
  (x: number): Scalar<Results<"f64">[Gives]>;
  <R extends number, C extends number, D extends DType>(
    x: SparseMatrix<R, C, D>,
  ): SparseMatrix<R, C, Results<D>[Gives]>;
}

/** A function of two real numbers, or of each pair of elements. Either argument may be a scalar. */
export interface PairFunction<Gives extends Result> {
  (a: number, b: number): number;
  <N extends number, D extends RealDType = "f64", E extends RealDType = "f64">(
    a: VectorLike<N, D>,
    b: VectorLike<NoInfer<N>, E>,
  ): Vector<N, Results<Promote<D, E>>[Gives]>;
  <N extends number, D extends RealDType = "f64">(a: VectorLike<N, D>, b: number): Vector<N, Floating<D>>;
  <N extends number, D extends RealDType = "f64">(a: number, b: VectorLike<N, D>): Vector<N, Floating<D>>;
  <R extends number, C extends number, D extends RealDType = "f64", E extends RealDType = "f64">(
    a: MatrixLike<R, C, D>,
    b: MatrixLike<NoInfer<R>, NoInfer<C>, E>,
  ): Matrix<R, C, Results<Promote<D, E>>[Gives]>;
  <R extends number, C extends number, D extends RealDType = "f64">(
    a: MatrixLike<R, C, D>,
    b: number,
  ): Matrix<R, C, Floating<D>>;
  <R extends number, C extends number, D extends RealDType = "f64">(
    a: number,
    b: MatrixLike<R, C, D>,
  ): Matrix<R, C, Floating<D>>;
  // Matrices whose dimensions of 1 stretch.
  <D extends RealDType = "f64", E extends RealDType = "f64">(
    a: MatrixLike<number, number, D>,
    b: MatrixLike<number, number, E>,
  ): Matrix<number, number, Results<Promote<D, E>>[Gives]>;
}

/** The element type of an array or a plain array, and `undefined` for a scalar. */
type DTypeOf<T> = T extends { readonly dtype: infer D extends DType }
  ? D
  : T extends readonly unknown[]
    ? "f64"
    : undefined;
type WithScalar<D extends DType, S> = S extends Complex ? ComplexOf<D> : Floating<D>;

/** The common element type of two operands, each an array or a scalar. */
export type CommonDType<A, B> = [DTypeOf<A>, DTypeOf<B>] extends [infer D extends DType, infer E extends DType]
  ? Promote<D, E>
  : DTypeOf<A> extends infer D extends DType
    ? WithScalar<D, B>
    : DTypeOf<B> extends infer E extends DType
      ? WithScalar<E, A>
      : WithScalar<WithScalar<"f64", A>, B>;

/** The element type of an array of `D` beside one more operand. */
export type Beside<D extends DType, T> = CommonDType<{ readonly dtype: D }, T>;

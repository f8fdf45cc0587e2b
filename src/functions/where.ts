import type { Complex } from "../core/complex";
import type { ComplexOf, DType, Floating, Promote } from "../core/dtype";
import type { Matrix } from "../dense/matrix";
import { operation } from "../dense/operation";
import type { Vector } from "../dense/vector";

type Choice<T> = T | number | Complex;
type WithScalar<D extends DType, S> = S extends Complex ? ComplexOf<D> : Floating<D>;
type ChosenDType<A, B> = A extends { readonly dtype: infer D extends DType }
  ? B extends { readonly dtype: infer E extends DType }
    ? Promote<D, E>
    : WithScalar<D, B>
  : B extends { readonly dtype: infer E extends DType }
    ? WithScalar<E, A>
    : WithScalar<WithScalar<"f64", A>, B>;

const choose = operation("where", 3, "where");

/** The elements of `a` where `mask` is true, and of `b` elsewhere. Each is a scalar, or has the mask's shape. */
export function where<N extends number, A extends Choice<Vector<N, DType>>, B extends Choice<Vector<N, DType>>>(
  mask: Vector<N, "bool">,
  a: A,
  b: B,
): Vector<N, ChosenDType<A, B>>;
export function where<
  R extends number,
  C extends number,
  A extends Choice<Matrix<R, C, DType>>,
  B extends Choice<Matrix<R, C, DType>>,
>(mask: Matrix<R, C, "bool">, a: A, b: B): Matrix<R, C, ChosenDType<A, B>>;
export function where(mask: unknown, a: unknown, b: unknown): unknown {
  return choose(mask, a, b);
}

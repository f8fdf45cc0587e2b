import { Complex } from "../core/complex";
import type { DType, Floating, Promote, RealDType, RealOf, Scalar } from "../core/dtype";
import { type AnyScalar, readElement } from "../core/element";
import { tabulate } from "../dense/convert";
import { isSparse } from "../dense/dense";
import type { AnyVector } from "../dense/kinds";
import type { Matrix } from "../dense/matrix";
import { operation } from "../dense/operation";
import { Vector } from "../dense/vector";
import { helpers } from "../loops/operations";
import { enforce } from "../rules";
import type { SparseMatrix } from "../sparse/sparse-matrix";

/** How the result's element type follows from the argument's. */
interface Results<D extends DType> {
  same: D;
  float: Floating<D>;
  magnitude: RealOf<D>;
  angle: RealOf<Floating<D>>;
  mask: "bool";
}
type Result = keyof Results<DType>;

/** A function of a real number, or of each element of a real array. */
export interface RealFunction<Gives extends Result, Takes extends DType = RealDType> {
  <N extends number, D extends Takes>(x: Vector<N, D>): Vector<N, Results<D>[Gives]>;
  <R extends number, C extends number, D extends Takes>(x: Matrix<R, C, D>): Matrix<R, C, Results<D>[Gives]>;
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
  <N extends number, D extends RealDType, E extends RealDType>(
    a: Vector<N, D>,
    b: Vector<NoInfer<N>, E>,
  ): Vector<N, Results<Promote<D, E>>[Gives]>;
  <N extends number, D extends RealDType>(a: Vector<N, D>, b: number): Vector<N, Floating<D>>;
  <N extends number, D extends RealDType>(a: number, b: Vector<N, D>): Vector<N, Floating<D>>;
  <R extends number, C extends number, D extends RealDType, E extends RealDType>(
    a: Matrix<R, C, D>,
    b: Matrix<NoInfer<R>, NoInfer<C>, E>,
  ): Matrix<R, C, Results<Promote<D, E>>[Gives]>;
  <R extends number, C extends number, D extends RealDType>(a: Matrix<R, C, D>, b: number): Matrix<R, C, Floating<D>>;
  <R extends number, C extends number, D extends RealDType>(a: number, b: Matrix<R, C, D>): Matrix<R, C, Floating<D>>;
}

/** Scalars other than plain numbers take the arrays' route, as a vector of one. */
const boxed = (value: unknown): AnyVector => Vector.over(tabulate(1, 1, () => value));

function unary(name: string, ofNumber: (x: number) => AnyScalar = Math[name as "abs"]): never {
  const ofArray = operation(name, 1, name);
  const apply = (x: unknown): unknown => {
    if (typeof x === "number") return ofNumber(x);
    if (!(x instanceof Complex || isSparse(x))) return ofArray(x);
    enforce(name, x);
    if (isSparse(x)) return x.withValues(ofArray(x.storedValues()));
    return readElement(ofArray(boxed(x)), 0, 0);
  };
  return Object.defineProperty(apply, "name", { value: name }) as never;
}

function binary(name: string, ofNumbers: (a: number, b: number) => number): never {
  const ofArrays = operation(name, 2, name);
  const apply = (a: unknown, b: unknown): unknown =>
    typeof a === "number" && typeof b === "number" ? ofNumbers(a, b) : ofArrays(a, b);
  return Object.defineProperty(apply, "name", { value: name }) as never;
}

/** The absolute value, or the modulus of a complex number, of a scalar or of each element. */
export const abs: ZeroKeepingFunction<"magnitude"> = unary("abs");
/** −1, 0 or 1, or `z / |z|` for a complex number, of a scalar or of each element. */
export const sign: ZeroKeepingFunction<"same"> = unary("sign");
/** The argument of a complex number, from −π to π, of a scalar or of each element. */
export const angle: ElementFunction<"angle"> = unary("angle", (x) => Math.atan2(0, x));
/** The square root of a scalar or of each element. A negative real gives NaN; make it complex first. */
export const sqrt: ZeroKeepingFunction<"float"> = unary("sqrt");
/** The cube root of a real scalar or of each element. */
export const cbrt: RealFunction<"float"> = unary("cbrt");
/** eˣ of a scalar or of each element. For the matrix exponential, see `expm`. */
export const exp: ElementFunction<"float"> = unary("exp");
/** eˣ − 1, accurate near 0, of a scalar or of each element. */
export const expm1: ElementFunction<"float"> = unary("expm1");
/** The natural logarithm of a scalar or of each element. A negative real gives NaN. */
export const log: ElementFunction<"float"> = unary("log");
/** The logarithm to base 2 of a scalar or of each element. */
export const log2: ElementFunction<"float"> = unary("log2");
/** The logarithm to base 10 of a scalar or of each element. */
export const log10: ElementFunction<"float"> = unary("log10");
/** log(1 + x), accurate near 0, of a scalar or of each element. */
export const log1p: ElementFunction<"float"> = unary("log1p");
/** The sine of a scalar or of each element, in radians. */
export const sin: ElementFunction<"float"> = unary("sin");
/** The cosine of a scalar or of each element, in radians. */
export const cos: ElementFunction<"float"> = unary("cos");
/** The tangent of a scalar or of each element, in radians. */
export const tan: ElementFunction<"float"> = unary("tan");
/** The inverse sine, in radians, of a scalar or of each element. */
export const asin: ElementFunction<"float"> = unary("asin");
/** The inverse cosine, in radians, of a scalar or of each element. */
export const acos: ElementFunction<"float"> = unary("acos");
/** The inverse tangent, in radians, of a scalar or of each element. */
export const atan: ElementFunction<"float"> = unary("atan");
/** The hyperbolic sine of a scalar or of each element. */
export const sinh: ElementFunction<"float"> = unary("sinh");
/** The hyperbolic cosine of a scalar or of each element. */
export const cosh: ElementFunction<"float"> = unary("cosh");
/** The hyperbolic tangent of a scalar or of each element. */
export const tanh: ElementFunction<"float"> = unary("tanh");
/** The inverse hyperbolic sine of a scalar or of each element. */
export const asinh: ElementFunction<"float"> = unary("asinh");
/** The inverse hyperbolic cosine of a scalar or of each element. */
export const acosh: ElementFunction<"float"> = unary("acosh");
/** The inverse hyperbolic tangent of a scalar or of each element. */
export const atanh: ElementFunction<"float"> = unary("atanh");
/** A real scalar, or each element, rounded down. The element type stays. */
export const floor: RealFunction<"same"> = unary("floor");
/** A real scalar, or each element, rounded up. The element type stays. */
export const ceil: RealFunction<"same"> = unary("ceil");
/** A scalar, or each element, rounded to the nearest whole number. Halves go to the even one, as in NumPy. */
export const round: ElementFunction<"same"> = unary("round", helpers.roundHalfEven);
/** A real scalar, or each element, without its fraction. The element type stays. */
export const trunc: RealFunction<"same"> = unary("trunc");
/** Whether a scalar is NaN, or a mask of the elements that are. */
export const isnan: ElementFunction<"mask"> = unary("isnan", Number.isNaN);
/** Whether a scalar is neither NaN nor infinite, or a mask of the elements that are neither. */
export const isfinite: ElementFunction<"mask"> = unary("isfinite", Number.isFinite);

/** The lesser of two scalars, or of each pair of elements. NaN wins. For an array's least element, see `min`. */
export const minimum: PairFunction<"same"> = binary("minimum", Math.min);
/** The greater of two scalars, or of each pair of elements. NaN wins. For an array's greatest element, see `max`. */
export const maximum: PairFunction<"same"> = binary("maximum", Math.max);
/** `atan2(y, x)`: the angle of the point (x, y), from −π to π, for scalars or for each pair of elements. */
export const atan2: PairFunction<"float"> = binary("atan2", Math.atan2);
/** √(a² + b²) without overflow, for scalars or for each pair of elements. */
export const hypot: PairFunction<"float"> = binary("hypot", Math.hypot);

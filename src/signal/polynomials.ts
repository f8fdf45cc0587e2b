/** Polynomials, as vectors of coefficients in rising powers: c[0] + c[1] · x + c[2] · x² + … */
import { Complex, toComplex } from "../core/complex";
import {
  complexOf,
  type ComplexOf,
  type DType,
  floating,
  type Floating,
  isComplex,
  promote,
  type Promote,
  type Scalar,
} from "../core/dtype";
import { NonFiniteError } from "../core/errors";
import type { AddSizes, Size } from "../core/size";
import { allocate, liveData, relaid } from "../core/strided";
import { fuse, type FusedLoop } from "../dense/fuse";
import type { AnyDense, AnyVector } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { asDense, type MatrixLike, type VectorLike } from "../dense/plain";
import { Vector } from "../dense/vector";
import { isfinite } from "../functions/each-element";
import { inType, shapedLike } from "../functions/flat";
import { sortedByParts } from "../functions/order/sort";
import { all } from "../functions/reduce";
import { concat } from "../functions/stack";
import { lstsq } from "../linalg";
import { eigValues } from "../linalg/values-only";
import { copyInto, fillWith } from "../loops/copy";
import type { Expression } from "../loops/expression";
import { enforce } from "../rules";
import { vander } from "../structure";

/**
 * The coefficients, in rising powers, of the polynomial p of this degree that minimises Σ |p(x[i]) − y[i]|².
 *
 * @throws NonFiniteError if x or y holds NaN or Infinity.
 * @example polyfit([0, 1, 2], [1, 2, 5], 2)
 */
export function polyfit<N extends number, K extends number, D extends DType = "f64", E extends DType = "f64">(
  x: VectorLike<N, D>,
  y: VectorLike<NoInfer<N>, E>,
  degree: K | Size<K>,
): Vector<AddSizes<K, 1>, Floating<Promote<D, E>>>;
export function polyfit(first: unknown, second: unknown, degree: number): unknown {
  const [x, y] = [asDense(first), asDense(second)] as AnyVector[];
  enforce("polyfit", x, y, degree ?? null);
  if (!all(isfinite(x)) || !all(isfinite(y))) throw new NonFiniteError("polyfit needs points with no NaN or Infinity.");
  const powers = vander(Vector.over(inType(x, promote(x.dtype, "f64"))), degree + 1);
  return Vector.over(inType(lstsq(powers, y), floating(promote(x.dtype, y.dtype))));
}

/** One loop takes up to this many steps of Horner's rule. */
const MOST_STEPS = 8;
const hornerLoops: FusedLoop[] = [];

/** The loop for (x, value so far, coefficients from the highest). */
function hornerLoop(steps: number): FusedLoop {
  const after = (count: number): Expression =>
    count === 0
      ? { operand: 1 }
      : { op: "add", args: [{ op: "mulEach", args: [{ operand: 0 }, after(count - 1)] }, { operand: count + 1 }] };
  return (hornerLoops[steps] ??= fuse(after(steps), "new"));
}

function valueAt(falling: readonly (number | Complex)[], x: number | Complex, isReal: boolean): number | Complex {
  if (isReal) return (falling as number[]).reduce((value, c, k) => (k === 0 ? c : value * (x as number) + c), 0);
  return falling.reduce<Complex>((value, c) => value.mul(x).add(c), new Complex(0));
}

/**
 * The value of the polynomial c[0] + c[1] · x + c[2] · x² + … at a number, or at each element of an array.
 *
 * @example polyval([1, 0, 1], 3)
 */
export function polyval<D extends DType = "f64">(c: VectorLike<number, D>, x: number): Scalar<Floating<D>>;
export function polyval(c: VectorLike<number, DType>, x: Complex): Complex;
export function polyval<N extends number, D extends DType = "f64", E extends DType = "f64">(
  c: VectorLike<number, D>,
  x: VectorLike<N, E>,
): Vector<N, Floating<Promote<D, E>>>;
export function polyval<R extends number, C extends number, D extends DType = "f64", E extends DType = "f64">(
  c: VectorLike<number, D>,
  x: MatrixLike<R, C, E>,
): Matrix<R, C, Floating<Promote<D, E>>>;
export function polyval(first: unknown, second: unknown): unknown {
  const [c, x] = [asDense(first) as AnyVector, asDense(second) as AnyDense | number | Complex];
  enforce("polyval", c, x);
  const falling = Vector.over<number, "f64" | "c128">(inType(c, promote(c.dtype, "f64")))
    .toArray()
    .reverse();
  if (typeof x === "number" || x instanceof Complex)
    return valueAt(falling, x, typeof x === "number" && !isComplex(c.dtype));
  liveData(x);
  const dtype = floating(promote(c.dtype, x.dtype));
  if (falling.length < 2)
    return shapedLike(x, allocate(dtype, x.rows, x.cols, false)).fill((falling[0] ?? 0) as number);
  const points = shapedLike(x, inType(x, dtype));
  let value: unknown = falling[0];
  for (let k = 1; k < falling.length; k += MOST_STEPS) {
    const next = falling.slice(k, k + MOST_STEPS);
    value = hornerLoop(next.length)(points, value, ...next);
  }
  return value;
}

/**
 * The roots of the polynomial c[0] + c[1] · x + c[2] · x² + …, as the eigenvalues of its companion matrix. They are
 * complex, and ascend by real part, then by imaginary part.
 *
 * @throws NonFiniteError if c holds NaN or Infinity.
 * @example roots([6, -5, 1])
 */
export function roots<D extends DType = "f64">(c: VectorLike<number, D>): Vector<number, ComplexOf<D>>;
export function roots(given: unknown): unknown {
  const c = asDense(given) as AnyVector;
  enforce("roots", c);
  if (!all(isfinite(c))) throw new NonFiniteError("roots needs coefficients with no NaN or Infinity.");
  const wide = Vector.over<number, "f64" | "c128">(inType(c, promote(c.dtype, "f64")));
  const present = wide.astype("bool").toArray();
  // Each leading zero is a root at exactly 0, and trailing zeros lower the degree.
  const [low, high] = [Math.max(present.indexOf(true), 0), Math.max(present.lastIndexOf(true), 0)];
  const degree = high - low;
  const companion = allocate(wide.dtype, degree, degree);
  if (degree > 0) {
    const lower = Vector.over(relaid(wide, high - 1, 0, degree, 1, -wide.rowStride));
    const lead = wide.get(high);
    copyInto(
      relaid(companion, 0, 0, degree, 1, 1, 1),
      typeof lead === "number" ? lower.div(-lead) : lower.div(toComplex(lead).neg()),
    );
    fillWith(relaid(companion, 1, 0, degree - 1, 1, degree + 1, 1), 1);
  }
  const found = concat(eigValues(Matrix.over(companion)), Vector.over(allocate("c128", low, 1)));
  return Vector.over(inType(sortedByParts(found), complexOf(c.dtype)));
}

import { type ListCallback, mappable } from "../core/callback";
import { type DType, type Promote, type Scalar, signed, type Signed } from "../core/dtype";
import type { Size, SubtractSizes } from "../core/size";
import type { Strided } from "../core/storage";
import { relaid, transposed } from "../core/strided";
import type { AnyDense, AnyVector } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { asDense, type MatrixLike, type VectorLike } from "../dense/plain";
import { Vector } from "../dense/vector";
import { type Along, alongLines } from "../functions/lines";
import { copyOf } from "../loops/copy";
import { enforce } from "../rules";

/**
 * The dot product Σ a[i] · b[i], which is `a * b`. Nothing is conjugated: the inner product is `dot(a.conj(), b)`.
 *
 * @example dot([1, 2, 3], [4, 5, 6])
 */
export function dot<N extends number, D extends DType = "f64", E extends DType = "f64">(
  a: VectorLike<N, D>,
  b: VectorLike<NoInfer<N>, E>,
): Scalar<Promote<D, E>>;
/** With a matrix, the matrix product `a * b`. */
export function dot<R extends number, C extends number, D extends DType = "f64", E extends DType = "f64">(
  a: MatrixLike<R, C, D>,
  b: VectorLike<NoInfer<C>, E>,
): Vector<R, Promote<D, E>>;
export function dot<R extends number, C extends number, D extends DType = "f64", E extends DType = "f64">(
  a: VectorLike<NoInfer<R>, D>,
  b: MatrixLike<R, C, E>,
): Vector<C, Promote<D, E>>;
export function dot<
  R extends number,
  K extends number,
  C extends number,
  D extends DType = "f64",
  E extends DType = "f64",
>(a: MatrixLike<R, K, D>, b: MatrixLike<NoInfer<K>, C, E>): Matrix<R, C, Promote<D, E>>;
export function dot(first: unknown, second: unknown): unknown {
  const [a, b] = [asDense(first) as AnyVector, asDense(second) as AnyVector];
  if (!(a instanceof Vector && b instanceof Vector)) enforce("dot", a, b);
  return a.mul(b);
}

export interface Differences extends ListCallback<VectorLike, Vector> {
  <N extends number, D extends DType = "f64">(x: VectorLike<N, D>): Vector<SubtractSizes<N, 1>, Signed<D>>;
  <N extends number, K extends number, D extends DType = "f64">(
    x: VectorLike<N, D>,
    order: K | Size<K>,
  ): Vector<SubtractSizes<N, K>, Signed<D>>;
  <R extends number, C extends number, D extends DType = "f64">(
    x: MatrixLike<R, C, D>,
    options: { per: "row" },
  ): Matrix<R, SubtractSizes<C, 1>, Signed<D>>;
  <R extends number, C extends number, D extends DType = "f64">(
    x: MatrixLike<R, C, D>,
    options: { per: "col" },
  ): Matrix<SubtractSizes<R, 1>, C, Signed<D>>;
  <D extends DType = "f64">(
    x: MatrixLike<number, number, D>,
    ...how: [options: Along] | [order: number, options: Along]
  ): Matrix<number, number, Signed<D>>;
}

function differences(lines: Strided): Strided {
  const { rows, cols, rowStride, colStride } = lines;
  const count = Math.max(cols - 1, 0);
  // The subtraction goes along memory, whichever way the lines lie in it.
  const turned = (layout: Strided): Strided =>
    Math.abs(colStride) > Math.abs(rowStride) ? transposed(layout) : layout;
  const [later, earlier] = [1, 0].map((start) => Matrix.over(turned(relaid(lines, 0, start, rows, count))));
  return turned(later.sub(earlier));
}

/**
 * The differences x[i + 1] − x[i], of a vector or with `{ per }` along each row or column. With an `order`, they are
 * taken that many times.
 *
 * @example diff([1, 4, 9, 16])
 */
export const diff = mappable(function diff(given: unknown, second?: number | Along, third?: Along): unknown {
  const x = asDense(given) as AnyDense;
  enforce("diff", x, second, third);
  const [order, options] = typeof second === "number" ? [second, third] : [1, second];
  return alongLines("diff", x, options, (lines) => {
    let result = order === 0 ? copyOf(lines, signed(x.dtype)) : differences(lines);
    for (let k = 1; k < order && result.cols > 0; k++) result = differences(result);
    return result;
  });
}) as Differences;

/** Matrices that repeat or follow from a vector. */
import { type ListCallback, mappable } from "../core/callback";
import { type DType, floating, type Floating, promote, type Promote } from "../core/dtype";
import type { MultiplySizes, Size } from "../core/size";
import { allocate, relaid, transposed } from "../core/strided";
import { fuse } from "../dense/fuse";
import type { AnyDense, AnyVector } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { asDense, type MatrixLike, type VectorLike } from "../dense/plain";
import { Vector } from "../dense/vector";
import { inType } from "../functions/flat";
import { copyInto, copyOf, fillWith } from "../loops/copy";
import { enforce } from "../rules";

export interface Toeplitz extends ListCallback<VectorLike, Matrix> {
  <N extends number, D extends DType = "f64">(column: VectorLike<N, D>): Matrix<N, N, D>;
  <R extends number, C extends number, D extends DType = "f64", E extends DType = "f64">(
    column: VectorLike<R, D>,
    row: VectorLike<C, E>,
  ): Matrix<R, C, Promote<D, E>>;
}

/**
 * The matrix that is constant along each diagonal, with this first column and first row. The corner comes from the
 * column. Without a row it is symmetric, or Hermitian.
 *
 * @example toeplitz([2, -1, 0, 0])
 */
export const toeplitz = mappable(function toeplitz(first: AnyVector, second?: AnyVector): unknown {
  const [column, given] = [asDense(first), asDense(second)];
  enforce("toeplitz", column, given);
  const row = given ?? column.conj();
  const [m, n, dtype] = [column.rows, row.rows, promote(column.dtype, row.dtype)];
  if (m * n === 0) return Matrix.over(allocate(dtype, m, n));
  // Every row is a window on the diagonals' values, from the bottom left to the top right.
  const diagonals = allocate(dtype, m + n - 1, 1, false);
  copyInto(relaid(diagonals, m - 1, 0, n, 1), row);
  copyInto(relaid(diagonals, m - 1, 0, m, 1, -1), column);
  return Matrix.over(copyOf(relaid(diagonals, m - 1, 0, m, n, -1, 1)));
}) as Toeplitz;

export interface Vandermonde extends ListCallback<VectorLike, Matrix> {
  <M extends number, D extends DType = "f64">(x: VectorLike<M, D>): Matrix<M, M, Floating<D>>;
  <M extends number, N extends number, D extends DType = "f64">(
    x: VectorLike<M, D>,
    n: N | Size<N>,
  ): Matrix<M, N, Floating<D>>;
}

const multiplyInto = fuse({ op: "mulEach", args: [{ operand: 1 }, { operand: 2 }] }, "assign");

/**
 * The Vandermonde matrix, with the columns 1, x, x², and so on. It has `n` columns, or is square.
 *
 * @example vander([1, 2, 3], 3)
 */
export const vander = mappable(function vander(given: AnyVector, count?: number): unknown {
  const points = asDense(given);
  enforce("vander", points, count);
  const x = Vector.over(inType(points, floating(points.dtype)));
  const powers = Matrix.over(allocate(x.dtype, count ?? x.rows, x.rows, false));
  if (powers.rows > 0) fillWith(powers.row(0), 1);
  for (let k = 1; k < powers.rows; k++) multiplyInto(powers.row(k), powers.row(k - 1), x);
  return powers.T;
}) as Vandermonde;

/**
 * The coordinates of a grid: `X[i, j]` is `x[j]` and `Y[i, j]` is `y[i]`.
 *
 * @example meshgrid([1, 2, 3], [10, 20])
 */
export function meshgrid<C extends number, R extends number, D extends DType = "f64", E extends DType = "f64">(
  x: VectorLike<C, D>,
  y: VectorLike<R, E>,
): { X: Matrix<R, C, D>; Y: Matrix<R, C, E> };
export function meshgrid(first: unknown, second: unknown): unknown {
  const [x, y] = [first, second].map(asDense) as AnyVector[];
  enforce("meshgrid", x, y);
  return { X: x.repeatRows(y.rows).copy(), Y: y.repeatCols(x.rows).copy() };
}

/**
 * Copies of a vector end to end, or of a matrix side by side. With two counts, copies `down` by `across`, where a
 * vector is a row.
 *
 * @example tile(eye(2), 2, 3)
 */
export function tile<N extends number, K extends number, D extends DType = "f64">(
  x: VectorLike<N, D>,
  count: K | Size<K>,
): Vector<MultiplySizes<N, K>, D>;
export function tile<D extends DType = "f64">(
  x: VectorLike<number, D> | MatrixLike<number, number, D>,
  ...counts: [down: number, across: number] | [counts: readonly [down: number, across: number]]
): Matrix<number, number, D>;
export function tile<R extends number, D extends DType = "f64">(
  x: MatrixLike<R, number, D>,
  across: number,
): Matrix<R, number, D>;
export function tile(given: unknown, ...repeats: (number | readonly number[])[]): unknown {
  const x = asDense(given) as AnyDense;
  enforce("tile", x, ...repeats);
  const counts = repeats.flat();
  const [down, across] = counts.length === 1 ? [1, counts[0]] : counts;
  const one = x instanceof Vector ? transposed(x) : x;
  const { rows, cols } = one;
  const result = allocate(x.dtype, rows * down, cols * across, false);
  const width = result.cols;
  if (result.rows * width > 0) {
    // Each copy is one loop, so it goes by whichever there are fewer of.
    for (let k = 0; k < Math.min(rows, across); k++) {
      if (across <= rows) copyInto(relaid(result, 0, k * cols, rows, cols), one);
      else copyInto(relaid(result, k, 0, across, cols, cols, 1), relaid(one, k, 0, across, cols, 0));
    }
    const band = rows * width;
    copyInto(relaid(result, rows, 0, down - 1, band, band, 1), relaid(result, 0, 0, down - 1, band, 0, 1));
  }
  return x instanceof Vector && counts.length === 1 ? Vector.over(transposed(result)) : Matrix.over(result);
}

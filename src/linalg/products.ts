/** Products other than the matrix product. */
import { realKronecker } from "../backend/kron";
import { type DType, type Promote, promote, signed, type Signed } from "../core/dtype";
import type { MultiplySizes } from "../core/size";
import type { Strided } from "../core/storage";
import { allocate, liveData, relaid } from "../core/strided";
import { isSparse } from "../dense/dense";
import type { Matrix } from "../dense/matrix";
import type { MatrixLike, VectorLike } from "../dense/plain";
import { shapedLike } from "../functions/flat";
import type { Vector } from "../dense/vector";
import { elementsOf } from "../loops/copy";
import type { Loop } from "../loops/loop";
import { apply, arrayInput, cast, type Term } from "../loops/term";
import { kroneckerProduct } from "../sparse/blocks";
import { compressedOf } from "../sparse/convert";
import { type AnySparse, SparseMatrix } from "../sparse/sparse-matrix";
import type { SparseVector } from "../sparse/sparse-vector";
import { denseArguments } from "./arguments";
import { toMatrix, toVector } from "./results";

/**
 * The outer product: the matrix whose element [i, j] is `a[i] * b[j]`, with no conjugation.
 *
 * @example outer([1, 2], [3, 4, 5])
 */
export function outer<M extends number, N extends number, D extends DType = "f64", E extends DType = "f64">(
  a: VectorLike<M, D> | SparseVector<M, D>,
  b: VectorLike<N, E> | SparseVector<N, E>,
): Matrix<M, N, Promote<D, E>>;
export function outer(left: unknown, right: unknown): unknown {
  const [a, b] = denseArguments<Strided>("outer", left, right);
  const down = relaid(a, 0, 0, a.rows, b.rows, a.rowStride, 0);
  const across = relaid(b, 0, 0, a.rows, b.rows, 0, b.rowStride);
  return toMatrix(productLoop(a, b).evaluate([down, across]));
}

/**
 * The Kronecker product: the block matrix whose block [i, j] is `A[i, j] * B`. An m×n A and a p×q B give mp×nq.
 *
 * @example kron(eye(2), matrix([[1, 2], [3, 4]]))
 */
export function kron<
  R extends number,
  C extends number,
  P extends number,
  Q extends number,
  D extends DType = "f64",
  E extends DType = "f64",
>(A: MatrixLike<R, C, D>, B: MatrixLike<P, Q, E>): Matrix<MultiplySizes<R, P>, MultiplySizes<C, Q>, Promote<D, E>>;
/** The Kronecker product of two vectors: `a[0] * b`, then `a[1] * b`, and so on. */
export function kron<M extends number, N extends number, D extends DType = "f64", E extends DType = "f64">(
  a: VectorLike<M, D> | SparseVector<M, D>,
  b: VectorLike<N, E> | SparseVector<N, E>,
): Vector<MultiplySizes<M, N>, Promote<D, E>>;
/** The Kronecker product, which is sparse if either factor is. An m×n A and a p×q B give mp×nq. */
export function kron<
  R extends number,
  C extends number,
  P extends number,
  Q extends number,
  D extends DType = "f64",
  E extends DType = "f64",
>(
  A: SparseMatrix<R, C, D>,
  B: SparseMatrix<P, Q, E> | MatrixLike<P, Q, E>,
): SparseMatrix<MultiplySizes<R, P>, MultiplySizes<C, Q>, Promote<D, E>>;
export function kron<
  R extends number,
  C extends number,
  P extends number,
  Q extends number,
  D extends DType = "f64",
  E extends DType = "f64",
>(
  A: MatrixLike<R, C, D>,
  B: SparseMatrix<P, Q, E>,
): SparseMatrix<MultiplySizes<R, P>, MultiplySizes<C, Q>, Promote<D, E>>;
export function kron(left: unknown, right: unknown): unknown {
  const [a, b] = denseArguments<Strided | AnySparse>("kron", left, right);
  if (isSparse(a) || isSparse(b)) return SparseMatrix.over(kroneckerProduct(compressedOf(a), compressedOf(b)));
  const dtype = promote(a.dtype, b.dtype);
  if ((dtype === "f64" || dtype === "f32") && a.cols * b.cols > 1) return shapedLike(a, realKronecker(a, b, dtype));
  const loop = productLoop(a, b);
  const result = allocate(loop.term.dtype, a.rows * b.rows, a.cols * b.cols, false);
  // One loop for each element of the smaller operand, over the whole of the larger.
  const [small, large] = a.rows * a.cols <= b.rows * b.cols ? [a, b] : [b, a];
  liveData(large);
  liveData(small);
  for (let i = 0; i < small.rows && small.cols > 0; i++) {
    for (let j = 0; j < small.cols; j++) {
      const factor = relaid(small, i, j, large.rows, large.cols, 0, 0);
      if (small === a) loop.write(relaid(result, i * b.rows, j * b.cols, b.rows, b.cols), [factor, b]);
      else loop.write(relaid(result, i, j, a.rows, a.cols, b.rows * result.rowStride, b.cols), [a, factor]);
    }
  }
  return shapedLike(a, result);
}

/**
 * The cross product of two vectors of 3: perpendicular to both, and as long as their parallelogram's area.
 *
 * @example cross([1, 0, 0], [0, 1, 0])
 */
export function cross<D extends DType = "f64", E extends DType = "f64">(
  a: VectorLike<3, D> | SparseVector<3, D>,
  b: VectorLike<3, E> | SparseVector<3, E>,
): Vector<3, Signed<Promote<D, E>>>;
export function cross(left: unknown, right: unknown): unknown {
  const [a, b] = denseArguments<Strided>("cross", left, right);
  const result = allocate(signed(promote(a.dtype, b.dtype)), 3, 1, false);
  if (a.dtype === "f64" && b.dtype === "f64") crossOfDoubles(a, b, result);
  else crossOfAnyTypes(a, b, result);
  return toVector(result);
}

function productLoop(a: Strided, b: Strided): Loop {
  return elementsOf(a).derive(`product with ${b.dtype}`, (term) => apply("mulEach", term, arrayInput(1, b.dtype)));
}

/** Geometry calls this in tight loops, where three general loops would cost far more than the arithmetic. */
function crossOfDoubles(a: Strided, b: Strided, result: Strided): void {
  const [x, y, z] = [liveData(a), liveData(b), liveData(result)];
  for (let i = 0; i < 3; i++) {
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    z[result.offset + i] =
      x[a.offset + j * a.rowStride] * y[b.offset + k * b.rowStride] -
      x[a.offset + k * a.rowStride] * y[b.offset + j * b.rowStride];
  }
}

function crossOfAnyTypes(a: Strided, b: Strided, result: Strided): void {
  const times = (left: number, right: number): Term =>
    apply("mulEach", cast(arrayInput(left, a.dtype), result.dtype), arrayInput(right, b.dtype));
  const loop = elementsOf(a).derive(`cross with ${b.dtype}`, () => apply("sub", times(0, 1), times(2, 3)));
  const at = (vector: Strided, i: number): Strided => relaid(vector, i % 3, 0, 1, 1);
  for (let i = 0; i < 3; i++) loop.write(at(result, i), [at(a, i + 1), at(b, i + 2), at(a, i + 2), at(b, i + 1)]);
}

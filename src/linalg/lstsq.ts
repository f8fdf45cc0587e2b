import { Block } from "../backend/block";
import { divide, scale, upperTriangle } from "../backend/elementary";
import { workingCopy } from "../backend/input";
import { factorizerFor, gemm, trsm } from "../backend/kernels";
import { unlessOverflowed } from "../backend/overflow";
import { type DType, epsilonOf, floating, type Floating, isComplex, promote, type Promote } from "../core/dtype";
import type { AnyDense } from "../dense/kinds";
import type { Matrix } from "../dense/matrix";
import type { MatrixLike, VectorLike } from "../dense/plain";
import { shapedLike } from "../functions/flat";
import type { Vector } from "../dense/vector";
import { copyOf } from "../loops/copy";
import { euclideanNorm } from "../loops/reduce";
import type { SparseVector } from "../sparse/sparse-vector";
import { denseArguments } from "./arguments";
import { countAbove, regularInverse, singularValuesOf, truncatedInverse } from "./svd";

/**
 * The x that minimises `norm(A * x - b)`, for A of any shape. If several do, because A is wide or its columns depend on
 * each other, it is the one of least norm.
 *
 * @throws NonFiniteError if A or b holds NaN or Infinity, or the solution overflows.
 * @example lstsq(matrix([[1, 0], [1, 1], [1, 2]]), vector([1, 2, 4]))
 */
export function lstsq<R extends number, C extends number, D extends DType = "f64", E extends DType = "f64">(
  A: MatrixLike<R, C, D>,
  b: VectorLike<NoInfer<R>, E> | SparseVector<NoInfer<R>, E>,
): Vector<C, Floating<Promote<D, E>>>;
/**
 * The X that minimises `norm(A * X - B)`, for A of any shape. If several do, because A is wide or its columns depend on
 * each other, it is the one of least norm.
 *
 * @throws NonFiniteError if A or B holds NaN or Infinity, or the solution overflows.
 */
export function lstsq<
  R extends number,
  C extends number,
  K extends number,
  D extends DType = "f64",
  E extends DType = "f64",
>(A: MatrixLike<R, C, D>, B: MatrixLike<NoInfer<R>, K, E>): Matrix<C, K, Floating<Promote<D, E>>>;
export function lstsq(matrix: unknown, side: unknown): unknown {
  const [A, b] = denseArguments<AnyDense>("lstsq", matrix, side);
  const dtype = floating(promote(A.dtype, b.dtype));
  // In single precision, rounding over many rows would be hard to tell from a real dependence between columns.
  const wide = isComplex(dtype) ? "c128" : "f64";
  const left = workingCopy("lstsq", A, wide);
  const right = workingCopy("lstsq", b, wide, "the right-hand side");
  const tolerance = Math.max(
    epsilonOf(wide) * Math.max(A.rows, A.cols),
    epsilonOf(floating(A.dtype)) * Math.min(A.rows, A.cols),
  );
  const x = leastSquares(left.block, right.block, tolerance);
  if (left.unit !== right.unit) [right.unit, 1 / left.unit].forEach((factor) => scale(x, factor));
  return shapedLike(b, unlessOverflowed(copyOf(x, dtype), "solution for", A));
}

function leastSquares(a: Block, b: Block, tolerance: number): Block {
  const n = a.cols;
  if (a.isEmpty || b.isEmpty) return Block.zeros(a.dtype, n, b.cols);
  if (a.rows < n) return leastNorm(a, b, tolerance);
  factorizerFor(a).triangularize(a, b);
  const r = upperTriangle(a, n);
  const x = b.sub(0, 0, n, b.cols);
  if (!hasIndependentColumns(r, tolerance)) return leastNorm(r, x, tolerance);
  trsm("upper", "stored", r, x);
  return x;
}

/** Judged on columns of equal length, since QR's accuracy does not depend on the units that each is measured in. */
function hasIndependentColumns(r: Block, tolerance: number): boolean {
  const even = Block.copyOf(r, r.dtype);
  for (let j = 0; j < r.cols; j++) {
    if (r.abs1(j, j) === 0) return false;
    divide(even.col(j), euclideanNorm(r.col(j)));
  }
  return (
    regularInverse(even, tolerance) !== undefined ||
    countAbove(singularValuesOf("lstsq", even).values, tolerance) === r.cols
  );
}

function leastNorm(a: Block, b: Block, tolerance: number): Block {
  const { left, right } = truncatedInverse("lstsq", a, tolerance);
  const projected = Block.blank(a.dtype, right.rows, b.cols);
  gemm(1, right, b, 0, projected);
  const x = Block.blank(a.dtype, a.cols, b.cols);
  gemm(1, left, projected, 0, x);
  return x;
}

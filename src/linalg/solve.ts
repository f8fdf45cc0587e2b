import { Block } from "../backend/block";
import { largestPart } from "../backend/elementary";
import { nonFiniteError } from "../backend/input";
import { unlessOverflowed } from "../backend/overflow";
import { invert } from "../backend/solver/invert";
import { ScaledLu } from "../backend/solver/scaled-lu";
import { type DType, floating, type Floating, isComplex, promote, type Promote, type Total } from "../core/dtype";
import type { Complex } from "../core/complex";
import { denseLine, isSparse } from "../dense/dense";
import type { AnyDense, AnyMatrix } from "../dense/kinds";
import type { Matrix } from "../dense/matrix";
import type { Vector } from "../dense/vector";
import { copyOf } from "../loops/copy";
import { enforce } from "../rules";
import { solveSparse } from "../sparse/solve";
import type { SparseMatrix } from "../sparse/sparse-matrix";
import type { SparseVector } from "../sparse/sparse-vector";
import { shapedLike, toMatrix } from "./results";

/**
 * The solution x of `A * x = b`, for a square A, dense or sparse. A matrix b gives a solution for each column.
 *
 * @throws SingularMatrixError if A is singular to working precision, even with its rows and columns scaled.
 * @throws NonFiniteError if A or b holds NaN or Infinity, or the solution overflows.
 */
export function solve<N extends number, D extends DType, E extends DType>(
  A: Matrix<N, NoInfer<N>, D> | SparseMatrix<N, NoInfer<N>, D>,
  b: Vector<NoInfer<N>, E> | SparseVector<NoInfer<N>, E>,
): Vector<N, Floating<Promote<D, E>>>;
/**
 * The solution X of `A * X = B`, for a square A, dense or sparse. A is factorised once for all the columns of B.
 *
 * @throws SingularMatrixError if A is singular to working precision, even with its rows and columns scaled.
 * @throws NonFiniteError if A or B holds NaN or Infinity, or the solution overflows.
 */
export function solve<N extends number, K extends number, D extends DType, E extends DType>(
  A: Matrix<N, NoInfer<N>, D> | SparseMatrix<N, NoInfer<N>, D>,
  B: Matrix<NoInfer<N>, K, E>,
): Matrix<N, K, Floating<Promote<D, E>>>;
export function solve(
  A: AnyMatrix | SparseMatrix<number, number, DType>,
  side: AnyDense | SparseVector<number, DType>,
): unknown {
  const b = denseLine(side);
  if (isSparse(A)) return solveSparse(A, b);
  enforce("solve", A, b);
  const dtype = floating(promote(A.dtype, b.dtype));
  const x = Block.of(copyOf(b, dtype));
  if (Number.isNaN(largestPart(x))) throw nonFiniteError("solve", b, "the right-hand side");
  ScaledLu.ofRegular("solve", A, dtype).solve(x);
  return shapedLike(b, unlessOverflowed(x, "solution for", A));
}

/**
 * The inverse of a square matrix: `A * inv(A) = I`. To apply it to a vector, `solve(A, b)` is faster and more accurate.
 *
 * @throws SingularMatrixError if A is singular to working precision, even with its rows and columns scaled.
 * @throws NonFiniteError if A holds NaN or Infinity, or the inverse overflows.
 */
export function inv<N extends number, D extends DType>(A: Matrix<N, NoInfer<N>, D>): Matrix<N, N, Floating<D>> {
  enforce("inv", A);
  return toMatrix(invert(A));
}

/**
 * The determinant of a square matrix. It overflows or underflows only if the result itself does. Being near 0 says
 * little about singularity: use `rank` or `cond` for that.
 *
 * @throws NonFiniteError if A holds NaN or Infinity.
 */
export function det<N extends number, D extends DType>(A: Matrix<N, NoInfer<N>, D>): Total<D>;
export function det(A: AnyMatrix): number | Complex {
  enforce("det", A);
  const dtype = floating(A.dtype);
  const determinant = ScaledLu.of("det", A, dtype).determinant();
  if (isComplex(dtype)) return determinant;
  // Whole numbers have a whole determinant.
  return dtype === A.dtype ? determinant.re : Math.round(determinant.re) + 0;
}

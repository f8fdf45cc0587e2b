import { Block } from "../backend/block";
import { nonFiniteError } from "../backend/input";
import { isAllFinite, unlessOverflowed } from "../backend/overflow";
import { smallSolution } from "../backend/small/lu";
import { invert } from "../backend/solver/invert";
import { solverFor } from "../backend/solver/routes";
import { type DType, type FloatDType, floating, type Floating, promote, type Promote } from "../core/dtype";
import type { Strided } from "../core/storage";
import { isSparse } from "../dense/dense";
import type { AnyDense, AnyMatrix } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import type { MatrixLike, VectorLike } from "../dense/plain";
import { Vector } from "../dense/vector";
import { shapedLike } from "../functions/flat";
import { copyOf } from "../loops/copy";
import { solveSparse } from "../sparse/solve";
import type { AnySparse, SparseMatrix } from "../sparse/sparse-matrix";
import type { SparseVector } from "../sparse/sparse-vector";
import { denseArguments, squareArgument } from "./arguments";
import { toMatrix } from "./results";

/**
 * The solution x of `A * x = b`, for a square A, dense or sparse. A matrix b gives a solution for each column.
 *
 * @throws SingularMatrixError if A is singular to working precision, even with its rows and columns scaled.
 * @throws NonFiniteError if A or b holds NaN or Infinity, or the solution overflows.
 * @example solve(matrix([[2, 0], [0, 4]]), vector([2, 4]))
 */
export function solve<N extends number, D extends DType = "f64", E extends DType = "f64">(
  A: MatrixLike<N, NoInfer<N>, D> | SparseMatrix<N, NoInfer<N>, D>,
  b: VectorLike<NoInfer<N>, E> | SparseVector<NoInfer<N>, E>,
): Vector<N, Floating<Promote<D, E>>>;
/**
 * The solution X of `A * X = B`, for a square A, dense or sparse. A is factorised once for all the columns of B.
 *
 * @throws SingularMatrixError if A is singular to working precision, even with its rows and columns scaled.
 * @throws NonFiniteError if A or B holds NaN or Infinity, or the solution overflows.
 */
export function solve<N extends number, K extends number, D extends DType = "f64", E extends DType = "f64">(
  A: MatrixLike<N, NoInfer<N>, D> | SparseMatrix<N, NoInfer<N>, D>,
  B: MatrixLike<NoInfer<N>, K, E>,
): Matrix<N, K, Floating<Promote<D, E>>>;
export function solve(matrix: unknown, side: unknown): unknown {
  const isDenseSystem =
    matrix instanceof Matrix &&
    (side instanceof Vector || side instanceof Matrix) &&
    matrix.rows === matrix.cols &&
    matrix.rows === side.rows;
  const [A, b] = (isDenseSystem ? [matrix, side] : denseArguments("solve", matrix, side)) as [
    AnyMatrix | AnySparse,
    AnyDense,
  ];
  if (isSparse(A)) return solveSparse(A, b);
  const small = smallSolution(A, b);
  if (small) return shapedLike(b, small);
  const dtype = floating(promote(A.dtype, b.dtype));
  const x = finiteSide(b, dtype);
  solverFor("solve", A, dtype, "at once").solve(x);
  return shapedLike(b, unlessOverflowed(x, "solution for", A));
}

/** @internal A row-major copy of a right-hand side, for a solver to overwrite. */
export function finiteSide(b: Strided, dtype: FloatDType): Block {
  const x = Block.of(copyOf(b, dtype));
  if (!isAllFinite(x)) throw nonFiniteError("solve", b, "the right-hand side");
  return x;
}

/**
 * The inverse of a square matrix: `A * inv(A) = I`. To apply it to a vector, `solve(A, b)` is faster and more accurate.
 *
 * @throws SingularMatrixError if A is singular to working precision, even with its rows and columns scaled.
 * @throws NonFiniteError if A holds NaN or Infinity, or the inverse overflows.
 * @example inv(matrix([[2, 0], [0, 4]]))
 */
export function inv<N extends number, D extends DType = "f64">(
  A: MatrixLike<N, NoInfer<N>, D>,
): Matrix<N, N, Floating<D>>;
export function inv(A: unknown): unknown {
  return toMatrix(invert(squareArgument("inv", A)));
}

/** Numbers that describe a matrix. */
import { workingCopy } from "../backend/input";
import { invert } from "../backend/solver/invert";
import { mappable } from "../core/callback";
import type { Complex } from "../core/complex";
import type { DType, Total } from "../core/dtype";
import { NonFiniteError, SingularMatrixError } from "../core/errors";
import type { AnyMatrix } from "../dense/kinds";
import type { MatrixLike } from "../dense/plain";
import { reduceArray, sumOf } from "../loops/reduce";
import type { AnySparse, SparseMatrix } from "../sparse/sparse-matrix";
import { denseArguments } from "./arguments";
import { matrixNorm, type MatrixNormOrder } from "./norm";
import { singularValuesOf } from "./svd";

/**
 * The sum of the diagonal of a square matrix, dense or sparse.
 *
 * @example trace(matrix([[1, 2], [3, 4]]))
 */
export function trace<N extends number, D extends DType = "f64">(
  A: MatrixLike<N, NoInfer<N>, D> | SparseMatrix<N, NoInfer<N>, D>,
): Total<D>;
export function trace(given: unknown): number | Complex {
  const [A] = denseArguments<AnyMatrix | AnySparse>("trace", given);
  return reduceArray(sumOf, A.diag());
}

/**
 * The condition number `norm(A, order) * norm(inv(A), order)`: how much `solve` may magnify a relative error. It is
 * huge or Infinity for a singular matrix. The default order, 2, is the ratio of the extreme singular values and takes a
 * matrix of any shape. The others (1, Infinity, `"fro"`, `"nuc"`) need a square one.
 *
 * @throws NonFiniteError if A holds NaN or Infinity.
 * @example cond(matrix([[1, 1], [1, 1.001]]))
 */
export const cond = mappable(function cond(A: MatrixLike<number, number, DType>, order: MatrixNormOrder = 2): number {
  const [a] = denseArguments("cond", A, order);
  if (order === 2 || a.rows === 0) {
    const { values } = singularValuesOf("cond", a);
    if (values.length === 0) return 1;
    return values[0] === 0 ? Infinity : values[0] / Math.abs(values[values.length - 1]);
  }
  const { block } = workingCopy("cond", a);
  try {
    return matrixNorm("cond", block, order) * matrixNorm("cond", invert(block), order);
  } catch (error) {
    if (error instanceof SingularMatrixError || error instanceof NonFiniteError) return Infinity;
    throw error;
  }
});

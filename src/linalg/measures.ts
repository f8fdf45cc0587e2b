/** Numbers that describe a matrix or vector. */
import { Block } from "../backend/block";
import { workingCopy } from "../backend/input";
import { largestColumnSum } from "../backend/passes";
import { invert } from "../backend/solver/invert";
import { mappable } from "../core/callback";
import { Complex } from "../core/complex";
import { type DType, floating, promote, type Total } from "../core/dtype";
import { NonFiniteError, SingularMatrixError } from "../core/errors";
import type { Strided } from "../core/storage";
import { isSparse, isSparseLine } from "../dense/dense";
import type { AnyMatrix } from "../dense/kinds";
import { type MatrixLike, type VectorLike } from "../dense/plain";
import { Vector } from "../dense/vector";
import { abs } from "../functions/each-element";
import { elementsOf } from "../loops/copy";
import { euclideanNorm, maxOf, reduceArray, sumOf } from "../loops/reduce";
import { apply, cast, scalarInput } from "../loops/term";
import { enforce } from "../rules";
import type { AnySparse, SparseMatrix } from "../sparse/sparse-matrix";
import type { SparseVector } from "../sparse/sparse-vector";
import { denseArguments } from "./arguments";
import { singularValuesOf } from "./svd";

/** 1, 2, Infinity, `"fro"` or `"nuc"`. */
export type MatrixNormOrder = number | "fro" | "nuc";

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
 * The length of a vector or the size of a matrix, with no overflow in between. By default it is √(Σ|x|²): the Euclidean
 * or Frobenius norm, and for a scalar its magnitude.
 *
 * For a vector, `order` is any p from 1, which gives (Σ|x|ᵖ)^(1/p), or Infinity for the largest magnitude.
 * For a matrix it is 1 (largest column sum), Infinity (largest row sum), 2 (largest singular value), `"nuc"` (sum of
 * the singular values) or `"fro"`. A sparse matrix has 1, Infinity and `"fro"`.
 *
 * @example norm([3, 4])
 */
export const norm = mappable(function norm(
  x:
    | MatrixLike<number, number, DType>
    | VectorLike<number, DType>
    | AnySparse
    | SparseVector<number, DType>
    | Complex
    | number,
  order?: MatrixNormOrder,
): number {
  if (order === undefined && x instanceof Vector) return euclideanNorm(x);
  // A scalar has one norm, whatever the order.
  if (typeof x === "number") return Math.abs(x);
  if (x instanceof Complex) return x.abs();
  if (isSparseLine(x)) return norm(x.asMatrix().storedValues(), order);
  if (Array.isArray(x)) return norm(denseArguments("norm", x)[0], order);
  enforce("norm", x, ...(order === undefined ? [] : [order]));
  if (isSparse(x)) return sparseNorm(x, order ?? "fro");
  return x instanceof Vector ? vectorNorm(x, order as number) : matrixNorm("norm", x as AnyMatrix, order ?? "fro");
});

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

function vectorNorm(x: Strided, order: number): number {
  if (order === 2 || x.rows === 0) return euclideanNorm(x);
  const wide = promote(x.dtype, "f64");
  const magnitudes = elementsOf(x).derive("magnitudes", (term) => apply("abs", cast(term, wide)));
  if (order === 1) return magnitudes.fold("sum", [x]);
  const largest = magnitudes.fold("max", [x]);
  if (order === Infinity || largest === 0 || !Number.isFinite(largest)) return largest;
  const powers = magnitudes.derive("relative powers", (term) =>
    apply("powEach", apply("divEach", term, scalarInput(1, false)), scalarInput(2, false)),
  );
  return largest * powers.fold("sum", [x, largest, order]) ** (1 / order);
}

function matrixNorm(operation: string, a: Strided, order: MatrixNormOrder): number {
  if (order === "fro") return euclideanNorm(a);
  if (order === 1 || order === Infinity) {
    const block = Block.as(a, floating(a.dtype));
    return largestColumnSum(order === 1 ? block : block.T);
  }
  const { values, unit } = singularValuesOf(operation, a);
  return unit * (order === 2 ? (values[0] ?? 0) : values.reduce((sum, value) => sum + value, 0));
}

function sparseNorm(a: AnySparse, order: MatrixNormOrder): number {
  const values = a.storedValues();
  if (order === "fro" || values.rows === 0) return euclideanNorm(values);
  const magnitudes = abs(values.astype(promote(a.dtype, "f64")));
  return reduceArray(maxOf, a.withValues(magnitudes).totals(order === 1 ? "col" : "row")) as number;
}

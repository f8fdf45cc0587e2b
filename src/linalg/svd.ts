import type { SingularFactors } from "../backend/backend";
import { Block } from "../backend/block";
import { divide } from "../backend/elementary";
import { iterate } from "../backend/iterate";
import { gemm } from "../backend/kernels";
import { unlessOverflowed } from "../backend/overflow";
import { type DType, epsilonOf, floating, type Floating, type RealOf } from "../core/dtype";
import type { Strided } from "../core/storage";
import type { AnyMatrix, AnyVector } from "../dense/kinds";
import type { Matrix } from "../dense/matrix";
import type { Vector } from "../dense/vector";
import { enforce } from "../rules";
import { fixPhases, realColumn, type ThinSize, toMatrix, toVector } from "./results";

export interface RankOptions {
  /** Singular values up to this fraction of the largest count as 0. By default, machine epsilon times the longer side. */
  readonly tolerance?: number;
}

/**
 * The thin singular value decomposition `A = U * diag(s) * V.H`. For an m×n A and k = min(m, n), U is m×k and V is n×k,
 * both with orthonormal columns, and s descends. The largest element of each column of U is real and positive.
 *
 * @throws NonFiniteError if A holds NaN or Infinity.
 * @throws ConvergenceError if the iteration reaches its cap.
 */
export function svd<R extends number, C extends number, D extends DType>(
  A: Matrix<R, C, D>,
): {
  U: Matrix<R, ThinSize<R, C>, Floating<D>>;
  s: Vector<ThinSize<R, C>, RealOf<Floating<D>>>;
  V: Matrix<C, ThinSize<R, C>, Floating<D>>;
} {
  enforce("svd", A);
  const { u, values, v, unit } = factorsOf("svd", A);
  fixPhases(u, v);
  return { U: toMatrix(u), s: toVector(realColumn(values, unit, u.dtype)), V: toMatrix(v) };
}

/**
 * The number of independent rows or columns: how many singular values stand out from rounding error.
 *
 * @throws NonFiniteError if A holds NaN or Infinity.
 */
export function rank(A: Matrix<number, number, DType>, options?: RankOptions): number {
  enforce("rank", A);
  const tolerance = toleranceOf("rank", A, options);
  return countAbove(singularValuesOf("rank", A).values, tolerance);
}

/**
 * The Moore–Penrose pseudo-inverse of a matrix of any shape and rank. `pinv(A) * b` is the least-squares solution of
 * least norm, which `lstsq(A, b)` finds faster.
 *
 * @throws NonFiniteError if A holds NaN or Infinity, or the result overflows.
 */
export function pinv<R extends number, C extends number, D extends DType>(
  A: Matrix<R, C, D>,
  options?: RankOptions,
): Matrix<C, R, Floating<D>> {
  enforce("pinv", A);
  const tolerance = toleranceOf("pinv", A, options);
  const { left, right } = truncatedInverse("pinv", A, tolerance);
  const inverse = Block.blank(left.dtype, A.rows, A.cols).T;
  gemm(1, left, right, 0, inverse);
  return toMatrix(unlessOverflowed(inverse, "pseudo-inverse of", A));
}

/** @internal `svd(A).s`, without the cost of the vectors. */
export function svdValues(A: AnyMatrix): AnyVector {
  enforce("svd", A);
  const { values, unit } = singularValuesOf("svd", A);
  return toVector(realColumn(values, unit, floating(A.dtype)));
}

/** @internal The pseudo-inverse as the product `left·right`. */
export function truncatedInverse(operation: string, a: Strided, tolerance: number): { left: Block; right: Block } {
  const { u, values, v, unit } = factorsOf(operation, a);
  const kept = countAbove(values, tolerance);
  for (let k = 0; k < kept; k++) divide(v.col(k), values[k] * unit);
  return { left: v.sub(0, 0, v.rows, kept), right: u.sub(0, 0, u.rows, kept).H };
}

/** @internal The descending singular values, as multiples of `unit`. */
export function singularValuesOf(operation: string, a: Strided): { values: Float64Array; unit: number } {
  return iterate(operation, a, (backend, { block }) => {
    const values = block.isEmpty ? new Float64Array(0) : backend.singularValues(block);
    return values && { values };
  });
}

/** @internal */
export function countAbove(descending: Float64Array, tolerance: number): number {
  return descending.findLastIndex((value) => value > tolerance * descending[0]) + 1;
}

function factorsOf(operation: string, a: Strided): SingularFactors & { unit: number } {
  return iterate(operation, a, (backend, { block }) => {
    if (!block.isEmpty) return backend.svd(block);
    return { u: block.sub(0, 0, a.rows, 0), values: new Float64Array(0), v: block.sub(0, 0, a.cols, 0) };
  });
}

function toleranceOf(operation: string, a: Strided, options: RankOptions = {}): number {
  if (typeof options !== "object" || options === null || Object.keys(options).some((key) => key !== "tolerance")) {
    throw new TypeError(`The only option of ${operation} is a tolerance, as in ${operation}(A, { tolerance: 1e-8 }).`);
  }
  const { tolerance = epsilonOf(floating(a.dtype)) * Math.max(a.rows, a.cols) } = options;
  if (typeof tolerance === "number" && tolerance >= 0) return tolerance;
  throw new RangeError(`The tolerance of ${operation} must be a number from 0, not ${String(tolerance)}.`);
}

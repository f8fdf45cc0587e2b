import type { Completeness, SingularFactors } from "../backend/backend";
import { Block } from "../backend/block";
import { divide } from "../backend/elementary";
import { workingCopy } from "../backend/input";
import { iterate } from "../backend/iterate";
import { factorizerFor, gemm, trsm } from "../backend/kernels";
import { unlessOverflowed } from "../backend/overflow";
import { mappable } from "../core/callback";
import { type DType, epsilonOf, floating, type Floating, type RealOf } from "../core/dtype";
import { BOOLEAN_RULE, checkOptions } from "../core/options";
import type { Strided } from "../core/storage";
import type { AnyVector } from "../dense/kinds";
import type { Matrix } from "../dense/matrix";
import type { MatrixLike } from "../dense/plain";
import type { Vector } from "../dense/vector";
import { euclideanNorm } from "../loops/reduce";
import { matrixArgument } from "./arguments";
import { exactRank, integersOf } from "./exact";
import { fixPhases, type InnerSize, realColumn, type ThinSize, toMatrix, toVector } from "./results";

/** Below this size, the singular values cost no more than a QR decomposition. */
const SMALLEST_FOR_QR = 8;

export interface RankOptions {
  /** Singular values up to this fraction of the largest count as 0. By default, machine epsilon times the longer side. */
  readonly tolerance?: number;
}

export interface Svd {
  <R extends number, C extends number, D extends DType = "f64", Full extends boolean = false>(
    A: MatrixLike<R, C, D>,
    options: { readonly full?: Full } | undefined,
  ): {
    U: Matrix<R, InnerSize<Full, R, R, C>, Floating<D>>;
    s: Vector<ThinSize<R, C>, RealOf<Floating<D>>>;
    V: Matrix<C, InnerSize<Full, C, R, C>, Floating<D>>;
  };
  <R extends number, C extends number, D extends DType = "f64">(
    A: MatrixLike<R, C, D>,
  ): {
    U: Matrix<R, ThinSize<R, C>, Floating<D>>;
    s: Vector<ThinSize<R, C>, RealOf<Floating<D>>>;
    V: Matrix<C, ThinSize<R, C>, Floating<D>>;
  };
}

/**
 * The singular value decomposition `A = U * diag(s) * V.H`. For an m×n A and k = min(m, n), U is m×k and V is n×k, both
 * with orthonormal columns, and s descends. The largest element of each column of U is real and positive.
 * With `{ full: true }`, more columns make U m×m and V n×n.
 *
 * @throws NonFiniteError if A holds NaN or Infinity.
 * @throws ConvergenceError if the iteration reaches its cap.
 * @example svd(matrix([[3, 0], [4, 5]]))
 */
export const svd = mappable(function svd(given: unknown, options?: { full?: boolean }): unknown {
  const A = matrixArgument("svd", given);
  if (options !== undefined) checkOptions("svd", options, { full: BOOLEAN_RULE });
  const { u, values, v, unit } = factorsOf("svd", A, options?.full ? "full" : "thin");
  fixPhases(u, v);
  if (v.cols > u.cols) fixPhases(v.corner(0, u.cols));
  return { U: toMatrix(u), s: toVector(realColumn(values, unit, u.dtype)), V: toMatrix(v) };
}) as Svd;

/**
 * The number of independent rows or columns: how many singular values stand out from rounding error. For `i32` and
 * `bool` up to 16,384 elements it is exact, unless a `{ tolerance }` is given.
 *
 * @throws NonFiniteError if A holds NaN or Infinity.
 * @example rank(matrix([[1, 2], [2, 4]]))
 */
export function rank(A: MatrixLike<number, number, DType>, options?: RankOptions): number;
export function rank(given: unknown, options?: RankOptions): number {
  const A = matrixArgument("rank", given);
  const tolerance = toleranceOf("rank", A, options);
  return exactRankOf(A, options) ?? countAbove(singularValuesOf("rank", A).values, tolerance);
}

/** @internal */
export function exactRankOf(a: Strided, options: RankOptions | undefined): number | undefined {
  const integers = options?.tolerance === undefined ? integersOf(a) : undefined;
  return integers && exactRank(integers);
}

/**
 * The Moore–Penrose pseudo-inverse of a matrix of any shape and rank. `pinv(A) * b` is the least-squares solution of
 * least norm, which `lstsq(A, b)` finds faster.
 *
 * @throws NonFiniteError if A holds NaN or Infinity, or the result overflows.
 * @example pinv(matrix([[1, 2], [2, 4]]))
 */
export function pinv<R extends number, C extends number, D extends DType = "f64">(
  A: MatrixLike<R, C, D>,
  options?: RankOptions,
): Matrix<C, R, Floating<D>>;
export function pinv(given: unknown, options?: RankOptions): unknown {
  const A = matrixArgument("pinv", given);
  const tolerance = toleranceOf("pinv", A, options);
  const { left, right } = truncatedInverse("pinv", A, tolerance);
  const inverse = Block.blank(left.dtype, A.rows, A.cols).T;
  gemm(1, left, right, 0, inverse);
  return toMatrix(unlessOverflowed(inverse, "pseudo-inverse of", A));
}

/** @internal `svd(A).s`, without the cost of the vectors. */
export function svdValues(given: unknown): AnyVector {
  const A = matrixArgument("svd", given);
  const { values, unit } = singularValuesOf("svd", A);
  return toVector(realColumn(values, unit, floating(A.dtype)));
}

/** @internal The pseudo-inverse as the product `left·right`. */
export function truncatedInverse(operation: string, a: Strided, tolerance: number): { left: Block; right: Block } {
  const whole = fullRankInverse(operation, a, tolerance);
  if (whole) return whole;
  const { u, values, v, unit } = factorsOf(operation, a, "thin");
  const kept = countAbove(values, tolerance);
  for (let k = 0; k < kept; k++) divide(v.col(k), values[k] * unit);
  return { left: v.sub(0, 0, v.rows, kept), right: u.sub(0, 0, u.rows, kept).H };
}

/** With no singular value to drop, `A = Q·R` has the pseudo-inverse `R⁻¹·Qᴴ`, which takes a fraction of the time. */
function fullRankInverse(operation: string, a: Strided, tolerance: number): { left: Block; right: Block } | undefined {
  if (Math.min(a.rows, a.cols) < SMALLEST_FOR_QR) return undefined;
  const { block, unit } = workingCopy(operation, a);
  const isWide = a.rows < a.cols;
  const tall = isWide ? Block.copyOf(block.H, block.dtype) : block;
  const { q, r } = factorizerFor(tall).qr(tall, "thin");
  const inverse = unit === 1 ? regularInverse(r, tolerance) : undefined;
  return inverse && (isWide ? { left: q, right: inverse.H } : { left: inverse, right: q.H });
}

/** @internal The inverse of an upper triangle, if its norm proves every singular value to be above the tolerance. */
export function regularInverse(r: Block, tolerance: number): Block | undefined {
  // With a margin for the rounding in the inverse.
  const least = 2 * Math.max(tolerance, r.rows * epsilonOf(r.dtype)) * euclideanNorm(r);
  for (let k = 0; k < r.rows; k++) if (!(r.abs(k, k) > least)) return undefined;
  const inverse = Block.identity(r.dtype, r.rows);
  trsm("upper", "stored", r, inverse);
  return euclideanNorm(inverse) * least < 1 ? inverse : undefined;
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

/** @internal */
export function factorsOf(
  operation: string,
  a: Strided,
  completeness: Completeness,
): SingularFactors & { unit: number } {
  return iterate(operation, a, (backend, { block }) => {
    if (!block.isEmpty) return backend.svd(block, completeness);
    const [u, v] = [a.rows, a.cols].map((size) =>
      Block.identity(block.dtype, size, completeness === "full" ? size : 0),
    );
    return { u, values: new Float64Array(0), v };
  });
}

/** @internal */
export function toleranceOf(operation: string, a: Strided, options: RankOptions = {}): number {
  if (typeof options !== "object" || options === null || Object.keys(options).some((key) => key !== "tolerance")) {
    throw new TypeError(`The only option of ${operation} is a tolerance, as in ${operation}(A, { tolerance: 1e-8 }).`);
  }
  const { tolerance = epsilonOf(floating(a.dtype)) * Math.max(a.rows, a.cols) } = options;
  if (typeof tolerance === "number" && tolerance >= 0) return tolerance;
  throw new RangeError(`The tolerance of ${operation} must be a number from 0, not ${String(tolerance)}.`);
}

import { smallDeterminant } from "../../backend/small/lu";
import { Determinant } from "../../backend/solver/determinant";
import { ScaledLu } from "../../backend/solver/scaled-lu";
import type { Complex } from "../../core/complex";
import { type DType, floating, isComplex, type Total } from "../../core/dtype";
import type { Strided } from "../../core/storage";
import { isSparse } from "../../dense/dense";
import type { AnyMatrix } from "../../dense/kinds";
import type { MatrixLike } from "../../dense/plain";
import { sparseDeterminant } from "../../sparse/solve/determinant";
import type { AnySparse, SparseMatrix } from "../../sparse/sparse-matrix";
import { denseArguments, squareArgument } from "../arguments";
import { exactDeterminant, integersOf } from "../exact";

/**
 * The determinant of a square matrix. It overflows or underflows only if the result itself does: see `logDet`. For
 * `i32` and `bool` up to 128×128 it is exact, but for the rounding of a result beyond 2⁵³. Being near 0 says little
 * about singularity: use `rank` or `cond` for that.
 *
 * @throws NonFiniteError if A holds NaN or Infinity.
 * @example det(matrix([[1, 2], [3, 4]]))
 */
export function det<N extends number, D extends DType = "f64">(A: MatrixLike<N, NoInfer<N>, D>): Total<D>;
export function det(given: unknown): number | Complex {
  const A = squareArgument("det", given);
  return smallDeterminant(A) ?? scalarOf(denseDeterminant("det", A).value, A.dtype);
}

/**
 * The determinant of a square matrix, dense or sparse, in a form that cannot overflow: `det(A) = sign * exp(log)`. The
 * sign is 1 or −1, or for a complex matrix has modulus 1. A determinant of 0 has the sign 0 and the log −Infinity.
 *
 * @throws NonFiniteError if A holds NaN or Infinity.
 * @example logDet(10 * eye(400))
 */
export function logDet<N extends number, D extends DType = "f64">(
  A: MatrixLike<N, NoInfer<N>, D> | SparseMatrix<N, NoInfer<N>, D>,
): { sign: Total<D>; log: number };
export function logDet(given: unknown): { sign: number | Complex; log: number } {
  const [A] = denseArguments<AnyMatrix | AnySparse>("logDet", given);
  const { sign, log } = isSparse(A) ? sparseDeterminant("logDet", A.compressed()) : denseDeterminant("logDet", A);
  return { sign: scalarOf(sign, A.dtype), log };
}

/** @internal */
export const scalarOf = (value: Complex, dtype: DType): number | Complex => (isComplex(dtype) ? value : value.re);

function denseDeterminant(operation: string, a: Strided): Determinant {
  return integerDeterminant(a) ?? ScaledLu.of(operation, a, floating(a.dtype)).determinant();
}

/** @internal The exact determinant of an integer matrix that is small enough. */
export function integerDeterminant(a: Strided): Determinant | undefined {
  const integers = integersOf(a);
  if (!integers) return undefined;
  const exact = exactDeterminant(integers);
  const excess = Number.isFinite(Number(exact)) ? 0 : 4 * exact.toString(16).length - 128;
  return new Determinant().times(Number(exact >> BigInt(excess))).timesPowerOfTwo(excess);
}

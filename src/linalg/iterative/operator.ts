/** Matrices that are known only by their products, and the columns that they act on. All are in double precision. */
import { Block } from "../../backend/block";
import { gemm } from "../../backend/kernels";
import { workingCopy } from "../../backend/input";
import { exponentOf, powerOfTwo } from "../../backend/exponent";
import type { FloatDType } from "../../core/dtype";
import { isSparse } from "../../dense/dense";
import type { AnyMatrix } from "../../dense/kinds";
import { euclideanNorm } from "../../loops/reduce";
import { doublesOf, requireFinite, widened } from "../../sparse/convert";
import { multiplyInto } from "../../sparse/dense-product";
import type { AnySparse } from "../../sparse/sparse-matrix";

export type AnyOperand = AnyMatrix | AnySparse;

/** Writes `A·x` into y. Both are unbroken columns, and do not overlap. */
export type Operator = (x: Block, y: Block) => void;

/** The numbers of an unbroken column, without a copy. */
export const numbersOf = (x: Block): Float64Array => doublesOf(x, x.dtype);

export function operatorOf(A: AnyOperand, dtype: FloatDType): Operator {
  if (isSparse(A)) {
    const a = widened(A.compressed(), dtype);
    return (x, y) => multiplyInto(a, numbersOf(x), numbersOf(y));
  }
  const isPacked = A.dtype === dtype && (A.rowStride === 1 || A.colStride === 1);
  const a = isPacked ? Block.of(A) : Block.copyOf(A, dtype);
  return (x, y) => gemm(1, a, x, 0, y);
}

/** The product with each column of X. */
export function applyToColumns(apply: Operator, x: Block, rows: number): Block {
  const images = Block.blank(x.dtype, rows, x.cols);
  for (let j = 0; j < x.cols; j++) apply(x.col(j), images.col(j));
  return images;
}

/** The Frobenius norm. Throws `NonFiniteError` for an element that is NaN or infinite. */
export function finiteNorm(operation: string, A: AnyOperand): number {
  const norm = euclideanNorm(isSparse(A) ? A.storedValues() : A);
  if (norm < Infinity) return norm;
  if (isSparse(A)) requireFinite(operation, A.compressed());
  else workingCopy(operation, A);
  return norm;
}

/** A as `unit` times a matrix whose products can be squared safely. */
export function moderated(operation: string, A: AnyOperand): { matrix: AnyOperand; unit: number } {
  const exponent = exponentOf(finiteNorm(operation, A) || 1);
  if (Math.abs(exponent) < 60) return { matrix: A, unit: 1 };
  return { matrix: (A as AnyMatrix).mul(powerOfTwo(-exponent)), unit: powerOfTwo(exponent) };
}

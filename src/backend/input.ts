/** What every decomposition does to its argument first. */
import { Block } from "./block";
import { largestPart, scale } from "./elementary";
import { type FloatDType, floating, isComplex, isSingle } from "../core/dtype";
import { NonFiniteError } from "../core/errors";
import { formatComplex } from "../core/format-number";
import type { Strided } from "../core/storage";
import { liveData, transposed } from "../core/strided";
import { euclideanNorm } from "../loops/reduce";
import { exponentOf, powerOfTwo } from "./exponent";

/** Up to this many, one plain loop is quicker than setting up two general ones. */
const FEW_ELEMENTS = 256;

/** The argument is `unit` times `block`. */
export interface WorkingCopy {
  readonly block: Block;
  /** A power of four, and 1 unless the elements are so large or small that their squares are at risk. */
  readonly unit: number;
  /** The Frobenius norm of `block`. */
  readonly norm: number;
}

/** A column-major, floating copy that a back end may overwrite. Throws `NonFiniteError` for NaN or Infinity. */
export function workingCopy(
  operation: string,
  source: Strided,
  dtype: FloatDType = floating(source.dtype),
  role?: string,
  asGiven: Strided = source,
): WorkingCopy {
  const safe = isSingle(dtype) ? 20 : 200;
  if (dtype === "f64" && source.dtype === dtype && source.rows * source.cols <= FEW_ELEMENTS) {
    const copy = shortCopy(source);
    if (Math.abs(exponentOf(copy.norm)) <= 2 * safe) return copy;
  }
  const block = Block.copyOf(source, dtype);
  // One vectorised pass clears the usual matrix, which is finite and of moderate size.
  const norm = euclideanNorm(block);
  if (Math.abs(exponentOf(norm)) <= 2 * safe) return { block, unit: 1, norm };

  const largest = largestPart(block);
  if (Number.isNaN(largest)) throw nonFiniteError(operation, asGiven, role);
  const exponent = largest === 0 ? 0 : exponentOf(largest) >> 1;
  const unit = powerOfTwo(2 * (exponent - Math.min(Math.max(exponent, -safe), safe)));
  scale(block, 1 / unit);
  return { block, unit, norm: euclideanNorm(block) };
}

/** As `workingCopy`, for a matrix that should be Hermitian. A real one may come transposed, if that is quicker to copy. */
export function hermitianCopy(operation: string, source: Strided): WorkingCopy {
  const isFlipped = source.colStride === 1 && !isComplex(source.dtype);
  return workingCopy(operation, isFlipped ? transposed(source) : source, floating(source.dtype), undefined, source);
}

function shortCopy(source: Strided): WorkingCopy {
  const { rows, cols, rowStride, colStride } = source;
  const from = liveData(source);
  const block = Block.blank("f64", rows, cols);
  const { data } = block;
  let squares = 0;
  for (let j = 0, to = block.offset; j < cols; j++) {
    for (let i = 0, at = source.offset + j * colStride; i < rows; i++, at += rowStride)
      squares += (data[to++] = from[at]) ** 2;
  }
  return { block, unit: 1, norm: Math.sqrt(squares) };
}

/** Names the first element of `source` that is NaN or infinite. */
export function nonFiniteError(operation: string, source: Strided, role: string = "the matrix"): NonFiniteError {
  const block = Block.as(source, floating(source.dtype));
  let i = 0;
  let j = 0;
  while (i < block.rows - 1 && !Number.isNaN(largestPart(block.row(i)))) i++;
  while (j < block.cols - 1 && !Number.isNaN(largestPart(block.sub(i, j, 1, 1)))) j++;
  const value = block.slots === 1 ? String(block.re(i, j)) : formatComplex(block.re(i, j), block.im(i, j), String);
  const indices = "kind" in source && source.kind === "vector" ? `[${i}]` : `[${i}, ${j}]`;
  return new NonFiniteError(`${operation} needs finite numbers, but element ${indices} of ${role} is ${value}.`);
}

import { type DType, floating } from "../core/dtype";
import type { Strided } from "../core/storage";
import { allocate, liveData, relaid } from "../core/strided";
import { invert } from "../backend/solver/invert";
import { copyOf, fillWith } from "../loops/copy";
import { productOf } from "./product";

export function diagonalOf(source: Strided): Strided {
  return relaid(source, 0, 0, Math.min(source.rows, source.cols), 1, source.rowStride + source.colStride, 1);
}

export function identity(size: number, dtype: DType): Strided {
  const result = allocate(dtype, size, size);
  fillWith(diagonalOf(result), 1);
  return result;
}

/** `base` to a whole power from 1, by repeated squaring. To the power 1, it is `base` itself. */
export function repeatedProduct<T>(base: T, exponent: number, multiply: (a: T, b: T) => T): T {
  let square = base;
  let result: T | undefined;
  // Halving by division, since the exponent may not fit in 32 bits.
  for (let left = exponent; left > 1; left = Math.floor(left / 2)) {
    if (left % 2 === 1) result = result ? multiply(result, square) : square;
    square = multiply(square, square);
  }
  return result ? multiply(result, square) : square;
}

/** A square layout to a whole power. */
export function powerOf(source: Strided, exponent: number): Strided {
  liveData(source);
  const dtype = floating(source.dtype);
  if (exponent === 0) return identity(source.rows, dtype);
  if (exponent < 0) return repeatedProduct(invert(source), -exponent, productOf);
  return repeatedProduct(exponent > 1 && dtype === source.dtype ? source : copyOf(source, dtype), exponent, productOf);
}

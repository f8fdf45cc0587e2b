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

/** A square layout to a whole power, by repeated squaring. */
export function powerOf(source: Strided, exponent: number): Strided {
  liveData(source);
  const dtype = floating(source.dtype);
  let square = exponent < 0 ? invert(source) : dtype === source.dtype ? source : copyOf(source, dtype);
  let result: Strided | undefined;
  // Halving by division, since the exponent may not fit in 32 bits.
  for (let left = Math.abs(exponent); left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) result = result ? productOf(result, square) : square;
    if (left > 1) square = productOf(square, square);
  }
  return result === source ? copyOf(source) : (result ?? identity(source.rows, dtype));
}

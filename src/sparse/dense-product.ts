import { isComplex, promote } from "../core/dtype";
import type { Strided } from "../core/storage";
import { allocate } from "../core/strided";
import { copyOf } from "../loops/copy";
import type { Compressed } from "./compressed";
import { doublesOf, widened } from "./convert";
import { multiplyVector } from "./vector-product";

type Kernel = (a: Compressed<Float64Array>, x: Float64Array, y: Float64Array, width: number) => void;

/** Sparse times dense, for inner sizes that agree. */
export function multiplyDense(a: Compressed, b: Strided): Strided {
  const dtype = promote(a.dtype, b.dtype);
  const kernel = isComplex(dtype)
    ? addComplexProduct
    : dtype === "i32"
      ? addWrappingProduct
      : b.cols === 1
        ? multiplyVector
        : addRealProduct;
  const result = allocate(isComplex(dtype) ? "c128" : "f64", a.rows, b.cols, kernel !== multiplyVector);
  kernel(widened(a, dtype), doublesOf(b, dtype), doublesOf(result, dtype), b.cols);
  return result.dtype === dtype ? result : copyOf(result, dtype);
}

const addRealProduct: Kernel = ({ rows, rowStarts, columns, values }, x, y, width) => {
  for (let i = 0; i < rows; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      const value = values[k];
      for (let to = i * width, end = to + width, from = columns[k] * width; to < end;) y[to++] += value * x[from++];
    }
  }
};

const addWrappingProduct: Kernel = ({ rows, rowStarts, columns, values }, x, y, width) => {
  for (let i = 0; i < rows; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      for (let to = i * width, end = to + width, from = columns[k] * width; to < end; to++, from++) {
        y[to] = (y[to] + Math.imul(values[k], x[from])) | 0;
      }
    }
  }
};

const addComplexProduct: Kernel = ({ rows, rowStarts, columns, values }, x, y, width) => {
  const slots = 2 * width;
  for (let i = 0; i < rows; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      const re = values[2 * k];
      const im = values[2 * k + 1];
      for (let to = i * slots, end = to + slots, from = columns[k] * slots; to < end; to += 2, from += 2) {
        y[to] += re * x[from] - im * x[from + 1];
        y[to + 1] += re * x[from + 1] + im * x[from];
      }
    }
  }
};

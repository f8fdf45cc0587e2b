import { isComplex, promote, slotsOf } from "../core/dtype";
import type { Strided } from "../core/storage";
import { allocate } from "../core/strided";
import { copyOf } from "../loops/copy";
import type { Compressed } from "./compressed";
import { doublesOf, widened } from "./convert";
import { NATIVE } from "./native/kernels";

type Kernel = (a: Compressed<Float64Array>, x: Float64Array, y: Float64Array, width: number) => void;

/** Sparse times dense, for inner sizes that agree. */
export function multiplyDense(a: Compressed, b: Strided): Strided {
  const dtype = promote(a.dtype, b.dtype);
  const result = allocate(isComplex(dtype) ? "c128" : "f64", a.rows, b.cols, false);
  multiplyInto(widened(a, dtype), doublesOf(b, dtype), doublesOf(result, dtype), b.cols);
  return result.dtype === dtype ? result : copyOf(result, dtype);
}

/** `Y = A·X`, for row-major arrays of `width` columns, which are complex if A is. */
export function multiplyInto(a: Compressed<Float64Array>, x: Float64Array, y: Float64Array, width: number = 1): void {
  const { rows, rowStarts, columns, values, dtype } = a;
  const slots = slotsOf(dtype);
  if (
    x.length !== a.cols * width * slots ||
    y.length !== rows * width * slots ||
    values.length !== columns.length * slots
  ) {
    throw new RangeError(`The arrays of a ${rows}×${a.cols} sparse product do not have its sizes.`);
  }
  const compiled = dtype !== "i32" && NATIVE.timesDense(slots === 1 ? "f64" : "c128", 2 * columns.length * width);
  if (compiled) compiled(rows, width, rowStarts, columns, values, x, y);
  else if (slots === 2) addComplexProduct(a, x, y.fill(0), width);
  else if (dtype === "i32") addWrappingProduct(a, x, y.fill(0), width);
  else if (width === 1) multiplyVector(a, x, y, width);
  else addRealProduct(a, x, y.fill(0), width);
}

const multiplyVector: Kernel = ({ rows, rowStarts, columns, values }, x, y) => {
  for (let i = 0, k = 0; i < rows; i++) {
    let total = 0;
    for (const end = rowStarts[i + 1]; k < end; k++) total += values[k] * x[columns[k]];
    y[i] = total;
  }
};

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

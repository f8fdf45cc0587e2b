import { Complex } from "../core/complex";
import { canStore, type DType } from "../core/dtype";
import { type AnyScalar, fits, writeSlot } from "../core/element";
import { DTypeError } from "../core/errors";
import type { Strided } from "../core/storage";
import { allocate } from "../core/strided";
import { copyOf } from "../loops/copy";
import { maxOf, minOf, reduceArray } from "../loops/reduce";
import { describe } from "../rules/describe";
import { raise } from "../rules";
import { knownDType, storableScalar } from "../rules/storing";

/** A converted copy. A conversion to `i32` cuts off fractions, but never wraps or invents a value for NaN. */
export function converted(source: Strided, dtype: DType): Strided {
  if (dtype !== "i32" || canStore(dtype, source.dtype) || source.rows * source.cols === 0) return copyOf(source, dtype);
  const real = source.dtype === "f64" ? source : copyOf(source, "f64");
  for (const extreme of [reduceArray(minOf, real), reduceArray(maxOf, real)]) {
    if (!fits(dtype, Math.trunc(Number(extreme)))) {
      throw new DTypeError(
        `Cannot convert ${extreme} to i32, which holds whole numbers from -2147483648 to 2147483647.`,
      );
    }
  }
  return copyOf(real, dtype);
}

export const dtypeFor = (value: unknown): DType =>
  value instanceof Complex ? "c128" : typeof value === "boolean" ? "bool" : "f64";

/** A new array of `element(i, j)`, called in row-major order. Without `dtype`, the values decide it. */
export function tabulate(
  rows: number,
  cols: number,
  element: (i: number, j: number) => unknown,
  dtype?: DType,
): Strided {
  raise(knownDType(describe(dtype), 0));
  let result = allocate(dtype ?? "f64", rows, cols);
  for (let i = 0, k = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++, k++) {
      const value = element(i, j);
      if (typeof value === "number" && result.dtype === "f64") {
        result.storage.data[result.offset + k] = value;
        continue;
      }
      if (
        dtype === undefined &&
        dtypeFor(value) !== result.dtype &&
        (k === 0 || !canStore(result.dtype, dtypeFor(value)))
      ) {
        result = copyOf(result, dtypeFor(value));
      }
      if (!fits(result.dtype, value)) raise(storableScalar(result.dtype, describe(value), 0));
      writeSlot(result.storage.data, result.dtype, result.offset + k, value as AnyScalar);
    }
  }
  return result;
}

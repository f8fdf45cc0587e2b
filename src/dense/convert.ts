import { Complex } from "../core/complex";
import { canStore, type DType, isComplex } from "../core/dtype";
import { type AnyScalar, elementAt, fits, readSlot, writeSlot } from "../core/element";
import { DTypeError } from "../core/errors";
import { blankArray } from "../core/memory";
import type { Strided } from "../core/storage";
import { allocate } from "../core/strided";
import { copyOf } from "../loops/copy";
import { loopFor } from "../loops/loop";
import { allOf, maxOf, minOf, reduceArray } from "../loops/reduce";
import { apply, arrayInput, scalarInput } from "../loops/term";
import { describe } from "../rules/describe";
import { raise } from "../rules";
import { knownDType, storableScalar } from "../rules/storing";

const IS_SMALLER = loopFor(apply("lt", apply("magnitude", arrayInput(0, "f64")), scalarInput(1, false)));

/** A converted copy. A conversion to `i32` cuts off fractions, but never wraps or invents a value for NaN. */
export function converted(source: Strided, dtype: DType): Strided {
  if (dtype !== "i32" || canStore(dtype, source.dtype) || source.rows * source.cols === 0) return copyOf(source, dtype);
  const real = source.dtype === "f64" ? source : copyOf(source, "f64");
  // One pass nearly always settles it.
  const isSafe = allOf(IS_SMALLER, [real, 2 ** 31]);
  for (const extreme of isSafe ? [] : [reduceArray(minOf, real), reduceArray(maxOf, real)]) {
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

/** Row `i` of a live layout, as a plain array. */
export function rowAsList(source: Strided, i: number): AnyScalar[] {
  const { dtype, cols, colStride } = source;
  const { data } = source.storage;
  const list = blankArray<AnyScalar>(cols);
  let at = elementAt(source, i, 0);
  if (dtype === "bool" || isComplex(dtype))
    for (let j = 0; j < cols; j++, at += colStride) list[j] = readSlot(data, dtype, at);
  else for (let j = 0; j < cols; j++, at += colStride) list[j] = data[at];
  return list;
}

import { canStore, type DType, isComplex } from "../core/dtype";
import { type AnyScalar, elementAt, fits, readSlot } from "../core/element";
import { DTypeError } from "../core/errors";
import { blankArray } from "../core/memory";
import type { Strided } from "../core/storage";
import { converted } from "../loops/copy";
import { type Loop, loopFor } from "../loops/loop";
import { maxOf, minOf, reduceArray } from "../loops/reduce";
import { apply, arrayInput, cast, scalarInput } from "../loops/term";

/** Gives the least `i32` for an element that is not plainly in range. */
function cutter(dtype: DType): Loop {
  const x = arrayInput(0, dtype);
  const isInRange = apply("lt", apply("magnitude", x), scalarInput(1, false));
  return loopFor(cast(apply("where", isInRange, x, scalarInput(2, false)), "i32"));
}
const CUTTERS = { f32: cutter("f32"), f64: cutter("f64") };

/** A converted copy. A conversion to `i32` cuts off fractions, but never wraps or invents a value for NaN. */
export function checkedConversion(source: Strided, dtype: DType): Strided {
  if (dtype !== "i32" || canStore(dtype, source.dtype) || source.rows * source.cols === 0)
    return converted(source, dtype);
  const real = isComplex(source.dtype) ? converted(source, "f64") : source;
  const result = CUTTERS[real.dtype as "f32" | "f64"].evaluate([real, 2 ** 31, -(2 ** 31)]);
  const isSafe = reduceArray(minOf, result) > -(2 ** 31);
  for (const extreme of isSafe ? [] : [reduceArray(minOf, real), reduceArray(maxOf, real)]) {
    if (!fits(dtype, Math.trunc(Number(extreme)))) {
      throw new DTypeError(
        `Cannot convert ${extreme} to i32, which holds whole numbers from -2147483648 to 2147483647.`,
      );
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

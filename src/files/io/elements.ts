import type { DType } from "../../core/dtype";

/** Why a value from a file cannot be an element of `dtype`, or `undefined` if it can. */
export function misfit(value: number, dtype: DType): string | undefined {
  switch (dtype) {
    case "bool":
      return value === 0 || value === 1 ? undefined : 'is neither 0 nor 1, so it cannot be read as "bool"';
    case "i32":
      return (value | 0) === value ? undefined : 'is not a 32-bit integer, so it cannot be read as "i32"';
    case "f32":
    case "c64":
      return Number.isFinite(Math.fround(value)) || !Number.isFinite(value) ? undefined : `is too large for "${dtype}"`;
    default:
      return undefined;
  }
}

/** Whether `misfit` accepts every value. */
export function holdsAnyNumber(dtype: DType): boolean {
  return dtype === "f64" || dtype === "c128";
}

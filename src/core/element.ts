import { Complex } from "./complex";
import { type DType, type ElementArray, isComplex } from "./dtype";
import type { Strided } from "./storage";
import { liveData } from "./strided";

export type AnyScalar = number | boolean | Complex;

export function readSlot(data: ElementArray, dtype: DType, element: number): AnyScalar {
  if (isComplex(dtype)) return new Complex(data[2 * element], data[2 * element + 1]);
  return dtype === "bool" ? data[element] !== 0 : data[element];
}

/** Stores a value that `fits` the element type. */
export function writeSlot(data: ElementArray, dtype: DType, element: number, value: AnyScalar): void {
  if (isComplex(dtype)) {
    data[2 * element] = value instanceof Complex ? value.re : +value;
    data[2 * element + 1] = value instanceof Complex ? value.im : 0;
  } else {
    data[element] = +value;
  }
}

/** Whether one element of `dtype` can hold `value` without narrowing. */
export function fits(dtype: DType, value: unknown): value is AnyScalar {
  if (typeof value === "boolean") return true;
  if (typeof value !== "number") return value instanceof Complex && isComplex(dtype);
  return dtype === "i32" ? (value | 0) === value : dtype !== "bool" || value === 0 || value === 1;
}

/** Element (i, j), which the caller has checked to be in range. */
export function readElement(source: Strided, i: number, j: number): AnyScalar {
  const { data, slots } = source.storage;
  const live = data.length >= slots ? data : liveData(source);
  return readSlot(live, source.dtype, elementAt(source, i, j));
}

export function writeElement(target: Strided, i: number, j: number, value: AnyScalar): void {
  const { data, slots } = target.storage;
  const live = data.length >= slots ? data : liveData(target);
  writeSlot(live, target.dtype, elementAt(target, i, j), value);
}

export function isIndex(index: unknown, size: number): index is number {
  return typeof index === "number" && (index | 0) === index && index >>> 0 < size;
}

/** The number of element (i, j). Every layout fits in 32 bits, so wrapping arithmetic spares the overflow checks. */
export function elementAt(layout: Strided, i: number, j: number): number {
  return (layout.offset + Math.imul(i, layout.rowStride) + Math.imul(j, layout.colStride)) | 0;
}

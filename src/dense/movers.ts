import { bytesOf, type DType, DTYPES } from "../core/dtype";
import type { Strided } from "../core/storage";
import type { Macros } from "../loops/native/c-source";
import { compiledKernel } from "../loops/native/kernel";
import type { NativeFunction } from "../loops/native/toolchain";

const ELEMENTS: Readonly<Record<number, Macros>> = {
  1: { ELEMENT_PART: "char", ELEMENT_PARTS: 1 },
  4: { ELEMENT_PART: "int", ELEMENT_PARTS: 1 },
  // A c64 is aligned only as its parts are.
  8: { ELEMENT_PART: "int", ELEMENT_PARTS: 2 },
  16: { ELEMENT_PART: "i64", ELEMENT_PARTS: 2 },
};

/** A kernel that only moves elements, built once for each size of them. It is given where `count` makes it worth it. */
export function mover(
  file: string,
  prototype: string,
  macros: Macros,
): (dtype: DType, count: number) => NativeFunction | undefined {
  const bySize = Object.values(ELEMENTS).map((element) => compiledKernel(file, prototype, { ...macros, ...element }));
  const sizes = Object.keys(ELEMENTS).map(Number);
  const kernels = new Map(DTYPES.map((dtype) => [dtype, bySize[sizes.indexOf(bytesOf(dtype))]]));
  return (dtype, count) => kernels.get(dtype)!.whenWorthIt(count);
}

/** The arguments that follow an array's memory. */
export const placing = ({ offset, rowStride, colStride }: Strided): number[] => [offset, rowStride, colStride];

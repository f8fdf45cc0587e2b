import { bytesOf, type DType } from "../core/dtype";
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
  const kernels = new Map(
    Object.entries(ELEMENTS).map(([bytes, element]) => [
      Number(bytes),
      compiledKernel(file, prototype, { ...macros, ...element }),
    ]),
  );
  return (dtype, count) => kernels.get(bytesOf(dtype))?.whenWorthIt(count);
}

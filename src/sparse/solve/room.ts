import { bytesOf, type ElementArray } from "../../core/dtype";
import { allocateArray } from "../../core/memory";

/** `array` if it has `length` slots, or else a larger one that starts with its first `kept`. */
export function withRoom<Slots extends Float64Array | Int32Array>(array: Slots, length: number, kept: number): Slots {
  if (length <= array.length) return array;
  const dtype = array instanceof Int32Array ? "i32" : "f64";
  const larger = allocateSlots(dtype, Math.max(length, Math.ceil(1.5 * array.length))) as Slots;
  larger.set(array.subarray(0, kept));
  return larger;
}

function allocateSlots(dtype: "i32" | "f64", count: number): ElementArray {
  try {
    return allocateArray(dtype, count, false);
  } catch (cause) {
    const size = `${((count * bytesOf(dtype)) / 1e9).toFixed(1)} GB`;
    throw new RangeError(
      `Cannot allocate the ${size} that the factors of this sparse matrix need. An iterative method, such as conjugate gradients (cg) or gmres, needs only S * x.`,
      { cause },
    );
  }
}

import { ARRAY_CLASSES, type DType, DTYPES, type ElementArray, slotsOf } from "../core/dtype";
import { DimensionError, DTypeError } from "../core/errors";
import { MAX_SLOTS } from "../core/memory";
import type { Strided } from "../core/storage";
import { stridedOver } from "../core/strided";
import { raise } from "../rules";
import { validSizes } from "../rules/building";
import { describe } from "../rules/describe";
import { knownDType } from "../rules/storing";

/** A typed array that needs no element type to be named. */
export type NumberArray = Float64Array | Float32Array | Int32Array;
export type DTypeOfArray<T> = T extends Float64Array ? "f64" : T extends Float32Array ? "f32" : "i32";

const TYPED_ARRAY: object = Object.getPrototypeOf(Uint8Array.prototype) as object;

/** Our own view of the array's memory. Its length comes from the engine, so a subclass cannot misreport it. */
function viewOf(array: ElementArray, dtype: DType): ElementArray {
  const [buffer, byteOffset, length] = ["buffer", "byteOffset", "length"].map((name): unknown =>
    Reflect.get(TYPED_ARRAY, name, array),
  );
  if (length === 0) return new ARRAY_CLASSES[dtype](0);
  return new ARRAY_CLASSES[dtype](buffer as ArrayBuffer, byteOffset as number, length as number);
}

/** A row-major layout of the user's typed array. Without `shape`, one column of all its elements. */
export function wrapped(
  array: ElementArray,
  shape: readonly [number, number] | undefined,
  wanted: DType | undefined,
): Strided {
  raise(validSizes(shape?.map(describe) ?? [], 1) ?? knownDType(describe(wanted), 3));
  const className: unknown = Reflect.get(TYPED_ARRAY, Symbol.toStringTag, array);
  const suits = (dtype: DType): boolean => ARRAY_CLASSES[dtype].name === className;
  const dtype = wanted ?? DTYPES.find((candidate) => candidate !== "bool" && suits(candidate));
  if (dtype === undefined || !suits(dtype)) {
    const needed = wanted ? `${ARRAY_CLASSES[wanted].name} for ${wanted}` : "Float64Array, Float32Array or Int32Array";
    throw new DTypeError(
      `wrap needs a ${needed}, not ${String(className ?? typeof array)}. Copy other values with vector(values).`,
    );
  }
  const data = viewOf(array, dtype);
  const [rows, cols] = shape ?? [Math.floor(data.length / slotsOf(dtype)), 1];
  const slots = rows * cols * slotsOf(dtype);
  if (data.length !== slots || Math.max(slots, rows, cols) > MAX_SLOTS) {
    const reason = data.length === slots ? `the limit is ${MAX_SLOTS}` : `that takes ${slots}`;
    throw new DimensionError(`Cannot wrap ${data.length} numbers as ${rows}×${cols} of ${dtype}: ${reason}.`);
  }
  if (dtype === "bool" && data.some((byte) => byte > 1))
    throw new DTypeError("A Uint8Array wrapped as bool may hold only 0 and 1.");
  return stridedOver(data, dtype, rows, cols);
}

import { ARRAY_CLASSES, bytesOf, type FloatDType, slotsOf } from "../core/dtype";
import { allocate } from "../core/strided";
import { Block } from "./block";

/** Between these sizes, touching fresh pages is a real part of a factorisation's time. */
const LEAST_REUSED_BYTES = 2 ** 16;
const MOST_REUSED_BYTES = 2 ** 26;

let spare: WeakRef<ArrayBuffer> | undefined;

/** A column-major block of stale bytes that is valid until the next call, so it must never become a result. */
export function workspace(dtype: FloatDType, rows: number, cols: number): Block {
  const bytes = rows * cols * bytesOf(dtype);
  if (bytes < LEAST_REUSED_BYTES || bytes > MOST_REUSED_BYTES) return Block.blank(dtype, rows, cols);
  let buffer = spare?.deref();
  if (!buffer || buffer.byteLength < bytes) {
    // A WeakRef holds on until the running job ends, so doubling bounds what a loop over growing sizes keeps.
    buffer = new ArrayBuffer(2 ** Math.ceil(Math.log2(bytes)));
    spare = new WeakRef(buffer);
  }
  return Block.over(new ARRAY_CLASSES[dtype](buffer, 0, rows * cols * slotsOf(dtype)), dtype, 0, rows, cols, rows);
}

/** Zeros. A short run is cut from a shared slab, since a buffer of its own costs more than factorising a small matrix. */
export function newDoubles(count: number): Float64Array {
  const { storage, offset } = allocate("f64", count, 1, true);
  return storage.data.subarray(offset, offset + count) as Float64Array;
}

/** As `newDoubles`, for indices. */
export function newIntegers(count: number): Int32Array {
  const { storage, offset } = allocate("i32", count, 1, true);
  return storage.data.subarray(offset, offset + count) as Int32Array;
}

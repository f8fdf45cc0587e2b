import { adviseHugePages, bytesBeforeLine, CACHE_LINE } from "../native/placement";
import { makeRoom } from "../native/reuse";
import { staleBytes, usableBytes } from "../platform";
import { ARRAY_CLASSES, bytesOf, type DType, type ElementArray, slotsOf } from "./dtype";

/** Slots in one array. BLAS and LAPACK index with 32-bit integers. */
export const MAX_SLOTS = 2 ** 31 - 1;

/** From this many bytes, a request is weighed against the memory that is free. */
const HUGE_BYTES = 2 ** 29;
/** Two huge pages: a smaller array may not hold one whole. */
const HUGE_PAGES_BYTES = 2 ** 22;
/** From here, starting on a cache line repays asking for the address. */
const ALIGNED_BYTES = 2 ** 16;
const WORTH_FREEING_BYTES = 2 ** 16;
const [MOST_SPARES, LARGEST_SPARE_BYTES] = [4, 2 ** 22];

/** Arrays that were given back, the latest last. They are still in the caches, and cost V8 no collection. */
const spares: ElementArray[] = [];

function takeSpare(dtype: DType, slots: number): ElementArray | undefined {
  for (let k = spares.length - 1; k >= 0; k--) {
    if (spares[k].length === slots && spares[k] instanceof ARRAY_CLASSES[dtype]) return spares.splice(k, 1)[0];
  }
  return undefined;
}

const gigabytes = (bytes: number): string => `${Number((bytes / 1e9).toPrecision(3))} GB`;

/**
 * A new typed array for `count` elements, which is the whole of its buffer. Unless `zeroed`, it holds stale bytes.
 * `shape` names the request in the error.
 */
export function allocateArray(dtype: DType, count: number, zeroed: boolean, shape?: readonly number[]): ElementArray {
  return new ARRAY_CLASSES[dtype](allocateBuffer(dtype, count, zeroed, shape, 0));
}

/** As `allocateArray`, for an array that no user will see. Its buffer is its own, but may have room around it. */
export function allocateStorage(dtype: DType, count: number, zeroed: boolean, shape: readonly number[]): ElementArray {
  const spare = takeSpare(dtype, count * slotsOf(dtype));
  if (spare) return zeroed ? spare.fill(0) : spare;
  if (count * bytesOf(dtype) < ALIGNED_BYTES) return allocateArray(dtype, count, zeroed, shape);
  const buffer = allocateBuffer(dtype, count, zeroed, shape, CACHE_LINE);
  return new ARRAY_CLASSES[dtype](buffer, bytesBeforeLine(buffer), count * slotsOf(dtype));
}

function allocateBuffer(
  dtype: DType,
  count: number,
  zeroed: boolean,
  shape: readonly number[] | undefined,
  room: number,
): ArrayBuffer {
  const bytes = count * bytesOf(dtype);
  const refusal = (reason: string): RangeError =>
    new RangeError(
      `Cannot allocate ${(shape ?? [count]).join("×")} elements of ${dtype} (${gigabytes(bytes)}): ${reason}.`,
    );
  if (count * slotsOf(dtype) > MAX_SLOTS) {
    throw refusal(
      `the limit is ${Math.floor(MAX_SLOTS / slotsOf(dtype))} elements. A matrix that is mostly zeros can be sparse`,
    );
  }
  if (bytes >= HUGE_BYTES && bytes > usableBytes()) throw refusal(`only ${gigabytes(usableBytes())} of memory is free`);
  makeRoom(bytes);
  try {
    const buffer = zeroed ? new ArrayBuffer(bytes + room) : staleBytes(bytes + room);
    if (bytes >= HUGE_PAGES_BYTES) adviseHugePages(buffer);
    return buffer;
  } catch (error) {
    if (error instanceof RangeError && !error.message.includes("call stack"))
      throw refusal("there is not enough memory");
    throw error;
  }
}

/** Frees an array's buffer without waiting for the garbage collector, by sending it through a closed port. */
export function freeBuffer(array: ElementArray): void {
  if (array.byteLength < WORTH_FREEING_BYTES) return;
  const { port1 } = new MessageChannel();
  port1.close();
  port1.postMessage(null, [array.buffer as ArrayBuffer]);
}

/** Lets a later allocation have the memory of an array with a buffer of its own, which nothing refers to any more. */
export function recycle(array: ElementArray): void {
  if (array.byteLength > LARGEST_SPARE_BYTES) freeBuffer(array);
  else if (spares.push(array) > MOST_SPARES) spares.shift();
}

/** Past this length, `new Array(length)` makes a slow dictionary. */
const MAX_FAST_LENGTH = 2 ** 25;

/** A plain array that is about to be filled. */
export function blankArray<T>(length: number): T[] {
  if (length <= MAX_FAST_LENGTH) return new Array<T>(length);
  return new Array<T>(MAX_FAST_LENGTH).concat(new Array<T>(length - MAX_FAST_LENGTH));
}

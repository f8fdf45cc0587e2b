import { ARRAY_CLASSES, bytesOf, type DType, type ElementArray, slotsOf } from "./dtype";

/** The memory that a value and all its views share. Disposal swaps `data` for an empty array, which revokes them all. */
export class Storage {
  disposed = false;

  constructor(
    public data: ElementArray,
    /** Only a buffer that nothing else uses may be freed on disposal. */
    readonly ownsBuffer: boolean,
  ) {}
}

/**
 * Elements laid out in a typed array. Element (i, j) is number `offset + i * rowStride + j * colStride`; a complex one
 * takes the two slots from twice that number. Strides may be zero or negative. A vector is one column.
 * `Matrix` and `Vector` satisfy this interface, so everything below them is written against it.
 */
export interface Strided {
  readonly storage: Storage;
  readonly dtype: DType;
  readonly offset: number;
  readonly rows: number;
  readonly cols: number;
  readonly rowStride: number;
  readonly colStride: number;
}

/** Slots in one array. BLAS and LAPACK index with 32-bit integers. */
export const MAX_SLOTS = 2 ** 31 - 1;

/** A new typed array for `count` elements, with a buffer of its own. Unless `zeroed`, it holds stale bytes. */
export function allocateArray(dtype: DType, count: number, zeroed: boolean): ElementArray {
  const ArrayClass = ARRAY_CLASSES[dtype];
  return zeroed ? new ArrayClass(count * slotsOf(dtype)) : new ArrayClass(Buffer.allocUnsafeSlow(count * bytesOf(dtype)).buffer as ArrayBuffer);
}

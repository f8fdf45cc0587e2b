import { ARRAY_CLASSES, bytesOf, type DType, DTYPES, type ElementArray, slotsOf } from "./dtype";
import { DimensionError, RevokedError } from "./errors";
import { allocateArray, allocateStorage, MAX_SLOTS } from "./memory";
import { Storage, type Strided } from "./storage";

/**
 * Small arrays are cut from a shared slab, because a buffer of their own costs ten times the arithmetic. One live array
 * keeps its whole slab, so slabs are small.
 */
class Slab {
  data: ElementArray;
  /** The most elements that one array may take. */
  readonly largest: number;
  private readonly capacity: number;
  private used: number;

  constructor(
    private readonly dtype: DType,
    bytes: number,
    largestBytes: number,
  ) {
    this.data = new ARRAY_CLASSES[dtype](0);
    this.used = this.capacity = bytes / bytesOf(dtype);
    this.largest = largestBytes / bytesOf(dtype);
  }

  /** The offset in `data` of `count` elements, which hold stale bytes. */
  take(count: number): number {
    if (this.used + count > this.capacity) {
      this.data = allocateArray(this.dtype, this.capacity, false);
      this.used = 0;
    }
    const offset = this.used;
    this.used += count;
    return offset;
  }
}

const slabs = (bytes: number, largestBytes: number): Record<DType, Slab> =>
  Object.fromEntries(DTYPES.map((dtype) => [dtype, new Slab(dtype, bytes, largestBytes)])) as Record<DType, Slab>;
export const TINY_SLABS = slabs(8192, 512);
const TIERS = [TINY_SLABS, slabs(32768, 4096), slabs(131072, 16384)];
const SLABS = new Map(DTYPES.map((dtype) => [dtype, TIERS.map((tier) => tier[dtype])]));

/** The slab that an array of this size is cut from, if any. */
function slabFor(dtype: DType, count: number): Slab | undefined {
  for (const slab of SLABS.get(dtype) ?? []) if (count <= slab.largest) return slab;
  return undefined;
}

export const isSize = (size: unknown): size is number => Number.isInteger(size) && (size as number) >= 0;

/** A new row-major array. It may sit at an offset in a shared slab. Unless `zeroed`, it may hold stale bytes. */
export function allocate(dtype: DType, rows: number, cols: number, zeroed: boolean = true): Strided {
  if (!isSize(rows) || !isSize(cols)) {
    throw new DimensionError(`Cannot make a ${String(rows)}×${String(cols)} matrix: sizes are whole numbers from 0.`);
  }
  const count = rows * cols;
  if (count === 0 && Math.max(rows, cols) > MAX_SLOTS) {
    throw new RangeError(`Cannot make a ${rows}×${cols} matrix: the limit for one size is ${MAX_SLOTS}.`);
  }
  const slab = slabFor(dtype, count);
  if (!slab) {
    return stridedOver(
      allocateStorage(dtype, count, zeroed, cols === 1 ? [rows] : [rows, cols]),
      dtype,
      rows,
      cols,
      true,
    );
  }
  const offset = slab.take(count);
  if (zeroed) slab.data.fill(0, offset * slotsOf(dtype), (offset + count) * slotsOf(dtype));
  return { storage: new Storage(slab.data, false), dtype, offset, rows, cols, rowStride: cols, colStride: 1 };
}

/** A row-major layout of a whole array. With `owned`, nothing else may use its buffer, and disposal frees it. */
export function stridedOver(
  array: ElementArray,
  dtype: DType,
  rows: number,
  cols: number,
  owned: boolean = false,
): Strided {
  return { storage: new Storage(array, owned), dtype, offset: 0, rows, cols, rowStride: cols, colStride: 1 };
}

/** Another layout of the same memory, starting at element (row, col). */
export function relaid(
  source: Strided,
  row: number,
  col: number,
  rows: number,
  cols: number,
  rowStride: number = source.rowStride,
  colStride: number = source.colStride,
): Strided {
  const offset = source.offset + (rows * cols === 0 ? 0 : row * source.rowStride + col * source.colStride);
  return { storage: source.storage, dtype: source.dtype, offset, rows, cols, rowStride, colStride };
}

export function transposed(source: Strided): Strided {
  return relaid(source, 0, 0, source.cols, source.rows, source.colStride, source.rowStride);
}

/** A layout in which each dimension of 1 repeats to the given size. */
export function stretched(source: Strided, rows: number, cols: number): Strided {
  const { rowStride, colStride } = source;
  return relaid(source, 0, 0, rows, cols, source.rows === rows ? rowStride : 0, source.cols === cols ? colStride : 0);
}

/** The step between successive elements in row-major order, if it is the same throughout. */
export function flatStride({ rows, cols, rowStride, colStride }: Strided): number | undefined {
  if (cols === 1) return rowStride;
  return rows <= 1 || rowStride === cols * colStride ? colStride : undefined;
}

/** The first and last element numbers that a layout with any elements touches. */
export function reachOf({ offset, rows, cols, rowStride, colStride }: Strided): [first: number, last: number] {
  const down = (rows - 1) * rowStride;
  const across = (cols - 1) * colStride;
  return [offset + Math.min(down, 0) + Math.min(across, 0), offset + Math.max(down, 0) + Math.max(across, 0)];
}

export function isLive({ storage }: Strided): boolean {
  return storage.data.length >= storage.slots;
}

const holds = (data: ElementArray, dtype: DType): boolean =>
  dtype === "f64" ? data instanceof Float64Array : data instanceof ARRAY_CLASSES[dtype];

/** The typed array, once it is certain to hold every element of the layout. Native calls rely on this. */
export function liveData(source: Strided): ElementArray {
  const { data, disposed } = source.storage;
  if (disposed)
    throw new RevokedError("This value's memory was freed by dispose() or `using`. Take a copy() first to keep it.");
  if (!isLive(source)) throw new RevokedError("The typed array that this value wraps was detached or shrunk.");
  if (source.rows * source.cols !== 0) {
    const { dtype, offset } = source;
    const down = (source.rows - 1) * source.rowStride;
    const across = (source.cols - 1) * source.colStride;
    const first = offset + (down < 0 ? down : 0) + (across < 0 ? across : 0);
    const last = offset + (down > 0 ? down : 0) + (across > 0 ? across : 0);
    if (!(first >= 0 && (last + 1) * slotsOf(dtype) <= data.length && holds(data, dtype))) {
      throw new RevokedError(`This value's memory does not hold its ${source.rows}×${source.cols} elements.`);
    }
  }
  return data;
}

/** A cheaper check than `liveData`, for code that passes no pointer. */
export function requireLive(source: Strided): void {
  if (!isLive(source)) liveData(source);
}

import { bytesOf, type ElementArray } from "../../core/dtype";
import { allocateArray } from "../../core/memory";
import type { Front } from "./front";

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
      `Cannot allocate the ${size} that the factors of this sparse matrix need. An iterative method, such as conjugate gradients, needs only S * x.`,
      { cause },
    );
  }
}

/**
 * The factors L and U of a sparse matrix, as the dense pieces that its fronts left. A front of `size` with `pivots`
 * leaves its first `pivots` rows whole, and then the first `pivots` columns of its other rows.
 */
export class Factors {
  readonly sizes: Int32Array;
  readonly pivotCounts: Int32Array;
  /** Where each front's indices start in `rowIds` and `colIds`. */
  readonly idStarts: Int32Array;
  rowIds: Int32Array = new Int32Array(0);
  colIds: Int32Array = new Int32Array(0);
  private readonly valueStarts: Int32Array;
  private values: Float64Array;
  private readonly work: Float64Array;
  private count = 0;

  constructor(
    readonly order: number,
    frontCount: number,
    expectedSize: number,
  ) {
    this.sizes = new Int32Array(frontCount);
    this.pivotCounts = new Int32Array(frontCount);
    this.idStarts = new Int32Array(frontCount + 1);
    this.valueStarts = new Int32Array(frontCount + 1);
    this.values = withRoom<Float64Array>(new Float64Array(0), expectedSize, 0);
    this.work = new Float64Array(order);
  }

  append(front: Front, pivots: number): void {
    const { size, values: source } = front;
    const firstId = this.idStarts[this.count];
    this.rowIds = withRoom(this.rowIds, firstId + size, firstId);
    this.colIds = withRoom(this.colIds, firstId + size, firstId);
    let to = this.valueStarts[this.count];
    const values = (this.values = withRoom(this.values, to + pivots * (2 * size - pivots), to));
    for (let i = 0; i < size; i++) {
      this.rowIds[firstId + i] = front.rowIds[i];
      this.colIds[firstId + i] = front.colIds[i];
      for (let from = i * size, end = from + (i < pivots ? size : pivots); from < end;) values[to++] = source[from++];
    }
    this.sizes[this.count] = size;
    this.pivotCounts[this.count++] = pivots;
    this.idStarts[this.count] = firstId + size;
    this.valueStarts[this.count] = to;
  }

  /** The `x` with `L · U · x = b`. Overwrites `b`. */
  solve(b: Float64Array): Float64Array {
    const x = new Float64Array(this.order);
    for (let front = 0; front < this.count; front++) this.solveLower(front, b);
    for (let front = this.count - 1; front >= 0; front--) this.solveUpper(front, b, x);
    return x;
  }

  /** The `x` with `(L · U)ᵀ · x = b`. Overwrites `b`. */
  solveTransposed(b: Float64Array): Float64Array {
    const x = new Float64Array(this.order);
    for (let front = 0; front < this.count; front++) this.solveUpperTransposed(front, b);
    for (let front = this.count - 1; front >= 0; front--) this.solveLowerTransposed(front, b, x);
    return x;
  }

  private solveLower(front: number, b: Float64Array): void {
    const { values, work, rowIds } = this;
    const size = this.sizes[front];
    const pivots = this.pivotCounts[front];
    const ids = this.idStarts[front];
    for (let i = 0, row = this.valueStarts[front]; i < size; row += i++ < pivots ? size : pivots) {
      let rest = b[rowIds[ids + i]];
      for (let j = 0, end = Math.min(i, pivots); j < end; j++) rest -= values[row + j] * work[j];
      b[rowIds[ids + i]] = work[i] = rest;
    }
  }

  private solveUpper(front: number, b: Float64Array, x: Float64Array): void {
    const { values, work, rowIds, colIds } = this;
    const size = this.sizes[front];
    const pivots = this.pivotCounts[front];
    const ids = this.idStarts[front];
    for (let j = pivots; j < size; j++) work[j] = x[colIds[ids + j]];
    for (let i = pivots - 1; i >= 0; i--) {
      const row = this.valueStarts[front] + i * size;
      let rest = b[rowIds[ids + i]];
      for (let j = size - 1; j > i; j--) rest -= values[row + j] * work[j];
      x[colIds[ids + i]] = work[i] = rest / values[row + i];
    }
  }

  private solveUpperTransposed(front: number, b: Float64Array): void {
    const { values, work, colIds } = this;
    const size = this.sizes[front];
    const pivots = this.pivotCounts[front];
    const ids = this.idStarts[front];
    for (let j = 0; j < size; j++) work[j] = b[colIds[ids + j]];
    for (let i = 0, row = this.valueStarts[front]; i < pivots; i++, row += size) {
      const known = (work[i] /= values[row + i]);
      if (known !== 0) for (let j = i + 1; j < size; j++) work[j] -= values[row + j] * known;
    }
    for (let j = 0; j < size; j++) b[colIds[ids + j]] = work[j];
  }

  private solveLowerTransposed(front: number, b: Float64Array, x: Float64Array): void {
    const { values, work, rowIds, colIds } = this;
    const size = this.sizes[front];
    const pivots = this.pivotCounts[front];
    const ids = this.idStarts[front];
    for (let j = 0; j < pivots; j++) work[j] = b[colIds[ids + j]];
    for (let i = size - 1, row = this.valueStarts[front + 1]; i >= 0; i--) {
      row -= i < pivots ? size : pivots;
      if (i < pivots) x[rowIds[ids + i]] = work[i];
      const known = x[rowIds[ids + i]];
      for (let j = 0, end = Math.min(i, pivots); j < end; j++) work[j] -= values[row + j] * known;
    }
  }
}

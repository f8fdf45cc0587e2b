import { type DType, type ElementArray, slotsOf } from "../core/dtype";
import { newValues } from "./compressed";

/**
 * Entries written since the rows were last compressed, in a hash table with linear probing.
 * A `Map` would not do: it holds at most 2²⁴ keys, and a row and a column do not fit in one number.
 */
export class NewEntries {
  count = 0;
  readonly rowIndices: Int32Array;
  readonly colIndices: Int32Array;
  readonly values: ElementArray;
  /** One more than the number of an entry, or 0 for a free bucket. */
  private readonly buckets: Int32Array;

  /** `capacity` is a power of two. */
  constructor(
    private readonly dtype: DType,
    private readonly capacity: number = 16,
  ) {
    this.rowIndices = new Int32Array(capacity);
    this.colIndices = new Int32Array(capacity);
    this.values = newValues(dtype, capacity);
    this.buckets = new Int32Array(2 * capacity);
  }

  /** The number of the entry at (row, col), or −1. */
  find(row: number, col: number): number {
    return this.buckets[this.bucketOf(row, col)] - 1;
  }

  /** Adds a zero entry at a place that has none, and returns its number. There must be room. */
  add(row: number, col: number): number {
    const entry = this.count++;
    this.rowIndices[entry] = row;
    this.colIndices[entry] = col;
    this.buckets[this.bucketOf(row, col)] = entry + 1;
    return entry;
  }

  /** This table if it has room for another entry, or else a larger copy. */
  withRoom(): NewEntries {
    if (this.count < this.capacity) return this;
    const larger = new NewEntries(this.dtype, 2 * this.capacity);
    for (let k = 0; k < this.count; k++) larger.add(this.rowIndices[k], this.colIndices[k]);
    larger.values.set(this.values.subarray(0, this.count * slotsOf(this.dtype)));
    return larger;
  }

  private bucketOf(row: number, col: number): number {
    const { buckets, rowIndices, colIndices } = this;
    const mask = buckets.length - 1;
    let hash = Math.imul(row, 0x9e3779b1) ^ col;
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    for (let bucket = (hash ^ (hash >>> 15)) & mask; ; bucket = (bucket + 1) & mask) {
      const entry = buckets[bucket] - 1;
      if (entry < 0 || (rowIndices[entry] === row && colIndices[entry] === col)) return bucket;
    }
  }
}

import { type DType, type ElementArray, slotsOf } from "../../core/dtype";
import { allocateArray, MAX_SLOTS } from "../../core/memory";
import type { Lines } from "../io/lines";
import { fileError } from "../io/source";

const FIRST_SLOTS = 2 ** 14;
/** Limits the harm when the first rows are much shorter than the rest. */
const MAX_GROWTH = 32;

/** Collects rows in one array, which is sized from how much of the file they took, so that it is seldom copied. */
export class RowStore {
  rows = 0;
  private data: ElementArray;
  private used = 0;

  constructor(
    private readonly dtype: DType,
    private readonly lines: Lines,
  ) {
    this.data = allocateArray(dtype, 0, false);
  }

  /** Appends the given slots of `values` as a row. */
  push(values: Float64Array, slots: Int32Array): void {
    if (this.used + slots.length > this.data.length) this.grow(slots.length);
    const { data, used } = this;
    for (let k = 0; k < slots.length; k++) data[used + k] = values[slots[k]];
    this.used += slots.length;
    this.rows++;
  }

  finish(): ElementArray {
    // Spare room that was never written takes no memory, so a little of it is cheaper than a copy.
    return this.used > 0.9 * this.data.length ? this.data.subarray(0, this.used) : this.data.slice(0, this.used);
  }

  private grow(rowSlots: number): void {
    const needed = this.used + rowSlots;
    if (needed >= MAX_SLOTS) {
      throw fileError(
        this.lines.file,
        `holds more than the limit of ${MAX_SLOTS} numbers. Pass { columns } or { maxRows }.`,
      );
    }
    const expected = (1.03 * needed) / this.lines.fraction;
    // Stopping well short of the expected size keeps the last copy small.
    const step = expected <= MAX_GROWTH * needed ? expected : Math.min(MAX_GROWTH * needed, expected / 8);
    const slots = Math.min(Math.max(step, 1.25 * needed, FIRST_SLOTS), MAX_SLOTS - 1);
    const larger = allocateArray(this.dtype, Math.ceil(slots / slotsOf(this.dtype)), false);
    larger.set(this.data.subarray(0, this.used));
    this.data = larger;
  }
}

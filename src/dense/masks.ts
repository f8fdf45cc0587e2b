/** Reads and writes the elements where a mask of the same shape is true, in row-major order. */
import { newIntegers } from "../backend/workspace";
import { type DType, slotsOf } from "../core/dtype";
import { elementAt } from "../core/element";
import type { Strided } from "../core/storage";
import { allocate, flatStride, liveData, relaid } from "../core/strided";
import { mover, placing } from "./movers";

const Mode = { COUNT: 0, LOCATE: 1, PICK: 2, PLACE: 3 } as const;
/** Each thread takes this many elements at a time. */
const CHUNK = 4096;

const native = mover(
  "dense/masks.c",
  "void walk_mask(int, int, int, int *, const void *, int, int, int, void *, int, int, int, void *, int, int)",
  { ...Mode, CHUNK },
);

/** A mask whose true elements have been counted. It must not change while it is in use. */
export class CountedMask {
  readonly count: number;
  private readonly compiled: ReturnType<typeof native>;
  private readonly starts: Int32Array | undefined;

  /** @param dtype The element type of the arrays that it will go with. */
  constructor(
    private readonly mask: Strided,
    dtype: DType,
  ) {
    const size = mask.rows * mask.cols;
    this.compiled = native(dtype, size);
    const starts = this.compiled && (this.starts = newIntegers(Math.ceil(size / CHUNK) + 1));
    const count = this.walk(Mode.COUNT, mask, mask);
    for (let k = 1; starts && k < starts.length; k++) starts[k] += starts[k - 1];
    this.count = starts ? starts[starts.length - 1] : count;
  }

  /** The row-major positions of the true elements. The mask was counted for `i32`. */
  locate(): Int32Array {
    const positions = allocate("i32", this.count, 1, false);
    this.walk(Mode.LOCATE, this.mask, positions);
    return (positions.storage.data as Int32Array).subarray(positions.offset, positions.offset + this.count);
  }

  pick(source: Strided): Strided {
    const result = allocate(source.dtype, this.count, 1, false);
    this.walk(Mode.PICK, source, result);
    return result;
  }

  /** `values` is a column of `count` elements of the target's type. Neither it nor the mask shares the target's memory. */
  place(target: Strided, values: Strided): void {
    this.walk(Mode.PLACE, target, values);
  }

  private walk(mode: number, layout: Strided, packed: Strided): number {
    const isFlat = flatStride(this.mask) !== undefined && flatStride(layout) !== undefined;
    const [mask, array] = isFlat ? [asOneRow(this.mask), asOneRow(layout)] : [this.mask, layout];
    const [flags, data, few] = [liveData(this.mask), liveData(layout), liveData(packed)];
    const { rows, cols } = mask;
    if (mode !== Mode.COUNT && this.count === 0) return 0;
    if (this.compiled) {
      const { offset, rowStride } = packed;
      this.compiled(
        mode,
        rows,
        cols,
        this.starts,
        flags,
        ...placing(mask),
        data,
        ...placing(array),
        few,
        offset,
        rowStride,
      );
      return 0;
    }
    const slots = slotsOf(packed.dtype);
    const [flagStep, step, fewStep] = [mask.colStride, array.colStride * slots, packed.rowStride * slots];
    let count = 0;
    // The parts of complex elements are moved in turn.
    for (let part = 0; part < slots; part++) {
      for (let i = 0, to = packed.offset * slots + part; i < rows; i++) {
        let flag = elementAt(mask, i, 0);
        let at = elementAt(array, i, 0) * slots + part;
        if (mode === Mode.COUNT) {
          for (let j = 0; j < cols; j++, flag += flagStep) count += flags[flag] === 0 ? 0 : 1;
        } else if (mode === Mode.LOCATE) {
          for (let j = 0; j < cols; j++, flag += flagStep) if (flags[flag] !== 0) few[to++] = i * cols + j;
        } else if (mode === Mode.PICK) {
          for (let j = 0; j < cols; j++, flag += flagStep, at += step) {
            if (flags[flag] === 0) continue;
            few[to] = data[at];
            to += slots;
          }
        } else {
          for (let j = 0; j < cols; j++, flag += flagStep, at += step) {
            if (flags[flag] === 0) continue;
            data[at] = few[to];
            to += fewStep;
          }
        }
      }
    }
    return count;
  }
}

const asOneRow = (layout: Strided): Strided =>
  relaid(layout, 0, 0, 1, layout.rows * layout.cols, 0, flatStride(layout));

/** The row-major positions at which a mask is true. */
export const positionsWhere = (mask: Strided): Int32Array => new CountedMask(mask, "i32").locate();

import { bytesOf } from "../core/dtype";
import type { Strided } from "../core/storage";
import { flatStride } from "../core/strided";

/** What a loop does with its elements. */
export const Mode = { write: 0, sum: 1, min: 2, max: 3 } as const;
export type Fold = Exclude<keyof typeof Mode, "write">;

/** A fold takes its elements in row-major blocks of this many, so its result depends on neither layout nor threads. */
export const BLOCK = 1024;

/** Positions in a frame's header. One record for each lane follows it: the output, then the arrays. */
export const Header = { mode: 0, lanes: 1, outer: 2, inner: 3, tileOuter: 4, tileInner: 5, length: 6 } as const;
export const Lane = { bytes: 0, offset: 1, outerStride: 2, innerStride: 3, length: 4 } as const;

const LINE = 16384;
const TILE = 32;
const FEW_COLUMNS = 8;

/** How one call walks its arrays, in the form that both the JavaScript driver and the C driver read. */
export class Frame {
  readonly numbers: Float64Array;
  /** The end of `numbers`: two parts for each scalar. */
  readonly scalars: Float64Array;

  constructor(lanes: number, scalars: number) {
    this.numbers = new Float64Array(Header.length + lanes * Lane.length + 2 * scalars);
    this.scalars = this.numbers.subarray(Header.length + lanes * Lane.length);
    this.numbers[Header.lanes] = lanes;
  }

  /** Chooses the walk for layouts of one shape. A fold ignores the first, since it has no output. */
  plan(mode: number, layouts: readonly Strided[]): void {
    const { numbers } = this;
    const { rows, cols } = layouts[0];
    let [flat, crossed] = [true, false];
    for (const layout of layouts) {
      flat &&= flatStride(layout) !== undefined;
      crossed ||= Math.abs(layout.colStride) > Math.abs(layout.rowStride) && layout.rowStride !== 0;
    }
    const alongColumns = !flat && mode === Mode.write && cols < FEW_COLUMNS && rows > cols;
    const inner = flat ? rows * cols : alongColumns ? rows : cols;
    // Where memory runs across the walk, a small tile uses each cache line before it is evicted.
    const tileInner = Math.min(inner, flat ? LINE : alongColumns ? 16 * TILE : crossed ? TILE : LINE);
    numbers[Header.mode] = mode;
    numbers[Header.outer] = flat ? 1 : alongColumns ? cols : rows;
    numbers[Header.inner] = inner;
    numbers[Header.tileOuter] = Math.floor(LINE / tileInner);
    numbers[Header.tileInner] = tileInner;
    for (let k = 0, lane: number = Header.length; k < layouts.length; k++, lane += Lane.length) {
      const layout = layouts[k];
      numbers[lane + Lane.bytes] = bytesOf(layout.dtype);
      numbers[lane + Lane.offset] = layout.offset;
      numbers[lane + Lane.outerStride] = alongColumns ? layout.colStride : layout.rowStride;
      numbers[lane + Lane.innerStride] = alongColumns || cols === 1 ? layout.rowStride : layout.colStride;
    }
  }
}

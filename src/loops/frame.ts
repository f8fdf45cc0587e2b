import { bytesOf } from "../core/dtype";
import type { Strided } from "../core/storage";
import { flatStride } from "../core/strided";
import type { Fold } from "./folds";

/** The direction of a reduction. Without one, all the elements are one line, in row-major order. */
export type Per = "row" | "col";

/** Positions in a frame's header. One record for each lane follows it: the output, then the arrays. */
export const Header = {
  lanes: 0,
  rows: 1,
  cols: 2,
  /** A chunk is one thread's task, and is walked a tile at a time. */
  chunkRows: 3,
  chunkCols: 4,
  tileRows: 5,
  tileCols: 6,
  /** The rows are short, so a tile is taken as one run. */
  packed: 7,
  /** Whether lane 0 is written. */
  writes: 8,
  /** The parts of an accumulator, or 0 if there is no fold. */
  parts: 9,
  resultsAt: 10,
  /** With 0, a fold goes down the columns. Otherwise it goes along this many lines, with `width` accumulators. */
  lines: 11,
  lineLength: 12,
  width: 13,
  /** The result that ends the walk, or −1. */
  decisive: 14,
  /** A fold may read several rows side by side. */
  together: 15,
  length: 16,
} as const;
export const Lane = { bytes: 0, offset: 1, down: 2, across: 3, length: 4 } as const;

/** The most elements in a tile that has buffers or accumulators. */
export const MOST_TILE = 2048;
const TILE = 1024;
/** A shorter row is not worth a loop of its own. */
const SHORT_ROW = 64;
/** A shorter line is folded in order, beside its neighbours. */
export const SHORT_LINE = 128;
/** From this many elements, the order of memory decides the order of a walk. */
export const LARGE = 4096;
const CHUNK = 16384;
const [CACHED, PAGE_BYTES] = [2 ** 16, 4096];
const MOST_BANDS = 32;

const partsOf = (whole: number, part: number): number => Math.ceil(whole / part);

/** Whether the elements of a column are closer together than those of a row. */
export const isColumnMajor = ({ rows, cols, rowStride, colStride }: Strided): boolean =>
  rows > 1 && cols > 1 && rowStride !== 0 && Math.abs(rowStride) < Math.abs(colStride);

/**
 * How one call walks its arrays, in the form that both the JavaScript driver and the C walker read. The order in which a
 * fold meets its elements follows from the shape alone, so its result depends on neither the layout nor the threads.
 */
export class Frame {
  readonly numbers: Float64Array;
  /** Where the scalars start in `numbers`. Each has two parts. */
  readonly scalarsAt: number;
  /** How many partial results a fold gives for each line. */
  groups = 1;
  private chunk = 0;
  private isCrossed = false;
  private isAdjacent = false;

  /** `leastChunk` is about the number of elements that are worth handing to a thread. */
  constructor(
    lanes: number,
    scalars: number,
    private readonly leastChunk: number,
    /** The term calls elementary functions, which need long rows. */
    private readonly isCostly: boolean,
  ) {
    this.scalarsAt = Header.length + lanes * Lane.length;
    this.numbers = new Float64Array(this.scalarsAt + 2 * scalars);
    this.numbers[Header.lanes] = lanes;
  }

  /** For writing the first of `layouts`, which have one shape. */
  planWrite(layouts: readonly Strided[]): void {
    const { numbers } = this;
    this.describe(layouts, isColumnMajor(layouts[0]), true, true, 0);
    const { chunk } = this;
    const cols = numbers[Header.cols];
    if (cols < SHORT_ROW) {
      const tileRows = Math.floor(TILE / cols);
      numbers[Header.packed] = 1;
      this.divide(tileRows * partsOf(chunk, TILE), cols, tileRows, cols);
    } else if (this.isCrossed) {
      // A tile uses each cache line of the crossed lane before it is evicted.
      const tileRows = Math.min(numbers[Header.rows], TILE / SHORT_ROW);
      const tileCols = SHORT_ROW * Math.floor(TILE / SHORT_ROW / tileRows);
      this.divide(
        SHORT_ROW,
        tileCols * partsOf(chunk, tileCols * Math.min(numbers[Header.rows], SHORT_ROW)),
        tileRows,
        tileCols,
      );
    } else {
      const chunkCols = Math.min(cols, chunk);
      const chunkRows = Math.floor(chunk / chunkCols);
      const tileCols = this.isAdjacent ? chunkCols : Math.min(cols, TILE);
      this.divide(chunkRows, chunkCols, this.isAdjacent ? chunkRows : Math.floor(TILE / tileCols), tileCols);
    }
  }

  /** For a fold of elements that take `bytes` in an accumulator. With `writes`, the first layout gets the running results. */
  planFold(layouts: readonly Strided[], fold: Fold, bytes: number, per: Per | undefined, writes: boolean): void {
    const { rows, cols } = layouts[0];
    const parts = fold.start.length;
    const isAlong = per === undefined || (per === "row" && cols >= SHORT_LINE);
    this.describe(layouts, per === "row" && !isAlong, per === undefined, writes, parts);
    if (isAlong) this.planLines(per ? rows : 1, per ? cols : rows * cols, fold, bytes);
    else this.planColumns(per === "col" && fold.merge !== undefined, bytes);
    // Rows side by side defeat an AMD processor's prefetching, unless they are very short or each has a page of its own.
    const rowBytes = bytes * this.numbers[isAlong ? Header.width : Header.cols];
    this.numbers[Header.together] = Number(
      rows * cols <= CACHED || this.isCrossed || rowBytes <= 128 || rowBytes >= PAGE_BYTES,
    );
  }

  private planLines(lines: number, length: number, fold: Fold, bytes: number): void {
    const { numbers } = this;
    // Several vectors of accumulators hide the time that each step takes, but must be merged at the end of each line.
    const isNarrow = fold.isExact && !this.isCostly && length < LARGE;
    const width =
      !fold.merge || length < SHORT_LINE ? 1 : (length < 512 || isNarrow ? 128 : length < LARGE ? 256 : 512) / bytes;
    // Where the order does not matter, a line that fits the cache is still shared out.
    const isShared = fold.isExact && lines === 1 && length * bytes <= 4 * CHUNK * 8;
    const block = width === 1 ? length : Math.min(length, (CHUNK * (isShared ? 2 : 8)) / bytes);
    numbers[Header.lines] = lines;
    numbers[Header.lineLength] = length;
    numbers[Header.width] = width;
    numbers[Header.decisive] = lines === 1 ? (fold.decisive ?? -1) : -1;
    const isDirect = this.isAdjacent && length === numbers[Header.cols];
    this.divide(partsOf(this.chunk, block), block, 1, isDirect ? block : TILE);
    this.groups = partsOf(length, block);
  }

  /** With `inBands`, the rows are shared out too, and the bands' results merged. */
  private planColumns(inBands: boolean, bytes: number): void {
    const { numbers } = this;
    const rows = numbers[Header.rows];
    const cols = numbers[Header.cols];
    const isPacked = inBands && cols < SHORT_ROW && rows * cols >= LARGE;
    // Each band leaves a row of results to be merged.
    const wanted = Math.floor((rows * Math.min(cols * bytes, 8 * SHORT_ROW)) / (8 * CHUNK));
    const bands = inBands ? Math.max(1, Math.min(wanted, MOST_BANDS)) : 1;
    let tileCols = Math.ceil(cols / partsOf(cols, rows > TILE && !inBands ? TILE / 4 : TILE));
    let tileRows = isPacked ? Math.floor(256 / cols) : this.isAdjacent ? rows : Math.floor(MOST_TILE / tileCols);
    if (this.isCrossed && !isPacked) {
      tileRows = rows < SHORT_LINE ? rows : MOST_TILE / SHORT_ROW;
      tileCols = Math.min(cols, 16 * Math.floor(Math.min(MOST_TILE / tileRows, 256) / 16));
    }
    const chunkRows = isPacked ? tileRows * partsOf(partsOf(rows, bands), tileRows) : partsOf(rows, bands);
    numbers[Header.packed] = Number(isPacked);
    this.divide(chunkRows, tileCols * partsOf(this.chunk, chunkRows * tileCols), tileRows, tileCols);
    this.groups = partsOf(rows, chunkRows) * (isPacked ? tileRows : 1);
  }

  private divide(chunkRows: number, chunkCols: number, tileRows: number, tileCols: number): void {
    const { numbers } = this;
    numbers[Header.chunkRows] = chunkRows;
    numbers[Header.chunkCols] = chunkCols;
    numbers[Header.tileRows] = tileRows;
    numbers[Header.tileCols] = tileCols;
  }

  /** Enters the lanes, transposed if `swaps`, and as one row if `mayFlatten` and all of them allow it. */
  private describe(
    layouts: readonly Strided[],
    swaps: boolean,
    mayFlatten: boolean,
    writes: boolean,
    parts: number,
  ): void {
    const { numbers } = this;
    const rows = swaps ? layouts[0].cols : layouts[0].rows;
    const cols = swaps ? layouts[0].rows : layouts[0].cols;
    let isFlat = mayFlatten && rows * cols < 2 ** 31;
    for (let k = writes ? 0 : 1; isFlat && k < layouts.length; k++) {
      const layout = layouts[k];
      isFlat = swaps ? layout.colStride === cols * layout.rowStride : flatStride(layout) !== undefined;
    }
    // Longer chunks stream better, where there are enough of them.
    this.chunk = rows * cols < 64 * this.leastChunk ? this.leastChunk : 4 * this.leastChunk;
    this.isCrossed = false;
    this.isAdjacent = true;
    for (let k = 0, lane: number = Header.length; k < layouts.length; k++, lane += Lane.length) {
      const layout = layouts[k];
      const down = isFlat ? 0 : swaps ? layout.colStride : layout.rowStride;
      const across = swaps || (isFlat && cols === 1) ? layout.rowStride : layout.colStride;
      numbers[lane + Lane.bytes] = bytesOf(layout.dtype);
      numbers[lane + Lane.offset] = layout.offset;
      numbers[lane + Lane.down] = down;
      numbers[lane + Lane.across] = across;
      if (k === 0 && !writes) continue;
      this.isCrossed ||= down !== 0 && Math.abs(down) < Math.abs(across);
      this.isAdjacent &&= across === 1;
    }
    numbers[Header.rows] = isFlat ? 1 : rows;
    numbers[Header.cols] = isFlat ? rows * cols : cols;
    numbers[Header.writes] = Number(writes);
    numbers[Header.parts] = parts;
    numbers[Header.packed] = numbers[Header.lines] = numbers[Header.resultsAt] = 0;
    this.groups = 1;
  }
}

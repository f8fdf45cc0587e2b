import { crc32 } from "node:zlib";
import type { Area } from "../../../wire/grid";
import { bytesOf } from "../../../wire/sheet/codec";
import { cut } from "../../../wire/sheet/cut";
import type { RowOrder } from "../../../wire/sheet/order";
import { clipArea, type DenseSheet, slotsOf } from "../../../wire/sheet/sheet";

const TILE_ELEMENTS = 2 ** 14;
const TILE_LENGTH = 2 ** 11;
/** Below this, a call for each line costs more than copying the tile. */
const SHORTEST_DIRECT_LINE = 64;

/**
 * A checksum for each tile of a dense value, which holds no reference to its memory. Anything may write to that memory
 * unannounced, so a tile is compared with its checksum each time that it is read.
 */
export class TileChecksums {
  private readonly tileRows: number;
  private readonly tileCols: number;
  /** How many tiles there are down and across. An axis that only repeats has one. */
  private readonly down: number;
  private readonly across: number;
  private readonly sums: Uint32Array;

  constructor(sheet: DenseSheet) {
    const { rows, cols } = withoutRepeats(sheet);
    const byRows = runsAlongRows(withoutRepeats(sheet));
    const length = Math.min(byRows ? cols : rows, TILE_LENGTH);
    const lines = Math.floor(TILE_ELEMENTS / length);
    [this.tileRows, this.tileCols] = byRows ? [lines, length] : [length, lines];
    this.down = Math.ceil(rows / this.tileRows);
    this.across = Math.ceil(cols / this.tileCols);
    this.sums = new Uint32Array(this.down * this.across).map((_, tile) => this.checksum(sheet, tile));
  }

  /** Whether every tile that `area` touches is as it was. The area's rows are positions in `order`. */
  matches(sheet: DenseSheet, { top, left, rows, cols }: Area, order?: RowOrder): boolean {
    const first = Math.min(Math.floor(left / this.tileCols), this.across - 1);
    const last = Math.min(Math.floor((left + cols - 1) / this.tileCols), this.across - 1);
    const checked = new Uint8Array(this.down);
    for (let position = top; position < top + rows; position++) {
      const band = Math.min(Math.floor((order ? order[position] : position) / this.tileRows), this.down - 1);
      if (checked[band]) continue;
      checked[band] = 1;
      for (let tile = band * this.across + first; tile <= band * this.across + last; tile++) {
        if (this.checksum(sheet, tile) !== this.sums[tile]) return false;
      }
    }
    return true;
  }

  private checksum(sheet: DenseSheet, tile: number): number {
    const { rows, cols } = withoutRepeats(sheet);
    const top = Math.floor(tile / this.across) * this.tileRows;
    const left = (tile % this.across) * this.tileCols;
    const area = clipArea({ top, left, rows: this.tileRows, cols: this.tileCols }, rows, cols);
    const offset = sheet.offset + top * sheet.rowStride + left * sheet.colStride;
    const piece = { ...sheet, offset, rows: area.rows, cols: area.cols };
    return checksumByRows(runsAlongRows(piece) ? piece : transposed(piece));
  }
}

function withoutRepeats(sheet: DenseSheet): DenseSheet {
  return { ...sheet, rows: sheet.rowStride === 0 ? 1 : sheet.rows, cols: sheet.colStride === 0 ? 1 : sheet.cols };
}

function runsAlongRows({ rows, cols, rowStride, colStride }: DenseSheet): boolean {
  return rows === 1 || (cols > 1 && Math.abs(colStride) <= Math.abs(rowStride));
}

function transposed(sheet: DenseSheet): DenseSheet {
  return { ...sheet, rows: sheet.cols, cols: sheet.rows, rowStride: sheet.colStride, colStride: sheet.rowStride };
}

function checksumByRows(sheet: DenseSheet): number {
  const { values, offset, rows, cols, rowStride, colStride } = sheet;
  const slots = slotsOf(sheet.dtype);
  const run = (start: number, count: number): Uint8Array =>
    bytesOf(values.subarray(start * slots, (start + count) * slots));
  if (colStride === 1 && rowStride === cols) return crc32(run(offset, rows * cols));
  if (colStride !== 1 || cols < SHORTEST_DIRECT_LINE) {
    return crc32(bytesOf((cut(sheet, { top: 0, left: 0, rows, cols }) as DenseSheet).values));
  }
  let sum = 0;
  for (let row = 0; row < rows; row++) sum = crc32(run(offset + row * rowStride, cols), sum);
  return sum;
}

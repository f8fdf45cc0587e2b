import type { SavedGrid } from "../../../wire/grid";
import { clipText } from "../../../wire/sheet/cell-text";
import { encodeSheet } from "../../../wire/sheet/codec";
import { cut } from "../../../wire/sheet/cut";
import { type Cell, isComplexCell, type Sheet, wholeArea } from "../../../wire/sheet/sheet";
import { keptValues } from "./kept-values";
import type { GridSource } from "./source";

const PREVIEW_CELLS = 2000;
const PREVIEW_ROWS = 200;
const PREVIEW_COLS = 20;
const PREVIEW_TEXT_LENGTH = 100;

/** About how many bytes `value` takes in a notebook file, where outputs are indented and text is split into lines. */
export function savedSize(value: unknown): number {
  const json = JSON.stringify(value, undefined, 1);
  const lines = json.split(/\n|\\n/).length;
  return Buffer.byteLength(json) + 12 * lines;
}

/** The value whole if it fits in `budget` bytes, and otherwise as much of its top-left corner as is worth saving. */
export function saveGrid(source: GridSource, budget: number): SavedGrid {
  const { sheet } = source;
  if (mightFit(sheet, budget)) {
    const whole = save(source, cut(sheet, wholeArea(sheet)), true);
    if (savedSize(whole) <= budget) return whole;
  }
  let rows = Math.min(sheet.rows, PREVIEW_ROWS, Math.floor(PREVIEW_CELLS / Math.min(sheet.cols, PREVIEW_COLS)));
  let cols = Math.min(sheet.cols, PREVIEW_ROWS, Math.floor(PREVIEW_CELLS / rows));
  for (;;) {
    const preview = save(source, withShortText(cut(sheet, { top: 0, left: 0, rows, cols })), false);
    if (savedSize(preview) <= budget || Math.max(rows, cols) <= 1) return preview;
    if (rows > cols) rows = Math.ceil(rows / 2);
    else cols = Math.ceil(cols / 2);
  }
}

/** The same, with the rest of a large value kept in the kernel. */
export function keptGrid(source: GridSource, budget: number): SavedGrid {
  const grid = saveGrid(source, budget);
  const preserved = grid.whole ? undefined : source.preserve();
  return preserved ? { ...grid, id: keptValues.keep(preserved) } : grid;
}

/** Rules out a large value without copying it. */
function mightFit(sheet: Sheet, budget: number): boolean {
  if (sheet.layout === "sparse") return sheet.rows + sheet.rowStarts[sheet.rows] <= budget;
  if (sheet.rows * sheet.cols > budget) return false;
  if (sheet.layout === "dense") return true;
  let length = 0;
  for (let row = 0; row < sheet.rows && length <= budget; row++) {
    for (let col = 0; col < sheet.cols; col++) {
      const cell = sheet.at(row, col);
      length += typeof cell === "string" ? cell.length : 1;
    }
  }
  return length <= budget;
}

function save({ title, isVector, sheet: { rows, cols } }: GridSource, piece: Sheet, whole: boolean): SavedGrid {
  const { header, buffers } = encodeSheet(piece);
  return { title, rows, cols, isVector, whole, sheet: header, buffers: buffers.map(toBase64) };
}

export function toBase64(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString("base64");
}

function withShortText(sheet: Sheet): Sheet {
  const names = sheet.names?.map((name) => clipText(name, PREVIEW_TEXT_LENGTH));
  if (sheet.layout !== "table") return { ...sheet, names };
  return { ...sheet, names, at: (row, col) => shortened(sheet.at(row, col)) };
}

function shortened(cell: Cell): Cell {
  if (typeof cell === "string") return clipText(cell, PREVIEW_TEXT_LENGTH);
  if (typeof cell !== "object" || isComplexCell(cell)) return cell;
  return { ...cell, text: clipText(cell.text, PREVIEW_TEXT_LENGTH) };
}

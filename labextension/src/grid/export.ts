import type { Area, Arrangement, ElementType } from "../../../wire/grid";
import { fullText } from "../../../wire/sheet/cell-text";
import { latexMatrix } from "../../../wire/sheet/latex";
import type { Style } from "../../../wire/sheet/number-format";
import { type Language, sourceCode } from "../../../wire/sheet/source-code";
import { type Cell, cellAt, elementAt, measureOf, type Sheet, wholeArea } from "../../../wire/sheet/sheet";
import type { GridModel } from "./model";
import { AS_STORED } from "./sources";

export const MAX_COPIED_CELLS = 2_000_000;
const MAX_CODE_CELLS = 100_000;
const MAX_DOWNLOADED_CELLS = 2 ** 28;
/** A sparse matrix with more cells than this is written as a list of its entries. */
const MAX_SPARSE_TABLE_CELLS = 1_000_000;
const PIECE_CELLS = 2 ** 17;
const PIECE_SPARSE_ROWS = 2 ** 13;

type Separator = "," | "\t";

export interface Progress {
  readonly signal: AbortSignal;
  report(fraction: number): void;
}

/** The selected cells as tab-separated text, in the order shown and at full precision. */
export async function selectionText(model: GridModel, area: Area, progress: Progress): Promise<string> {
  if (area.rows * area.cols > MAX_COPIED_CELLS) {
    throw new Error(`At most ${MAX_COPIED_CELLS.toLocaleString("en-US")} cells can be copied. Download a CSV instead.`);
  }
  let text = "";
  for await (const piece of tablePieces(model, area, model.arrangement, "\t", progress)) text += piece;
  return text.slice(0, -1);
}

export const NOTATIONS = ["TypeScript", "NumPy", "MATLAB", "LaTeX"] as const satisfies (Language | "LaTeX")[];
export type Notation = (typeof NOTATIONS)[number];

/** The selected cells as code, at full precision; or as LaTeX, in the style shown. */
export async function selectionCode(
  model: GridModel,
  area: Area,
  notation: Notation,
  style: Style,
  progress: Progress,
): Promise<string> {
  if (area.rows * area.cols > MAX_CODE_CELLS) {
    throw new Error(
      `At most ${MAX_CODE_CELLS.toLocaleString("en-US")} cells can be copied as ${notation}. Select fewer.`,
    );
  }
  const sheet = await readPiece(model, area, model.arrangement, progress);
  return notation === "LaTeX" ? latexMatrix(sheet, style) : sourceCode(sheet, model.saved.isVector, notation);
}

export function isListedAsEntries({ saved, savedSheet }: GridModel): boolean {
  return savedSheet.layout === "sparse" && saved.rows * saved.cols > MAX_SPARSE_TABLE_CELLS;
}

/** The whole value as CSV, in its own order and at full precision, a piece at a time. */
export async function* csvPieces(model: GridModel, progress: Progress): AsyncGenerator<string> {
  if (isListedAsEntries(model)) return yield* entryPieces(model, progress);
  const area = wholeArea(model.saved);
  if (area.rows * area.cols > MAX_DOWNLOADED_CELLS) {
    throw new Error("This value is too large to download. Write it to a file with writeCsv or writeNpy.");
  }
  if (model.savedSheet.names) {
    const { sheet } = await model.read({ ...area, rows: 0 }, AS_STORED, progress.signal);
    yield `${sheet.names?.map((name) => textField(name, ",")).join(",")}\n`;
  }
  yield* tablePieces(model, area, AS_STORED, ",", progress);
}

async function* tablePieces(
  model: GridModel,
  area: Area,
  arrangement: Arrangement,
  separator: Separator,
  progress: Progress,
): AsyncGenerator<string> {
  const rowStep = Math.max(1, Math.floor(PIECE_CELLS / area.cols));
  for (let row = 0; row < area.rows; row += rowStep) {
    for (let col = 0; col < area.cols; col += PIECE_CELLS) {
      const rows = Math.min(rowStep, area.rows - row);
      const cols = Math.min(PIECE_CELLS, area.cols - col);
      const sheet = await readPiece(
        model,
        { top: area.top + row, left: area.left + col, rows, cols },
        arrangement,
        progress,
      );
      yield lines(sheet, separator, col + cols < area.cols ? separator : "\n");
    }
    progress.report(Math.min(1, (row + rowStep) / area.rows));
  }
}

async function* entryPieces(model: GridModel, progress: Progress): AsyncGenerator<string> {
  const area = wholeArea(model.saved);
  yield "row,column,value\n";
  for (let top = 0; top < area.rows; top += PIECE_SPARSE_ROWS) {
    const sheet = await readPiece(model, { ...area, top, rows: PIECE_SPARSE_ROWS }, AS_STORED, progress);
    let text = "";
    for (let i = 0; sheet.layout === "sparse" && i < sheet.rows; i++) {
      for (let entry = sheet.rowStarts[i]; entry < sheet.rowStarts[i + 1]; entry++) {
        text += `${top + i},${sheet.columns[entry]},${fullText(elementAt(sheet, entry), sheet.dtype)}\n`;
      }
    }
    yield text;
    progress.report((top + sheet.rows) / area.rows);
  }
}

/** Refuses to go on if the model falls back to its preview half-way, which would cut the text short in silence. */
async function readPiece(model: GridModel, area: Area, arrangement: Arrangement, progress: Progress): Promise<Sheet> {
  const { absence, savedSheet } = model;
  const isInPreview = area.top + area.rows <= savedSheet.rows && area.left + area.cols <= savedSheet.cols;
  if (absence && !(isInPreview && arrangement === AS_STORED)) throw absence;
  return (await model.read(area, arrangement, progress.signal)).sheet;
}

function lines(sheet: Sheet, separator: Separator, ending: string): string {
  const fields = new Array<string>(sheet.cols);
  let text = "";
  for (let i = 0; i < sheet.rows; i++) {
    for (let j = 0; j < sheet.cols; j++) fields[j] = field(cellAt(sheet, i, j), sheet.dtype, separator);
    text += fields.join(separator) + ending;
  }
  return text;
}

function field(cell: Cell, dtype: ElementType | undefined, separator: Separator): string {
  const text = fullText(cell, dtype);
  return measureOf(cell) === undefined ? textField(text, separator) : text;
}

/**
 * Text that a spreadsheet will not run: an apostrophe goes before what would start a formula. That includes the place
 * after a semicolon, where a spreadsheet in many countries splits a CSV line whatever the quotes.
 */
export function textField(text: string, separator: Separator): string {
  const formulaStart =
    separator === "," ? /(^|[;\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g : /(^|[\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g;
  const inert = text.replace(formulaStart, "$1'");
  const needsQuotes = separator === "," ? /[",;\t\r\n]|^\s|\s$|^$/ : /["\t\r\n]/;
  return needsQuotes.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A sheet is read as the CSV text of its cells, so that titles, headers and missing values follow one set of rules. */
import type * as Xlsx from "@e965/xlsx";
import { ParseError } from "../../core/errors";
import { Buffer } from "../../platform";
import type { CsvOptions } from "../csv/options";
import { type Content, readContent } from "../csv/read";
import { exactText } from "../../core/exact-text";
import { quoted } from "../io/lines";
import { listed } from "../io/notes";
import { COUNT_RULE, type OptionRule } from "../io/options";
import { fileError, type Source, sourceOver } from "../io/source";
import { reporter } from "../reporter";
import { MAX_TABLE_CELLS } from "./kept-text";
import { openSheet, type Sheet, sheetJs } from "./workbook";

/** Which cells of a workbook to read. */
export interface SheetOptions {
  /** A sheet's name, or its index from 0. By default, the first that has cells. */
  readonly sheet?: string | number;
  /** Such as `"B2:D20"`, or whole columns, `"B:D"`, or from a row down, `"B2:D"`. */
  readonly range?: string;
}

const RANGE = /^\$?([A-Z]{1,3})?\$?([1-9]\d{0,6})?(?::\$?([A-Z]{1,3})?\$?([1-9]\d{0,6})?)?$/i;
const MAX_SHEET_ROWS = 2 ** 20;
const MAX_TEXT_LENGTH = 2 ** 28;
/** Stands for a line end inside a cell, so that a line of the text is a row of the sheet. */
const LINE_END = "\u2028";
const ERRORS: Readonly<Record<number, string>> = {
  0: "#NULL!",
  7: "#DIV/0!",
  15: "#VALUE!",
  23: "#REF!",
  29: "#NAME?",
  36: "#NUM!",
  42: "#N/A",
};
const DAY = 86_400_000;

export const SHEET_RULES: Record<keyof SheetOptions, OptionRule> = {
  sheet: ["a name, or an index from 0", (value) => typeof value === "string" || COUNT_RULE[1](value)],
  range: [
    'a range of cells, such as "B2:D20"',
    (value) => typeof value === "string" && /\d|:./.test(value) && RANGE.test(value) && isOrdered(boundsOf(value)),
  ],
};

interface Bounds {
  readonly top: number;
  readonly left: number;
  /** These two are past the last row and column, or infinite. */
  readonly bottom: number;
  readonly right: number;
}

const isOrdered = ({ top, left, bottom, right }: Bounds): boolean => top < bottom && left < right;

function boundsOf(range: string): Bounds {
  const [, left, top, right, bottom] = RANGE.exec(range.includes(":") ? range : `${range}:${range}`) ?? [];
  const column = (letters: string): number =>
    [...letters.toUpperCase()].reduce((n, letter) => 26 * n + letter.charCodeAt(0) - 64, 0);
  return {
    top: Number(top ?? 1) - 1,
    left: column(left ?? "A") - 1,
    bottom: Number(bottom ?? Infinity),
    right: right ? column(right) : Infinity,
  };
}

/** @internal */
export function readSheet(
  source: Source,
  { sheet: wanted, range, ...options }: SheetOptions & CsvOptions,
  keepsText: boolean,
): Content {
  const sheet = openSheet(source, wanted);
  const file = `${source.file}, sheet ${quoted(sheet.name)}`;
  const bounds = usedPart(sheet, boundsOf(range ?? "A1:"), file);
  const text = sourceOver(file, Buffer.from(sheetText(sheet, bounds, file)));
  const letters = (column: number): string => sheetJs().utils.encode_col(bounds.left + column - 1);
  // Quoted text is the user's own, unless it is a whole line, with the quotes and commas that were added to it.
  const inSheetTerms = (message: string): string =>
    message
      .replaceAll(LINE_END, "\\n")
      .replace(
        /\bline (\d+)(?: \(("(?:[^"\\]|\\.)*")\))?|\bcolumn (\d+)|this line|"(?:[^"\\]|\\.)*"/g,
        (match, row, text, column) => {
          const content = (text as string | undefined)?.replace(/\\"|,+(?="$)/g, "").replace(/^""$/, "empty");
          if (row) return `row ${row}${content ? ` (${content})` : ""}`;
          return column ? `column ${letters(Number(column))}` : match === "this line" ? "this row" : match;
        },
      );
  try {
    const dialect = { delimiter: ",", decimal: ".", thousands: "", comment: "", encoding: "utf-8" } as const;
    const columns = options.columns?.map((name) => (typeof name === "string" ? name.replaceAll("\n", LINE_END) : name));
    const content = readContent(text, { ...options, ...dialect, columns }, keepsText);
    for (const warning of content.warnings) reporter().warn(`${file}: ${inSheetTerms(warning)}`);
    const restored = (cell: string): string => cell.replaceAll(LINE_END, "\n");
    return {
      ...content,
      warnings: [],
      names: content.names?.map(restored),
      texts: content.texts.map((texts) => texts.map(restored)),
    };
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const place = { ...error, file: source.file, ...(error.column && { column: bounds.left + error.column }) };
    const message = inSheetTerms(error.message.slice(file.length));
    const reworded = message.replace(
      /does not have its column's decimal mark.*/s,
      "is stored as text. Make it a number in the sheet.",
    );
    throw new ParseError(file + reworded, place);
  }
}

/** The bounds, without the empty columns at both sides and the empty rows below. */
function usedPart({ cells }: Sheet, bounds: Bounds, file: string): Bounds {
  let [left, right, bottom] = [Infinity, 0, 0];
  // Keys, since one stray cell may lie a million rows down.
  for (const i of Object.keys(cells).map(Number)) {
    if (i < bounds.top || i >= bounds.bottom) continue;
    for (const j of Object.keys(cells[i] ?? []).map(Number)) {
      const cell = cells[i]?.[j];
      if (j < bounds.left || j >= bounds.right || ((cell?.t === "z" || (cell?.v ?? "") === "") && !cell?.f)) continue;
      [left, right, bottom] = [Math.min(left, j), Math.max(right, j + 1), i + 1];
    }
  }
  if (bottom === 0) throw fileError(file, "is empty there.");
  if (bottom > MAX_SHEET_ROWS || (bottom - bounds.top) * (right - left) > MAX_TABLE_CELLS) {
    throw fileError(
      file,
      `has cells as far as row ${bottom}, column ${right}: past the limit of ${MAX_TABLE_CELLS}. Pass { range }.`,
    );
  }
  return { top: bounds.top, left, right, bottom };
}

function sheetText({ cells, from1904 }: Sheet, { top, left, right, bottom }: Bounds, file: string): string {
  const lines = Array<string>(top).fill("");
  const uncomputed: string[] = [];
  let length = 0;
  for (let i = top; i < bottom; i++) {
    const texts = Array.from({ length: right - left }, (_, k) => {
      const cell = cells[i]?.[left + k];
      if (cell?.f && (cell.t === "z" || cell.v === undefined))
        uncomputed.push(sheetJs().utils.encode_cell({ r: i, c: left + k }));
      const text = cell ? cellText(cell, from1904) : "";
      // Many cells may share one long text.
      if ((length += text.length) > MAX_TEXT_LENGTH)
        throw fileError(file, "holds more than the limit of 256 MiB of text.");
      return text;
    });
    lines.push(texts.join(","));
  }
  if (uncomputed.length > 0) {
    reporter().warn(
      `${file}: took ${listed(uncomputed)} for empty, since no result of their formulas was saved. Open and save it in a spreadsheet.`,
    );
  }
  return lines.join("\n");
}

function cellText({ t: type, v: value, z: format }: Xlsx.CellObject, from1904: boolean): string {
  if (value === undefined || value === "" || type === "z") return "";
  if (type === "e") return ERRORS[value as number] ?? "#N/A";
  if (typeof value === "number")
    return (isDateFormat(String(format ?? "")) && dateText(value, from1904)) || exactText(value);
  if (value instanceof Date) return value.toJSON() ?? "";
  return typeof value === "boolean" ? String(value) : `"${value.replaceAll('"', '""').replace(/\r\n?|\n/g, LINE_END)}"`;
}

/** A duration, such as [h]:mm, stays a number of days. */
function isDateFormat(format: string): boolean {
  return format !== "General" && !/\[[hms]+\]/i.test(format) && sheetJs().SSF.is_date(format);
}

function dateText(days: number, from1904: boolean): string | undefined {
  if (!(days >= 0 && days < 2_900_000)) return undefined;
  // Excel counts a 29 February 1900, which there was not.
  const origin = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 60 ? 31 : 30);
  const text = new Date(origin + Math.round(days * DAY)).toISOString().replace(/(?:\.000)?Z$/, "");
  return days < 1 ? text.slice(11) : text.replace(/T00:00:00$/, "");
}

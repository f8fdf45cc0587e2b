import { lineError, quoted } from "../io/lines";
import { advising } from "./advice";
import { isNumber } from "./cells";
import { longestRun } from "./longest-run";
import type { CsvOptions } from "./options";
import { Dialect, filledWidth, NO_DELIMITER, WHITESPACE } from "./records";
import { hasValues, rowsOf, type Sample, type SampleRow, startsAsComment, usualWidth } from "./sample";

/** In order of preference. */
const SYMBOLS = ["\t", ";", "|", ","];
/** The start of a wide table is enough to go by. */
const [CHARACTERS_TRIED, CELLS_TRIED] = [2 ** 15, 200];

/** A row of integers that could as well be one number with its thousands marked. */
export const GROUPED_BY_COMMAS = /^\s*[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?\s*$/;

/** How well one delimiter explains a sample. */
interface Trial {
  readonly delimiter: string;
  /** The rows from the first one with values on. */
  readonly body: readonly SampleRow[];
  readonly width: number;
  /** The row of names above the body, if it has the body's width. */
  readonly header: SampleRow | undefined;
  /** The share of a row's digits that lie in numbers, averaged over the rows; a row of another width counts as 0. */
  readonly explained: number;
  readonly score: number;
}

/** The delimiter that makes most sense of a sample. Throws where one column and several are equally likely. */
export function guessDelimiter(whole: Sample, options: CsvOptions): string {
  const closed = (start: string): string => (start.split('"').length % 2 === 0 ? `${start}"` : start);
  const all = whole.lines.map((text) =>
    text.length > CHARACTERS_TRIED ? closed(text.slice(0, CHARACTERS_TRIED)) : text,
  );
  const uncommented = all.map((text) => (startsAsComment(text, options) ? "" : text));
  const lines = uncommented.some((text) => /\d/.test(text)) ? uncommented : all;
  const count = (symbol: string): number => lines.filter((text) => text.includes(symbol)).length;
  const tried = (delimiter: string): Trial | undefined =>
    attempt(rowsOf({ ...whole, lines }, new Dialect(delimiter, options), CELLS_TRIED), delimiter);

  let best: Trial | undefined;
  for (const trial of [...SYMBOLS.filter(count), ...(count(" ") + count("\t") > 0 ? [WHITESPACE] : [])].map(tried)) {
    if (trial && trial.score > (best?.score ?? -1) + 1e-9) best = trial;
  }
  const single = tried(NO_DELIMITER);
  if (best) return single && isOneColumn(single, best, whole.file, options) ? NO_DELIMITER : best.delimiter;
  // Only a header can still show that there should be several columns, as "x,y" does and "Mass, dry" does not.
  const joinsWords = (symbol: string): boolean =>
    lines.some((text) => !/\d/.test(text) && text.replaceAll(`${symbol} `, "").includes(symbol));
  return SYMBOLS.filter(single ? joinsWords : count).sort((a, b) => count(b) - count(a))[0] ?? NO_DELIMITER;
}

function attempt(all: readonly SampleRow[], delimiter: string): Trial | undefined {
  const { run, from } = longestRun(all);
  const rows = all[run]?.cells.length > 1 ? all.slice(from) : all;
  const width = usualWidth(rows, delimiter === NO_DELIMITER ? 1 : 2);
  if (width === undefined) return undefined;
  const isRow = (row: SampleRow): boolean => hasValues(row) && row.cells.length === width;
  const isHeaded = (row: SampleRow, i: number): boolean =>
    i > 0 && isRow(row) && isHeaderOf(rows[i - 1], row, delimiter);
  // A title may have the right number of cells by chance, so a row below a header is preferred.
  const headed = width > 1 ? rows.findIndex(isHeaded) : -1;
  const start = headed > 0 ? headed : rows.findIndex(isRow);
  const header = isHeaded(rows[start], start) ? rows[start - 1] : undefined;

  const judged = all.filter((row) => row !== header && (/\d/.test(row.text) || hasValues(row)));
  const fitting = judged.filter(
    (row) => row.line >= rows[start].line && filledWidth(row) <= width && row.cells.length >= filledWidth(rows[start]),
  );
  const explained = fitting.reduce((total, row) => total + shareOf(row, delimiter, !!header), 0) / judged.length;
  const regular = fitting.length / judged.length;
  const score = explained + regular / 2 + (header ? Math.min(1, 2 * regular) : 0);
  return { delimiter, body: rows.slice(start), width, header, explained, score };
}

/** How far the numbers in a row speak for the delimiter that cut it: the share of its digits that lie in them. */
function shareOf({ cells, kinds, text }: SampleRow, delimiter: string, hasHeader: boolean): number {
  const digitsIn = (texts: readonly string[]): number => texts.join("").replace(/\D+/g, "").length;
  const share = 1 - digitsIn(cells.filter((_, j) => kinds[j] === "word")) / (digitsIn(cells) || 1);
  // Text has spaces in it anyway, so numbers between words prove little.
  if (delimiter === WHITESPACE && !hasHeader && kinds.includes("word")) return 0.02 * share;
  // "526,5 395,5" is two decimal numbers sooner than 526, 5 395 and 5.
  return delimiter === "," && /,\d{1,3} \d{3}/.test(text) ? 0.9 * share : share;
}

function isHeaderOf(names: SampleRow, row: SampleRow, delimiter: string): boolean {
  const [width, filled] = [row.cells.length, filledWidth(names)];
  if (filled < Math.min(width, 2) || filled > width || names.cells.length < filledWidth(row)) return false;
  // A row of data that is split wrongly has no numbers either, but pieces such as "5;2".
  const isPiece = (cell: string): boolean => /^\P{L}*\d\P{L}*$|\d[;|\t]|[;|\t]-?\d/u.test(cell);
  if (hasValues(names) || (width > 1 && !names.text.startsWith('"') && names.cells.some(isPiece))) return false;
  // Any title splits at its spaces, so that counts only where no other delimiter is in sight.
  const hasOther = row.cells.some((cell, j) => row.kinds[j] === "word" && /,$|[;|]/.test(cell));
  return delimiter !== WHITESPACE || !(hasOther || /[,;|]/.test(names.text));
}

/** Commas and spaces also occur inside numbers, so lines that split at them may be one number each. */
function isOneColumn(single: Trial, split: Trial, file: string, options: CsvOptions): boolean {
  const { delimiter } = split;
  const isTitle = (row: SampleRow): boolean => row.line < single.body[0].line && row.kinds[0] === "word";
  const cut = split.body.filter((row) => row.cells.length > 1 && hasValues(row) && !isTitle(row));
  if (cut.length === 0) return single.explained >= split.explained;
  const whole = new Set(single.body.filter((row) => isNumber(row.kinds[0])).map((row) => row.line));
  if (!cut.every((row) => whole.has(row.line)) || single.explained < split.explained) return false;
  if (options.decimal === delimiter || options.thousands === delimiter) return true;
  if (split.header && (delimiter === "," || split.header.cells.length === split.width)) return false;
  if (delimiter === "," && /,\S/.test(single.header?.text.replace(/"[^"]*"/g, "name") ?? "")) return false;

  // A line that stands apart from the rows is a title, not a name.
  const named = single.header?.line === single.body[0].line - 1 && options.header !== false;
  if (cut.length < whole.size || cut.some((row) => row.cells.length !== split.width)) return named;
  if (!named && !(delimiter === "," && split.width <= 3 && looksLikeOneNumber(cut))) return false;

  const { line, text } = cut[0];
  throw advising(
    lineError({ file, line, text }, `${quoted(text)} is ambiguous: it may be one number or ${split.width}.`),
    delimiter === "," && [{ decimal: "," }, "for one with decimals"],
    [{ thousands: delimiter as "," }, "for one with thousands"],
    [{ delimiter }, `for ${split.width}`],
  );
}

/** With no header to go by, "1,2" and "100,200" are two numbers, but "1,234" and "1,05" may well be one. */
function looksLikeOneNumber(rows: readonly SampleRow[]): boolean {
  if (rows.some(({ cells }) => cells.slice(1).some((cell) => /^0\d/.test(cell)))) return true;
  return rows.every(({ text }) => GROUPED_BY_COMMAS.test(text)) && rows.some(({ cells }) => !/\d{3}/.test(cells[0]));
}

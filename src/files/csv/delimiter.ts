import { ParseError } from "../../core/errors";
import { lineError, quoted } from "../io/lines";
import { type CellReader, isNumber } from "./cells";
import type { CsvOptions } from "./options";
import { filledWidth, NO_DELIMITER, Tokenizer, WHITESPACE } from "./records";
import { hasValues, rowsOf, type Sample, type SampleRow, startsAsComment, usualWidth } from "./sample";

/** In order of preference. */
const SYMBOLS = ["\t", ";", "|", ","];
const ROWS_TRIED = 200;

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
  /** The share of the rows that have the usual width. */
  readonly regular: number;
}

/** The delimiter that makes most sense of a sample. Throws where one column and several are equally likely. */
export function guessDelimiter(whole: Sample, cells: CellReader, options: CsvOptions): string {
  const uncommented = whole.lines.map((text) => (startsAsComment(text, options) ? "" : text));
  const sample = uncommented.some((text) => /\d/.test(text)) ? { ...whole, lines: uncommented } : whole;
  const occurs = (symbol: string): boolean => sample.lines.some((text) => text.includes(symbol));
  const candidates = [...SYMBOLS.filter(occurs), ...(occurs(" ") || occurs("\t") ? [WHITESPACE] : [])];

  let best: Trial | undefined;
  for (const delimiter of candidates) {
    const trial = attempt(sample, delimiter, cells);
    if (trial && (!best || score(trial) > score(best) + 1e-9)) best = trial;
  }
  const single = attempt(sample, NO_DELIMITER, cells);
  if (!best) {
    // Only a header can still show that there should be several columns, as "x,y" does and "Mass, dry" does not.
    const joinsWords = (symbol: string): boolean =>
      sample.lines.some((text) => /\d/.test(text) === !single && text.replaceAll(`${symbol} `, "").includes(symbol));
    return SYMBOLS.find(single ? joinsWords : occurs) ?? NO_DELIMITER;
  }
  return single && isOneColumn(single, best, sample.file, options) ? NO_DELIMITER : best.delimiter;
}

function score({ explained, regular, header }: Trial): number {
  return explained + regular / 2 + (header ? 1 : 0);
}

function attempt(sample: Sample, delimiter: string, cells: CellReader): Trial | undefined {
  let rows: SampleRow[];
  try {
    rows = rowsOf(sample, new Tokenizer(delimiter), cells, ROWS_TRIED);
  } catch (error) {
    if (error instanceof ParseError) return undefined;
    throw error;
  }
  const width = usualWidth(rows, delimiter === NO_DELIMITER ? 1 : 2);
  if (width === undefined) return undefined;

  const isRow = (row: SampleRow): boolean => hasValues(row) && row.cells.length === width;
  const isHeaded = (row: SampleRow, i: number): boolean =>
    i > 0 && isRow(row) && isHeaderOf(rows[i - 1], row, delimiter);
  // A title may have the right number of cells by chance, so a row below a header is preferred.
  const headed = width > 1 ? rows.findIndex(isHeaded) : -1;
  const start = headed > 0 ? headed : rows.findIndex(isRow);
  const header = isHeaded(rows[start], start) ? rows[start - 1] : undefined;

  const judged = rows.filter((row) => row !== header && (/\d/.test(row.text) || hasValues(row)));
  const fitting = judged.filter(
    (row) => row.line >= rows[start].line && filledWidth(row) <= width && row.cells.length >= filledWidth(rows[start]),
  );
  const shares = fitting.map((row) => {
    const inNumbers = countDigits(row.cells.filter((_, j) => row.kinds[j] !== "word").join(""));
    return (
      weightOf(row, delimiter, header !== undefined) * (/\d/.test(row.text) ? inNumbers / countDigits(row.text) : 1)
    );
  });
  const explained = shares.reduce((total, share) => total + share, 0) / judged.length;
  return { delimiter, body: rows.slice(start), width, header, explained, regular: fitting.length / judged.length };
}

/** How far the numbers in a row speak for the delimiter that cut it. */
function weightOf(row: SampleRow, delimiter: string, hasHeader: boolean): number {
  // Text has spaces in it anyway, so numbers between words prove little.
  if (delimiter === WHITESPACE && !hasHeader && row.kinds.includes("word")) return 0.02;
  // "526,5 395,5" is two decimal numbers sooner than 526, 5 395 and 5.
  return delimiter === "," && /,\d{1,3} \d{3}/.test(row.text) ? 0.9 : 1;
}

function isHeaderOf(names: SampleRow, row: SampleRow, delimiter: string): boolean {
  const width = row.cells.length;
  const fits =
    filledWidth(names) >= Math.min(width, 2) && filledWidth(names) <= width && names.cells.length >= filledWidth(row);
  // A row of data that is split wrongly has no numbers either, but pieces such as "5;2".
  const isPiece = (cell: string): boolean => /^\P{L}*\d\P{L}*$|\d[;|\t]|[;|\t]-?\d/u.test(cell);
  if (!fits || hasValues(names) || (width > 1 && !names.text.startsWith('"') && names.cells.some(isPiece)))
    return false;
  // Any title splits at its spaces, so that counts only where no other delimiter is in sight.
  return (
    delimiter !== WHITESPACE ||
    !(/[,;|]/.test(names.text) || row.cells.some((cell, j) => row.kinds[j] === "word" && /,$|[;|]/.test(cell)))
  );
}

function countDigits(text: string): number {
  return text.replace(/\D+/g, "").length;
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

  const [first] = single.body;
  const ragged = cut.length < whole.size || cut.some((row) => row.cells.length !== split.width);
  // A line that stands apart from the rows is a title, not a name.
  const named = single.header?.line === first.line - 1 && options.header !== false;
  if (ragged) return named;
  if (!named && !(delimiter === "," && split.width <= 3 && looksLikeOneNumber(cut))) return false;

  const { line, text } = cut[0];
  const marks = delimiter === "," ? ["decimal", "thousands"] : ["thousands"];
  const asOne = marks
    .filter((mark) => mark === "decimal" || delimiter !== "," || GROUPED_BY_COMMAS.test(text))
    .map((mark) => `{ ${mark}: "${delimiter}" }`);
  throw lineError(
    { file, line, text },
    `${quoted(text)} is ambiguous: it may be one number or ${split.width}. ` +
      `Pass ${asOne.join(" or ")} for one column, or { delimiter: "${delimiter}" } for ${split.width}.`,
  );
}

/** With no header to go by, "1,2" and "100,200" are two numbers, but "1,234" and "1,05" may well be one. */
function looksLikeOneNumber(rows: readonly SampleRow[]): boolean {
  if (rows.some(({ cells }) => cells.slice(1).some((cell) => /^0\d/.test(cell)))) return true;
  return rows.every(({ text }) => GROUPED_BY_COMMAS.test(text)) && rows.some(({ cells }) => !/\d{3}/.test(cells[0]));
}

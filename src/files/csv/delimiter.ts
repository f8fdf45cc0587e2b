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

function score(trial: Trial): number {
  return trial.explained + (trial.header ? 1 : 0);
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
  // A title may have the right number of cells by chance, so a row below a full line of words is preferred.
  const belowWords = rows.findIndex(
    (row, i) => i > 0 && isRow(row) && !hasValues(rows[i - 1]) && filledWidth(rows[i - 1]) === width,
  );
  const start = width > 1 && belowWords > 0 ? belowWords : rows.findIndex(isRow);
  const above = rows[start - 1] as SampleRow | undefined;
  const names = above && !hasValues(above) && filledWidth(above) >= Math.min(width, 2) ? above : undefined;
  const fits = names && filledWidth(names) <= width && names.cells.length >= filledWidth(rows[start]);
  // Words are separated by spaces anyway, so spaces prove little beside another delimiter.
  const header = fits && !(delimiter === WHITESPACE && /[,;|]/.test(names.text)) ? names : undefined;

  const shares = rows
    .filter((row) => /\d/.test(row.text) || hasValues(row))
    .map((row) => {
      if (filledWidth(row) > width || row.cells.length < Math.min(width, filledWidth(rows[start]))) return 0;
      const doubt = delimiter === WHITESPACE && !header && row.kinds.includes("word") ? 0.02 : 1;
      const inNumbers = countDigits(row.cells.filter((_, j) => row.kinds[j] !== "word").join(""));
      return doubt * (/\d/.test(row.text) ? inNumbers / countDigits(row.text) : 1);
    });
  const explained = shares.reduce((total, share) => total + share, 0) / shares.length;
  return { delimiter, body: rows.slice(start), width, header, explained };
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
  const named = single.header !== undefined && options.header !== false;
  if (named && ragged) return true;
  const titled = named && single.header.line < first.line - 1;
  if (ragged || !((named && !titled) || (delimiter === "," && looksLikeOneNumber(cut)))) return false;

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

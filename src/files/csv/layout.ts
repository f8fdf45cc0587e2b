import { type CellReader, isNumber } from "./cells";
import { unescapeName } from "./names";
import { looksLikeLabels } from "./numeric-header";
import type { CsvOptions } from "./options";
import { filledWidth, NO_DELIMITER, type Tokenizer, WHITESPACE } from "./records";
import {
  classify,
  hasValues,
  isLabelOfMissing,
  type SampleRow,
  startsAsComment,
  startsAsErrorValue,
  startsWithCommentSign,
  usualWidth,
} from "./sample";
import { withoutSettings } from "./settings";

/** Where the table lies in a file. */
export interface Layout {
  readonly header: SampleRow | undefined;
  /** One for each cell of a row, as far as the header goes. */
  readonly names: readonly string[] | undefined;
  /** The line after which the rows start. */
  readonly lastLineAbove: number;
  /** Titles, comments and units above the rows. */
  readonly skipped: readonly SampleRow[];
  /** The sample's rows of data. */
  readonly body: readonly SampleRow[];
  /** Whether a row may start with the comment sign, as one with "#ff0000" in a text column does. */
  readonly signStartsText: boolean;
  /** Whether numbers were taken for names without being told to. */
  readonly namesAreNumbers: boolean;
}

/** How MATLAB, C and others start a comment. Above the table, such a line is passed over like a title. */
const FOREIGN_COMMENT = /^\s*(?:%|\/\/|[;*!])/;
const UNIT_SYMBOL =
  /^(?:[([].*[)\]]|[°%\p{Sc}].?|-|[nµumckMG]?(?:m|s|g|A|V|W|N|J|K|Hz|Pa|l|L|mol|bar)[²³23]?(?:\/\S+)?|h|min|deg ?\w?)$/u;
const UNIT_WORD =
  /^(?:(?:sec|second|minute|hour|volt|amp|ampere|watt|ohm|met(?:er|re)|degree|lb)s?|percent|rad|psi|rpm|pp[mb]|dBm?|ft|mph|hPa|kWh)$/i;

/** Tells titles, comments, the header and the data apart. */
export function findLayout(all: SampleRow[], tokenizer: Tokenizer, cells: CellReader, options: CsvOptions): Layout {
  const { rows: uncommented, signStartsText } = withoutComments(all, options);
  const rows = withoutSettings(uncommented);
  const width = usualWidth(rows);
  const numeric = numericColumns(rows, width);
  const isClean = (row: SampleRow): boolean =>
    hasValues(row) &&
    row.cells.length >= numeric.length &&
    !row.kinds.some((kind, j) => kind === "word" && numeric[j] !== false && j < (width ?? 0));
  const firstClean = rows.findIndex(isClean);
  const above = width === undefined ? rows.slice(0, 1) : rows.slice(0, firstClean < 0 ? 1 : firstClean);

  let header = options.header === false ? undefined : pickHeader(above, rows[above.length], numeric, tokenizer);
  const rest = rows.filter((row) => row.line > (header?.line ?? 0));
  const start = header
    ? 0
    : rest.findIndex((row, i) => i >= above.length || !isTitle(row, rest[i + 1], numeric, tokenizer));
  let body = start < 0 ? [] : rest.slice(start);

  let namesAreNumbers = false;
  if (!header && body.length > 0 && options.header !== false) {
    const marked = options.header === true || isQuotedAlone(body[0], body[1]);
    namesAreNumbers = !marked && looksLikeLabels(body);
    if (marked || namesAreNumbers) [header, ...body] = body;
    else header = commentedHeader(all, body[0], tokenizer, cells, options);
  }
  if (header && body.length > 1 && (isUnits(body[0]) || isIndexName(body[0], header, above))) body = body.slice(1);

  const firstLine = body[0]?.line ?? Infinity;
  const preamble = all.filter((row) => row.line < firstLine);
  const last = preamble.at(-1);
  return {
    header,
    names: header && namesOf(header, body, tokenizer),
    lastLineAbove: last ? last.line + last.text.split("\n").length - 1 : 0,
    skipped: preamble.filter((row) => row.line !== header?.line),
    body,
    signStartsText,
    namesAreNumbers,
  };
}

/** Whether a line that starts with the comment sign could be a row whose first cell is text. */
export function couldBeRow(record: Pick<SampleRow, "text" | "cells">, width: number | undefined): boolean {
  return record.cells.length === width && width > 1 && /^\s*#[^\s#]/.test(record.text);
}

function withoutComments(all: SampleRow[], options: CsvOptions): { rows: SampleRow[]; signStartsText: boolean } {
  const rows = all.filter((row) => !startsAsComment(row.text, options));
  const data = rows.filter(hasValues);
  const signStartsText = options.comment === undefined && data.every((row) => !isNumber(row.kinds[0]));
  if (!signStartsText) return { rows, signStartsText };
  const width = usualWidth(data.length > 0 ? rows : all);
  return { rows: all.filter((row) => !startsAsComment(row.text, options) || couldBeRow(row, width)), signStartsText };
}

/** For each column up to the last one in use: whether it holds mostly numbers, or `undefined` if it is empty. */
function numericColumns(rows: readonly SampleRow[], width: number | undefined): (boolean | undefined)[] {
  const balance: (number | undefined)[] = [];
  for (const row of rows.filter((row) => hasValues(row) && row.cells.length === width)) {
    row.kinds.forEach((kind, j) => {
      if (kind !== "empty") balance[j] = (balance[j] ?? 0) + (kind === "word" ? -1 : kind === "missing" ? 0 : 1);
    });
  }
  return Array.from(balance, (surplus) => (surplus === undefined ? undefined : surplus >= 0));
}

/** The row of names among those above the first clean row of data. */
function pickHeader(
  above: readonly SampleRow[],
  next: SampleRow | undefined,
  numeric: readonly (boolean | undefined)[],
  tokenizer: Tokenizer,
): SampleRow | undefined {
  const used = numeric.filter((column) => column !== undefined).length;
  const spaced = tokenizer.delimiter === WHITESPACE;
  const isNames = (row: SampleRow, i: number): boolean => {
    const words = row.kinds.filter((kind) => kind === "word" || kind === "missing").length;
    if (numeric.length === 0) return true;
    if (i === above.length - 1 && row.cells.length === next?.cells.length && isQuotedAlone(row, next)) return true;
    if (isErrorValues(row) || (spaced && FOREIGN_COMMENT.test(row.text))) return false;
    if (isLabelOfMissing(row) && above.slice(0, i).some(hasValues)) return false;
    if (spaced && splitAtGaps(row).length === numeric.length && words > 0 && !hasValues(row)) return true;
    if (row.kinds.some(isNumber) || !row.kinds.some((kind, j) => kind === "word" && numeric[j] !== false)) return false;
    if (words < Math.min(2, row.kinds[0] === "empty" ? used - 1 : used)) return false;
    if (filledWidth(row) <= numeric.length && row.cells.length >= numeric.length) return true;
    // Names that do not fit the rows are an error, unless they may be a sentence or stand apart like a title.
    if (spaced) return row.cells.length === numeric.length - 1 && hasRowNames(next);
    return (above[i + 1] ?? next)?.line === row.line + 1 || row.cells.length === next?.cells.length;
  };
  const index = above.findLastIndex(isNames);
  if (index < 1) return above[index];

  // Of two full rows of words, the upper is a title if it reads like prose. Otherwise the lower is units, or bad data.
  const [upper, lower] = [above[index - 1], above[index]];
  if (!isNames(upper, index - 1) || filledWidth(upper) < filledWidth(lower) || upper.line + 1 < lower.line)
    return lower;
  if (upper.cells.length !== lower.cells.length) return lower;
  // Words such as "hour" and "volts" are as likely to be names, so only symbols count here.
  if (isUnits(lower, [UNIT_SYMBOL]) && lower.cells.some((cell) => /[^a-z]|../i.test(cell))) return upper;
  const isProse = (row: SampleRow): boolean =>
    row.text.includes(`${tokenizer.delimiter} `) || FOREIGN_COMMENT.test(row.text);
  const hasNumber = (row: SampleRow): boolean => /^#|(?:^|\s)\W?\d/.test(row.text);
  if (used < 2) return hasNumber(lower) && !/\s/.test(upper.text.trim()) ? upper : lower;
  return spaced || (isProse(upper) && !isProse(lower)) || upper.cells.includes("") ? lower : upper;
}

function isTitle(
  row: SampleRow,
  next: SampleRow | undefined,
  numeric: readonly unknown[],
  tokenizer: Tokenizer,
): boolean {
  if (row.kinds[0] !== "word") return false;
  // Where rows start with a label, one that is short of numbers must not pass for a title.
  const isUnlikeRows = numeric[0] === true || !(row.kinds.some(isNumber) || /^\d/.test(row.cells[0]));
  if (tokenizer.delimiter !== WHITESPACE) return isUnlikeRows && filledWidth(row) < numeric.length;
  const standsApart = next !== undefined && next.line > row.line + 1;
  return FOREIGN_COMMENT.test(row.text) || (isUnlikeRows && (standsApart || row.cells.length !== numeric.length));
}

function isErrorValues({ text, cells, kinds }: SampleRow): boolean {
  return startsAsErrorValue(text) && cells.every((cell, j) => kinds[j] !== "word" || startsAsErrorValue(cell));
}

function isUnits(row: SampleRow, spellings: readonly RegExp[] = [UNIT_SYMBOL, UNIT_WORD]): boolean {
  const named = row.cells.filter((cell) => cell !== "");
  const isUnit = (cell: string): boolean => spellings.some((spelling) => spelling.test(cell));
  return !hasValues(row) && 2 * named.filter(isUnit).length > named.length;
}

/** Below a header of several rows, pandas gives the name of the index a row of its own. */
function isIndexName(row: SampleRow, header: SampleRow, above: readonly SampleRow[]): boolean {
  const upper = above.find(({ line }) => line === header.line - 1);
  return (
    upper?.cells.lastIndexOf("") === 0 && header.cells[0] === "" && filledWidth(row) === 1 && row.kinds[0] === "word"
  );
}

/** Quotes around every cell of the first row, and none in the second, mark even numbers as names. */
function isQuotedAlone(first: SampleRow, second: SampleRow | undefined): boolean {
  if (!second || second.text.includes('"') || first.text.split('"').length <= 2 * first.cells.length) return false;
  // Numbers such as "1,234" need their quotes for the comma.
  return !first.kinds.every((kind, j) => isNumber(kind) && first.cells[j].includes(","));
}

/** NumPy and gnuplot users write the names in a comment, right above the data. */
function commentedHeader(
  all: readonly SampleRow[],
  first: SampleRow,
  tokenizer: Tokenizer,
  cells: CellReader,
  options: CsvOptions,
): SampleRow | undefined {
  const comment = all.find((row) => row.line === first.line - 1 && startsWithCommentSign(row.text, options));
  if (!comment || !/\p{L}/u.test(comment.text)) return undefined;
  const bare = comment.text.trimStart().slice((options.comment ?? "#").length);
  const fitting = [bare.trim(), comment.text]
    .map((text) => classify({ ...comment, text, cells: tokenizer.untrimmed(text).map((cell) => cell.trim()) }, cells))
    .find((row) => row.cells.length === first.cells.length && row.kinds.every((kind) => kind === "word"));
  if (!fitting || (fitting.text === comment.text && fitting.cells[0] !== "#")) return undefined;
  return tokenizer.delimiter === NO_DELIMITER && fitting.text.includes(" ") ? undefined : fitting;
}

/** In aligned columns, a name may hold single spaces. */
function splitAtGaps(row: SampleRow): string[] {
  return row.text.trim().split(/\s{2,}|\t/);
}

/** R's write.table puts a name before each row, and none above those. */
function hasRowNames(row: SampleRow | undefined): boolean {
  return row !== undefined && (row.kinds[0] === "word" || startsWithQuote(row));
}

function startsWithQuote(row: SampleRow): boolean {
  return row.text.startsWith('"');
}

function namesOf(header: SampleRow, body: readonly SampleRow[], tokenizer: Tokenizer): string[] {
  const width = usualWidth(body);
  const { delimiter } = tokenizer;
  let names = isQuotedAlone(header, body[0]) ? tokenizer.untrimmed(header.text) : header.cells;
  if (delimiter === WHITESPACE && names.length !== width && splitAtGaps(header).length === width) {
    names = splitAtGaps(header);
  } else if (names.length + 1 === width && body.some((row) => filledWidth(row) === width)) {
    const areNamed = /^[ \t]$/.test(delimiter) ? hasRowNames(body[0]) : [header, ...body].every(startsWithQuote);
    const areNumbered = delimiter === "\t" && body.every((row, i) => row.cells[0] === String(i + 1));
    if (areNamed || areNumbered) names = ["", ...names];
  }
  return names.map(unescapeName);
}

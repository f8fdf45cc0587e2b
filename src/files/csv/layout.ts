import { isNumber } from "./cells";
import { commentedHeader, FOREIGN_COMMENT, isQuotedAlone, isUnits, namesOf, pickHeader } from "./header";
import { longestRun } from "./longest-run";
import { type Dialect, filledWidth, WHITESPACE } from "./records";
import { hasValues, type SampleRow, startsAsComment, usualWidth } from "./sample";
import { looksLikeLabels } from "./two-ways";

/** Where the table lies in a file. */
export interface Layout {
  readonly header: SampleRow | undefined;
  /** One for each cell of a row, as far as the header goes. */
  readonly names: readonly string[] | undefined;
  /** The lines above the rows: the header, titles, comments and units. */
  readonly preamble: readonly SampleRow[];
  /** The sample's rows of data. */
  readonly body: readonly SampleRow[];
  /** Whether a row may start with the comment sign, as one with "#ff0000" in a text column does. */
  readonly hasLabels: boolean;
  /** Whether numbers were taken for names without being told to. */
  readonly namesAreNumbers: boolean;
}

/** For each column up to the last one in use: whether it holds mostly numbers, or `undefined` if it is empty. */
export type Numeric = readonly (boolean | undefined)[];

/** The longest run of lines that agree shows what a row is like. The table starts at the first line that is like it. */
export function findLayout(all: SampleRow[], dialect: Dialect): Layout {
  const { options, delimiter } = dialect;
  const uncommented = all.filter((row) => !startsAsComment(row.text, options));
  const data = uncommented.filter(hasValues);
  const hasLabels = options.comment === undefined && data.every((row) => !isNumber(row.kinds[0]));
  const fullWidth = usualWidth(data.length > 0 ? uncommented : all);
  const rows = all.filter((row) => !startsAsComment(row.text, options) || (hasLabels && couldBeRow(row, fullWidth)));

  const { top, from } = longestRun(rows);
  const width = usualWidth(rows.slice(Math.max(top - 1, 0))) ?? 0;
  const numeric = numericColumns(rows.slice(from), width);
  const isRow = (row: SampleRow): boolean =>
    hasValues(row) &&
    row.cells.length >= numeric.length &&
    row.kinds.every((kind, j) => kind !== "word" || numeric[j] === false || j >= width);
  let first = rows.findIndex((row, i) => i >= from && isRow(row) && (i >= top || filledWidth(row) <= width));
  // With no row to go by, the header is the first line that is as wide as those in the middle.
  const fills = (row: SampleRow): boolean => filledWidth(row) >= rows[(rows.length - 1) >> 1].cells.length;
  if (first < 0) first = 1 + (width > 0 ? 0 : Math.max(0, rows.findIndex(fills)));
  const above = rows.slice(from, first);

  let header = options.header === false ? undefined : pickHeader(above, rows[first], numeric, delimiter);
  const isTitle = (row: SampleRow, i: number): boolean => {
    if (
      i < from ||
      (i < top &&
        hasValues(row) &&
        row.kinds.includes("word") &&
        !(isNumber(row.kinds[0]) && row.cells.length === width))
    )
      return true;
    // Where rows start with a label, one that is short of numbers must not pass for a title.
    const isUnlike = row.kinds[0] === "word" && (numeric[0] === true || !(hasValues(row) || /^\d/.test(row.cells[0])));
    if (delimiter !== WHITESPACE) return isUnlike && filledWidth(row) < numeric.length;
    return (
      FOREIGN_COMMENT.test(row.text) ||
      (isUnlike && (rows[i + 1]?.line > row.line + 1 || row.cells.length !== numeric.length))
    );
  };
  const start = header ? rows.indexOf(header) + 1 : rows.findIndex((row, i) => i >= first || !isTitle(row, i));
  let body = start < 0 ? [] : rows.slice(start);

  let namesAreNumbers = false;
  if (!header && body.length > 0 && options.header !== false) {
    const marked = options.header === true || isQuotedAlone(body[0], body[1]);
    namesAreNumbers = !marked && looksLikeLabels(body);
    if (marked || namesAreNumbers) [header, ...body] = body;
    else header = commentedHeader(all, body[0], dialect);
  }

  // More of the header may follow: units, further names, and below several rows of names that of pandas' index.
  const words = (row: SampleRow): string[] =>
    hasValues(row) ? [] : row.cells.filter((cell, j) => numeric[j] && row.kinds[j] === "word" && /\p{L}/u.test(cell));
  const more =
    header && width > 0
      ? body.slice(
          0,
          body.findIndex((row, i) => i === body.length - 1 || !(isUnits(row) || words(row).length > 1)),
        )
      : [];
  const hasLevels =
    more.some((row) => !isUnits(row)) || (header?.cells[0] === "" && rows[start - 2]?.cells.lastIndexOf("") === 0);
  const next = body.length > more.length + 1 ? body[more.length] : undefined;
  const indexName = hasLevels && next?.kinds[0] === "word" && filledWidth(next) === 1 ? next.cells[0] : undefined;
  // One word all along a row may stand for missing values.
  body = body.slice(
    1 + (indexName ? more.length : more.findLastIndex((row) => isUnits(row) || new Set(words(row)).size > 1)),
  );

  const names = header && namesOf(header, body, dialect);
  if (names && indexName) names[0] = indexName;
  const preamble = all.filter((row) => row.line < (body[0]?.line ?? Infinity));
  return { header, names, preamble, body, hasLabels, namesAreNumbers };
}

/** Whether a line that starts with the comment sign could be a row whose first cell is text. */
export function couldBeRow(record: Pick<SampleRow, "text" | "cells">, width: number | undefined): boolean {
  return record.cells.length === width && width > 1 && /^\s*#[^\s#]/.test(record.text);
}

function numericColumns(rows: readonly SampleRow[], width: number): Numeric {
  const alike = rows.filter((row) => hasValues(row) && row.cells.length === width);
  return Array.from({ length: Math.max(0, ...alike.map(filledWidth)) }, (_, j) => {
    const balance = alike.reduce((sum, { kinds }) => sum + (kinds[j] === "word" ? -1 : +isNumber(kinds[j])), 0);
    return alike.some(({ kinds }) => kinds[j] !== "empty") ? balance >= 0 : undefined;
  });
}

/** Instruments write settings such as "Station,12" above a table, and those look like rows with a label. */
import { filledWidth } from "./records";
import { hasValues, isLabelOfMissing, type SampleRow, usualWidth } from "./sample";

/** The rows below the settings, where a header shows that the table starts afresh. Otherwise all of them. */
export function withoutSettings(rows: SampleRow[]): SampleRow[] {
  const width = usualWidth(rows) ?? 0;
  return width < 2 ? rows : rows.slice(endAtBlankLine(rows, width) || endAtLastLabel(rows, width));
}

function isNames(row: SampleRow, width: number): boolean {
  return !hasValues(row) && filledWidth(row) === width;
}

/** A blank line and the first header follow the settings. */
function endAtBlankLine(rows: readonly SampleRow[], width: number): number {
  const header = rows.findIndex((row) => row.kinds[0] !== "word" || isNames(row, width));
  if (header < 1 || header === rows.length - 1 || hasValues(rows[header])) return 0;
  return rows[header - 1].line + 1 < rows[header].line && hasValues(rows[header + 1]) ? header : 0;
}

/** A header follows the settings, and then only rows that start with a number or a date. */
function endAtLastLabel(rows: readonly SampleRow[], width: number): number {
  const hasLabel = (row: SampleRow): boolean => row.kinds[0] === "word" && !/^\d{1,4}[-/.:]\w/.test(row.cells[0]);
  const data = rows.findIndex((row) => !hasLabel(row));
  if (data < 0 || !/\d/.test(rows[data].cells[0])) return 0;
  if (rows.slice(data).some((row) => hasLabel(row) && hasValues(row))) return 0;
  // A table with a header of its own, and labels on most rows, is no block of settings.
  if (isNames(rows[0], width) && 2 * data > rows.length) return 0;
  const end = rows.slice(0, data).findLastIndex(hasValues) + 1;
  return rows.slice(end, data).some((row) => isNames(row, width) && !isLabelOfMissing(row)) ? end : 0;
}

/** If a few odd rows with labels come before many that are all alike: the line at which the table may really start. */
export function likelyStart(rows: readonly SampleRow[]): number | undefined {
  const shapeOf = ({ kinds }: SampleRow): string => kinds.map((kind) => (kind === "word" ? "w" : "-")).join("");
  const usual = rows.length > 0 ? shapeOf(rows[rows.length - 1]) : "";
  const odd = rows.findLastIndex((row) => shapeOf(row) !== usual);
  if (odd < 0 || 2 * odd + 2 >= rows.length || rows.slice(0, odd + 1).some(({ cells }) => /^-?\d/.test(cells[0]))) {
    return undefined;
  }
  return rows[isNames(rows[odd], usual.length) ? odd : odd + 1].line;
}

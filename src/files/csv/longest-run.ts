import { isNumber } from "./cells";
import { filledWidth } from "./records";
import { hasValues, type SampleRow } from "./sample";

/** Two lines agree if they have values in as many cells, and neither has a word where the other has a number. */
export function agree(a: SampleRow, b: SampleRow): boolean {
  const fits = (one: SampleRow, other: SampleRow): boolean =>
    hasValues(one) &&
    filledWidth(one) <= other.cells.length &&
    !one.kinds.some((kind, j) => kind === "word" && isNumber(other.kinds[j] ?? "empty"));
  return fits(a, b) && fits(b, a);
}

const hasLabel = (row: SampleRow): boolean => row.kinds[0] === "word" && !/^\d{1,4}[-/.:]\w/.test(row.cells[0]);

/**
 * The table is the longest run of lines that agree. It starts at `run`, and the lines with values that
 * adjoin it at `top`. What lies before `from` is a report: words set it off, and none of its lines is like a row.
 */
export function longestRun(rows: readonly SampleRow[]): { run: number; top: number; from: number } {
  const lastHeader = rows.findLastIndex((row, i) => !hasValues(row) && hasValues(rows[i + 1] ?? row));
  let [run, most, start, length] = [0, 0, 0, 0];
  for (const [i, row] of rows.entries()) {
    if (i === 0 || !agree(rows[i - 1], row)) [start, length] = [i, 0];
    // Above a header, instruments may list more settings, such as "Gain,10", than they have rows.
    const isSetting = i < lastHeader && hasLabel(row) && !(start === 1 && filledWidth(rows[0]) === filledWidth(row));
    length += !hasValues(row) ? -1 : isSetting && filledWidth(row) === 2 ? 0 : 1;
    if (length >= most) [run, most] = [start, length];
  }
  const adjoins = (i: number): boolean => rows[i].line === rows[i - 1].line + rows[i - 1].text.split("\n").length;
  let top = run;
  while (top > 0 && adjoins(top) && hasValues(rows[top - 1])) top--;
  const from = rows.slice(0, top).findLastIndex(hasValues) + 1;
  if (from === 0 || from === top || rows[top - 1].kinds.includes("missing")) return { run, top, from: 0 };
  const areLabelsSettings =
    !hasLabel(rows[run]) || (!adjoins(from) && (hasValues(rows[0]) || filledWidth(rows[0]) < 2));
  const isRow = (row: SampleRow): boolean =>
    agree(row, rows[run]) &&
    !(areLabelsSettings && hasLabel(row) && filledWidth(rows[top - 1]) === filledWidth(rows[run]));
  return { run, top, from: rows.slice(0, from).some(isRow) ? 0 : from };
}

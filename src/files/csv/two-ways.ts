/** Files with no header that can be read in two ways. The reader warns of them, and the writer avoids them. */
import { isNumber } from "./cells";
import type { SampleRow } from "./sample";

/** How many lines at the top of a table are judged. The reader and the writer must judge the same ones. */
export const PAIRS_JUDGED = 100;

const ONE_NUMBER = /^\p{Sc}?[+\u2212-]?(?:\d+|[1-9]\d{0,2}(?:[.\s'’]\d{3})+),\d+(?:e[+-]?\d+|\s?[%\p{Sc}])?$/iu;

/** Whether each line is like "316,6", which is two integers or one number. */
export function mayHaveDecimalCommas(lines: readonly string[]): boolean {
  return lines.length > 0 && lines.slice(0, PAIRS_JUDGED).every((line) => ONE_NUMBER.test(line.trim()));
}

/** Whether the first row is a label followed by years, or an empty cell followed by pandas' 0, 1, 2. */
export function looksLikeLabels([first, second]: readonly SampleRow[]): boolean {
  const numbersOf = (row: SampleRow): string[] => row.cells.filter((_, j) => isNumber(row.kinds[j]));
  const areYears = (texts: string[]): boolean =>
    texts.every((text) => /^(?:19|20)\d\d$/.test(text)) && new Set(texts).size === texts.length;
  if (!second || isNumber(first.kinds[0])) return false;
  if (first.cells.every((cell, j) => cell === (j === 0 ? "" : String(j - 1)))) return second.cells[0] !== "";
  return numbersOf(first).length > 1 && areYears(numbersOf(first)) && !areYears(numbersOf(second));
}

/** A weaker sign, worth only a warning: a label followed by rising integers, such as wavelengths, above fractions. */
export function mayBeLabels([first, second]: readonly SampleRow[]): boolean {
  if (!second || first.cells.length < 3) return false;
  if (isNumber(first.kinds[0])) return mayBeUnnamedColumns(first.text, second.text);
  if (/^\d/.test(first.cells[0])) return false;
  const rises = (cell: string, j: number, all: string[]): boolean =>
    /^\d+$/.test(cell) && (j === 0 || Number(cell) > Number(all[j - 1]));
  return first.cells.slice(1).every(rises) && second.cells.slice(1).every((cell) => /[.,]\d/.test(cell));
}

/** Whether two lines may be what pandas writes for unnamed columns with no index: 0,1,2 and then fractions. */
export function mayBeUnnamedColumns(first: string, second: string): boolean {
  if (!first.startsWith("0,1,2")) return false;
  const counts = (cell: string, j: number): boolean => cell === String(j);
  return first.trimEnd().split(",").every(counts) && second.split(",").every((cell) => /[.e]/.test(cell));
}

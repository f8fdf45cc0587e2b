/** With no header, "316,6" is two integers or one number. Only the look of many such lines can hint at which. */

/** How many lines at the top of a table are judged. The reader and the writer must judge the same ones. */
export const PAIRS_JUDGED = 100;
/** In a longer table, the two halves of decimal numbers may be alike in size by chance. */
const SMALL_TABLE = 6;

const ONE_NUMBER = /^\p{Sc}?([+\u2212-]?(?:\d+|[1-9]\d{0,2}(?:[.\s'’]\d{3})+)),(\d+)(e[+-]?\d+|\s?[%\p{Sc}])?$/iu;

/** The two sides of a line's comma. `suffix` is an exponent or a unit. */
interface Halves {
  readonly whole: string;
  readonly fraction: string;
  readonly suffix: string;
}

/** Whether each line could be one number with a decimal comma, and nothing speaks for pairs. */
export function suggestDecimalCommas(lines: readonly string[]): boolean {
  const rows: Halves[] = [];
  for (const line of lines) {
    const match = ONE_NUMBER.exec(line.trim());
    if (!match) return false;
    rows.push({ whole: match[1], fraction: match[2], suffix: match[3] ?? "" });
  }
  if (rows.length === 0 || !areWrittenAsDecimals(rows)) return false;
  if (rows.some(isOddAsPair) || rows.every(({ fraction }) => /^(?:5|50|25|75)$/.test(fraction))) return true;
  const [left, right] = [rows.map(({ whole }) => Number(whole)), rows.map(({ fraction }) => Number(fraction))];
  return !isCounter(left) && !areFlags(right) && !isSmallMatrix(left, right);
}

/** Programs write either a fixed number of decimals, or no zero at the end but that of "2,0". */
function areWrittenAsDecimals(rows: readonly Halves[]): boolean {
  const isFixed = rows.every(({ fraction }) => fraction.length === rows[0].fraction.length);
  return isFixed || !rows.some(({ fraction }) => /\d0$/.test(fraction));
}

/** As in "-0,5", "1.234,5", "1 234,5" and "1,50E-03". */
function isOddAsPair({ whole, fraction, suffix }: Halves): boolean {
  return /^-0$|\u2212|\d\D/.test(whole) || (suffix !== "" && fraction.length > 1);
}

/** Row numbers, years, or times in even steps. */
function isCounter(values: readonly number[]): boolean {
  const step = values[1] - values[0];
  if (values.length < 3) return step === 1 && /^(?:[01]|(?:19|20)\d\d)$/.test(String(values[0]));
  return step !== 0 && values.every((value, i) => value === values[0] + i * step);
}

/** Zeros and ones, as class labels are. Decimals would hardly keep to those for more than three rows. */
function areFlags(values: readonly number[]): boolean {
  return values.length > 3 && values.includes(1) && values.every((value) => value <= 1);
}

/** A matrix as someone would type it: a few rows, whose columns are alike in size. */
function isSmallMatrix(left: readonly number[], right: readonly number[]): boolean {
  if (left.length > SMALL_TABLE) return false;
  const sizes = left.map(Math.abs);
  const overlap = Math.min(...sizes) <= Math.max(...right) && Math.min(...right) <= Math.max(...sizes);
  return overlap || (left.length < 3 && new Set([...sizes, ...right].map((value) => String(value).length)).size === 1);
}

import { exactText } from "../../src/core/exact-text";
import type { ElementType } from "../grid";
import { type Cell, type ComplexCell, isComplexCell } from "./sheet";

export const DEFAULT_PRECISION = 5;
/** A single column has room for more. */
export const DEFAULT_VECTOR_PRECISION = 10;
/** At this many significant digits, a number is shown with all that tell it from its neighbours. */
export const FULL_PRECISION = 17;

/** A cell as it is shown. Whole numbers are never rounded, and nor are digits before the point. */
export function shownText(cell: Cell, dtype: ElementType | undefined, precision: number): string {
  if (cell === undefined) return "·";
  const format = (value: number): string => {
    if (Math.abs(value) === Infinity) return value < 0 ? "-∞" : "∞";
    const exact = shortest(value, dtype);
    return precision >= FULL_PRECISION ? signedText(exact) : roundedText(exact, precision);
  };
  return textOf(cell, format, " ");
}

/** A cell as text that reads back as the same value. */
export function fullText(cell: Cell, dtype?: ElementType): string {
  // A large integer keeps its own digits, or `readCsv` would report it as rounded.
  const format = (value: number): string =>
    exactText(Math.abs(value) > Number.MAX_SAFE_INTEGER && Math.abs(value) < 1e21 ? value : shortest(value, dtype));
  return textOf(cell ?? 0, format, "");
}

/** `text` well formed, and cut short with an ellipsis if it is longer than `length`. */
export function clipText(text: string, length: number): string {
  return wellFormed(text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`);
}

/** `text` without half characters, of which one is enough to stop Jupyter from saving a notebook. */
export function wellFormed(text: string): string {
  return text.replace(/\p{Surrogate}/gu, "\ufffd");
}

function textOf(cell: NonNullable<Cell>, format: (value: number) => string, gap: string): string {
  if (typeof cell === "number") return format(cell);
  if (typeof cell !== "object") return String(cell);
  return isComplexCell(cell) ? complexText(cell, format, gap) : cell.text;
}

function complexText({ re, im }: ComplexCell, format: (value: number) => string, gap: string): string {
  const sign = im < 0 || Object.is(im, -0) ? "-" : "+";
  return `${format(re)}${gap}${sign}${gap}${format(Math.abs(im))}i`;
}

function signedText(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value);
}

function roundedText(value: number, digits: number): string {
  const size = Math.abs(value);
  if (Number.isNaN(value) || (Number.isInteger(value) && size < 1e16)) return signedText(value);
  if (size < 1e-4 || size >= 1e15) {
    const [mantissa, exponent] = value.toExponential(digits - 1).split("e");
    return `${Number(mantissa)}e${exponent}`;
  }
  return String(Number(value.toPrecision(Math.max(digits, Math.floor(Math.log10(size)) + 1))));
}

/** For single precision, the number with the fewest digits that rounds to `value`: 0.1, not 0.10000000149. */
export function shortest(value: number, dtype: ElementType | undefined): number {
  if ((dtype !== "f32" && dtype !== "c64") || Number.isSafeInteger(value)) return value;
  for (let digits = 1; digits <= 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return value;
}

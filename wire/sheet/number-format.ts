/** One format for all the numbers of a matrix, as in a textbook. */
import type { ElementType } from "../grid";
import { FULL_PRECISION, shortest, shownText } from "./cell-text";
import { type Cell, cellAt, elementAt, isComplexCell, type Sheet } from "./sheet";

/** A number of digits, one of them before the point; or fractions where they fit. */
export type Style = number | "fractions";

/** The digits of a number that is no simple fraction. */
const DIGITS_BESIDE_FRACTIONS = 5;
const MAX_DENOMINATOR = 100_000;
/** Beside the largest value, a value this small may be nothing but rounding errors. */
const NOISE = { single: 2e-6, double: 1e-12 };
/** From here on, a double has no decimals to show. */
const HUGE = 1e16;

export class NumberFormat {
  private readonly digits: number;
  private readonly noise: number;
  private largest = 0;
  /** The fewest decimals that write every value exactly, or more than are ever shown. */
  private exactDecimals = 0;

  constructor(
    private readonly style: Style,
    private readonly dtype: ElementType | undefined,
  ) {
    this.digits = style === "fractions" ? DIGITS_BESIDE_FRACTIONS : style;
    this.noise = dtype === "f32" || dtype === "c64" ? NOISE.single : NOISE.double;
  }

  /** Differs whenever the format does. */
  get key(): string {
    return `${this.decimals} ${this.isScientific}`;
  }

  /** Takes a cell into account. */
  admit(cell: Cell): void {
    if (isComplexCell(cell)) return void [cell.re, cell.im].forEach((part) => this.admit(part));
    if (typeof cell !== "number" || !Number.isFinite(cell)) return;
    this.largest = Math.max(this.largest, Math.abs(cell));
    if (Number.isInteger(cell) || this.exactDecimals > FULL_PRECISION) return;
    const value = shortest(cell, this.dtype);
    while (this.exactDecimals <= FULL_PRECISION && Number(value.toFixed(this.exactDecimals)) !== value)
      this.exactDecimals++;
  }

  isNoise(cell: Cell): boolean {
    const size = isComplexCell(cell) ? Math.hypot(cell.re, cell.im) : typeof cell === "number" ? Math.abs(cell) : 0;
    return size > 0 && size <= this.noise * this.largest && !Number.isInteger(size);
  }

  text(cell: Cell): string {
    if (this.digits >= FULL_PRECISION) return shownText(cell, this.dtype, FULL_PRECISION);
    if (typeof cell === "number") return cell === 0 ? "0" : this.numberText(cell);
    if (!isComplexCell(cell)) return shownText(cell, this.dtype, this.digits);
    return `${this.numberText(cell.re + 0)} ${cell.im < 0 ? "-" : "+"} ${this.numberText(Math.abs(cell.im))}i`;
  }

  private get isScientific(): boolean {
    return this.largest >= HUGE || (this.largest > 0 && this.largest < 1e-3);
  }

  private get decimals(): number {
    const before = Math.floor(Math.log10(this.largest || 1)) + 1;
    // Small values get a decimal for each leading zero, and large ones give some up.
    const most =
      before < 0 ? this.digits - 1 - before : Math.max(Math.min(this.digits - 1, this.digits + 4 - before), 1);
    return Math.min(most, this.exactDecimals);
  }

  private numberText(stored: number): string {
    if (!Number.isFinite(stored)) return shownText(stored, this.dtype, this.digits);
    const value = Math.abs(stored) < HUGE && Number.isInteger(stored) ? stored : shortest(stored, this.dtype);
    const fraction = this.style === "fractions" ? fractionText(value, 10 * this.noise) : undefined;
    if (fraction) return fraction;
    if (this.isScientific && !this.isNoise(value)) return value === 0 ? "0" : value.toExponential(this.digits - 1);
    const text = value.toFixed(this.decimals);
    // What is not zero must not look it.
    return value !== 0 && (Number(text) === 0 || this.isScientific)
      ? value.toExponential(this.isNoise(value) ? 0 : 1)
      : text;
  }
}

/** `p/q` or a whole number, if `value` is one to within `tolerance` of itself, and far closer than chance would have it. */
function fractionText(value: number, tolerance: number): string | undefined {
  const size = Math.abs(value);
  if (size >= HUGE) return undefined;
  // The convergents of its continued fraction.
  for (let [p, q, lastP, lastQ, rest] = [1, 0, 0, 1, size]; ; rest = 1 / (rest % 1)) {
    const term = Math.floor(rest);
    [p, q, lastP, lastQ] = [term * p + lastP, term * q + lastQ, p, q];
    if (!(q <= MAX_DENOMINATOR)) return undefined;
    const error = Math.abs(size - p / q);
    if (error <= tolerance * size && error * q * q <= 1e-5)
      return `${value < 0 ? "-" : ""}${p}${q === 1 ? "" : `/${q}`}`;
  }
}

/** The formats of a value's columns. A matrix has one for all. Columns with names, and a table's, each have their own. */
export class ColumnFormats {
  private readonly formats = new Map<number, NumberFormat>();
  private readonly isApart: boolean;
  private readonly dtype: ElementType | undefined;

  /** `sheet` is the value or any piece of it. */
  constructor(
    readonly style: Style,
    { dtype, names, layout }: Sheet,
  ) {
    this.isApart = names !== undefined || layout === "table";
    this.dtype = dtype;
  }

  /** The formats for the cells at some rows and columns, in which `undefined` is a gap. */
  static ofCells(style: Style, sheet: Sheet, rows: readonly (number | undefined)[], cols: typeof rows): ColumnFormats {
    const formats = new ColumnFormats(style, sheet);
    for (const col of cols) {
      for (const row of rows)
        if (row !== undefined && col !== undefined) formats.of(col).admit(cellAt(sheet, row, col));
    }
    return formats;
  }

  of(col: number): NumberFormat {
    const key = this.isApart ? col : 0;
    if (!this.formats.has(key)) this.formats.set(key, new NumberFormat(this.style, this.dtype));
    return this.formats.get(key)!;
  }

  /** Takes in a piece that starts at column `left`. */
  admit(sheet: Sheet, left: number = 0): this {
    if (sheet.layout === "sparse") {
      for (let k = 0; k < sheet.rowStarts[sheet.rows]; k++) this.of(left + sheet.columns[k]).admit(elementAt(sheet, k));
      return this;
    }
    for (let col = 0; col < sheet.cols && sheet.rows > 0; col++) {
      const format = this.of(left + col);
      for (let row = 0; row < sheet.rows; row++) format.admit(cellAt(sheet, row, col));
    }
    return this;
  }
}

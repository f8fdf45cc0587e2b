import { isComplex } from "../../core/dtype";
import { parseNumber } from "../io/decimal";
import type { CsvOptions } from "./options";

export type Mark = "." | ",";

/** How a column writes its numbers. */
export interface Notation {
  readonly mark: Mark;
  /** Marks that nothing seen so far explains. A cell with one of them calls for a new look at the file. */
  readonly doubtful: readonly Mark[];
  /** A currency or percent sign, or "". */
  readonly unit: string;
  /** Whether "(5)" and "5-" are negative numbers. */
  readonly accounting: boolean;
  /** Whether true and false are 1 and 0. */
  readonly flags?: boolean;
}

/** A number's kind says which decimal marks explain it: "1" is plain, and "1,234" reads either way. */
export type CellKind = "empty" | "missing" | "word" | "plain" | "either" | Mark;

const MISSING = /^(?:na|n\/a|n\.a\.?|#n\/a|#na|#nv|<na>|null|none|\\n)$/i;
/** The commonest way to write a number. */
export const BARE_NUMBER = /^-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
export const FLAG = /^(?:true|false)$/i;
const MAX_NUMBER_LENGTH = 2000;
const UNIT = /[%\p{Sc}]/u;
export const ACCOUNTING = /^(?=.*\d)(?:(\p{Sc} *)?\(([^a-z()+-]+)\)|([^a-z()+-]+)-)$/iu;
/** Whole digits in groups of three, or in the Indian manner, and whatever follows them. */
const GROUPED = /^([+-]?[1-9]\d{0,2}([,. '])(?:\d{3}\2)*\d{3}|[+-]?[1-9]\d?(,)(?:\d\d,)+\d{3})([.,]\d*)?$/;

export function isNumber(kind: CellKind): boolean {
  return kind !== "empty" && kind !== "missing" && kind !== "word";
}

export const unitOf = (text: string): string => UNIT.exec(text)?.[0] ?? "";

/** Undoes typesetting: the minus sign, curly apostrophes, narrow spaces and full-width characters. */
function inAscii(text: string): string {
  return text
    .replaceAll("\u2212", "-")
    .replaceAll("’", "'")
    .replace(/[\u00a0\u2009\u202f\uff0b-\uff19]/g, (symbol) => symbol.normalize("NFKC"));
}

/** Splits "1-2j", "(1+2i)" or "3j" into its real and imaginary texts. */
function complexParts(text: string): [string, string] | undefined {
  const bare = /^\(?(.{1,200}?)[ij]\)?$/.exec(text)?.[1].replace(/ ?([+-]) ?/g, "$1");
  if (bare === undefined) return undefined;
  const [, real, imaginary] = /^(.*[^eE+-])\+?([+-].*)$/.exec(bare) ?? ["", "0", bare];
  return [real, /^[+-]$/.test(imaginary) ? `${imaginary}1` : imaginary];
}

/** Tells what the text of a cell means, under the user's options. All texts are trimmed. */
export class CellReader {
  /** The decimal mark, where the options settle it. */
  readonly mark: Mark | undefined;
  private readonly missing: ReadonlySet<string>;
  private readonly complex: boolean;

  constructor(private readonly options: CsvOptions) {
    const { decimal, thousands } = options;
    this.mark = decimal ?? (thousands === "," ? "." : thousands === "." ? "," : undefined);
    this.missing = new Set(options.missing?.flatMap((text) => (typeof text === "string" ? [text.trim()] : [])));
    this.complex = isComplex(options.dtype ?? "f64");
  }

  kindOf(text: string): CellKind {
    if (text === "") return "empty";
    // A short cut, since a wide table has very many cells.
    if (BARE_NUMBER.test(text) && !this.missing.has(text)) {
      if (!text.includes(".")) return "plain";
      return /^-?[1-9]\d{0,2}\.\d{3}$/.test(text) && (this.options.thousands ?? ".") === "." ? "either" : ".";
    }
    if (this.isMissing(text)) return "missing";
    if (text.length > MAX_NUMBER_LENGTH) return "word";
    const unit = unitOf(text);
    const [withPoint, withComma] = ([".", ","] as const).map((mark) => {
      const value = [0, 0];
      return this.read(text, { mark, doubtful: [], unit, accounting: true }, value, 0) ? value.join() : undefined;
    });
    if (withPoint === undefined) return withComma === undefined ? "word" : ",";
    if (withComma === undefined) return ".";
    return withPoint === withComma ? "plain" : "either";
  }

  /** Stores a cell's value at `slot`, and any imaginary part after it. False if the cell is not a number. */
  read(text: string, notation: Notation, target: Float64Array | number[], slot: number): boolean {
    if (this.complex) target[slot + 1] = 0;
    if (text === "" || this.isMissing(text)) {
      target[slot] = NaN;
      return true;
    }
    let real = this.real(text, notation);
    const parts = real === undefined && this.complex ? complexParts(text) : undefined;
    if (parts) {
      const imaginary = this.real(parts[1], notation);
      if (imaginary === undefined) return false;
      target[slot + 1] = imaginary;
      real = this.real(parts[0], notation);
    }
    if (real === undefined) return false;
    target[slot] = real;
    return true;
  }

  isComplex(text: string): boolean {
    return complexParts(text)?.every((part) => isNumber(this.kindOf(part))) === true;
  }

  isMissing(text: string): boolean {
    return this.missing.has(text) || MISSING.test(text);
  }

  private real(cell: string, { mark, doubtful, unit, accounting, flags }: Notation): number | undefined {
    let text = /[^ -~]/.test(cell) ? inAscii(cell) : cell;
    if (doubtful.some((other) => text.includes(other))) return undefined;
    if ((flags || this.options.dtype === "bool") && FLAG.test(cell)) return /^t/i.test(cell) ? 1 : 0;
    if (accounting) text = text.replace(ACCOUNTING, "-$1$2$3");
    if (unit !== "") {
      const [before, after, extra] = text.split(unit).map((part) => part.trim());
      const atAnEnd = after === "" || (unit !== "%" && /^[+-]?$/.test(before));
      if (after === undefined || extra !== undefined || !atAnEnd) return undefined;
      text = before + after;
      // A spreadsheet's accounting format shows zero as a dash.
      if (text === "-" && unit !== "%") return 0;
    }

    const grouped = GROUPED.exec(text);
    const separator = grouped?.[2] ?? grouped?.[3];
    if (grouped && separator !== undefined && separator !== mark) {
      if (separator !== (this.options.thousands ?? separator)) return undefined;
      text = grouped[1].replaceAll(separator, "") + (grouped[4] ?? "");
    }
    if (mark === ",") {
      if (text.includes(".") || text.endsWith(",")) return undefined;
      text = text.replace(",", ".");
    }
    // Moving the exponent rounds once, where dividing by 100 would round twice.
    return parseNumber(unit === "%" ? `${text}e-2` : text);
  }
}

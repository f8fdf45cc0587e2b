import type { DType } from "../../core/dtype";
import type { ParseError } from "../../core/errors";
import { isRoundedInteger, parseNumber, POINT, scanNumber } from "../io/decimal";
import { holdsAnyNumber, misfit } from "../io/elements";
import { CR, LF, lineError, type Lines, quoted, SPACE, TAB } from "../io/lines";
import { fileError } from "../io/source";
import { type Header, nextFields } from "./header";

/** Goes through the entries that a file lists. After each `next`, the fields hold one. */
export class EntryReader {
  /** Counted from 0. */
  row: number;
  col = 0;
  real = 1;
  imaginary = 0;

  /** How many numbers a line has, and how many of those are indices. */
  readonly width: number;
  private readonly indices: number;
  private readonly numbers = new Float64Array(4);
  private readonly isInteger: boolean;
  private readonly isNarrow: boolean;
  private count = 0;

  constructor(
    private readonly lines: Lines,
    private readonly header: Header,
    private readonly dtype: DType,
  ) {
    this.indices = header.format === "array" ? 0 : header.object === "vector" ? 1 : 2;
    this.width = this.indices + (header.field === "pattern" ? 0 : header.field === "complex" ? 2 : 1);
    this.isInteger = header.field.endsWith("integer");
    this.isNarrow = !holdsAnyNumber(dtype);
    this.row = this.firstRowOf(0) - 1;
  }

  next(): boolean {
    const { lines, header, indices } = this;
    if (this.count === header.entries) return this.checkEnd();
    if (!lines.hasLine() || !this.scanLine()) this.parseLine();
    this.count++;

    if (indices > 0) {
      this.row = this.indexAt(0, header.rows);
      this.col = indices === 2 ? this.indexAt(1, header.cols) : 0;
    } else if (++this.row === header.rows) {
      this.row = this.firstRowOf(++this.col);
    }
    if (this.width > indices) this.real = this.valueAt(indices);
    if (this.width > indices + 1) this.imaginary = this.valueAt(indices + 1);
    return true;
  }

  /** An array goes down each column: all of it, or the part that its symmetry does not give. */
  private firstRowOf(col: number): number {
    const { symmetry } = this.header;
    return symmetry === "general" ? 0 : symmetry === "skew-symmetric" ? col + 1 : col;
  }

  /** Takes a line of plain numbers straight from the bytes, or leaves it. */
  private scanLine(): boolean {
    const { bytes } = this.lines;
    let { position } = this.lines;
    for (let k = 0; ; k++) {
      const start = position;
      while (bytes[position] === SPACE || bytes[position] === TAB) position++;
      if (k === this.width) break;
      if (k > 0 && position === start) return false;
      position = scanNumber(bytes, position, POINT, this.numbers, k);
      if (position < 0 || (this.isInteger && !Number.isSafeInteger(this.numbers[k]))) return false;
    }
    if (bytes[position] !== LF && bytes[position] !== CR) return false;
    this.lines.endLine(position);
    return true;
  }

  private parseLine(): void {
    const { file } = this.lines;
    const fields = nextFields(this.lines);
    if (!fields) {
      throw fileError(
        file,
        `is cut short: it should have ${this.header.entries} entries, but ends after ${this.count}.`,
      );
    }
    const { line, text } = fields;
    const words = text.replace(/%.*/s, "").trim().split(/\s+/);
    if (words.length !== this.width) {
      const kind = `${this.header.format} ${this.header.field}`;
      throw lineError(
        { file, line, text },
        `${quoted(text)} has ${words.length} fields, but each line of a "${kind}" file has ${this.width}.`,
      );
    }
    words.forEach((word, k) => {
      const value = parseNumber(word);
      if (value === undefined) throw this.error(k, word, "is not a number");
      if (this.isInteger && !Number.isInteger(value))
        throw this.error(k, word, "is not an integer, as the banner says");
      if (this.isInteger && isRoundedInteger(word, value)) {
        throw this.error(k, word, `is an integer that "${this.dtype}" cannot hold exactly`);
      }
      this.numbers[k] = value;
    });
  }

  private indexAt(k: number, size: number): number {
    const index = this.numbers[k];
    if (index >= 1 && index <= size && Number.isInteger(index)) return index - 1;
    throw this.error(k, String(index), `is not a ${k === 0 ? "row" : "column"} from 1 to ${size}`);
  }

  private valueAt(k: number): number {
    const value = this.numbers[k];
    const problem = this.isNarrow ? misfit(value, this.dtype) : undefined;
    if (problem !== undefined) throw this.error(k, String(value), problem);
    return value;
  }

  private checkEnd(): false {
    const extra = nextFields(this.lines);
    if (!extra) return false;
    const { line, text } = extra;
    throw lineError(
      { file: this.lines.file, line, text },
      `${quoted(text)} comes after the ${this.header.entries} entries that the line of sizes promises.`,
    );
  }

  private error(k: number, text: string, problem: string): ParseError {
    const { file, count: line } = this.lines;
    return lineError({ file, line, column: k + 1, text }, `${quoted(text)} ${problem}.`);
  }
}

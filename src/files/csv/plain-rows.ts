import { Buffer } from "../../platform";
import { NO_NUMBER, scanNumber } from "../io/decimal";
import { CR, LF, type Lines, SPACE, TAB } from "../io/lines";
import type { Column } from "./columns";
import { type Dialect, WHITESPACE } from "./records";
import type { RoundedIntegers } from "./rounded-integers";

const QUOTE = 0x22;
/** Values for a byte that no byte has. */
const NO_MARK = -1;
const NOT_READ = -2;

/**
 * The fast way through a row: straight from the bytes, with no strings for plain numbers. It declines anything unusual,
 * and never reports an error, so that the tokenizer alone defines what a file means.
 */
export class PlainRows {
  private readonly separator: number;
  private readonly spaced: boolean;
  /** For each column, the byte of its decimal mark. */
  private readonly marks: Int32Array;
  private readonly commentByte: number | undefined;

  static suits({ delimiter, options }: Dialect, columns: readonly Column[]): boolean {
    const isLikeNumber = options.missing?.some((text) => typeof text === "string" && /\d/.test(text));
    return /^[\t\n ,;|:]$/.test(delimiter) && !isLikeNumber && columns.every(({ role }) => role !== "empty");
  }

  constructor(
    private readonly dialect: Dialect,
    private readonly columns: readonly Column[],
    private readonly slotsPerCell: number,
    private readonly rounded: RoundedIntegers,
  ) {
    const { delimiter, options } = dialect;
    this.commentByte = new TextEncoder().encode(options.comment ?? "#").at(0);
    this.separator = delimiter === "\n" ? NO_MARK : delimiter.charCodeAt(0);
    this.spaced = delimiter === WHITESPACE;
    this.marks = new Int32Array(columns.length).map((_, j) => {
      const { notation } = columns[j];
      if (!notation || notation.unit !== "") return NOT_READ;
      // A comma that is also the delimiter marks decimals only inside quotes, where `readText` finds it.
      if (notation.doubtful.includes(notation.mark) || notation.mark === delimiter) return NO_MARK;
      return notation.mark.charCodeAt(0);
    });
  }

  /** Takes the current line and puts its cells in `values`, or gives false and leaves the line. */
  read(lines: Lines, values: Float64Array): boolean {
    const { bytes } = lines;
    const { marks, separator, spaced, slotsPerCell } = this;
    const last = marks.length - 1;
    let position = this.skipPadding(bytes, lines.position);
    if (bytes[position] === this.commentByte) return false;

    let numbers = 0;
    for (let j = 0; ; j++) {
      const slot = j * slotsPerCell;
      let end = marks[j] === NOT_READ ? NO_NUMBER : scanNumber(bytes, position, marks[j], values, slot);
      if (end >= 0 && bytes[end] === separator && j < last && slotsPerCell === 1 && bytes[end + 1] > SPACE) {
        // The usual case: a number, and the next cell right behind its separator.
        numbers++;
        position = end + 1;
        continue;
      }

      end = this.endOfNumber(end, j);
      let next = end < 0 || bytes[end] === separator ? end : this.skipPadding(bytes, end);
      if (end >= 0 && (this.endsCell(bytes[next]) || (spaced && next > end))) {
        if (slotsPerCell === 2) values[slot + 1] = 0;
        numbers++;
      } else {
        next = this.readText(bytes, position, j, values);
        if (next < 0) return false;
        if (marks[j] !== NOT_READ && !Number.isNaN(values[slot])) numbers++;
      }

      if (spaced) next = this.skipPadding(bytes, next);
      else if (bytes[next] === separator) next++;
      else if (j < last) return false;
      position = bytes[next] > SPACE ? next : this.skipPadding(bytes, next);
      if (j === last) break;
    }
    // A row with no number may be blank, or a repeated header.
    if (numbers === 0 || (bytes[position] !== LF && bytes[position] !== CR)) return false;
    lines.endLine(position);
    return true;
  }

  /** An integer that may be rounded is left to `readText`, until its column is known to have such. */
  private endOfNumber(scanned: number, j: number): number {
    return scanned < NO_NUMBER && this.rounded.columns.has(j) ? ~scanned : scanned;
  }

  private endsCell(byte: number): boolean {
    return byte === this.separator || byte === LF || byte === CR || (this.spaced && byte === TAB);
  }

  private skipPadding(bytes: Buffer, start: number): number {
    let position = start;
    while (bytes[position] === SPACE || (bytes[position] === TAB && this.spaced)) position++;
    return position;
  }

  /** Reads or passes over a cell that is not a bare number. Gives the position of its end, or -1. */
  private readText(bytes: Buffer, start: number, j: number, values: Float64Array): number {
    const isQuoted = bytes[start] === QUOTE;
    const from = isQuoted ? start + 1 : start;
    let to = from;
    while (bytes[to] !== QUOTE && (isQuoted ? bytes[to] !== LF && bytes[to] !== CR : !this.endsCell(bytes[to]))) to++;
    const end = isQuoted ? to + 1 : to;
    if ((bytes[to] === QUOTE) !== isQuoted || !this.endsCell(bytes[end])) return -1;
    // Between spaces there are no empty cells, and some unusual characters count as spaces.
    if (this.spaced && (bytes[start] <= SPACE || bytes[start] >= 0x80)) return -1;

    // A comment may follow a number.
    for (let at = from; at < to && !isQuoted; at++) if (bytes[at] === this.commentByte) return -1;

    const { notation } = this.columns[j];
    if (!notation) return end;
    const slot = j * this.slotsPerCell;
    const isBare = isQuoted && this.marks[j] !== NOT_READ && this.slotsPerCell === 1;
    if (isBare && this.endOfNumber(scanNumber(bytes, from, this.marks[j], values, slot), j) === to) return end;
    const text = bytes.toString("utf8", from, to).trim();
    if (!this.dialect.cells.read(text, notation, values, slot)) return -1;
    this.rounded.check(j, text, notation.mark, values[slot]);
    return end;
  }
}

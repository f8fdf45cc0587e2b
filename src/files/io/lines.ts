import type { DecoderStream } from "iconv-lite";
import { ParseError } from "../../core/errors";
import { Buffer } from "../../platform";
import { type Encoding, iconv } from "./encoding";
import { fileError, type Source } from "./source";

export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const TAB = 0x09;

const CHUNK_BYTES = 2 ** 18;
const MAX_LINE_BYTES = 2 ** 26;

/** Text from a file, short enough for a message and with control characters made visible. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** An error at a line, and perhaps a column, of a text file. Both count from 1. */
export function lineError(
  place: { file: string; line: number; column?: number; text: string },
  problem: string,
): ParseError {
  const column = place.column === undefined ? "" : `, column ${place.column}`;
  return new ParseError(`${place.file}, line ${place.line}${column}: ${problem}`, place);
}

/**
 * A text file of any size, encoding and line ends, as UTF-8 a chunk at a time. Take lines as strings with `next`, or,
 * after `hasLine`, scan `bytes` from `position` and call `endLine`: a line end is sure to come.
 */
export class Lines {
  bytes: Buffer = Buffer.alloc(0);
  position = 0;
  /** How many lines have been taken, which is the number of the last one. */
  count = 0;

  /** Where the last whole line in `bytes` ends, and where the bytes end. */
  private limit = 0;
  private filled = 0;
  private filePosition: number;
  private exhausted = false;
  private readonly decoder: DecoderStream | undefined;
  private readonly chunk: Buffer;

  constructor(
    private readonly source: Source,
    readonly encoding: Encoding,
  ) {
    this.filePosition = encoding.start;
    this.decoder = encoding.name === "utf-8" ? undefined : iconv().getDecoder(encoding.name as "utf8");
    this.chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, source.size + 1));
  }

  get file(): string {
    return this.source.file;
  }

  /** Roughly how much of the file has been taken, from 0 to 1. */
  get fraction(): number {
    const waiting = this.decoder ? 0 : this.filled - this.position;
    return (this.filePosition - waiting) / this.source.size;
  }

  /** Whether only blank lines are left. */
  isAtEnd(): boolean {
    if (!this.hasLine()) return true;
    return this.exhausted && this.bytes.subarray(this.position, this.limit).every((byte) => byte <= SPACE);
  }

  hasLine(): boolean {
    while (this.position >= this.limit) {
      if (this.exhausted) return false;
      this.refill();
    }
    return true;
  }

  /** Takes the current line, whose line end is at `end`. */
  endLine(end: number): void {
    this.position = this.bytes[end] === CR && this.bytes[end + 1] === LF ? end + 2 : end + 1;
    this.count++;
  }

  next(): string | undefined {
    if (!this.hasLine()) return undefined;
    const { bytes, position } = this;
    let end = position;
    while (bytes[end] !== LF && bytes[end] !== CR) end++;
    this.endLine(end);
    // DOS programs end a file with Ctrl+Z.
    return bytes.toString("utf8", position, end > position && bytes[end - 1] === 0x1a ? end - 1 : end);
  }

  private refill(): void {
    const rest = this.bytes.subarray(this.position, this.filled);
    if (rest.length > MAX_LINE_BYTES) {
      throw fileError(this.file, `has a line longer than the limit of 64 MiB (line ${this.count + 1}).`);
    }
    const fresh = this.readChunk();
    const needed = rest.length + fresh.length + 1;
    if (needed > this.bytes.length) this.bytes = Buffer.allocUnsafe(2 * needed);
    if (this.position > 0 || rest.buffer !== this.bytes.buffer || rest.byteOffset !== this.bytes.byteOffset) {
      rest.copy(this.bytes);
    }
    this.filled = rest.length + fresh.copy(this.bytes, rest.length);
    this.position = 0;
    if (this.exhausted) {
      if (this.filled > 0 && this.bytes[this.filled - 1] !== LF) this.bytes[this.filled++] = LF;
      this.limit = this.filled;
      return;
    }
    // A CR in last place may be half of a CRLF, so it waits for the next chunk.
    const end = Math.max(fresh.lastIndexOf(LF), fresh.subarray(0, -1).lastIndexOf(CR));
    this.limit = end < 0 ? 0 : rest.length + end + 1;
  }

  private readChunk(): Buffer {
    const raw = this.chunk.subarray(0, this.source.read(this.chunk, this.filePosition));
    this.filePosition += raw.length;
    this.exhausted = raw.length < this.chunk.length;
    if (!this.decoder) return raw;
    return Buffer.from(this.decoder.write(raw) + (this.exhausted ? (this.decoder.end() ?? "") : ""));
  }
}

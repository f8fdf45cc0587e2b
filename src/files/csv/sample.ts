import { ParseError } from "../../core/errors";
import { detectEncoding } from "../io/encoding";
import { Lines } from "../io/lines";
import type { Source } from "../io/source";
import { type CellKind, isNumber } from "./cells";
import type { CsvOptions } from "./options";
import { type CsvRecord, type Dialect, filledWidth, startsAsErrorValue } from "./records";

const SAMPLE_LINES = 1000;
const MAX_PREAMBLE_LINES = 100_000;

/** A line drawn across a table, or the fence of a block pasted from Markdown. Either counts as a comment. */
const RULER = /^\s*```\w*\s*$|^(?=.*(?:---|===))[-=+|:\s]+$/;

/** Consecutive lines of a file, from which its layout is guessed. */
export interface Sample {
  readonly file: string;
  readonly firstLine: number;
  readonly lines: readonly string[];
}

/** A record of a sample, with the kind of each cell. */
export interface SampleRow extends CsvRecord {
  readonly kinds: readonly CellKind[];
}

export function startsWithCommentSign(text: string, { comment = "#" }: CsvOptions): boolean {
  return comment !== "" && text.trimStart().startsWith(comment) && !startsAsErrorValue(text);
}

export function startsAsComment(text: string, options: CsvOptions): boolean {
  return RULER.test(text) || startsWithCommentSign(text, options);
}

export function linesAfter(count: number, source: Source, options: CsvOptions): Lines {
  const lines = new Lines(source, detectEncoding(source, options.encoding));
  while (lines.count < count && lines.next() !== undefined);
  return lines;
}

export function takeSample(lines: Lines, options: CsvOptions): Sample {
  const sample = { file: lines.file, firstLine: lines.count + 1, lines: [] as string[] };
  const wanted = Math.min(SAMPLE_LINES, (options.maxRows ?? Infinity) + SAMPLE_LINES / 10);
  for (let counted = 0, characters = 0; sample.lines.length < MAX_PREAMBLE_LINES;) {
    // However long they are, a few lines are looked at.
    const text = counted < (characters < 2 ** 16 ? wanted : characters < 2 ** 20 ? 8 : 3) ? lines.next() : undefined;
    if (text === undefined) break;
    sample.lines.push(text);
    if (text.trim() !== "" && !startsAsComment(text, options))
      [counted, characters] = [counted + 1, characters + text.length];
  }
  return sample;
}

export function classify(record: CsvRecord, { cells }: Dialect): SampleRow {
  return { ...record, kinds: record.cells.map((cell) => cells.kindOf(cell)) };
}

/** The rows of a sample that are not blank, cut to `maxCells`. */
export function rowsOf({ file, firstLine, lines }: Sample, dialect: Dialect, maxCells?: number): SampleRow[] {
  const supply = { file, count: firstLine - 1, next: (): string | undefined => lines[supply.count++ + 1 - firstLine] };
  const rows: SampleRow[] = [];
  try {
    for (let record; (record = dialect.next(supply));) {
      if (maxCells) record = { ...record, cells: record.cells.slice(0, maxCells) };
      if (filledWidth(record) > 0) rows.push(classify(record, dialect));
    }
  } catch (error) {
    // The sample may end inside a quote. If the file does too, reading it will say so.
    if (!(error instanceof ParseError) || (rows.length === 0 && !maxCells)) throw error;
  }
  return rows;
}

/** Whether a row could be data: it has a number, or nothing but missing values. */
export function hasValues(row: SampleRow): boolean {
  return row.kinds.some(isNumber) || !row.kinds.includes("word");
}

/** The commonest number of cells among rows with values. Other rows, such as the header, break ties. */
export function usualWidth(rows: readonly SampleRow[], atLeast: number = 1): number | undefined {
  const votes = new Map<number, number>();
  for (const { cells } of rows.filter(hasValues)) {
    if (cells.length >= atLeast) votes.set(cells.length, (votes.get(cells.length) ?? 0) + 1);
  }
  for (const width of new Set(rows.filter((row) => !hasValues(row)).map((row) => row.cells.length))) {
    const count = votes.get(width);
    if (count !== undefined) votes.set(width, count + 0.5);
  }
  return [...votes].sort(([widthA, a], [widthB, b]) => b - a || widthB - widthA)[0]?.[0];
}

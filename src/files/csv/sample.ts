import { ParseError } from "../../core/errors";
import type { Lines } from "../io/lines";
import { type CellKind, type CellReader, isNumber } from "./cells";
import type { CsvOptions } from "./options";
import { type CsvRecord, isBlank, type Tokenizer } from "./records";

const SAMPLE_LINES = 1000;
const SAMPLE_CHARACTERS = 2 ** 16;
/** However long they are, this many lines are looked at. */
const MIN_SAMPLE_LINES = 8;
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

/** A spreadsheet's error value, such as #DIV/0!, starts with # but is neither a comment nor a name. */
export function startsAsErrorValue(text: string): boolean {
  return /^\s*#(?:N\/?A\b|NV\b|[A-Z/0]+[!?])/.test(text);
}

/** Whether a row is like "bob,NA", which has no number and yet may be data. */
export function isLabelOfMissing({ kinds }: SampleRow): boolean {
  return kinds.includes("missing", 1) && !kinds.includes("word", 1);
}

export function startsWithCommentSign(text: string, { comment = "#" }: CsvOptions): boolean {
  return comment !== "" && text.trimStart().startsWith(comment) && !startsAsErrorValue(text);
}

export function startsAsComment(text: string, options: CsvOptions): boolean {
  return RULER.test(text) || startsWithCommentSign(text, options);
}

export function takeSample(lines: Lines, options: CsvOptions): Sample {
  const sample = { file: lines.file, firstLine: lines.count + 1, lines: [] as string[] };
  const wanted = Math.min(SAMPLE_LINES, (options.maxRows ?? Infinity) + SAMPLE_LINES / 10);
  let counted = 0;
  let characters = 0;
  while (counted < wanted && sample.lines.length < MAX_PREAMBLE_LINES) {
    const text = characters < SAMPLE_CHARACTERS || counted < MIN_SAMPLE_LINES ? lines.next() : undefined;
    if (text === undefined) break;
    sample.lines.push(text);
    if (text.trim() === "" || startsAsComment(text, options)) continue;
    counted++;
    characters += text.length;
  }
  return sample;
}

export function classify(record: CsvRecord, cells: CellReader): SampleRow {
  return { ...record, kinds: record.cells.map((cell) => cells.kindOf(cell)) };
}

/** The first `count` rows of a sample that are not blank, as far as their quotes make sense. */
export function rowsOf(sample: Sample, tokenizer: Tokenizer, cells: CellReader, count: number = Infinity): SampleRow[] {
  const supply = {
    file: sample.file,
    count: sample.firstLine - 1,
    next(): string | undefined {
      return sample.lines[this.count++ + 1 - sample.firstLine];
    },
  };
  const rows: SampleRow[] = [];
  try {
    for (let record; rows.length < count && (record = tokenizer.next(supply));) {
      if (!isBlank(record)) rows.push(classify(record, cells));
    }
  } catch (error) {
    // The sample may end inside a quote. If the file does too, reading it will say so.
    if (!(error instanceof ParseError) || rows.length === 0) throw error;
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

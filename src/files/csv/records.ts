import type * as Papa from "papaparse";
import { loadPackage } from "../../platform";
import { lineError, quoted } from "../io/lines";

/** The delimiter that stands for any run of spaces and tabs. */
export const WHITESPACE = " ";
/** The delimiter of a table with one column: no line holds it. */
export const NO_DELIMITER = "\n";

const MAX_RECORD_LINES = 1000;

/** Where records come from: a file, or a sample of one. */
export interface LineSupply {
  readonly file: string;
  readonly count: number;
  next(): string | undefined;
}

/** One row of text, which quotes may spread over several lines. */
export interface CsvRecord {
  readonly line: number;
  readonly text: string;
  /** Unquoted and trimmed. */
  readonly cells: readonly string[];
}

/** Cuts lines into cells at one delimiter. */
export class Tokenizer {
  private readonly separator: string;
  /** Matches a quoted stretch, to be kept, or padding before a quote, which Papa Parse would take for text. */
  private readonly padding: RegExp;
  private parser: Papa.Parser | undefined;

  constructor(
    readonly delimiter: string,
    /** Quotes on a line that starts with this do not reach into the next line. */
    private readonly comment: string = "#",
  ) {
    this.separator = delimiter === NO_DELIMITER ? "\0" : delimiter;
    const escaped = this.separator.replace(/[^\w\s]/g, (symbol) => (symbol > "~" ? symbol : `\\${symbol}`));
    this.padding = new RegExp(`("[^"]*")|(?<=^|${escaped}) +(?=")`, "g");
  }

  next(lines: LineSupply): CsvRecord | undefined {
    const first = lines.next();
    if (first === undefined) return undefined;
    const line = lines.count;
    if (!first.includes('"')) return { line, text: first, cells: this.split(first) };

    let text = first;
    let cells = this.unquote(text);
    const isComment = this.comment !== "" && first.startsWith(this.comment);
    // Quotes that are only part of a cell's text, as in `"Big" Ben`, are kept as they are.
    if (cells === "misplaced" || (cells === "open" && isComment)) return { line, text, cells: this.split(text) };
    while (typeof cells === "string") {
      const more = cells === "open" && lines.count - line < MAX_RECORD_LINES ? lines.next() : undefined;
      if (more === undefined) {
        throw lineError({ file: lines.file, line, text: first }, `a quote is opened but not closed: ${quoted(first)}.`);
      }
      text += `\n${more}`;
      if (more.includes('"')) cells = this.unquote(text);
    }
    return { line, text, cells: cells.map((cell) => cell.trim()) };
  }

  /** The cells of a complete record, with the spaces inside their quotes. */
  untrimmed(text: string): string[] {
    const cells = this.unquote(text);
    return typeof cells === "string" ? this.split(text) : cells;
  }

  private split(text: string): string[] {
    if (this.delimiter === WHITESPACE) return text.trim().split(/[ \t]+/);
    return text.split(this.delimiter).map((cell) => cell.trim());
  }

  private unquote(text: string): string[] | "open" | "misplaced" {
    this.parser ??= new (loadPackage<typeof Papa>("papaparse")).Parser({ delimiter: this.separator, newline: "\r" });
    const tidy =
      this.delimiter === WHITESPACE
        ? text.trim().replace(/("[^"]*")|[ \t]+/g, (_, kept?: string) => kept ?? " ")
        : text.replace(this.padding, "$1").replace(/" +$/, '"');
    const { data, errors } = this.parser.parse(tidy, 0, false) as Papa.ParseResult<string[]>;
    if (errors.length === 0) return data[0];
    return errors.some(({ code }) => code === "InvalidQuotes") ? "misplaced" : "open";
  }
}

export function isBlank(record: CsvRecord): boolean {
  return record.cells.every((cell) => cell === "");
}

/** The number of cells, without the empty ones at the end. */
export function filledWidth(record: CsvRecord): number {
  return record.cells.findLastIndex((cell) => cell !== "") + 1;
}

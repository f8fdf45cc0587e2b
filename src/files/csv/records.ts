import type * as Papa from "papaparse";
import { loadPackage } from "../../platform";
import { lineError, type Lines, quoted } from "../io/lines";
import { CellReader } from "./cells";
import type { CsvOptions } from "./options";

/** The delimiter that stands for any run of spaces and tabs. */
export const WHITESPACE = " ";
/** The delimiter of a table with one column: no line holds it. */
export const NO_DELIMITER = "\n";

const MAX_RECORD_LINES = 1000;

/** One row of text, which quotes may spread over several lines. */
export interface CsvRecord {
  readonly line: number;
  readonly text: string;
  /** Unquoted and trimmed. */
  readonly cells: readonly string[];
}

/** How a file is written: what its cells mean, and where its lines are cut into them. */
export class Dialect {
  readonly cells: CellReader;
  private readonly comment: string;
  private readonly separator: string;
  /** Matches a quoted stretch, to be kept, or padding before a quote, which Papa Parse would take for text. */
  private readonly padding: RegExp;
  /** Matches the sign of a comment that follows a number and a space. */
  private readonly remark: RegExp;
  private parser: Papa.Parser | undefined;

  constructor(
    readonly delimiter: string,
    readonly options: CsvOptions,
  ) {
    this.cells = new CellReader(options);
    this.comment = options.comment ?? "#";
    this.separator = delimiter === NO_DELIMITER ? "\0" : delimiter;
    const [cut, sign] = [this.separator, this.comment].map((text) => text.replace(/[^\w\s\x7f-\uffff]/g, "\\$&"));
    const [start, gap, rest] = cut === " " ? ["\\s", "\\s", "\\s|\\D*$"] : [cut, " ", `(?!.*${cut}\\S)`];
    this.remark = new RegExp(`${sign}(?<=(?:^|${start}) *[+-]?[\\d.,]*\\d(?:[eE][+-]?\\d+)?${gap}+${sign})(?:${rest})`);
    this.padding = new RegExp(`("[^"]*")|(?<=^|${cut}) +(?=")`, "g");
  }

  next(lines: Pick<Lines, "file" | "count" | "next">): CsvRecord | undefined {
    const first = lines.next();
    if (first === undefined) return undefined;
    const line = lines.count;
    const remark = this.comment === "" ? -1 : first.search(this.remark);
    const bare = remark < 0 || startsAsErrorValue(first.slice(remark)) ? first : first.slice(0, remark);
    if (!bare.includes('"')) return { line, text: first, cells: this.split(bare) };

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
    const cells = text.split(this.delimiter);
    return /\s/.test(text) ? cells.map((cell) => cell.trim()) : cells;
  }

  private unquote(text: string): string[] | "open" | "misplaced" {
    this.parser ??= new (loadPackage<typeof Papa>("papaparse").Parser)({ delimiter: this.separator, newline: "\r" });
    const tidy =
      this.delimiter === WHITESPACE
        ? text.trim().replace(/("[^"]*")|[ \t]+/g, (_, kept?: string) => kept ?? " ")
        : text.replace(this.padding, "$1").replace(/" +$/, '"');
    const { data, errors } = this.parser.parse(tidy, 0, false) as Papa.ParseResult<string[]>;
    if (errors.length === 0) return data[0];
    return errors.some(({ code }) => code === "InvalidQuotes") ? "misplaced" : "open";
  }
}

/** A spreadsheet's error value, such as #DIV/0!, starts with # but is neither a comment nor a name. */
export function startsAsErrorValue(text: string): boolean {
  return /^\s*#(?:N\/?A\b|NV\b|[A-Z/0]+[!?])/.test(text);
}

/** The number of cells, without the empty ones at the end. */
export function filledWidth(record: CsvRecord): number {
  return record.cells.findLastIndex((cell) => cell !== "") + 1;
}

import { type DType, type ElementArray, slotsOf } from "../../core/dtype";
import type { ParseError } from "../../core/errors";
import { Buffer } from "../../platform";
import { holdsAnyNumber, misfit } from "../io/elements";
import { lineError, type Lines, quoted } from "../io/lines";
import { type CellReader, complexParts, isNumber, type Notation } from "./cells";
import type { ColumnPlan } from "./columns";
import { couldBeRow, type Layout } from "./layout";
import type { CsvOptions } from "./options";
import { PlainRows } from "./plain-rows";
import { type CsvRecord, filledWidth, isBlank, type Tokenizer, WHITESPACE } from "./records";
import { RoundedIntegers } from "./rounded-integers";
import { RowStore } from "./row-store";
import { startsAsComment } from "./sample";
import { likelyStart } from "./settings";
import { SkippedLines } from "./skipped-lines";

/** All that is known of a file before its rows are read. */
export interface Format {
  readonly tokenizer: Tokenizer;
  readonly cells: CellReader;
  readonly layout: Layout;
  readonly options: CsvOptions;
  readonly isDelimiterGuessed: boolean;
}

export interface Body {
  readonly data: ElementArray;
  readonly rows: number;
  readonly warnings: readonly string[];
}

/** A record that does not fit the plan. Either it is wrong, or the plan is. */
export interface Conflict {
  readonly record: CsvRecord;
  readonly error: ParseError;
}

/** Reads the rows below the header, by a plan. */
export class BodyReader {
  private readonly dtype: DType;
  private readonly values: Float64Array;
  /** Which slots of `values` make up a row of the result. */
  private readonly slots: Int32Array;
  private readonly store: RowStore;
  private readonly skipped = new SkippedLines();
  /** Empty rows are worth a warning only if data follows: they may have been rows of missing values. */
  private readonly emptyRows = new SkippedLines();
  private readonly rounded = new RoundedIntegers();
  private lastBlankLine = -1;
  /** Text set apart below the rows. It is a footnote only if no row follows. */
  private footnote: Conflict | undefined;

  constructor(
    private readonly lines: Lines,
    private readonly format: Format,
    private readonly plan: ColumnPlan,
  ) {
    this.dtype = format.options.dtype ?? "f64";
    this.store = new RowStore(this.dtype, lines);
    const size = slotsOf(this.dtype);
    this.values = new Float64Array(plan.columns.length * size);
    this.slots = Int32Array.from(plan.order.flatMap((j) => (size === 2 ? [2 * j, 2 * j + 1] : [j])));
    for (const row of format.layout.skipped) this.skipped.add(row);
  }

  read(): Body | Conflict {
    const { lines, values, slots, store, dtype, plan } = this;
    const { tokenizer, cells, layout, options } = this.format;
    const commentByte = Buffer.from(options.comment ?? "").at(0);
    const plain = PlainRows.suits(tokenizer.delimiter, plan.columns, cells)
      ? new PlainRows(tokenizer.delimiter, plan.columns, cells, commentByte, slotsOf(dtype), this.rounded)
      : undefined;
    const maxRows = options.maxRows ?? Infinity;
    const narrow = !holdsAnyNumber(dtype);

    while (store.rows < maxRows && lines.hasLine()) {
      const line = lines.count + 1;
      if (!plain?.read(lines, values)) {
        const outcome = this.readRecord(tokenizer.next(lines) as CsvRecord);
        if (outcome === "skipped") continue;
        if (outcome !== "row") return this.footnote ?? outcome;
      }
      if (this.footnote) return this.footnote;
      if (!this.emptyRows.isEmpty) this.skipped.take(this.emptyRows);
      if (narrow) this.checkFit(line);
      store.push(values, slots);
    }
    const warnings = [...this.skipped.warnings, ...this.rounded.warnings(layout.names)];
    return { data: store.finish(), rows: store.rows, warnings };
  }

  private readRecord(record: CsvRecord): "row" | "skipped" | Conflict {
    const { layout, options } = this.format;
    const width = this.plan.columns.length;
    // A lone pair of quotes is how pandas writes a missing value in a table of one column.
    if (isBlank(record) && !(width === 1 && record.text === '""')) {
      if (record.cells.length >= width && (width > 1 || this.store.rows > 0)) this.emptyRows.add(record);
      this.lastBlankLine = record.line;
      return "skipped";
    }
    const isComment = startsAsComment(record.text, options) && !(layout.signStartsText && couldBeRow(record, width));
    const error = isComment ? undefined : this.readCells(record);
    if (!isComment && !error) return "row";
    if (error && record.text.trim() !== layout.header?.text.trim()) {
      const setApart = this.footnote !== undefined || (this.store.rows > 0 && this.lastBlankLine === record.line - 1);
      if (!setApart || !this.isProse(record)) return { record, error };
      this.footnote ??= { record, error };
    }
    this.skipped.add(record);
    return "skipped";
  }

  private isProse({ cells, text }: CsvRecord): boolean {
    const { cells: reader, tokenizer } = this.format;
    const words = tokenizer.delimiter === WHITESPACE ? cells.slice(0, 1) : cells;
    return /\p{L}{2}/u.test(text) && !words.some((cell) => isNumber(reader.kindOf(cell)));
  }

  private readCells(record: CsvRecord): ParseError | undefined {
    const { columns } = this.plan;
    if (record.cells.length < columns.length || filledWidth(record) > columns.length) return this.widthError(record);
    for (const [j, column] of columns.entries()) {
      const text = record.cells[j];
      if (column.role === "empty" && text !== "") return this.cellError(record, j, "lies outside the table.");
      if (column.role !== "number") continue;
      const slot = j * slotsOf(this.dtype);
      if (!this.format.cells.read(text, column.notation, this.values, slot)) {
        return this.cellError(record, j, this.whyNoNumber(text, column.notation));
      }
      this.rounded.check(j, text, column.notation.mark, this.values[slot]);
    }
    return undefined;
  }

  private widthError(record: CsvRecord): ParseError {
    const { layout, tokenizer } = this.format;
    const { line, text } = record;
    const width = this.plan.columns.length;
    const count = record.cells.length < width ? record.cells.length : filledWidth(record);
    const standard = layout.header ? `the header on line ${layout.header.line} has` : "the other rows have";
    const commas =
      tokenizer.delimiter === "," && (count > width || (width === 2 && !layout.header))
        ? ' A comma inside a number needs quotes, or { decimal: "," } in a table of one column.'
        : "";
    return lineError(
      { file: this.lines.file, line, column: Math.min(count, width) + 1, text },
      `the row ${quoted(text)} has ${count} ${count === 1 ? "cell" : "cells"}, but ${standard} ${width}.` +
        commas +
        this.placeHint(record),
    );
  }

  private cellError(record: CsvRecord, j: number, problem: string): ParseError {
    const text = record.cells[j];
    const name = this.format.layout.names?.[j];
    return lineError(
      { file: this.lines.file, line: record.line, column: j + 1, text },
      `${quoted(text)}${name ? ` under ${quoted(name)}` : ""} ${problem}${this.placeHint(record)}`,
    );
  }

  private whyNoNumber(text: string, notation: Notation): string {
    const { cells } = this.format;
    const kind = cells.kindOf(text);
    if ((kind === "." || kind === ",") && kind !== notation.mark) {
      return `is not a number with "${notation.mark}" as the decimal mark, which this column has. The option is { decimal }.`;
    }
    if (isNumber(kind)) return "is not written like the other numbers of its column.";
    if (complexParts(text)?.every((part) => isNumber(cells.kindOf(part)))) {
      return 'is a complex number. Pass { dtype: "c128" }.';
    }
    return `is not a number. Pass { missing: [${quoted(text)}] } to read it as NaN, or { columns } to leave the column out.`;
  }

  /** A fault in the first or last rows may be no fault, but a line that is not part of the table. */
  private placeHint({ line }: CsvRecord): string {
    const { layout, options } = this.format;
    const { rows } = this.store;
    if (rows > 0 && this.lines.isAtEnd())
      return ` If this last line is not part of the table, pass { maxRows: ${rows} }.`;
    const start = line <= (layout.body.at(-1)?.line ?? 0) ? (likelyStart(layout.body) ?? 0) : 0;
    if (start > line + 1 || (start >= line && rows > 0)) {
      return ` If the table starts at line ${start}, pass { skipRows: ${start - 1} }.`;
    }
    if (rows > 0) return "";
    if (layout.header) return ` If line ${layout.header.line} is a title, pass { skipRows: ${layout.header.line} }.`;
    const asHeader = options.header === undefined ? "; if it is the header, { header: true }" : "";
    return ` If this line is a title, pass { skipRows: ${line} }${asHeader}.`;
  }

  private checkFit(line: number): void {
    for (const slot of this.slots) {
      const value = this.values[slot];
      const problem = misfit(value, this.dtype);
      if (problem === undefined) continue;
      const column = Math.floor(slot / slotsOf(this.dtype)) + 1;
      const what = Number.isNaN(value) ? "a missing value" : String(value);
      throw lineError({ file: this.lines.file, line, column, text: String(value) }, `${what} ${problem}.`);
    }
  }
}

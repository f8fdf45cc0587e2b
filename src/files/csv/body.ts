import { type DType, type ElementArray, slotsOf } from "../../core/dtype";
import type { ParseError } from "../../core/errors";
import { holdsAnyNumber, misfit } from "../io/elements";
import { lineError, type Lines, quoted } from "../io/lines";
import { Notes } from "../io/notes";
import { KeptText } from "../tables/kept-text";
import { advising } from "./advice";
import { isNumber, type Notation } from "./cells";
import type { ColumnPlan } from "./columns";
import { couldBeRow, type Layout } from "./layout";
import { PlainRows } from "./plain-rows";
import { type CsvRecord, type Dialect, filledWidth, WHITESPACE } from "./records";
import { RoundedIntegers } from "./rounded-integers";
import { RowStore } from "./row-store";
import { startsAsComment } from "./sample";

/** All that is known of a file before its rows are read. */
export interface Format {
  readonly dialect: Dialect;
  readonly layout: Layout;
  readonly keepsText: boolean;
}

export interface Body {
  readonly data: ElementArray;
  readonly rows: number;
  /** If text is kept: by column of the file, the cells that are no numbers. */
  readonly texts: readonly (readonly string[])[];
  readonly warnings: readonly string[];
}

/** A record that does not fit the plan, after so many rows that do. Either it is wrong, or the plan is. */
export interface Conflict {
  readonly record: CsvRecord;
  readonly error: ParseError;
  readonly rows: number;
}

/** Reads the rows below the header, by a plan. */
export class BodyReader {
  private readonly dtype: DType;
  private readonly values: Float64Array;
  /** Which slots of `values` make up a row of the result. */
  private readonly slots: Int32Array;
  private readonly store: RowStore;
  private readonly notes = new Notes();
  private readonly kept: KeptText | undefined;
  private readonly rounded: RoundedIntegers;
  /** Empty rows are worth a warning only if data follows: they may have been rows of missing values. */
  private readonly emptyRows: CsvRecord[] = [];
  private readonly tail: { record: CsvRecord; row: number }[] = [];
  private lastBlankLine = -1;
  /** Text set apart below the rows. It is a footnote only if no row follows. */
  private footnote: Conflict | undefined;

  constructor(
    private readonly lines: Lines,
    private readonly format: Format,
    private readonly plan: ColumnPlan,
  ) {
    this.dtype = format.dialect.options.dtype ?? "f64";
    this.store = new RowStore(this.dtype, lines);
    const size = slotsOf(this.dtype);
    this.values = new Float64Array(plan.columns.length * size);
    this.slots = new Int32Array(plan.order.length * size).map(
      (_, k) => plan.order[Math.floor(k / size)] * size + (k % size),
    );
    this.rounded = new RoundedIntegers(this.notes, format.layout.names);
    this.kept = format.keepsText ? new KeptText(lines.file, plan, format, this.notes) : undefined;
    for (const row of format.layout.preamble) if (row.line !== format.layout.header?.line) this.skip(row);
  }

  read(): Body | Conflict {
    const { lines, values, slots, store, dtype, plan } = this;
    const { dialect, keepsText } = this.format;
    const { options } = dialect;
    const isPlain = !keepsText && PlainRows.suits(dialect, plan.columns);
    const plain = isPlain ? new PlainRows(dialect, plan.columns, slotsOf(dtype), this.rounded) : undefined;
    const maxRows = options.maxRows ?? Infinity;
    const sentinels = options.missing?.filter((value) => typeof value === "number") ?? [];
    const narrow = !holdsAnyNumber(dtype);

    while (store.rows < maxRows && lines.hasLine()) {
      const line = lines.count + 1;
      if (!plain?.read(lines, values)) {
        const outcome = this.readRecord(dialect.next(lines) as CsvRecord);
        if (outcome === "skipped") continue;
        if (outcome !== "row") return this.footnote ?? outcome;
      }
      if (this.footnote) return this.footnote;
      if (this.emptyRows.length > 0) for (const row of this.emptyRows.splice(0)) this.skip(row);
      if (sentinels.length > 0) for (const slot of slots) if (sentinels.includes(values[slot])) values[slot] = NaN;
      if (narrow) this.checkFit(line);
      store.push(values, slots);
    }
    const notes = this.tail.filter(({ row }, k) => row === store.rows - this.tail.length + k);
    for (const { record } of notes) this.skip(record);
    const rows = store.rows - notes.length;
    return {
      data: store.finish().subarray(0, rows * slots.length),
      rows,
      texts: this.kept?.texts ?? [],
      warnings: this.notes.warnings,
    };
  }

  private skip({ line, text }: CsvRecord): void {
    this.notes.add("skipped {}.", `line ${line} (${text.trim() === "" ? "empty" : quoted(text)})`);
  }

  private readRecord(record: CsvRecord): "row" | "skipped" | Conflict {
    const { layout, dialect } = this.format;
    const { rows } = this.store;
    const width = this.plan.columns.length;
    // A lone pair of quotes is how pandas writes a missing value in a table of one column.
    if (filledWidth(record) === 0 && !(width === 1 && record.text === '""')) {
      if (record.cells.length >= width && (width > 1 || rows > 0)) this.emptyRows.push(this.emptyRows[9] ?? record);
      this.lastBlankLine = record.line;
      return "skipped";
    }
    const isComment = startsAsComment(record.text, dialect.options) && !(layout.hasLabels && couldBeRow(record, width));
    const isHeader = record.text.trim() === layout.header?.text.trim();
    const isApart =
      this.footnote !== undefined ||
      (rows > 0 && this.lastBlankLine === record.line - 1) ||
      this.tail.at(-1)?.row === rows - 1;
    const isProse = isApart && /\p{L}{2}/u.test(record.text);
    const mayBeFootnote =
      isProse && !this.hasNumber(record.cells.slice(0, dialect.delimiter === WHITESPACE ? 1 : undefined));
    const error = isComment ? undefined : this.readCells(record, !isHeader && !mayBeFootnote);
    // Under labelled rows, a footnote looks like a row with no values. Only the end of the file tells.
    if (!error && mayBeFootnote && filledWidth(record) === 1 && width > 1) this.tail.push({ record, row: rows });
    if (!isComment && !error) return "row";
    if (error && !isHeader) {
      if (!mayBeFootnote) return { record, error, rows };
      this.footnote ??= { record, error, rows };
    }
    this.skip(record);
    return "skipped";
  }

  private hasNumber(cells: readonly string[]): boolean {
    return cells.some((cell) => isNumber(this.format.dialect.cells.kindOf(cell)));
  }

  private readCells(record: CsvRecord, mayKeepWords: boolean): ParseError | undefined {
    const { columns } = this.plan;
    const { rows } = this.store;
    const fault = this.widthError(record);
    if (fault) return fault;
    for (let j = 0; j < columns.length; j++) {
      const { role, notation } = columns[j];
      const text = record.cells[j];
      if (role === "empty" && text !== "") return this.cellError(record, j, "lies outside the table.");
      if (!notation) continue;
      const slot = j * slotsOf(this.dtype);
      const isRead = this.format.dialect.cells.read(text, notation, this.values, slot);
      if (isRead) this.rounded.check(j, text, notation.mark, this.values[slot]);
      else if (!mayKeepWords || !this.kept?.keepWord(record, j, rows)) return this.numberError(record, j, notation);
    }
    this.kept?.keepRow(record, rows);
    return undefined;
  }

  private widthError(record: CsvRecord): ParseError | undefined {
    const { layout, dialect } = this.format;
    const { line, text, cells } = record;
    const width = this.plan.columns.length;
    const count = cells.length < width ? cells.length : Math.max(width, filledWidth(record));
    if (count === width) return undefined;
    // Beyond the chosen columns, a row may have or lack a flag or a remark. A number there may mean that cells moved.
    const end = Math.min(count, width);
    const fuller = count > width ? record : layout.body.find((row) => row.cells.length === width);
    const isBeyond = dialect.options.columns && this.plan.order.every((j) => j < end);
    if (isBeyond && fuller && !this.hasNumber(fuller.cells.slice(end))) return undefined;
    const standard = layout.header ? `the header on line ${layout.header.line} has` : "the other rows have";
    const error = lineError(
      { file: this.lines.file, line, column: end + 1, text },
      `the row ${quoted(text)} has ${count} ${count === 1 ? "cell" : "cells"}, but ${standard} ${width}.`,
    );
    return advising(error, count > width && [{ decimal: "," }, "if its commas mark decimals"]);
  }

  private cellError(record: CsvRecord, j: number, problem: string): ParseError {
    const text = record.cells[j];
    const name = this.format.layout.names?.[j];
    const place = { file: this.lines.file, line: record.line, column: j + 1, text };
    return lineError(place, `${quoted(text)}${name ? ` under ${quoted(name)}` : ""} ${problem}`);
  }

  private numberError(record: CsvRecord, j: number, { mark, flags }: Notation): ParseError {
    const { cells } = this.format.dialect;
    const kind = cells.kindOf(record.cells[j]);
    const fault = (problem: string): ParseError => this.cellError(record, j, problem);
    if ((kind === "." || kind === ",") && kind !== mark) {
      return advising(fault(`does not have its column's decimal mark, "${mark}".`), [
        { decimal: kind },
        "for that of the cell",
      ]);
    }
    if (isNumber(kind)) return fault("is not written like the other numbers of its column.");
    if (cells.isComplex(record.cells[j]))
      return advising(fault("is a complex number."), [{ dtype: "c128" }, "to read it"]);
    return fault(flags ? "is not a number. For text, use readTable." : "is not a number.");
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

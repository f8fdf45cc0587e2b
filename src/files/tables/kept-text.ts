import type { Format } from "../csv/body";
import { type ColumnPlan, describeColumn } from "../csv/columns";
import type { CsvRecord } from "../csv/records";
import { quoted } from "../io/lines";
import type { Notes } from "../io/notes";
import { fileError } from "../io/source";

/** A table's cells live on the JavaScript heap, and running out of that ends the process instead of throwing. */
export const MAX_TABLE_CELLS = 2 ** 24;
const MAX_TABLE_CHARACTERS = 2 ** 29;

/** The cells that `readTable` keeps as text while the numbers are read. */
export class KeptText {
  /** By column of the file and then by row. A column of numbers has gaps where they are. */
  readonly texts: string[][];
  private readonly textColumns: readonly number[];
  private characters = 0;

  constructor(
    private readonly file: string,
    private readonly plan: ColumnPlan,
    private readonly format: Format,
    private readonly notes: Notes,
  ) {
    this.texts = plan.columns.map(() => []);
    this.textColumns = plan.order.filter((j) => plan.columns[j].role === "text");
  }

  keepRow(record: CsvRecord, row: number): void {
    this.characters += this.textColumns.length > 0 ? record.text.length : 0;
    if ((row + 1) * this.plan.order.length > MAX_TABLE_CELLS || this.characters > MAX_TABLE_CHARACTERS) {
      throw fileError(
        this.file,
        `is past the limit of ${MAX_TABLE_CELLS} cells or 512 MiB for a table. Pass { maxRows }, or use readCsv for its numbers.`,
      );
    }
    for (const j of this.textColumns) this.texts[j][row] = record.cells[j];
  }

  /** Keeps a word among numbers, unless it may be a header's or the column's plan is in doubt. */
  keepWord({ cells, line }: CsvRecord, j: number, row: number): boolean {
    const { layout, dialect } = this.format;
    const mayBeName = row === 0 && !layout.header && dialect.options.header === undefined;
    if (mayBeName || dialect.cells.kindOf(cells[j]) !== "word") return false;
    this.texts[j][row] = cells[j];
    this.notes.add(
      "kept words among numbers: {}. To make a word NaN, list it in { missing }.",
      `${quoted(cells[j])} on line ${line} in ${describeColumn(j, layout.names)}`,
    );
    return true;
  }
}

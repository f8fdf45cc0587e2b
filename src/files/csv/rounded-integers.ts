import { isRoundedInteger } from "../io/decimal";
import { quoted } from "../io/lines";
import type { Notes } from "../io/notes";
import { describeColumn } from "./columns";

const WARNING =
  "rounded integers such as {}. Above 2^53 not every integer can be held, so different ones may now be equal.";

/** The columns in which an integer, such as an ID or a time in nanoseconds, had more digits than a double keeps. */
export class RoundedIntegers {
  readonly columns = new Set<number>();

  constructor(
    private readonly notes: Notes,
    private readonly names: readonly string[] | undefined,
  ) {}

  /** Looks at a cell that was read as `value`. */
  check(column: number, text: string, mark: string, value: number): void {
    if (!(Math.abs(value) > Number.MAX_SAFE_INTEGER) || this.columns.has(column)) return;
    // Without thousands separators and currency signs.
    const bare = text.normalize("NFKC").replace(/[^\w%]/g, (symbol) => (symbol === mark ? "." : ""));
    if (!isRoundedInteger(bare, value)) return;
    this.notes.add(WARNING, (this.columns.size > 0 ? "" : `${quoted(text)} in `) + describeColumn(column, this.names));
    this.columns.add(column);
  }
}

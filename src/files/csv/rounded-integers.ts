import { isRoundedInteger } from "../io/decimal";
import { quoted } from "../io/lines";
import type { Mark } from "./cells";
import { describeColumn } from "./columns";

const COLUMNS_NAMED = 10;

/** The columns in which an integer, such as an ID or a time in nanoseconds, had more digits than a double keeps. */
export class RoundedIntegers {
  /** By column of the file, the first such cell. */
  private readonly examples = new Map<number, string>();

  has(column: number): boolean {
    return this.examples.has(column);
  }

  /** Looks at a cell that was read as `value`. */
  check(column: number, text: string, mark: Mark, value: number): void {
    if (!(Math.abs(value) > Number.MAX_SAFE_INTEGER) || this.has(column)) return;
    // Without thousands separators and currency signs.
    const bare = text.normalize("NFKC").replace(/[^\w%]/g, (symbol) => (symbol === mark ? "." : ""));
    if (isRoundedInteger(bare, value)) this.examples.set(column, text);
  }

  warnings(names: readonly string[] | undefined): string[] {
    const found = [...this.examples];
    if (found.length === 0) return [];
    const named = found.slice(0, COLUMNS_NAMED).map(([column]) => describeColumn(column, names));
    const more = found.length > COLUMNS_NAMED ? ` and ${found.length - COLUMNS_NAMED} more` : "";
    return [
      `rounded integers such as ${quoted(found[0][1])} in ${named.join(", ")}${more}. ` +
        "Above 2^53 not every integer can be held exactly, so different ones may now be equal.",
    ];
  }
}

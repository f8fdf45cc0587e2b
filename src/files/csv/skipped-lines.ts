import { quoted } from "../io/lines";
import type { CsvRecord } from "./records";

const LINES_NAMED = 10;

/** The lines that were not read, for one warning that stays short however many there are. */
export class SkippedLines {
  private readonly named: string[] = [];
  private count = 0;

  add({ line, text }: Pick<CsvRecord, "line" | "text">): void {
    if (this.count++ < LINES_NAMED) this.named.push(`line ${line} (${text.trim() === "" ? "empty" : quoted(text)})`);
  }

  /** Moves the lines of `other` to this list. */
  take(other: SkippedLines): void {
    this.named.push(...other.named.splice(0).slice(0, LINES_NAMED - this.named.length));
    this.count += other.count;
    other.count = 0;
  }

  get isEmpty(): boolean {
    return this.count === 0;
  }

  get warnings(): string[] {
    const others = this.count > this.named.length ? ` and ${this.count - this.named.length} more` : "";
    return this.isEmpty ? [] : [`skipped ${this.named.join(", ")}${others}.`];
  }
}

import type { Outline, OutlineChanges } from "../../common/outline";

/** How many cells' runs are remembered. */
const MOST_RUNS = 5000;

/** The values that exist, and when each cell last ran. Cells are known by their text, so an edited cell has not run. */
export class LiveValues {
  private readonly outlines = new Map<string, Outline>();
  private readonly writers = new Map<string, string>();
  private readonly runs = new Map<string, number>();
  private count = 0;

  /** @param written The variables that the cell declared or assigned to. */
  record(code: string, written: readonly string[], changes: OutlineChanges): void {
    this.runs.delete(code);
    this.runs.set(code, ++this.count);
    if (this.runs.size > MOST_RUNS) this.runs.delete(this.runs.keys().next().value!);
    for (const name of written) this.writers.set(name, code);
    for (const [name, outline] of changes) {
      if (outline) this.outlines.set(name, outline);
      else this.outlines.delete(name);
    }
  }

  outlineOf(name: string): Outline | undefined {
    return this.outlines.get(name);
  }

  /** The cell that last gave the variable a value. */
  writerOf(name: string): string | undefined {
    return this.writers.get(name);
  }

  /** Later runs have larger numbers. */
  runOf(code: string): number | undefined {
    return this.runs.get(code);
  }
}

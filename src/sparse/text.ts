import { readSlot } from "../core/element";
import { scalarText } from "../dense/text";
import type { Compressed } from "./compressed";

const MOST_ENTRIES = 20;

/** A heading, and the first entries, each after its `place`. */
export function entriesText(title: string, a: Compressed, place: (i: number, j: number) => string): string {
  const count = a.columns.length;
  const lines = [`${title} ${a.dtype}, ${count} ${count === 1 ? "entry" : "entries"}`];
  for (let k = 0, i = 0; k < Math.min(count, MOST_ENTRIES); k++) {
    while (a.rowStarts[i + 1] <= k) i++;
    lines.push(`  ${place(i, a.columns[k])}  ${scalarText(readSlot(a.values, a.dtype, k))}`);
  }
  if (count > MOST_ENTRIES) lines.push(`  … ${count - MOST_ENTRIES} more`);
  return lines.join("\n");
}

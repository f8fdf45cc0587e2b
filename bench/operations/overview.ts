import { markdown, misses, ratioOf, ratioText, type Row, table } from "../report";
import { SIZES } from "./operation";

const WORST = 20;

/** The means, the worst rows, and then a line for each operation with all its ratios. A miss is in bold. */
export function overview(all: readonly Row[]): string {
  const rows = all.filter(({ peers }) => peers);
  const lines = new Map<string, string[]>();
  for (const row of rows) {
    const at = row.work.lastIndexOf("; ");
    const [code, [size, side, variant]] = [row.work.slice(0, at), row.work.slice(at + 2).split(", ")];
    const line = lines.get(code) ?? [code, "", "", "", "", ""];
    const ratio = misses(row) ? `**${ratioText(row)}**` : ratioText(row);
    const [column, text] = variant ? [5, `${variant} ${ratio}`] : [1, side.slice("n = ".length)];
    line[column] += line[column] ? `, ${text}` : text;
    if (!variant) line[2 + SIZES.findIndex((name) => name === size)] = ratio;
    lines.set(code, line);
  }
  const worst = rows.toSorted((a, b) => (ratioOf(b) ?? 0) - (ratioOf(a) ?? 0)).slice(0, WORST);
  const header = ["operation", "n", ...SIZES, "large, in other types and layouts"];
  return [table(all.filter(({ peers }) => !peers)), table(worst), markdown([header, ...lines.values()])].join("\n\n");
}

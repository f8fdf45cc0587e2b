/** Smaller sizes and fewer rounds, to see that a suite runs. Its figures mean nothing. */
export const QUICK = process.env.GRAMIAN_BENCH_QUICK === "1";

/** One measurement. */
export interface Row {
  readonly work: string;
  readonly value: number;
  /** Such as "ms", "MB" or "processes". */
  readonly unit: string;
  /** The same work by others in the same run, in the same unit. The first is the one that `maxRatio` refers to. */
  readonly peers?: Readonly<Record<string, number>>;
  /** The target for `value` over the first peer's. */
  readonly maxRatio?: number;
  /** The target for `value` itself. */
  readonly maxValue?: number;
  readonly note?: string;
}

export function median(samples: readonly number[]): number {
  const sorted = [...samples].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

const rounded = (value: number): string => String(Number(value.toPrecision(3)));

export function ratioOf({ value, peers = {} }: Row): number | undefined {
  const [first] = Object.values(peers);
  return first === undefined ? undefined : value / first;
}

/** The geometric mean of the rows' ratios to a peer, which is by default the first. */
export function meanRow(name: string, rows: readonly Row[], maxValue?: number, peer?: string): Row {
  const ratios = rows.map((row) => (peer ? row.value / (row.peers?.[peer] ?? NaN) : (ratioOf(row) ?? NaN)));
  const value = Math.exp(ratios.reduce((total, ratio) => total + Math.log(ratio), 0) / rows.length);
  const note = peer ? undefined : `${rows.filter(misses).length} of ${rows.length} rows missed`;
  return { work: `geometric mean, ${name}`, value, unit: "×", maxValue, note };
}

export function misses(row: Row): boolean {
  return row.value > (row.maxValue ?? Infinity) || (ratioOf(row) ?? 0) > (row.maxRatio ?? Infinity);
}

export function ratioText(row: Row): string {
  const ratio = ratioOf(row);
  return ratio?.toFixed(ratio < 0.1 ? 3 : 2) ?? "";
}

function cellsOf(row: Row): string[] {
  const { work, value, unit, peers = {}, maxRatio, maxValue, note } = row;
  const [first = "", ...others] = Object.entries(peers).map(([name, figure]) => `${name} ${rounded(figure)}`);
  const target = maxRatio ?? (maxValue === undefined ? "" : `${rounded(maxValue)} ${unit}`);
  return [
    work,
    `${rounded(value)} ${unit}`,
    first,
    ratioText(row),
    `${target}${misses(row) ? " (missed)" : ""}`,
    [...others, ...(note ? [note] : [])].join("; "),
  ];
}

/** The rows as a Markdown table, without the columns that are empty. */
export const table = (rows: readonly Row[]): string =>
  markdown([["work", "Gramian", "peer", "ratio", "at most", "also"], ...rows.map(cellsOf)]);

export function markdown(cells: readonly string[][]): string {
  const lines = cells.map((line) => line.map((text) => text.replaceAll("|", "\\|")));
  const used = lines[0].map((_, k) => k).filter((k) => lines.slice(1).some((cells) => cells[k] !== ""));
  const widths = lines[0].map((_, k) => Math.max(...lines.map((cells) => cells[k].length)));
  const [header, ...body] = lines.map((cells) => `| ${used.map((k) => cells[k].padEnd(widths[k])).join(" | ")} |`);
  return [header, `| ${used.map((k) => "-".repeat(widths[k])).join(" | ")} |`, ...body].join("\n");
}

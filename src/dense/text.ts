import { Complex } from "../core/complex";
import { type AnyScalar, readElement } from "../core/element";
import { formatComplex, formatNumber } from "../core/format-number";
import type { Strided } from "../core/storage";

const MOST_ROWS = 20;
const MOST_COLUMNS = 10;
const GAP = "…";

export function scalarText(value: AnyScalar): string {
  if (value instanceof Complex) return formatComplex(value.re, value.im);
  return typeof value === "number" ? formatNumber(value) : String(value);
}

/** One line, cut between code points. */
const shortName = (name: string): string => [...name.replace(/[\p{Cc}\p{Cs}]/gu, " ")].slice(0, 40).join("");

/** The indices to show: all, or the first and last few around a gap. */
function visible(count: number, most: number): (number | undefined)[] {
  if (count <= most) return Array.from({ length: count }, (_, k) => k);
  const few = Array.from({ length: Math.floor(most / 2) - 1 }, (_, k) => k);
  return [...few, undefined, ...few.map((k) => count - few.length + k)];
}

export function vectorText(source: Strided): string {
  return `[${visible(source.rows, MOST_ROWS)
    .map((i) => (i === undefined ? GAP : scalarText(readElement(source, i, 0))))
    .join(", ")}]`;
}

/** Nested brackets with aligned columns, under their names if they have any. */
export function matrixText(source: Strided, columnNames?: readonly string[]): string {
  const columns = visible(source.cols, MOST_COLUMNS);
  const cellsOf = (text: (j: number) => string): string[] => columns.map((j) => (j === undefined ? GAP : text(j)));
  const rows = visible(source.rows, MOST_ROWS).map((i) =>
    cellsOf((j) => (i === undefined ? GAP : scalarText(readElement(source, i, j)))),
  );
  const names = columnNames ? [cellsOf((j) => shortName(columnNames[j]))] : [];
  const widths = columns.map((_, j) => Math.max(0, ...[...names, ...rows].map((cells) => cells[j].length)));
  const line = (cells: string[], separator: string): string =>
    cells.map((cell, j) => cell.padStart(widths[j])).join(separator);
  return [
    ...names.map((cells) => `  ${line(cells, "  ")}`),
    `[${rows.map((cells) => `[${line(cells, ", ")}]`).join(",\n ")}]`,
  ].join("\n");
}

import { inspect } from "../platform";
import type { Cells } from "./cells";

const MAX_ROWS = 20;
const MAX_COLS = 10;
const MAX_WIDTH = 32;

/** Set while a cell is formatted, so that a table which holds itself is not followed for ever. */
let insideCell = false;

/** One cell on one short line. */
export function formatCell(value: unknown): string {
  if (insideCell) return "…";
  insideCell = true;
  try {
    const text = inspect(value, { depth: 1, breakLength: Infinity, maxStringLength: MAX_WIDTH }).split("\n")[0];
    return text.length > MAX_WIDTH ? `${text.slice(0, MAX_WIDTH - 1)}…` : text;
  } finally {
    insideCell = false;
  }
}

/** The first and last indices of an axis, with `undefined` for those left out between them. */
function shownIndices(count: number, limit: number): (number | undefined)[] {
  const run = (start: number, length: number): number[] => Array.from({ length }, (_, k) => start + k);
  return count <= limit ? run(0, count) : [...run(0, limit / 2), undefined, ...run(count - limit / 2, limit / 2)];
}

/** A heading and aligned columns. */
export function formatTable(cells: Cells<unknown>): string {
  const heading = `Array2D ${cells.rows}×${cells.cols}`;
  if (cells.rows * cells.cols === 0) return heading;
  const cols = shownIndices(cells.cols, MAX_COLS);
  const texts = shownIndices(cells.rows, MAX_ROWS).map((i) =>
    cols.map((j) => (i === undefined ? "⋮" : j === undefined ? "…" : formatCell(cells.at(i, j)))),
  );
  const { names } = cells;
  if (names)
    texts.unshift(cols.map((j) => (j === undefined ? "…" : names[j].replace(/\s+/g, " ").slice(0, MAX_WIDTH))));
  const widths = cols.map((_, k) => Math.max(...texts.map((row) => row[k].length)));
  return [heading, ...texts.map((row) => row.map((text, k) => text.padStart(widths[k] + 2)).join(""))].join("\n");
}

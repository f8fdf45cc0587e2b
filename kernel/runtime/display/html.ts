import { clipText, DEFAULT_PRECISION, DEFAULT_VECTOR_PRECISION } from "../../../wire/sheet/cell-text";
import { ColumnFormats } from "../../../wire/sheet/number-format";
import { cellAt, shownIndices } from "../../../wire/sheet/sheet";
import { savedSize } from "./saved-grid";
import type { GridSource } from "./source";
import { escapeMarkup } from "../../../wire/markup";

const MAX_ROWS = 24;
const MAX_COLS = 12;
const MAX_TEXT_LENGTH = 60;

/** Wraps the parts of one output. The classes stop MathJax from reading a string's dollar signs as mathematics. */
export function outputHtml(parts: readonly string[]): string {
  return `<div class="gramian-output tex2jax_ignore mathjax_ignore">${parts.join("\n")}</div>`;
}

export function textHtml(label: string, text: string): string {
  return `<pre><b>${escapeMarkup(label)}</b>: ${escapeMarkup(text)}</pre>`;
}

/** A plain table of the value's corners, in about `budget` bytes. It needs no script and no style sheet. */
export function tableHtml(source: GridSource, label: string | undefined, budget: number): string {
  const heading = label === undefined ? "" : `<b>${escapeMarkup(label)}</b>: `;
  const precision = source.sheet.cols === 1 && label === undefined ? DEFAULT_VECTOR_PRECISION : DEFAULT_PRECISION;
  const caption = `<div>${heading}${escapeMarkup(source.title)}</div>`;
  if (source.sheet.rows * source.sheet.cols === 0) return caption;
  for (let rows = MAX_ROWS, cols = MAX_COLS; ; rows = Math.ceil(rows * 0.6), cols = Math.ceil(cols * 0.6)) {
    const html = caption + cornersHtml(source, precision, rows, cols);
    if (savedSize(html) <= budget) return html;
    if (rows <= 2) return caption;
  }
}

function cornersHtml({ sheet, isVector }: GridSource, precision: number, maxRows: number, maxCols: number): string {
  const cols = shownIndices(sheet.cols, maxCols);
  const formats = ColumnFormats.ofCells(precision, sheet, shownIndices(sheet.rows, maxRows), cols);
  const line = (first: string, tag: string, textAt: (col: number) => string, gap: string): string => {
    const texts = cols.map((col) => (col === undefined ? gap : escapeMarkup(clipText(textAt(col), MAX_TEXT_LENGTH))));
    return `<tr><th>${first}</th>${texts.map((text) => `<${tag}>${text}</${tag}>`).join("")}</tr>`;
  };
  const head = isVector ? "" : `<thead>${line("", "th", (col) => sheet.names?.[col] ?? String(col), "…")}</thead>`;
  const body = shownIndices(sheet.rows, maxRows).map((row) =>
    row === undefined
      ? line("⋮", "td", () => "⋮", "⋱")
      : line(String(row), "td", (col) => formats.of(col).text(cellAt(sheet, row, col)), "…"),
  );
  const style = "margin-left:0;text-align:right;font-variant-numeric:tabular-nums";
  return `<table style="${style}">${head}<tbody>${body.join("")}</tbody></table>`;
}

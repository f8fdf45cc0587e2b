import { ColumnFormats, type NumberFormat, type Style } from "./number-format";
import { type Cell, cellAt, isComplexCell, measureOf, type Sheet, shownIndices } from "./sheet";

const SYMBOLS: Record<string, string> = { "\\": "\\backslash ", "^": "{\\wedge}", "~": "{\\sim}" };

/** Text that stays text. Its special characters stand outside `\text`, where LaTeX and MathJax read them alike. */
export function latexText(text: string): string {
  const parts = text.replace(/\s+/g, " ").match(/[\\^~{}$&#%_]|[^\\^~{}$&#%_]+/g) ?? [];
  return parts
    .map((part) => (/^[\\^~{}$&#%_]/.test(part) ? (SYMBOLS[part] ?? `\\${part}`) : `\\text{${part}}`))
    .join("");
}

export function latexCell(cell: Cell, format: NumberFormat): string {
  if (cell === undefined) return "0";
  const text = format.text(cell);
  if (typeof cell === "boolean" || measureOf(cell) === undefined) return latexText(text);
  const typeset = text
    .replace(/(\d+)\/(\d+)/g, "\\frac{$1}{$2}")
    .replace(/e\+?(-?\d+)/g, " \\times 10^{$1}")
    .replace(/NaN/g, "\\text{NaN}")
    .replace(/∞/g, "\\infty");
  return isComplexCell(cell) ? typeset.replace(/i$/, "\\,i") : typeset;
}

/** A matrix in brackets. Beyond `limit` rows or columns, dots stand for the middle ones. */
export function latexMatrix(sheet: Sheet, style: Style, limit: number = Infinity): string {
  const [rows, cols] = [shownIndices(sheet.rows, limit), shownIndices(sheet.cols, limit)];
  const formats = ColumnFormats.ofCells(style, sheet, rows, cols);
  const entry = (row: number | undefined, col: number | undefined): string => {
    if (row === undefined) return col === undefined ? "\\ddots" : "\\vdots";
    return col === undefined ? "\\cdots" : latexCell(cellAt(sheet, row, col), formats.of(col));
  };
  const lines = rows.map((row) => `  ${cols.map((col) => entry(row, col)).join(" & ")}`);
  // Fractions need more room between their rows. Unlike `bmatrix`, an array has any number of columns, set flush right.
  const body = lines.join(lines.some((line) => line.includes("\\frac")) ? " \\\\[3pt]\n" : " \\\\\n");
  return `\\left[\\begin{array}{${"r".repeat(Math.max(cols.length, 1))}}\n${body}\n\\end{array}\\right]`;
}

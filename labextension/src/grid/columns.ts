import { FULL_PRECISION } from "../../../wire/sheet/cell-text";
import { ColumnFormats, type Style } from "../../../wire/sheet/number-format";
import { type Cell, cellAt, isComplexCell, measureOf, type Sheet } from "../../../wire/sheet/sheet";
import type { CellWindow } from "./sources";

export type CellKind =
  "number" | "noise" | "complex" | "nan" | "infinite" | "absent" | "true" | "false" | "string" | "other";

export interface ShownCell {
  readonly text: string;
  readonly kind: CellKind;
  /** How many characters lie from the alignment point on. Text has none, and is set flush left. */
  readonly tail?: number;
}

/** A column's needs, in characters: its numbers before and from their alignment point, and its text. */
interface Needs {
  /** The format that they were measured in. */
  readonly format: string;
  head: number;
  tail: number;
  text: number;
}

const MAX_TEXT_WIDTH = 40;
const MEASURED_ROWS = 200;
const MEASURED_COLS = 100;

function kindOf(cell: Cell): CellKind {
  if (cell === undefined) return "absent";
  if (typeof cell === "boolean") return cell ? "true" : "false";
  if (typeof cell === "string") return "string";
  const measure = measureOf(cell);
  if (measure === undefined) return "other";
  if (Number.isNaN(measure)) return "nan";
  if (isComplexCell(cell)) return Number.isFinite(cell.re) && Number.isFinite(cell.im) ? "complex" : "infinite";
  return Number.isFinite(measure) ? "number" : "infinite";
}

/** How wide each column must be for the cells seen so far. Columns only grow, so that scrolling does not shake them. */
export class ColumnNeeds {
  private readonly needs = new Map<number, Needs>();
  private readonly measured = new WeakSet<CellWindow>();

  private readonly formats: ColumnFormats;

  /** `saved` is the value, or its preview. */
  constructor(
    readonly style: Style,
    saved: Sheet,
  ) {
    this.formats = new ColumnFormats(style, saved).admit(saved);
  }

  show(cell: Cell, col: number): ShownCell {
    const format = this.formats.of(col);
    const [text, kind] = [format.text(cell), format.isNoise(cell) ? "noise" : kindOf(cell)];
    if (kind === "string" || kind === "other")
      return { text: text.replace(/\r\n?|\n/g, "↵").replaceAll("\t", "⇥"), kind };
    if (this.style !== FULL_PRECISION) return { text, kind, tail: 0 };
    // With all their digits, real numbers line up on the point, and complex ones on the sign between their parts.
    const point = isComplexCell(cell) ? text.indexOf(" ") : typeof cell === "number" ? text.search(/[.e]/) : -1;
    return { text, kind, tail: point < 0 ? 0 : text.length - point };
  }

  /** Takes in the start of a window, once. */
  measure(window: CellWindow): void {
    if (this.measured.has(window)) return;
    this.measured.add(window);
    const { sheet, left } = window;
    this.formats.admit(sheet, left);
    for (let j = 0; j < Math.min(sheet.cols, MEASURED_COLS); j++) {
      for (let i = 0; i < Math.min(sheet.rows, MEASURED_ROWS); i++) {
        this.admit(left + j, this.show(cellAt(sheet, i, j), left + j));
      }
    }
  }

  admit(col: number, { text, tail }: ShownCell): void {
    const [known, format] = [this.needs.get(col), this.formats.of(col).key];
    const needs = known?.format === format ? known : { format, head: 0, tail: 0, text: 0 };
    this.needs.set(col, needs);
    if (tail === undefined) {
      needs.text = Math.max(needs.text, Math.min(textWidth(text), MAX_TEXT_WIDTH));
    } else {
      needs.head = Math.max(needs.head, text.length - tail);
      needs.tail = Math.max(needs.tail, tail);
    }
  }

  /** In characters. A column that has not been seen is taken to be like the first. */
  width(col: number): number {
    const needs = this.needs.get(col) ?? this.needs.get(0);
    return needs ? Math.max(needs.head + needs.tail, needs.text) : 0;
  }

  /** How many characters of space after a cell bring it into line. */
  padding(col: number, { tail }: ShownCell): number {
    return tail === undefined ? 0 : (this.needs.get(col)?.tail ?? tail) - tail;
  }

  isText(col: number): boolean {
    return this.needs.get(col)?.head === 0;
  }
}

/** In characters of a fixed-width font, where East Asian ones and emoji take two. */
export function textWidth(text: string): number {
  const start = text.slice(0, MAX_TEXT_WIDTH);
  return start.length + (start.match(/[\u2e80-\ud7ff\uff00-\uff60]/g)?.length ?? 0);
}

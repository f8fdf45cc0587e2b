import type { ElementType } from "../../../wire/grid";
import { shownText } from "../../../wire/sheet/cell-text";
import { type Cell, cellAt, isComplexCell, measureOf } from "../../../wire/sheet/sheet";
import type { CellWindow } from "./sources";

export type CellKind = "number" | "complex" | "nan" | "infinite" | "absent" | "true" | "false" | "string" | "other";

export interface ShownCell {
  readonly text: string;
  readonly kind: CellKind;
  /** How many characters lie from the alignment point on. Text has none, and is set flush left. */
  readonly tail?: number;
}

/** A column's needs, in characters: its numbers before and from their alignment point, and its text. */
interface Needs {
  head: number;
  tail: number;
  text: number;
}

const MAX_TEXT_WIDTH = 40;
const MEASURED_ROWS = 200;
const MEASURED_COLS = 100;

export function showCell(cell: Cell, dtype: ElementType | undefined, precision: number): ShownCell {
  const text = shownText(cell, dtype, precision);
  const kind = kindOf(cell);
  if (kind === "string" || kind === "other")
    return { text: text.replace(/\r\n?|\n/g, "↵").replaceAll("\t", "⇥"), kind };
  // Real numbers line up on the point, and complex ones on the sign between their parts.
  const point = isComplexCell(cell) ? text.indexOf(" ") : typeof cell === "number" ? text.search(/[.e]/) : -1;
  return { text, kind, tail: point < 0 ? 0 : text.length - point };
}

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

  constructor(readonly precision: number) {}

  /** Takes in the start of a window, once. */
  measure(window: CellWindow): void {
    if (this.measured.has(window)) return;
    this.measured.add(window);
    const { sheet, left } = window;
    for (let j = 0; j < Math.min(sheet.cols, MEASURED_COLS); j++) {
      for (let i = 0; i < Math.min(sheet.rows, MEASURED_ROWS); i++) {
        this.admit(left + j, showCell(cellAt(sheet, i, j), sheet.dtype, this.precision));
      }
    }
  }

  admit(col: number, { text, tail }: ShownCell): void {
    const needs = this.needs.get(col) ?? { head: 0, tail: 0, text: 0 };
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

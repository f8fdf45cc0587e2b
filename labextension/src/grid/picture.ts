import type { Area } from "../../../wire/grid";
import { cellAt, measureOf } from "../../../wire/sheet/sheet";
import type { ColumnNeeds } from "./columns";
import { heatColor, type HeatRange } from "./heat";
import type { GridModel } from "./model";
import { areaOf, contains, type Place, type Selection } from "./selection";
import type { PaintedCell, PaintedRow } from "./table";
import { cellText } from "./wording";

export interface Styling {
  readonly needs: ColumnNeeds;
  readonly heat?: HeatRange;
  readonly selection?: Selection;
}

/** Widens the columns of `area` for its cells. */
export function admitCells(model: GridModel, area: Area, needs: ColumnNeeds): void {
  for (let position = area.top; position < area.top + area.rows; position++) {
    for (let col = area.left; col < area.left + area.cols; col++) {
      const window = model.windowAt(position, col);
      if (!window) continue;
      const { sheet, top, left } = window;
      needs.admit(col, needs.show(cellAt(sheet, position - top, col - left), col));
    }
  }
}

export function paintRows(model: GridModel, area: Area, styling: Styling): PaintedRow[] {
  const selected = styling.selection && areaOf(styling.selection);
  const cols = Array.from({ length: area.cols }, (_, j) => area.left + j);
  return Array.from({ length: area.rows }, (_, i) => {
    const position = area.top + i;
    const isSelected = selected && contains(selected, { position, col: selected.left });
    return {
      position,
      index: { text: String(model.rowAt(position) ?? ""), kind: "index", isSelected },
      cells: Object.fromEntries(cols.map((col) => [col, paintCell(model, { position, col }, styling)])),
    };
  });
}

function paintCell(model: GridModel, place: Place, { needs, heat, selection }: Styling): PaintedCell {
  const { position, col } = place;
  const isSelected = selection && contains(areaOf(selection), place);
  const marks = {
    isSelected,
    edges: isSelected ? edgesAt(areaOf(selection), place) : undefined,
    isCursor: selection?.cursor.position === position && selection.cursor.col === col,
  };
  const window = model.windowAt(position, col);
  if (!window) return { text: "", kind: "pending", ...marks };
  const cell = cellAt(window.sheet, position - window.top, col - window.left);
  const shown = needs.show(cell, col);
  return {
    ...shown,
    ...marks,
    hover: cellText(model, window.rowIndices[position - window.top], col, cell),
    padding: needs.padding(col, shown),
    background: heat && cell !== undefined ? heatColor(measureOf(cell) ?? NaN, heat) : undefined,
  };
}

function edgesAt({ top, left, rows, cols }: Area, { position, col }: Place): string {
  const edges = {
    top: position === top,
    bottom: position === top + rows - 1,
    left: col === left,
    right: col === left + cols - 1,
  };
  return Object.entries(edges)
    .flatMap(([side, isEdge]) => (isEdge ? [side] : []))
    .join(" ");
}

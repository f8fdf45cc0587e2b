import type { Area } from "../../../wire/grid";

/** A cell, by its position among the shown rows and its column. */
export interface Place {
  readonly position: number;
  readonly col: number;
}

/** The rectangle between two cells. Keys move `cursor`. */
export interface Selection {
  readonly anchor: Place;
  readonly cursor: Place;
}

export interface Extent {
  readonly rows: number;
  readonly cols: number;
  readonly pageRows: number;
  readonly pageCols: number;
}

export type Keystroke = Pick<KeyboardEvent, "key" | "shiftKey" | "ctrlKey" | "metaKey" | "altKey">;

export function single(place: Place): Selection {
  return { anchor: place, cursor: place };
}

export function areaOf({ anchor, cursor }: Selection): Area {
  return {
    top: Math.min(anchor.position, cursor.position),
    left: Math.min(anchor.col, cursor.col),
    rows: Math.abs(anchor.position - cursor.position) + 1,
    cols: Math.abs(anchor.col - cursor.col) + 1,
  };
}

export function contains({ top, left, rows, cols }: Area, { position, col }: Place): boolean {
  return position >= top && position < top + rows && col >= left && col < left + cols;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}

/** The selection after a keystroke, with a spreadsheet's keys; `undefined` if the key does not select. */
export function selectByKey(selection: Selection, stroke: Keystroke, extent: Extent): Selection | undefined {
  const { anchor, cursor } = selection;
  const last = { position: extent.rows - 1, col: extent.cols - 1 };
  const hasAccel = stroke.ctrlKey || stroke.metaKey;
  if (hasAccel && stroke.key.toLowerCase() === "a") return { anchor: last, cursor: { position: 0, col: 0 } };
  if (hasAccel && stroke.key === " ") {
    return { anchor: { ...anchor, position: last.position }, cursor: { ...cursor, position: 0 } };
  }
  if (stroke.shiftKey && stroke.key === " ") {
    return { anchor: { ...anchor, col: last.col }, cursor: { ...cursor, col: 0 } };
  }
  const step = stepOf(stroke, extent);
  if (!step) return undefined;
  const moved = {
    position: clamp(cursor.position + step[0], 0, last.position),
    col: clamp(cursor.col + step[1], 0, last.col),
  };
  return stroke.shiftKey ? { anchor, cursor: moved } : single(moved);
}

function stepOf(stroke: Keystroke, { pageRows, pageCols }: Extent): [down: number, right: number] | undefined {
  const hasAccel = stroke.ctrlKey || stroke.metaKey;
  const reach = hasAccel ? Infinity : 1;
  switch (stroke.key) {
    case "ArrowUp":
      return [-reach, 0];
    case "ArrowDown":
      return [reach, 0];
    case "ArrowLeft":
      return [0, -reach];
    case "ArrowRight":
      return [0, reach];
    case "PageUp":
      return stroke.altKey ? [0, -pageCols] : [-pageRows, 0];
    case "PageDown":
      return stroke.altKey ? [0, pageCols] : [pageRows, 0];
    case "Home":
      return [hasAccel ? -Infinity : 0, -Infinity];
    case "End":
      return [hasAccel ? Infinity : 0, Infinity];
    default:
      return undefined;
  }
}

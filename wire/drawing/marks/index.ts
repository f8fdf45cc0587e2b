/** Draws each kind of layer, and tells what of it lies under the pointer. */
import type { Frame } from "../frame";
import type { Layer, Reading } from "../scene";
import { drawArrows, readArrows } from "./arrows";
import { drawBars, readBars } from "./bars";
import { drawCells, readCells } from "./cells";
import { drawContours, readContours } from "./contours";
import { drawDots } from "./dots";
import { drawLines } from "./lines";
import { type Found, pointerReading, readPoints } from "./readings";
import { drawSurfaces } from "./surfaces";

export function drawMarks(frame: Frame): string {
  const surfaces = frame.layers.filter((layer) => layer.kind === "surface");
  const others = runsOf(frame.layers.filter((layer) => layer.kind !== "surface"));
  const drawOthers = (): string => others.map((run) => drawRun(run, frame)).join("");
  const box = frame.space?.axes() ?? "";
  if (surfaces.length === 0) return box + drawOthers();
  // Everything is drawn under the surfaces, where it shows through, and what is in front is drawn again over them.
  const behind = drawOthers();
  const { markup, isCovered } = drawSurfaces(surfaces, frame, others.length > 0 ? 0.75 : 1);
  frame.isCovered = isCovered;
  return box + behind + markup + drawOthers();
}

/** Neighbours of one kind are drawn together, since their number decides how. */
function runsOf(layers: readonly Layer[]): Layer[][] {
  const runs: Layer[][] = [];
  for (const layer of layers) {
    if (runs.at(-1)?.[0].kind === layer.kind) runs.at(-1)!.push(layer);
    else runs.push([layer]);
  }
  return runs;
}

function drawRun(run: readonly Layer[], frame: Frame): string {
  const [first] = run;
  const all = <T>(_: T): T[] => run as T[];
  const each = <T>(like: T, draw: (layer: T, frame: Frame) => string): string =>
    all(like)
      .map((layer) => draw(layer, frame))
      .join("");
  switch (first.kind) {
    case "line":
      return drawLines(all(first), frame);
    case "dots":
      return drawDots(all(first), frame);
    case "bars":
      return drawBars(all(first), frame);
    case "arrows":
      return each(first, drawArrows);
    case "contours":
      return each(first, drawContours);
    case "surface":
      return "";
    default:
      return each(first, drawCells);
  }
}

/** The nearest mark wins, and of equally near ones the uppermost. */
export function readMarks(frame: Frame, x: number, y: number): Reading {
  let best: Found | undefined;
  for (const layer of frame.layers) {
    const found = readLayer(layer, frame, x, y);
    if (found && found.distance <= (best?.distance ?? Infinity)) {
      best = { ...found, lines: [...(layer.name ? [layer.name] : []), ...found.lines] };
    }
  }
  return best ? { lines: best.lines, ...(best.at && { at: best.at }) } : pointerReading(frame, x, y);
}

function readLayer(layer: Layer, frame: Frame, x: number, y: number): Found | undefined {
  switch (layer.kind) {
    case "line":
    case "dots":
    case "surface":
      return readPoints(layer, frame, x, y);
    case "bars":
      return readBars(layer, frame, x, y);
    case "arrows":
      return readArrows(layer, frame, x, y);
    case "contours":
      return readContours(layer, frame, x, y);
    default:
      return readCells(layer, frame, x, y);
  }
}

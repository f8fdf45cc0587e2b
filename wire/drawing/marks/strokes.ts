import type { Frame, Trace } from "../frame";
import { CLEAR, type Raster, rgba } from "../raster";
import type { Dash, Size, Style } from "../scene";
import { at, painting, path } from "../svg";

/** Beyond these, lines are painted into an image, which is smaller than their outlines. */
const MAX_POINTS = 5000;
const MAX_STROKES = 100;
const LINE_WIDTH = 1.6;
/** In widths of the line. Its round ends add one to each dash. */
const PATTERNS: Record<Dash, readonly number[]> = {
  solid: [],
  dashed: [4, 3.5],
  dotted: [0, 2.5],
  dashdot: [5, 3, 0, 3],
};
/** Lines are cut this far outside the area, since a renderer may drop a path that is much longer than the page. */
const OVERSHOOT = 20;

export type Coloured = Style & { readonly color: string };

export interface Stroke {
  readonly trace: Trace;
  readonly style: Coloured;
}

export function strokeOf(style: Coloured): Record<string, string | number | undefined> {
  const { color, dash = "solid", lineWidth = LINE_WIDTH, opacity } = style;
  const pattern = PATTERNS[dash].map((length) => +(length * Math.max(lineWidth, 1.2)).toFixed(1));
  return {
    fill: "none",
    stroke: color,
    "stroke-width": lineWidth,
    "stroke-opacity": opacity,
    "stroke-dasharray": pattern.join(" ") || undefined,
    "stroke-linejoin": "round",
    "stroke-linecap": "round",
  };
}

export function drawStrokes(strokes: readonly Stroke[], frame: Frame): string {
  const points = strokes.reduce((total, { trace }) => total + countNear(trace, frame), 0);
  if (points > MAX_POINTS || strokes.length > MAX_STROKES) {
    return painting(frame.encode, frame, (resolution) => painted(strokes, frame, resolution));
  }
  return strokes.map(({ trace, style }) => path(outlineOf(trace, frame), strokeOf(style))).join("");
}

function countNear(trace: Trace, area: Size): number {
  let count = 0;
  forEachSegment(trace, area, () => count++);
  return count;
}

function outlineOf(trace: Trace, area: Size): string {
  let [outline, pen] = ["", ""];
  forEachSegment(trace, area, (x0, y0, x1, y1) => {
    const start = at(x0, y0);
    outline += `${start === pen ? "" : `M${start}`}L${(pen = at(x1, y1))}`;
  });
  return outline;
}

/** Visits the part of each segment that lies in the area or just outside it. */
export function forEachSegment(
  { x, y }: Trace,
  { width, height }: Size,
  visit: (x0: number, y0: number, x1: number, y1: number) => void,
): void {
  for (let i = 1; i < x.length; i++) {
    const [x0, y0] = [x[i - 1], y[i - 1]];
    const [dx, dy] = [x[i] - x0, y[i] - y0];
    // The part of the segment, from 0 to 1, that lies inside. The small step keeps a level segment from dividing by 0.
    const [left, right] = [(-OVERSHOOT - x0) / (dx || 1e-9), (width + OVERSHOOT - x0) / (dx || 1e-9)];
    const [top, bottom] = [(-OVERSHOOT - y0) / (dy || 1e-9), (height + OVERSHOOT - y0) / (dy || 1e-9)];
    const enter = Math.max(0, Math.min(left, right), Math.min(top, bottom));
    const leave = Math.min(1, Math.max(left, right), Math.max(top, bottom));
    if (enter <= leave && !Number.isNaN(dx)) visit(x0 + enter * dx, y0 + enter * dy, x0 + leave * dx, y0 + leave * dy);
  }
}

/** Paints every segment with a pen two pixels square. Dashes and widths are not kept. */
function painted(strokes: readonly Stroke[], area: Size, resolution: number): Raster {
  const [width, height] = [Math.ceil(area.width * resolution), Math.ceil(area.height * resolution)];
  const pixels = new Uint8Array(width * height);
  const inkOf = ({ color, opacity = 1 }: Coloured): string => `${color} ${opacity}`;
  const inks = [...new Set(strokes.map(({ style }) => inkOf(style)))].slice(0, 255);
  for (const { trace, style } of strokes) {
    const ink = 1 + Math.max(inks.indexOf(inkOf(style)), 0);
    forEachSegment(trace, area, (x0, y0, x1, y1) => {
      const steps = Math.max(1, Math.ceil(resolution * Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0))));
      for (let step = 0; step <= steps; step++) {
        const column = (x0 + (step / steps) * (x1 - x0)) * resolution;
        const row = (y0 + (step / steps) * (y1 - y0)) * resolution;
        if (column < 0 || row < 0 || column > width || row > height) continue;
        const k = (Math.min(row - 0.5, height - 2) | 0) * width + (Math.min(column - 0.5, width - 2) | 0);
        pixels[k] = pixels[k + 1] = pixels[k + width] = pixels[k + width + 1] = ink;
      }
    });
  }
  const colours = inks.map((ink) => ink.split(" ")).map(([color, opacity]) => rgba(color, Number(opacity)));
  return { width, height, pixels, palette: [CLEAR, ...colours] };
}

import { INK } from "../colours";
import type { Frame } from "../frame";
import { numberText } from "../scale";
import type { ArrowsLayer, Points } from "../scene";
import { at, path } from "../svg";
import { type Found, nearestPoint } from "./readings";
import { drawStrokes, type Stroke } from "./strokes";

/** With more arrows than this in view, only one is drawn from each small square. */
const MAX_ARROWS = 1000;
/** The length of a head, in widths of the line; and its most, as a part of its arrow. */
const HEAD = { length: 5.5, share: 0.4 };

export function drawArrows(layer: ArrowsLayer, frame: Frame): string {
  const [tails, tips] = [frame.trace(layer.tails), frame.trace(layer.tips)];
  const { width, height } = frame;
  const misses = (a: number, b: number, length: number): boolean => !(Math.max(a, b) >= 0 && Math.min(a, b) <= length);
  let shown = [...tails.x.keys()].filter(
    (i) => !misses(tails.x[i], tips.x[i], width) && !misses(tails.y[i], tips.y[i], height),
  );
  if (shown.length > MAX_ARROWS) {
    const side = Math.sqrt((width * height) / MAX_ARROWS);
    const squareOf = (i: number): string => at(Math.floor(tips.x[i] / side), Math.floor(tips.y[i] / side));
    shown = [...new Map(shown.map((i) => [squareOf(i), i])).values()];
    frame.captions.add("Only some of the arrows are drawn.");
  }

  const style = {
    ...layer,
    color: layer.color ?? INK,
    lineWidth: layer.lineWidth ?? (layer.tails.x.length > 30 ? 1.1 : 2),
  };
  const [x, y] = [0, 1].map(() => new Float64Array(3 * shown.length).fill(NaN));
  const heads = shown.map((i, k) => {
    const [dx, dy] = [tips.x[i] - tails.x[i], tips.y[i] - tails.y[i]];
    const share = Math.min((HEAD.length * style.lineWidth) / Math.hypot(dx, dy), HEAD.share);
    // The shaft ends inside the head, so that the point stays sharp.
    x.set([tails.x[i], tips.x[i] - 0.8 * share * dx], 3 * k);
    y.set([tails.y[i], tips.y[i] - 0.8 * share * dy], 3 * k);
    const [backX, backY, sideX, sideY] = [-share * dx, -share * dy, -0.4 * share * dy, 0.4 * share * dx];
    if (Math.abs(tips.x[i]) + Math.abs(tips.y[i]) > 2 * (width + height)) return "";
    return `M${at(tips.x[i], tips.y[i])}l${at(backX + sideX, backY + sideY)}l${at(-2 * sideX, -2 * sideY)}z`;
  });
  const shafts: Stroke = { trace: { x, y }, style };
  return drawStrokes([shafts], frame) + path(heads.join(""), { fill: style.color, opacity: layer.opacity });
}

export function readArrows(
  { tails, tips, stretch }: ArrowsLayer,
  frame: Frame,
  x: number,
  y: number,
): Found | undefined {
  const trace = frame.trace(tips);
  const nearest = nearestPoint(trace, x, y);
  if (!nearest) return undefined;
  const { index, distance } = nearest;
  const partsOf = (points: Points): number[] =>
    [points.x, points.y, ...(points.z ? [points.z] : [])].map((run) => run[index]);
  const list = (parts: number[]): string => `(${parts.map((part) => numberText(part)).join(", ")})`;
  const start = partsOf(tails);
  const lines = [list(partsOf(tips).map((end, k) => (end - start[k]) / stretch))];
  if (start.some((part) => part !== 0)) lines.push(`from ${list(start)}`);
  return { lines, distance, at: [trace.x[index], trace.y[index]] };
}

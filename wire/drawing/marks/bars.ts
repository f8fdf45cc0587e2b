import type { Frame } from "../frame";
import type { BarsLayer } from "../scene";
import { at, path } from "../svg";
import { coordinateLines, type Found, REACH } from "./readings";

/** A bar with anything in it stays visible, however small it is beside the others. */
const LEAST_HEIGHT = 1.5;
/** Narrower bins are not parted by a line, which would hide them. */
const LEAST_PARTED_WIDTH = 5;

/** In pixels. `from` is the end at its base. */
interface Bar {
  left: number;
  right: number;
  from: number;
  to: number;
}

function barAt({ left, right, base, heights }: BarsLayer, k: number, frame: Frame): Bar {
  const clamped = (pixels: number, length: number): number => Math.min(Math.max(pixels, -2), length + 2);
  // On a logarithmic axis, 0 is far below.
  const level = (value: number): number => (frame.panel.y.log && value <= 0 ? Infinity : frame.down(value));
  const [from, to] = [level(base?.[k] ?? 0), level((base?.[k] ?? 0) + heights[k])];
  const isSliver = heights[k] !== 0 && Math.abs(to - from) < LEAST_HEIGHT;
  return {
    left: clamped(frame.across(left[k]), frame.width),
    right: clamped(frame.across(right[k]), frame.width),
    from: clamped(from, frame.height),
    to: clamped(isSliver ? from - Math.sign(heights[k]) * LEAST_HEIGHT : to, frame.height),
  };
}

/** Those in view. Bars that share a column of pixels become one that covers them all. */
function barsInView(layer: BarsLayer, frame: Frame): Bar[] {
  const bars: Bar[] = [];
  const byColumn = new Map<number, Bar>();
  for (let k = 0; k < layer.heights.length; k++) {
    const bar = barAt(layer, k, frame);
    if (!(bar.right >= 0 && bar.left <= frame.width) || Number.isNaN(bar.to + bar.from)) continue;
    const column = Math.floor(bar.left);
    const shared = bar.right - bar.left < 1 ? byColumn.get(column) : bar;
    if (!shared) byColumn.set(column, { ...bar, left: column, right: column + 1 });
    else if (shared === bar) bars.push(bar);
    else {
      const ends = [shared.from, shared.to, bar.from, bar.to];
      [shared.from, shared.to] = [Math.max(...ends), Math.min(...ends)];
    }
  }
  return [...bars, ...byColumn.values()].sort((a, b) => a.left - b.left);
}

export function drawBars(layers: readonly BarsLayer[], frame: Frame): string {
  const overlap = frame.panel.layers.filter((layer) => layer.kind === "bars" && layer.bins).length > 1;
  const paths = layers.map((layer) => {
    const { color, opacity, bins } = layer;
    const bars = barsInView(layer, frame);
    if (bins && overlap && bars.length > 0) {
      const steps = bars.map(({ left, right, to }) => `L${at(left, to)}H${+right.toFixed(1)}`).join("");
      const outline = `M${at(bars[0].left, bars[0].from)}${steps}V${+bars[0].from.toFixed(1)}`;
      return path(outline, { fill: color, "fill-opacity": opacity ?? 0.35, stroke: color, "stroke-width": 1.2 });
    }
    const boxes = bars.map(({ left, right, from, to }) => {
      const gap = right - left >= LEAST_PARTED_WIDTH ? 0.5 : 0;
      return from === to
        ? ""
        : `M${at(left + gap, from)}V${+to.toFixed(1)}H${+(right - gap).toFixed(1)}V${+from.toFixed(1)}z`;
    });
    return path(boxes.join(""), { fill: color, "fill-opacity": opacity ?? 0.9 });
  });
  return paths.join("");
}

export function readBars(layer: BarsLayer, frame: Frame, x: number, y: number): Found | undefined {
  const [value] = frame.valuesAt(x, y);
  const k = layer.left.findIndex((left, i) => left <= value && value < layer.right[i]);
  if (k < 0 || Number.isNaN(layer.heights[k])) return undefined;
  const { left, right, from, to } = barAt(layer, k, frame);
  const outside = Math.max(Math.min(from, to) - y, y - Math.max(from, to), 0);
  const lines = coordinateLines(frame, [layer.places?.[k] ?? value, layer.heights[k]]);
  if (layer.bins) lines[0] = `${frame.x.describe(layer.left[k])} to ${frame.x.describe(layer.right[k])}`;
  return { lines, distance: REACH + outside, at: [(left + right) / 2, to] };
}

import type { Frame, Trace } from "../frame";
import { CLEAR, hexOf, type Raster } from "../raster";
import { numberText } from "../scale";
import type { ContoursLayer } from "../scene";
import { painting } from "../svg";
import { type Found, pointerReading, REACH } from "./readings";
import { drawStrokes } from "./strokes";

/** Lines are traced on at most this many of the rows and columns in view. */
const MAX_SAMPLES = 200;

export function drawContours(layer: ContoursLayer, frame: Frame): string {
  const { levels, filled, color } = layer;
  const net = netInView(layer, frame);
  const strokes = levels.map((level) => ({
    trace: levelLines(net, level),
    style: filled
      ? { color: color ?? "#000000", lineWidth: layer.lineWidth ?? 0.7, opacity: color ? 1 : 0.35, dash: layer.dash }
      : { ...layer, color: color ?? hexOf(frame.palette[frame.level(level)]), lineWidth: layer.lineWidth ?? 1.3 },
  }));
  const fill = filled ? painting(frame.encode, frame, (resolution) => bands(layer, frame, resolution / 2)) : "";
  return fill + drawStrokes(strokes, frame);
}

/** Heights, row by row, at places in pixels. */
interface Net {
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly z: Float64Array;
}

function netInView({ x, y, z }: ContoursLayer, frame: Frame): Net {
  const [[left, top], [right, bottom]] = [frame.valuesAt(0, 0), frame.valuesAt(frame.width, frame.height)];
  const sampled = (places: Float64Array, a: number, b: number): number[] => {
    const [first, last] = [intervalOf(places, Math.min(a, b)), intervalOf(places, Math.max(a, b)) + 1];
    const count = Math.min(last - first, MAX_SAMPLES);
    return Array.from({ length: count + 1 }, (_, k) => first + Math.round((k * (last - first)) / count));
  };
  const [cols, rows] = [sampled(x, left, right), sampled(y, top, bottom)];
  return {
    x: cols.map((j) => frame.across(x[j])),
    y: rows.map((i) => frame.down(y[i])),
    z: Float64Array.from(rows.flatMap((i) => cols.map((j) => z[i * x.length + j]))),
  };
}

/** The `k` for which `value` lies between the ascending places `k` and `k + 1`, or the nearest such. */
function intervalOf(places: Float64Array, value: number): number {
  let [low, high] = [0, places.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (value < places[middle]) high = middle;
    else low = middle;
  }
  return low;
}

/** Marching squares. Edge `2k` runs from node `k` to the next in its row, and `2k + 1` to the next in its column. */
function levelLines({ x, y, z }: Net, level: number): Trace {
  const cols = x.length;
  // Each piece runs with the higher ground on one side, so an edge starts at most one piece and ends at most one.
  const next = new Map<number, number>();
  for (let i = 0; i + 1 < y.length; i++) {
    for (let j = 0, k = i * cols; j + 1 < cols; j++, k++) {
      const [a, b, c, d] = [z[k], z[k + 1], z[k + cols + 1], z[k + cols]];
      if (Math.min(a, b, c, d) >= level || Math.max(a, b, c, d) < level || !Number.isFinite(a + b + c + d)) continue;
      const isHigh = [a, b, c, d].map((height) => height >= level);
      const edges = [2 * k, 2 * k + 3, 2 * (k + cols), 2 * k + 1];
      // At a saddle, the mean decides which corners are joined.
      const turn = (a + b + c + d) / 4 >= level ? 1 : 3;
      for (let side = 0; side < 4; side++) {
        if (!isHigh[side] || isHigh[(side + 1) % 4]) continue;
        let exit = (side + turn) % 4;
        while (isHigh[exit] || !isHigh[(exit + 1) % 4]) exit = (exit + turn) % 4;
        next.set(edges[side], edges[exit]);
      }
    }
  }
  const [across, down]: number[][] = [[], []];
  const ends = new Set(next.values());
  // Open lines are followed from their starts. What is left is loops.
  for (const start of [...[...next.keys()].filter((edge) => !ends.has(edge)), ...next.keys()]) {
    if (!next.has(start)) continue;
    for (let edge: number | undefined = start; edge !== undefined;) {
      const [node, isDown]: [number, number] = [edge >> 1, edge & 1];
      const [i, j] = [Math.floor(node / cols), node % cols];
      const share = (level - z[node]) / (z[node + (isDown ? cols : 1)] - z[node]);
      across.push(isDown ? x[j] : x[j] + share * (x[j + 1] - x[j]));
      down.push(isDown ? y[i] + share * (y[i + 1] - y[i]) : y[i]);
      const following: number | undefined = next.get(edge);
      next.delete(edge);
      edge = following;
    }
    across.push(NaN);
    down.push(NaN);
  }
  return { x: Float64Array.from(across), y: Float64Array.from(down) };
}

/** Where a value lies among ascending places: an interval, and the share of it. The share is NaN outside them all. */
type Spot = readonly [interval: number, share: number];

function spotOf(places: Float64Array, value: number): Spot {
  const k = intervalOf(places, value);
  const share = (value - places[k]) / (places[k + 1] - places[k]);
  return [k, share >= 0 && share <= 1 ? share : NaN];
}

function heightAt({ x, z }: ContoursLayer, [j, s]: Spot, [i, t]: Spot): number {
  const [k, cols] = [i * x.length + j, x.length];
  return (1 - t) * ((1 - s) * z[k] + s * z[k + 1]) + t * ((1 - s) * z[k + cols] + s * z[k + cols + 1]);
}

/** Each band between two levels has the colour of its middle. */
function bands(layer: ContoursLayer, frame: Frame, resolution: number): Raster {
  const [width, height] = [Math.ceil(frame.width * resolution), Math.ceil(frame.height * resolution)];
  const bounds = Float64Array.of(-Infinity, ...layer.levels, Infinity);
  const levels = Array.from(bounds, (bound) => frame.level(bound));
  const inks = levels.slice(1).map((level, k) => 1 + Math.round((level + levels[k]) / 2));
  const spots = Array.from({ length: width }, (_, j) => spotOf(layer.x, frame.x.valueAt((j + 0.5) / width)));
  const pixels = new Uint8Array(width * height);
  for (let i = 0; i < height; i++) {
    const spot = spotOf(layer.y, frame.y.valueAt(1 - (i + 0.5) / height));
    for (let j = 0; j < width; j++) {
      const z = heightAt(layer, spots[j], spot);
      if (!Number.isNaN(z)) pixels[i * width + j] = inks[intervalOf(bounds, z)];
    }
  }
  return { width, height, pixels, palette: [CLEAR, ...frame.palette] };
}

export function readContours(layer: ContoursLayer, frame: Frame, x: number, y: number): Found | undefined {
  const [across, up] = frame.valuesAt(x, y);
  const z = heightAt(layer, spotOf(layer.x, across), spotOf(layer.y, up));
  if (Number.isNaN(z)) return undefined;
  const height = `${frame.panel.colours?.axis.label || "z"} ≈ ${numberText(z, 4)}`;
  return { lines: [...pointerReading(frame, x, y).lines, height], distance: REACH };
}

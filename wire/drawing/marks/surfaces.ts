import type { Frame, Trace } from "../frame";
import { CLEAR, type Raster, type Rgba, rgba } from "../raster";
import type { SurfaceLayer } from "../scene";
import { painting, tag } from "../svg";

/** A surface is drawn from at most this many of its rows and columns, and ruled along about this many. */
const MAX_SAMPLES = 200;
const RULED_LINES = 20;
/** Colours from the scale, and single ones. Each has a darker twin for the ruled lines, within a palette of 256. */
const [SCALE_INKS, PLAIN_INKS] = [64, 60];
/** Enough for a side of the box at the closest zoom. */
const MAX_RULE_STEPS = 30_000;
/** A point this far behind a surface, in sides of the box, still counts as on it. */
const TOLERANCE = 0.012;

/** Pixels with the nearness of what they show, so that surfaces hide and cut each other. */
class DepthCanvas {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8Array;
  private readonly nearness: Float32Array;

  constructor(
    frame: Frame,
    private readonly resolution: number,
  ) {
    this.width = Math.ceil(frame.width * resolution);
    this.height = Math.ceil(frame.height * resolution);
    this.pixels = new Uint8Array(this.width * this.height);
    this.nearness = new Float32Array(this.pixels.length).fill(-Infinity);
  }

  /** `inks` has a number for each corner, which is blended across the triangle. */
  triangle({ x, y, nearness }: Required<Trace>, inks: Float64Array, a: number, b: number, c: number): void {
    const { resolution, width, height } = this;
    const [x0, y0] = [x[a] * resolution, y[a] * resolution];
    const [ux, uy, vx, vy] = [x[b] - x[a], y[b] - y[a], x[c] - x[a], y[c] - y[a]].map((side) => side * resolution);
    const area = ux * vy - uy * vx;
    if (!area) return;
    const [left, right] = [
      Math.max(Math.round(x0 + Math.min(0, ux, vx)), 0),
      Math.min(x0 + Math.max(0, ux, vx), width),
    ];
    const [top, bottom] = [
      Math.max(Math.round(y0 + Math.min(0, uy, vy)), 0),
      Math.min(y0 + Math.max(0, uy, vy), height),
    ];
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) {
        const s = ((column + 0.5 - x0) * vy - (row + 0.5 - y0) * vx) / area;
        const t = ((row + 0.5 - y0) * ux - (column + 0.5 - x0) * uy) / area;
        if (s < -1e-9 || t < -1e-9 || s + t > 1 + 1e-9) continue;
        const near = nearness[a] + s * (nearness[b] - nearness[a]) + t * (nearness[c] - nearness[a]);
        const k = row * width + column;
        if (near < this.nearness[k]) continue;
        this.nearness[k] = near;
        this.pixels[k] = 2 + 2 * Math.round(inks[a] + s * (inks[b] - inks[a]) + t * (inks[c] - inks[a]));
      }
    }
  }

  /** Darkens what shows of the segment between two points of a surface. */
  rule({ x, y, nearness }: Required<Trace>, a: number, b: number): void {
    const length = Math.max(Math.abs(x[b] - x[a]), Math.abs(y[b] - y[a]));
    const steps = Math.min(Math.ceil(this.resolution * length), MAX_RULE_STEPS);
    for (let step = 0; step <= steps; step++) {
      const along = (run: Float64Array): number => run[a] + (step / steps) * (run[b] - run[a]);
      const k = this.pixelAt(along(x), along(y));
      if (this.pixels[k] > 0 && this.nearness[k] < along(nearness) + TOLERANCE) this.pixels[k] |= 1;
    }
  }

  covers(x: number, y: number, nearness: number): boolean {
    return this.nearness[this.pixelAt(x, y)] > nearness + TOLERANCE;
  }

  /** −1 outside the canvas. */
  private pixelAt(x: number, y: number): number {
    const [column, row] = [Math.floor(x * this.resolution), Math.floor(y * this.resolution)];
    return column >= 0 && column < this.width && row >= 0 && row < this.height ? row * this.width + column : -1;
  }
}

export function drawSurfaces(
  layers: readonly SurfaceLayer[],
  frame: Frame,
  opacity: number,
): { markup: string; isCovered: NonNullable<Frame["isCovered"]> } {
  const plain = [...new Set(layers.flatMap(({ color }) => color ?? []))].slice(0, PLAIN_INKS);
  const scale = Array.from({ length: SCALE_INKS }, (_, k) => frame.palette[1 + 2 * k] ?? CLEAR);
  const darker = ([red, green, blue]: Rgba): Rgba => [(0.6 * red) | 0, (0.6 * green) | 0, (0.6 * blue) | 0, 255];
  const palette = [
    CLEAR,
    CLEAR,
    ...[...scale, ...plain.map((color) => rgba(color))].flatMap((ink) => [ink, darker(ink)]),
  ];
  const nets = layers.map(sampled).map((layer) => {
    const { color, z } = layer;
    const inks = z.map((height) =>
      color ? SCALE_INKS + Math.max(plain.indexOf(color), 0) : (frame.level(height) - 1) / 2,
    );
    return { layer, inks, trace: frame.trace(layer) as Required<Trace> };
  });
  if (layers.some(({ rows, cols }) => Math.max(rows, cols) > MAX_SAMPLES)) {
    frame.captions.add(`Drawn from at most ${MAX_SAMPLES} rows and columns.`);
  }

  let canvas!: DepthCanvas;
  const paint = (resolution: number): Raster => {
    canvas = new DepthCanvas(frame, resolution);
    for (const { layer, inks, trace } of nets) {
      const { rows, cols } = layer;
      for (let k = 0; k < (rows - 1) * cols; k++) {
        if (k % cols === cols - 1) continue;
        canvas.triangle(trace, inks, k, k + 1, k + cols + 1);
        canvas.triangle(trace, inks, k, k + cols + 1, k + cols);
      }
    }
    for (const { layer, trace } of nets) {
      const { rows, cols } = layer;
      const isRuled = (index: number, count: number): boolean =>
        index % Math.max(Math.round(count / RULED_LINES), 1) === 0 || index === count - 1;
      for (let k = 0; k < rows * cols; k++) {
        const [i, j] = [Math.floor(k / cols), k % cols];
        if (j + 1 < cols && isRuled(i, rows)) canvas.rule(trace, k, k + 1);
        if (i + 1 < rows && isRuled(j, cols)) canvas.rule(trace, k, k + cols);
      }
    }
    return { width: canvas.width, height: canvas.height, pixels: canvas.pixels, palette };
  };
  const markup = tag("g", { opacity: layers[0].opacity ?? opacity }, painting(frame.encode, frame, paint));
  return { markup, isCovered: (x, y, nearness) => canvas.covers(x, y, nearness) };
}

function sampled(layer: SurfaceLayer): SurfaceLayer {
  const [rows, cols] = [Math.min(layer.rows, MAX_SAMPLES), Math.min(layer.cols, MAX_SAMPLES)];
  const source = (index: number, count: number, all: number): number => Math.round((index * (all - 1)) / (count - 1));
  const pick = (run: Float64Array): Float64Array =>
    new Float64Array(rows * cols).map(
      (_, k) => run[source(Math.floor(k / cols), rows, layer.rows) * layer.cols + source(k % cols, cols, layer.cols)],
    );
  return { ...layer, rows, cols, x: pick(layer.x), y: pick(layer.y), z: pick(layer.z) };
}

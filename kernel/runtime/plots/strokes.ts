import { SERIES_COLOURS } from "./colours";
import type { Area } from "./figure";
import type { Trace } from "./points";
import { CLEAR, imageElement, rgba } from "./raster";

/** Sizes at which to try painting, in image pixels for each pixel of the page, until the image is small enough. */
const RESOLUTIONS = [2, 1, 0.5, 0.25];
const MAX_IMAGE_LENGTH = 80_000;

/**
 * Of each run of points in one column of pixels, keeps the first, the highest, the lowest and the last. The line through
 * those covers the same pixels, so no spike is lost. A gap is kept as one NaN.
 */
export function thinned({ x, y }: Trace, width: number): Trace {
  // All that lies beyond one side counts as one column.
  const columnOf = (i: number): number => Math.floor(Math.min(Math.max(x[i], -2), width + 2));
  const kept = new Int32Array(x.length);
  let count = 0;
  const keep = (i: number): void => {
    if (count === 0 || kept[count - 1] < i) kept[count++] = i;
  };
  for (let first = 0, last = 0; first < x.length; first = ++last) {
    const column = columnOf(first);
    let [top, bottom] = [first, first];
    while (last + 1 < x.length && Object.is(columnOf(last + 1), column)) {
      if (y[++last] < y[top]) top = last;
      if (y[last] > y[bottom]) bottom = last;
    }
    keep(first);
    keep(Math.min(top, bottom));
    keep(Math.max(top, bottom));
    if (!Number.isNaN(column)) keep(last);
  }
  const pick = (values: Float64Array): Float64Array => new Float64Array(count).map((_, k) => values[kept[k]]);
  return { x: pick(x), y: pick(y) };
}

/** The points with a gap on both sides, which no line shows. */
export function lonePoints({ x, y }: Trace): Trace {
  const isLone = (_: number, i: number): boolean =>
    !Number.isNaN(x[i]) && Number.isNaN(x[i - 1] ?? NaN) && Number.isNaN(x[i + 1] ?? NaN);
  return { x: x.filter(isLone), y: y.filter(isLone) };
}

/** Paints every segment into an image, for lines that stay too long when thinned. */
export function paintedElement(traces: readonly Trace[], area: Area): string {
  const palette = [CLEAR, ...SERIES_COLOURS.map((colour) => rgba(colour))];
  let element = "";
  for (const resolution of RESOLUTIONS) {
    const canvas = new Canvas(area, resolution);
    traces.forEach((trace, k) => canvas.paint(trace, 1 + (k % SERIES_COLOURS.length)));
    const { width, height, pixels } = canvas;
    element = imageElement({ width, height, pixels, palette }, 0, area.width, area.height, true);
    if (element.length <= MAX_IMAGE_LENGTH) break;
  }
  return element;
}

class Canvas {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8Array;

  constructor(
    area: Area,
    private readonly resolution: number,
  ) {
    this.width = Math.ceil(area.width * resolution);
    this.height = Math.ceil(area.height * resolution);
    this.pixels = new Uint8Array(this.width * this.height);
  }

  paint({ x, y }: Trace, colour: number): void {
    const { resolution } = this;
    for (let i = 0; i < x.length; i++) {
      if (Number.isNaN(x[i])) continue;
      const from = i > 0 && !Number.isNaN(x[i - 1]) ? i - 1 : i;
      this.segment(x[from] * resolution, y[from] * resolution, x[i] * resolution, y[i] * resolution, colour);
    }
  }

  private segment(x0: number, y0: number, x1: number, y1: number, colour: number): void {
    const { width, height, pixels } = this;
    const [dx, dy] = [x1 - x0, y1 - y0];
    // The part of the segment, from 0 to 1, that lies inside. The small step keeps a level segment from dividing by 0.
    const [left, right] = [-x0 / (dx || 1e-9), (width - x0) / (dx || 1e-9)];
    const [top, bottom] = [-y0 / (dy || 1e-9), (height - y0) / (dy || 1e-9)];
    const enter = Math.max(0, Math.min(left, right), Math.min(top, bottom));
    const leave = Math.min(1, Math.max(left, right), Math.max(top, bottom));
    if (enter > leave) return;

    const steps = Math.max(1, Math.ceil((leave - enter) * Math.max(Math.abs(dx), Math.abs(dy))));
    const stride = (leave - enter) / steps;
    for (let step = 0; step <= steps; step++) {
      const along = enter + step * stride;
      // The pen is two pixels square.
      const column = Math.min(Math.max(x0 + along * dx - 0.5, 0), width - 2) | 0;
      const at = (Math.min(Math.max(y0 + along * dy - 0.5, 0), height - 2) | 0) * width + column;
      pixels[at] = pixels[at + 1] = pixels[at + width] = pixels[at + width + 1] = colour;
    }
  }
}

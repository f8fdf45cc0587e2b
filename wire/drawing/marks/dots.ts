import { INK } from "../colours";
import type { Frame, Trace } from "../frame";
import { CLEAR, hexOf, rgba } from "../raster";
import type { Marker, PointsLayer } from "../scene";
import { at, image, path } from "../svg";
import type { Coloured } from "./strokes";

/** Up to this many points are drawn one by one. A marker with an outline counts as three. */
const MAX_DOTS = 4000;
/** A series this small is drawn one by one even beside a crowd, as the centres of clusters are. */
const FEW_DOTS = 100;
const MAX_DENSITY_CELLS = 45_000;
const MAX_DENSITY_COLOURS = 40;
const SHADES = 6;
/** Even a lone point must be easy to see. */
const FAINTEST = 0.5;

/** The outlines of markers of radius `r`, from their centres. The others are strokes of no length, which are shorter. */
const OUTLINES: Partial<Record<Marker, (r: number) => string>> = {
  ring: (r) => `m${at(-r, 0)}a${at(r, r)} 0 1 1 0 .1z`,
  triangle: (r) => `m${at(0, -1.2 * r)}l${at(1.1 * r, 1.9 * r)}h${+(-2.2 * r).toFixed(1)}z`,
  cross: (r) => `m${at(-r, -r)}l${at(2 * r, 2 * r)}m${at(0, -2 * r)}l${at(-2 * r, 2 * r)}`,
  plus: (r) => `m${at(-1.2 * r, 0)}l${at(2.4 * r, 0)}m${at(-1.2 * r, -1.2 * r)}l${at(0, 2.4 * r)}`,
};

/** One path with a marker at each of `places`. */
export function markerPath(
  places: readonly string[],
  { marker = "circle", size = 7, color, opacity }: Coloured,
): string {
  const outline = OUTLINES[marker]?.(size / 2);
  const shapes = places.map((place) => `M${place}${outline ?? (marker === "diamond" ? "l.01 .01" : "h0")}`).join("");
  if (marker === "triangle") return path(shapes, { fill: color, opacity });
  if (outline) return path(shapes, { fill: "none", stroke: color, "stroke-width": Math.max(size / 5, 1), opacity });
  const [width, cap] = marker === "circle" ? [size, "round"] : [0.9 * size, "square"];
  return path(shapes, { stroke: color, "stroke-width": width, "stroke-opacity": opacity, "stroke-linecap": cap });
}

/** The points in view, or `undefined` if there are over `limit`. */
export function placesInside({ x, y }: Trace, frame: Frame, limit: number): string[] | undefined {
  const places: string[] = [];
  for (let i = 0; i < x.length; i++) {
    if (frame.contains(x[i], y[i]) && places.push(at(x[i], y[i])) > limit) return undefined;
  }
  return places;
}

interface Placed {
  readonly layer: PointsLayer;
  readonly trace: Trace;
  readonly count: number;
}

export function drawDots(layers: readonly PointsLayer[], frame: Frame): string {
  const placed = layers.map((layer): Placed => {
    const trace = frame.trace(layer);
    let count = 0;
    for (let i = 0; i < trace.x.length; i++) if (frame.contains(trace.x[i], trace.y[i])) count++;
    return { layer, trace, count };
  });
  const weightOf = (some: readonly Placed[]): number =>
    some.reduce((total, { layer, count }) => total + count * (OUTLINES[layer.marker ?? "circle"] ? 3 : 1), 0);
  const few = placed.filter(({ count }) => count <= FEW_DOTS);
  const single = weightOf(placed) <= MAX_DOTS ? placed : weightOf(few) <= MAX_DOTS / 10 ? few : [];
  const crowds = placed.filter((one) => !single.includes(one));
  const total = single.reduce((sum, { count }) => sum + count, 0);
  const size = total <= 100 ? 7 : total <= 800 ? 5 : 3;
  return [
    density(
      crowds.filter(({ layer }) => !layer.values),
      frame,
    ),
    ...crowds.filter(({ layer }) => layer.values).map((crowd) => meanValues(crowd, frame)),
    ...single.map((one) => separateDots(one, frame, size)),
  ].join("");
}

/** One path for each colour. */
function separateDots({ layer, trace: { x, y } }: Placed, frame: Frame, size: number): string {
  const byLevel = new Map<number, string[]>();
  for (let i = 0; i < x.length; i++) {
    if (!frame.contains(x[i], y[i])) continue;
    // Every other level is enough, and halves the number of paths.
    const level = layer.values ? frame.level(layer.values[i]) : 0;
    const shown = level && level | 1;
    if (!byLevel.has(shown)) byLevel.set(shown, []);
    byLevel.get(shown)!.push(at(x[i], y[i]));
  }
  const style = { marker: layer.marker, size: layer.size ?? size, opacity: layer.opacity ?? 0.8 };
  const paths = [...byLevel].map(([level, places]) =>
    markerPath(places, { ...style, color: layer.color ?? hexOf(frame.palette[level]) }),
  );
  return paths.join("");
}

/** The area cut into small squares. */
class Squares {
  readonly width: number;
  readonly height: number;

  constructor(private readonly frame: Frame) {
    const side = Math.max(2.5, Math.sqrt((frame.width * frame.height) / MAX_DENSITY_CELLS));
    this.width = Math.round(frame.width / side);
    this.height = Math.round(frame.height / side);
  }

  forEach({ x, y }: Trace, visit: (square: number, point: number) => void): void {
    const { frame, width, height } = this;
    for (let i = 0; i < x.length; i++) {
      if (!frame.contains(x[i], y[i])) continue;
      const column = Math.min(Math.floor((x[i] / frame.width) * width), width - 1);
      visit(Math.min(Math.floor((y[i] / frame.height) * height), height - 1) * width + column, i);
    }
  }
}

/** Each square takes the colour of its commonest series, more strongly the fuller it is. */
function density(crowds: readonly Placed[], frame: Frame): string {
  if (crowds.length === 0) return "";
  frame.captions.add("Stronger colour means more points.");
  const squares = new Squares(frame);
  const { width, height } = squares;
  const colours = [...new Set(crowds.map(({ layer }) => layer.color ?? INK))].slice(0, MAX_DENSITY_COLOURS);
  const counts = colours.map(() => new Uint32Array(width * height));
  for (const { layer, trace } of crowds) {
    const own = counts[Math.max(colours.indexOf(layer.color ?? INK), 0)];
    squares.forEach(trace, (square) => own[square]++);
  }
  const fullest = Math.max(...counts.map((own) => own.reduce((most, count) => Math.max(most, count), 2)));
  const pixels = new Uint8Array(width * height).map((_, square) => {
    const here = counts.map((own) => own[square]);
    const most = Math.max(...here);
    if (most === 0) return 0;
    return 1 + here.lastIndexOf(most) * SHADES + Math.round(((SHADES - 1) * Math.log(most)) / Math.log(fullest));
  });
  const shades = Array.from({ length: SHADES }, (_, shade) => FAINTEST + ((1 - FAINTEST) * shade) / (SHADES - 1));
  const palette = [CLEAR, ...colours.flatMap((colour) => shades.map((opacity) => rgba(colour, opacity)))];
  return image(frame.encode, { width, height, pixels, palette }, frame);
}

function meanValues({ layer, trace }: Placed, frame: Frame): string {
  frame.captions.add("Each square has the mean colour of its points.");
  const squares = new Squares(frame);
  const { width, height } = squares;
  const [sums, counts, points] = [0, 1, 2].map(() => new Float64Array(width * height));
  squares.forEach(trace, (square, i) => {
    const level = frame.level(layer.values![i]);
    sums[square] += level;
    counts[square] += Math.sign(level);
    points[square]++;
  });
  const pixels = Uint8Array.from(sums, (sum, square) => points[square] && 1 + Math.round(sum / (counts[square] || 1)));
  return image(frame.encode, { width, height, pixels, palette: [CLEAR, ...frame.palette] }, frame);
}

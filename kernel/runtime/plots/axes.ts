/** Chooses the axes, colour scale and size that show a set of layers. */
import { DIVERGING, DIVERGING_MARKS, SEQUENTIAL, SEQUENTIAL_MARKS } from "../../../wire/drawing/colours";
import { dataRangeOf, widened } from "../../../wire/drawing/scale";
import type { Axis, Layer, Panel, Range, Size } from "../../../wire/drawing/scene";
import { type ColorScaleOptions, type FigureOptions, given, numericRange } from "./options";
import { Dates } from "./series";

export type AxisName = "x" | "y" | "z";
export type AxisTraits = Pick<Axis, "kind" | "names">;

/** The values that a layer puts on an axis. */
function runsOf(layer: Layer, name: AxisName): ArrayLike<number>[] {
  switch (layer.kind) {
    case "bars": {
      const { left, right, base, heights } = layer;
      return name === "x" ? [left, right] : [[0], base ? heights.map((height, k) => base[k] + height) : heights];
    }
    case "arrows":
      return [layer.tails[name] ?? [], layer.tips[name] ?? []];
    case "heat":
    case "pattern":
    case "image":
      return [[-0.5, (name === "x" ? layer.cols : layer.rows) - 0.5]];
    default:
      return [layer[name] ?? []];
  }
}

function checkPositive(range: Range | undefined, log: boolean | undefined): void {
  if (log && range && range[0] <= 0) {
    throw new RangeError(`A logarithmic scale cannot start at ${range[0]}. Its range must be positive.`);
  }
}

export function axisFor(name: AxisName, layers: readonly Layer[], options: FigureOptions, traits: AxisTraits[]): Axis {
  const log = name === "z" ? undefined : options[name === "x" ? "logX" : "logY"];
  const range = numericRange(options[`${name}Range`]);
  checkPositive(range, log);
  const runs = layers.flatMap((layer) => runsOf(layer, name));
  const has = (...kinds: Layer["kind"][]): boolean => layers.some(({ kind }) => kinds.includes(kind));
  const hasCells = has("heat", "pattern", "image");
  const isDated = runs.some((run) => run instanceof Dates);
  if (log && (hasCells || isDated)) {
    throw new TypeError(
      `The ${name} axis holds ${isDated ? "dates" : "a matrix's indices"}, so it cannot be logarithmic.`,
    );
  }
  const extent = dataRangeOf(runs, log) ?? [1, 1];
  let ends =
    range ?? (isDated && extent[0] === extent[1] ? [extent[0] - 864e5, extent[0] + 864e5] : widened(extent, log));
  const margin = name === "x" ? (has("dots", "arrows") || options.equal ? 0.04 : has("bars") ? 0.02 : 0.01) : 0.05;
  let room: Range = range || hasCells || has("contours", "surface") ? [0, 0] : [margin, margin];
  if (name === "y" && has("bars") && !range) {
    // Bars stand on the axis.
    if (log)
      [ends, room] = [
        [Math.max(extent[0] / 2, Number.MIN_VALUE), Math.min(extent[1] * 1.5, Number.MAX_VALUE)],
        [0, 0],
      ];
    else room = [ends[0] === 0 ? 0 : margin, ends[1] === 0 ? 0 : margin];
  }
  return given({
    ends,
    room,
    log,
    label: options[`${name}Label`],
    kind: isDated ? "dates" : hasCells || traits.every(({ kind }) => kind === "whole") ? "whole" : undefined,
    names: traits.find(({ names }) => names)?.names,
    reversed: (hasCells && name === "y") || undefined,
  });
}

/** Values of both signs, the lesser reaching a tenth of the greater, get a scale that is centred on zero. */
export function colourScaleFor(
  extents: readonly Range[],
  layers: readonly Layer[],
  options: ColorScaleOptions,
): Panel["colours"] {
  const { range, log, colorLabel: label } = options;
  checkPositive(range, log);
  const [low, high] = range ?? dataRangeOf(extents, log) ?? [1, 1];
  const reach = Math.max(-low, high);
  const isDiverging = range ? low === -high : reach > 0 && Math.min(-low, high) >= reach / 10;
  const ends = range ?? widened(isDiverging ? [-reach, reach] : [low, high], log);
  const fills = layers.some((layer) => ["heat", "surface"].includes(layer.kind) || ("filled" in layer && layer.filled));
  const stops = isDiverging ? (fills ? DIVERGING : DIVERGING_MARKS) : fills ? SEQUENTIAL : SEQUENTIAL_MARKS;
  return { axis: given({ ends, log, label }), stops };
}

/** The length of an axis in its own units, halved so that it is finite. */
function lengthOf({ ends: [low, high], room: [below, above] = [0, 0], log }: Axis): number {
  const span = log ? Math.log10(high) / 2 - Math.log10(low) / 2 : high / 2 - low / 2;
  return span * (1 + below + above);
}

/** An area with the proportions of two axes, that fits in `most` unless its width or height is given. */
export function areaWithAspect(x: Axis, y: Axis, { width, height }: FigureOptions, most: Size): Size {
  const aspect = lengthOf(x) / lengthOf(y) || 1;
  const fit = (pixels: number, limit: number): number => Math.round(Math.min(Math.max(pixels, 100), limit));
  if (height !== undefined) return { width: width ?? fit(height * aspect, 1600), height };
  const across = width ?? fit(most.height * aspect, most.width);
  return { width: across, height: fit(across / aspect, width === undefined ? most.height : 1600) };
}

/** Widens axes about their middles until a unit is as long on each. `lengths` are theirs on the page. */
export function equalised(axes: readonly Axis[], lengths: readonly number[]): Axis[] {
  const densest = Math.max(...axes.map((axis, k) => lengthOf(axis) / lengths[k]));
  return axes.map((axis, k) => {
    const [below, above] = axis.room ?? [0, 0];
    const extra = (((densest * lengths[k]) / lengthOf(axis) - 1) * (1 + below + above)) / 2;
    return Number.isFinite(extra) ? { ...axis, room: [below + extra, above + extra] } : axis;
  });
}

/** How tall a box must be, beside its longer side, for its three axes to be alike. It is never a sliver or a tower. */
export function equalTallness(x: Axis, y: Axis, z: Axis): number {
  return Math.min(Math.max(lengthOf(z) / Math.max(lengthOf(x), lengthOf(y)) || 1, 0.4), 1);
}

import { DimensionError, Vector } from "../../../src/basics";
import { SERIES_COLOURS } from "../../../wire/drawing/colours";
import { dataRangeOf } from "../../../wire/drawing/scale";
import { MARKERS, type PointsLayer } from "../../../wire/drawing/scene";
import { showSketch } from "./figure";
import { FIGURE_RULES, type FigureOptions, given, SCATTER_RULES, type ScatterOptions } from "./options";
import { readPoints, type ReadPoints, readPointsInSpace } from "./points";
import { Dates, itemsOf, labelText, type PointRows, type SeriesData, toValues, type Values } from "./series";
import { parseColour, stylesOf } from "./styles";
import { describeSeries, plural } from "./wording";

const MAX_LABELS = 24;

/**
 * Draws a dot for each point (x, y). The points may also be the rows of a matrix with two columns, a complex vector, or
 * several series: `{ name: { x, y } }`. `color` may hold a number or a label for each point. Many points are shaded by
 * their density, and an outlier still shows.
 *
 * @example scatter([1, 2, 3], [2, 1, 3], { color: ["cat", "dog", "cat"] })
 * @throws DimensionError if `x` and `y` differ in length, and DTypeError if either is complex.
 */
export function scatter(points: SeriesData, options?: ScatterOptions): void;
export function scatter(x: Values, y: SeriesData, options?: ScatterOptions): void;
export function scatter(...args: unknown[]): void {
  showDots("scatter", readPoints("scatter", args, SCATTER_RULES));
}

/**
 * Draws a dot for each point in space: `x`, `y` and `z`, or the rows of a matrix with three columns.
 *
 * @example scatter3(randn(200, 3), { equal: true })
 */
export function scatter3(points: PointRows, options?: ScatterOptions & FigureOptions): void;
export function scatter3(x: Values, y: Values, z: Values, options?: ScatterOptions & FigureOptions): void;
export function scatter3(...args: unknown[]): void {
  showDots("scatter3", readPointsInSpace("scatter3", args, { ...SCATTER_RULES, ...FIGURE_RULES }));
}

function showDots(caller: string, { series, ...rest }: ReadPoints<ScatterOptions>): void {
  const { color, log } = rest.options;
  const isBySeries =
    typeof color !== "object" ||
    (Array.isArray(color) && (series.length > 1 || color.length === 1) && color.every(parseColour));
  const styles = stylesOf(
    caller,
    { ...rest.options, color: isBySeries ? (color as string) : undefined },
    series.length,
  );
  let layers = series.map((one, k): PointsLayer => ({ kind: "dots", ...one, ...styles[k] }));
  if (!isBySeries) {
    if (layers.length !== 1)
      throw new DimensionError(`${caller} colours the points of one series, not of ${layers.length}.`);
    layers = colouredByPoint(caller, layers[0], color);
  }
  const values = layers[0]?.values;
  showSketch({
    ...rest,
    caller,
    layers,
    colourExtent: values && (dataRangeOf([values], log) ?? [1, 1]),
    summary: (points) =>
      `${rest.inSpace ? "3-D " : ""}scatter plot of ${plural(points, "point")}${describeSeries(layers)}`,
  });
}

/** Numbers go on a colour scale. Labels split the points into series, and so do a few different `i32`s. */
function colouredByPoint(caller: string, layer: PointsLayer, color: object): PointsLayer[] {
  const items = itemsOf(color);
  const isText = items && Array.prototype.some.call(items, (item) => ["string", "boolean"].includes(typeof item));
  const values = isText ? undefined : toValues(color, caller, "color");
  const { length } = values ?? items!;
  if (length !== layer.x.length) {
    throw new DimensionError(`${caller} was given ${length} values in color for ${plural(layer.x.length, "point")}.`);
  }
  if (!values) return byLabel(caller, layer, Array.from(items!, labelText));
  const dtype: unknown = color instanceof Vector ? color.dtype : undefined;
  if (dtype === "bool")
    return byLabel(
      caller,
      layer,
      Array.from(values, (value) => String(value !== 0)),
    );
  const isFew = dtype === "i32" && new Set(values).size <= SERIES_COLOURS.length;
  return isFew ? byLabel(caller, layer, Array.from(values, String)) : [{ ...layer, values }];
}

function byLabel(caller: string, layer: PointsLayer, labels: readonly string[]): PointsLayer[] {
  const members = new Map<string, number[]>();
  labels.forEach((label, i) => members.get(label)?.push(i) ?? members.set(label, [i]));
  if (members.size > MAX_LABELS) {
    throw new RangeError(
      `${caller} can tell ${MAX_LABELS} labels apart, but color has ${members.size} different ones.`,
    );
  }
  // In order, so that a label keeps its colour when the points are shuffled.
  const names = [...members.keys()].sort(new Intl.Collator("en", { numeric: true }).compare);
  const areColours = names.every(parseColour);
  return names.map((name, k) => {
    const pick = (run: Float64Array): Float64Array =>
      (run instanceof Dates ? Dates : Float64Array).from(members.get(name)!, (i) => run[i]);
    const marker =
      layer.marker ?? (k < SERIES_COLOURS.length ? undefined : MARKERS[1 + Math.floor(k / SERIES_COLOURS.length)]);
    const color = areColours ? parseColour(name) : undefined;
    return given({ ...layer, name, color, marker, x: pick(layer.x), y: pick(layer.y), z: layer.z && pick(layer.z) });
  });
}

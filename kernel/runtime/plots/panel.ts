import { seriesColour, SERIES_COLOURS } from "../../../wire/drawing/colours";
import { isDrawable } from "../../../wire/drawing/scale";
import type { Layer, Panel, PointsLayer, Range, Size } from "../../../wire/drawing/scene";
import { warn } from "../output";
import {
  areaWithAspect,
  axisFor,
  type AxisName,
  type AxisTraits,
  colourScaleFor,
  equalised,
  equalTallness,
} from "./axes";
import { type ColorScaleOptions, type FigureOptions, given } from "./options";
import { Dates } from "./series";
import { plural } from "./wording";

/** What one call draws, before it is known what else shares its axes. It holds copies of the data. */
export interface Sketch {
  readonly caller: string;
  readonly layers: readonly Layer[];
  readonly options: FigureOptions & ColorScaleOptions;
  /** What it shows, in words, for a terminal or a screen reader. For points, it is given how many are drawn. */
  readonly summary: string | ((points: number) => string);
  readonly axes?: Partial<Record<AxisName, AxisTraits>>;
  /** The least and greatest values that it puts on the colour scale, if it uses one. */
  readonly colourExtent?: Range;
  /** Whether it has a z axis. */
  readonly inSpace?: boolean;
}

/** The sizes of a panel that is given none: of a plot, the most for one with fixed proportions, and of one in 3-D. */
export interface Room {
  readonly plain: Size;
  readonly shaped: Size;
  readonly space: Size;
}

const MAX_LEGEND = 24;
const MAX_CELL_SIDE = 80;

/** Puts sketches on one set of axes. Their options add up, and `own` has the last word. */
export function composePanel(
  sketches: readonly Sketch[],
  own: FigureOptions,
  room: Room,
): { panel: Panel; summary: string } {
  const options = Object.assign(
    {},
    ...sketches.map((sketch) => given(sketch.options)),
    given(own),
  ) as Sketch["options"];
  const inSpace = checkAlike(sketches);
  const drawable = sketches.map((sketch) => drawableOf(sketch, options));
  const { layers, legend } = keyed(coloured(drawable.flatMap((one) => one.layers)), options);
  const axis = (name: AxisName): Panel["x"] =>
    axisFor(
      name,
      layers,
      options,
      sketches.map(({ axes }) => axes?.[name] ?? {}),
    );
  let [x, y, z] = [axis("x"), axis("y"), inSpace ? axis("z") : undefined];

  const cells = layers.find((layer) => "channels" in layer);
  const plain = room[inSpace ? "space" : "plain"];
  let area: Size = { width: options.width ?? plain.width, height: options.height ?? plain.height };
  let tallness: number | undefined;
  if (z && options.equal) {
    tallness = equalTallness(x, y, z);
    [x, y, z] = equalised([x, y, z], [1, 1, tallness]);
  } else if (cells || options.equal) {
    const width = Math.min(room.shaped.width, Math.max(MAX_CELL_SIDE * (cells?.cols ?? Infinity), 100));
    area = areaWithAspect(x, y, options, { ...room.shaped, width });
    if (options.equal) [x, y] = equalised([x, y], [area.width, area.height]);
  }

  const extents = sketches.flatMap(({ colourExtent }) => (colourExtent ? [colourExtent] : []));
  const usesScale = extents.length > 0 && !layers.every(({ color }) => color);
  const colours = usesScale ? colourScaleFor(extents, layers, options) : undefined;
  const gridLines = !layers.some((layer) => "channels" in layer || layer.kind === "contours");
  const { title, view: angles } = options;
  const panel = given({ ...area, title, x, y, z, angles, tallness, colours, gridLines, legend, layers });
  return { panel, summary: drawable.map(({ summary }) => summary).join(", and ") };
}

/** Refuses layers that cannot share axes, and tells whether they are in 3-D. */
function checkAlike(sketches: readonly Sketch[]): boolean {
  const [flat, deep] = [false, true].map((is) => sketches.find(({ inSpace = false }) => inSpace === is));
  if (flat && deep) {
    throw new TypeError(
      `${deep.caller} draws in 3-D and ${flat.caller} in 2-D, so they cannot share axes. Use subplots.`,
    );
  }
  for (const name of ["x", "y"] as const) {
    const isDated = (layer: Layer): boolean => "x" in layer && layer[name] instanceof Dates;
    const [dated, plain] = [true, false].map((is) =>
      sketches.find(({ layers }) => layers.some((layer) => "x" in layer && isDated(layer) === is)),
    );
    if (dated && plain) throw new TypeError(`${dated.caller} has dates for ${name} and ${plain.caller} has numbers.`);
    const lists = sketches.flatMap(({ axes }) => (axes?.[name]?.names ? [JSON.stringify(axes[name].names)] : []));
    if (new Set(lists).size > 1) throw new TypeError(`Layers that share an axis must have the same labels on it.`);
  }
  return deep !== undefined;
}

/** Blanks each point that one of the axes cannot show, so that it stretches no other axis. */
function drawableOf(
  { caller, layers, summary }: Sketch,
  { logX, logY }: FigureOptions,
): { layers: Layer[]; summary: string } {
  if (typeof summary === "string") return { layers: [...layers], summary };
  let [drawn, notPositive] = [0, 0];
  const blanked = (layers as PointsLayer[]).map((layer) => {
    const { x, y, z } = layer;
    let copy: PointsLayer | undefined;
    for (let i = 0; i < x.length; i++) {
      const isDeep = !z || Number.isFinite(z[i]);
      if (isDrawable(x[i], logX) && isDrawable(y[i], logY) && isDeep) {
        drawn++;
        continue;
      }
      if (Number.isFinite(x[i]) && Number.isFinite(y[i]) && isDeep) notPositive++;
      copy ??= { ...layer, x: x.slice(), y: y.slice() };
      copy.x[i] = copy.y[i] = NaN;
    }
    return copy ?? layer;
  });
  if (notPositive > 0) warn(`${caller} left out ${plural(notPositive, "point")} at or below 0 on a logarithmic axis.`);
  if (drawn === 0) warn(`${caller} has no finite point to draw.`);
  return { layers: blanked, summary: summary(drawn) };
}

/** Gives each series without a colour the next one that no other has asked for. */
function coloured(layers: readonly Layer[]): Layer[] {
  const free = SERIES_COLOURS.filter((colour) => !layers.some(({ color }) => color === colour));
  const needsColour = (layer: Layer): boolean =>
    layer.kind === "surface" ? layers.length > 1 : isSeries(layer) && !("values" in layer);
  let count = 0;
  const next = (): string => free[count++ % free.length] ?? seriesColour(count);
  return layers.map((layer) => (!layer.color && needsColour(layer) ? { ...layer, color: next() } : layer));
}

function isSeries({ kind }: Layer): boolean {
  return ["line", "dots", "bars", "arrows"].includes(kind);
}

/** The legend lists the series that have names; or if none has, and there are several, all of them by number. */
function keyed(layers: Layer[], options: FigureOptions): { layers: Layer[]; legend: string[] } {
  const named = layers.filter(({ name }) => name !== undefined);
  const series = layers.filter(isSeries);
  const listed = named.length > 0 || series.length < 2 ? named : series;
  const looks = new Set(listed.map(({ kind, color, marker, dash }) => [kind, color, marker, dash].join()));
  const isReadable =
    listed.length <= SERIES_COLOURS.length || (listed.length <= MAX_LEGEND && looks.size === listed.length);
  if (options.legend === false || !isReadable) return { layers, legend: [] };
  return {
    layers: layers.map((layer) => (listed.includes(layer) ? { ...layer, key: listed.indexOf(layer) } : layer)),
    legend: listed.map(({ name }, k) => name || `series ${k}`),
  };
}

import { BOOLEAN_RULE, oneOf, type OptionRule } from "../../../src/core/options";
import { type Dash, DASHES, type Marker, MARKERS, type Range } from "../../../wire/drawing/scene";
import type { Labels, Values } from "./series";

/** What every picture takes. */
export interface PictureOptions {
  readonly title?: string;
  readonly xLabel?: string;
  readonly yLabel?: string;
  /** The size in pixels of the area inside the axes, from 100 to 1600. */
  readonly width?: number;
  readonly height?: number;
}

/** The options of a pair of axes. */
export interface AxesOptions extends PictureOptions {
  /** A logarithmic axis. Values that are not positive are left out. */
  readonly logX?: boolean;
  readonly logY?: boolean;
  /** The ends of an axis, in place of the data's. */
  readonly xRange?: Range | readonly [from: Date, to: Date];
  readonly yRange?: Range | readonly [from: Date, to: Date];
  /** Makes a unit as long on each axis, so that a circle is round. */
  readonly equal?: boolean;
  /** Set to false to leave out the legend. */
  readonly legend?: boolean;
}

/** The options of `figure`, and of the axes of a 3-D picture. */
export interface FigureOptions extends AxesOptions {
  readonly zLabel?: string;
  readonly zRange?: Range;
  /** From where a 3-D picture is seen, in degrees: around the z axis, and above the floor. `[30, 25]` by default. */
  readonly view?: readonly [azimuth: number, elevation: number];
}

/** How series look. A list has an entry for each series. */
export interface SeriesOptions {
  /** The name of a single series, for the legend. */
  readonly name?: string;
  /** One name for each series, for the legend. */
  readonly names?: readonly string[];
  /** A name such as `"red"`, or `"#rrggbb"`. */
  readonly color?: string | readonly string[];
  /** From 0, which is invisible, to 1. */
  readonly opacity?: number;
}

/** The options of `plot`. */
export interface PlotOptions extends AxesOptions, SeriesOptions {
  readonly marker?: Marker | readonly Marker[];
  /** The width of a marker, in pixels. */
  readonly size?: number;
  readonly dash?: Dash | readonly Dash[];
  readonly lineWidth?: number;
}

/** The options of a colour scale. */
export interface ColorScaleOptions {
  /** The values at the two ends of the colour scale, in place of the data's. */
  readonly range?: Range;
  /** A logarithmic colour scale. Values that are not positive are grey. */
  readonly log?: boolean;
  readonly colorLabel?: string;
}

/** The options of `scatter`. */
export interface ScatterOptions extends Omit<PlotOptions, "color" | "dash" | "lineWidth">, ColorScaleOptions {
  /** A colour, or one for each series; or a number or a label for each point. */
  readonly color?: string | Values | Labels;
}

/** The options of `histogram`. */
export interface HistogramOptions extends AxesOptions, SeriesOptions {
  /** The number of equal bins, up to 500. By default it suits the data. */
  readonly bins?: number;
  /** Scales each series so that its area is 1. */
  readonly density?: boolean;
}

/** The options of `heatmap`. */
export interface HeatmapOptions extends PictureOptions, ColorScaleOptions {
  /**
   * What a pixel shows where it covers several elements: the one farthest from the matrix's mean (`"extreme"`, the
   * default), so that no outlier is lost, or their `"mean"`.
   */
  readonly reduce?: "extreme" | "mean";
}

export type Rules<Options> = Record<keyof Options, OptionRule>;

export const MAX_BINS = 500;

export const between = (low: number, high: number): OptionRule => [
  `a whole number from ${low} to ${high}`,
  (value) => Number.isInteger(value) && (value as number) >= low && (value as number) <= high,
];
const upTo = (high: number): OptionRule => [
  `a number from 0 to ${high}`,
  (value) => typeof value === "number" && value >= 0 && value <= high,
];
const orList = ([expected, accepts]: OptionRule): OptionRule => [
  `${expected}, or a list of those`,
  (value) => (Array.isArray(value) ? value.every(accepts) : accepts(value)),
];
const isPair = (value: unknown, isEnd: (end: unknown) => boolean): value is Range =>
  Array.isArray(value) && value.length === 2 && value.every(isEnd);

export const TEXT: OptionRule = ["a string", (value) => typeof value === "string"];
export const RANGE: OptionRule = [
  "two finite numbers, the lower first",
  (value) => isPair(value, Number.isFinite) && value[0] < value[1],
];
const AXIS_RANGE: OptionRule = [
  "two finite numbers or two dates, the lower first",
  (value) => RANGE[1](value) || (isPair(value, (end) => end instanceof Date) && value[0] < value[1]),
];

export const PICTURE_RULES: Rules<PictureOptions> = {
  title: TEXT,
  xLabel: TEXT,
  yLabel: TEXT,
  width: between(100, 1600),
  height: between(100, 1600),
};
export const AXES_RULES: Rules<AxesOptions> = {
  ...PICTURE_RULES,
  logX: BOOLEAN_RULE,
  logY: BOOLEAN_RULE,
  xRange: AXIS_RANGE,
  yRange: AXIS_RANGE,
  equal: BOOLEAN_RULE,
  legend: BOOLEAN_RULE,
};
export const FIGURE_RULES: Rules<FigureOptions> = {
  ...AXES_RULES,
  zLabel: TEXT,
  zRange: RANGE,
  view: [
    "two angles in degrees, the second from -90 to 90",
    (value) => isPair(value, Number.isFinite) && Math.abs(value[1]) <= 90,
  ],
};
export const SERIES_RULES: Rules<SeriesOptions> = {
  name: TEXT,
  names: ["a list of strings", (value) => Array.isArray(value) && value.every(TEXT[1])],
  color: orList(['a colour such as "red"', TEXT[1]]),
  opacity: upTo(1),
};
export const PLOT_RULES: Rules<PlotOptions> = {
  ...AXES_RULES,
  ...SERIES_RULES,
  marker: orList(oneOf(MARKERS)),
  size: upTo(100),
  dash: orList(oneOf(DASHES)),
  lineWidth: upTo(20),
};
export const COLOR_SCALE_RULES: Rules<ColorScaleOptions> = { range: RANGE, log: BOOLEAN_RULE, colorLabel: TEXT };
export const SCATTER_RULES: Rules<ScatterOptions> = {
  ...AXES_RULES,
  ...SERIES_RULES,
  ...COLOR_SCALE_RULES,
  marker: PLOT_RULES.marker,
  size: PLOT_RULES.size,
  color: [
    "a colour, or a number or a label for each point",
    (value) => TEXT[1](value) || Symbol.iterator in Object(value),
  ],
};
export const HISTOGRAM_RULES: Rules<HistogramOptions> = {
  ...AXES_RULES,
  ...SERIES_RULES,
  bins: between(1, MAX_BINS),
  density: BOOLEAN_RULE,
};
export const HEATMAP_RULES: Rules<HeatmapOptions> = {
  ...PICTURE_RULES,
  ...COLOR_SCALE_RULES,
  reduce: ['"extreme" or "mean"', (value) => value === "extreme" || value === "mean"],
};

/** `options` without those that are `undefined`, so that it can be spread over defaults. */
export function given<Options extends object>(options: Options): Options {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Options;
}

export function numericRange(range: AxesOptions["xRange"]): Range | undefined {
  return range && [Number(range[0]), Number(range[1])];
}

import { BOOLEAN_RULE, type OptionRule } from "../../../src/files/io/options";

export type Range = readonly [low: number, high: number];

/** What every picture takes. */
export interface PictureOptions {
  readonly title?: string;
  readonly xLabel?: string;
  readonly yLabel?: string;
  /** The size in pixels of the area inside the axes, from 100 to 1600. */
  readonly width?: number;
  readonly height?: number;
}

/** The options of `plot` and `scatter`. */
export interface PlotOptions extends PictureOptions {
  /** One name for each series, for the legend. */
  readonly names?: readonly string[];
  /** A logarithmic axis. Values that are not positive are left out. */
  readonly logX?: boolean;
  readonly logY?: boolean;
  /** The ends of an axis, in place of the data's. */
  readonly xRange?: Range;
  readonly yRange?: Range;
}

/** The options of `histogram`. */
export interface HistogramOptions extends PlotOptions {
  /** The number of equal bins, up to 500. By default it suits the data. */
  readonly bins?: number;
  /** Scales each series so that its area is 1. */
  readonly density?: boolean;
}

/** The options of `heatmap`. */
export interface HeatmapOptions extends PictureOptions {
  /** The values at the two ends of the colour scale, in place of the data's. */
  readonly range?: Range;
  /** A logarithmic colour scale. Values that are not positive are grey. */
  readonly log?: boolean;
  /**
   * What a pixel shows where it covers several elements: the one farthest from the matrix's mean (`"extreme"`, the
   * default), so that no outlier is lost, or their `"mean"`.
   */
  readonly reduce?: "extreme" | "mean";
}

export const MAX_BINS = 500;

const between = (low: number, high: number): OptionRule => [
  `a whole number from ${low} to ${high}`,
  (value) => Number.isInteger(value) && (value as number) >= low && (value as number) <= high,
];
const TEXT: OptionRule = ["a string", (value) => typeof value === "string"];
const RANGE: OptionRule = [
  "two finite numbers, the lower first",
  (value) => Array.isArray(value) && value.length === 2 && value.every(Number.isFinite) && value[0] < value[1],
];

export const PICTURE_RULES: Record<keyof PictureOptions, OptionRule> = {
  title: TEXT,
  xLabel: TEXT,
  yLabel: TEXT,
  width: between(100, 1600),
  height: between(100, 1600),
};
export const PLOT_RULES: Record<keyof PlotOptions, OptionRule> = {
  ...PICTURE_RULES,
  names: ["a list of strings", (value) => Array.isArray(value) && value.every(TEXT[1])],
  logX: BOOLEAN_RULE,
  logY: BOOLEAN_RULE,
  xRange: RANGE,
  yRange: RANGE,
};
export const HISTOGRAM_RULES: Record<keyof HistogramOptions, OptionRule> = {
  ...PLOT_RULES,
  bins: between(1, MAX_BINS),
  density: BOOLEAN_RULE,
};
export const HEATMAP_RULES: Record<keyof HeatmapOptions, OptionRule> = {
  ...PICTURE_RULES,
  range: RANGE,
  log: BOOLEAN_RULE,
  reduce: ['"extreme" or "mean"', (value) => value === "extreme" || value === "mean"],
};

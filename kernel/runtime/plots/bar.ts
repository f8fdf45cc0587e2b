import { BOOLEAN_RULE, checkOptions } from "../../../src/core/options";
import type { BarsLayer } from "../../../wire/drawing/scene";
import type { AxisTraits } from "./axes";
import { showSketch } from "./figure";
import { AXES_RULES, type AxesOptions, given, type Rules, SERIES_RULES, type SeriesOptions } from "./options";
import { checkLengths, isOptions } from "./points";
import {
  isPlainObject,
  itemsOf,
  type Labels,
  labelText,
  namesIn,
  type SeriesData,
  toSeries,
  toValues,
  type Values,
} from "./series";
import { stylesOf } from "./styles";
import { describeSeries, plural } from "./wording";

/** The options of `bar`. */
export interface BarOptions extends AxesOptions, SeriesOptions {
  /** Piles the series on each other, instead of setting them side by side. */
  readonly stacked?: boolean;
}

const BAR_RULES: Rules<BarOptions> = { ...AXES_RULES, ...SERIES_RULES, stacked: BOOLEAN_RULE };
/** The part of the distance between two places that their bars fill. */
const FILL = 0.8;

/**
 * Draws a bar for each value: at its index, under its label, or at its `x`. Several series stand side by side.
 *
 * @example bar(["a", "b", "c"], [3, 1, 2])
 * @throws DimensionError if there are not as many labels as values.
 */
export function bar(heights: SeriesData | Readonly<Record<string, number>>, options?: BarOptions): void;
export function bar(x: Values | Labels, heights: SeriesData, options?: BarOptions): void;
export function bar(first: unknown, second?: unknown, third?: BarOptions): void {
  const hasX = third !== undefined || (second !== undefined && !isOptions(second));
  const options = ((hasX ? third : second) ?? {}) as BarOptions;
  checkOptions("bar", options, BAR_RULES);
  const isByName = !hasX && isPlainObject(first) && Object.values(first).every((value) => typeof value === "number");
  const [xs, ys] = isByName ? [Object.keys(first), Object.values(first)] : hasX ? [first, second] : [undefined, first];
  const series = toSeries(ys, "bar", namesIn(options));
  const { places, traits } = placesOf(xs, series[0]?.y.length ?? 0);
  for (const { name, y } of series) checkLengths("bar", places, y, name === undefined ? "y" : JSON.stringify(name));

  const styles = stylesOf("bar", options, series.length);
  const spacing = FILL * leastGap(places);
  const width = options.stacked ? spacing : spacing / series.length;
  // Positive values pile upwards, and negative ones downwards.
  const piles = [0, 1].map(() => new Float64Array(places.length));
  const layers = series.map(({ name, y: heights }, k): BarsLayer => {
    const left = places.map((x) => x - spacing / 2 + (options.stacked ? 0 : k * width));
    const piled = (height: number, i: number): number => {
      const pile = piles[height < 0 ? 1 : 0];
      const start = pile[i];
      if (Number.isFinite(height)) pile[i] += height;
      return start;
    };
    const base = options.stacked ? heights.map(piled) : undefined;
    return given({ kind: "bars", name, places, left, right: left.map((x) => x + width), base, heights, ...styles[k] });
  });
  const summary = `bar chart of ${plural(places.length * series.length, "value")}${describeSeries(series)}`;
  showSketch({ caller: "bar", layers, options, summary, axes: { x: traits } });
}

function placesOf(xs: unknown, count: number): { places: Float64Array; traits: AxisTraits } {
  const items = itemsOf(xs);
  const names =
    items && Array.prototype.some.call(items, (item) => typeof item === "string")
      ? Array.from(items, labelText)
      : undefined;
  const places =
    xs === undefined || names ? new Float64Array(names?.length ?? count).map((_, k) => k) : toValues(xs, "bar", "x");
  return { places, traits: { names, kind: places.every(Number.isInteger) ? "whole" : undefined } };
}

function leastGap(places: Float64Array): number {
  const sorted = places.filter(Number.isFinite).sort();
  const least = sorted.reduce((gap, x, k) => (x > sorted[k - 1] ? Math.min(gap, x - sorted[k - 1]) : gap), Infinity);
  return Number.isFinite(least) ? least : 1;
}

import { showSketch } from "./figure";
import { FIGURE_RULES, type FigureOptions, PLOT_RULES, type PlotOptions } from "./options";
import { readPoints, type ReadPoints, readPointsInSpace } from "./points";
import type { PointRows, SeriesData, Values } from "./series";
import { stylesOf } from "./styles";
import { describeSeries, plural } from "./wording";

/**
 * Draws lines through `y` against `x`, or against its indices. `y` may be several series: the columns of a matrix, a
 * list, or an object of series by name. `x` may be dates. NaN leaves a gap. A long series is reduced to what the screen
 * can show, with every spike kept.
 *
 * @example plot(linspace(0, 10, 200), Math.sin, { title: "A wave", dash: "dashed" })
 * @throws DimensionError if `x` and `y` differ in length, and DTypeError for complex values.
 */
export function plot(y: SeriesData, options?: PlotOptions): void;
export function plot(x: Values, y: SeriesData | ((x: number) => number), options?: PlotOptions): void;
export function plot(...args: unknown[]): void {
  showLines("plot", readPoints("plot", args, PLOT_RULES));
}

/**
 * Draws a line through points in space: `x`, `y` and `z`, or the rows of a matrix with three columns.
 *
 * @example plot3(cos(linspace(0, 20, 300)), sin(linspace(0, 20, 300)), linspace(0, 1, 300))
 */
export function plot3(points: PointRows, options?: PlotOptions & FigureOptions): void;
export function plot3(x: Values, y: Values, z: Values, options?: PlotOptions & FigureOptions): void;
export function plot3(...args: unknown[]): void {
  showLines("plot3", readPointsInSpace("plot3", args, { ...PLOT_RULES, ...FIGURE_RULES }));
}

function showLines(caller: string, { series, ...rest }: ReadPoints<PlotOptions>): void {
  const styles = stylesOf(caller, rest.options, series.length);
  showSketch({
    ...rest,
    caller,
    layers: series.map((one, k) => ({ kind: "line", ...one, ...styles[k] })),
    summary: (points) =>
      `${rest.inSpace ? "3-D " : ""}line plot of ${plural(points, "point")}${describeSeries(series)}`,
  });
}

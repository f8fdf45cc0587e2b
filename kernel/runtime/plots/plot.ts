import type { LineSeriesOption } from "echarts";
import { seriesColour } from "./colours";
import { dotElements } from "./dots";
import { showFigure } from "./figure";
import type { PlotOptions } from "./options";
import { placePoints, type Trace } from "./points";
import type { SeriesData, Values } from "./series";
import { lonePoints, paintedElement, thinned } from "./strokes";

/** Beyond these, lines are painted into an image, which is smaller than their outlines. */
const MAX_POINTS = 5000;
const MAX_SERIES = 50;

/**
 * Draws lines through `y` against `x`, or against its indices. `y` may be several series: the columns of a matrix, a
 * list, or an object of series by name. NaN leaves a gap. A long series is reduced to what the screen can show, with
 * every spike kept.
 *
 * @example plot(t, { sine: sin(t), cosine: cos(t) }, { title: "Waves", xLabel: "t" })
 * @throws DimensionError if `x` and `y` differ in length, and DTypeError for complex values.
 */
export function plot(y: SeriesData, options?: PlotOptions): void;
export function plot(x: Values, y: SeriesData | ((x: number) => number), options?: PlotOptions): void;
export function plot(...args: unknown[]): void {
  const { frame, names, traces } = placePoints("plot", args);
  const lines = traces.map((trace) => thinned(trace, frame.width));
  const legend = { names, icon: "line" } as const;
  const points = lines.reduce((total, { x }) => total + x.length, 0);
  if (points > MAX_POINTS || lines.length > MAX_SERIES) {
    showFigure({ ...frame, legend, overlay: paintedElement(lines, frame) });
  } else {
    showFigure({
      ...frame,
      legend,
      series: lines.map(lineSeries),
      overlay: dotElements(lines.map(lonePoints), frame, 4, 1),
    });
  }
}

/** A trace as a series of the chart. */
export function lineSeries({ x, y }: Trace, index: number): LineSeriesOption {
  const rounded = (pixels: number): number => Math.round(10 * pixels) / 10;
  return {
    type: "line",
    data: Array.from(x, (_, i) => [rounded(x[i]), rounded(y[i])]),
    color: seriesColour(index),
    lineStyle: { width: 1.6, join: "round" },
    showSymbol: false,
    silent: true,
  };
}

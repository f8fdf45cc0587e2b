import type { LineSeriesOption } from "echarts";
import { DimensionError, Matrix } from "../../../src";
import { checkOptions } from "../../../src/files/io/options";
import { warn } from "../output";
import { binEdges, countInBins } from "./bins";
import { SERIES_COLOURS } from "./colours";
import { showFigure } from "./figure";
import { HISTOGRAM_RULES, type HistogramOptions } from "./options";
import { lineSeries } from "./plot";
import { areaOf, describeSeries, plural } from "./points";
import { dataRangeOf, makeScale } from "./scale";
import { elementsOf, type SeriesData, toSeries } from "./series";

/** With more bins than this, the lines between them would hide the bars. */
const MAX_SEPARATED_BINS = 100;

/**
 * Counts values in equal bins and draws the counts as bars. Several series share their bins: a list, an object of
 * series by name, or a matrix with `columnNames`. Any other matrix is one series of all its elements. NaN and
 * infinities are left out, with a warning.
 *
 * @example histogram(randn(10000), { bins: 40, density: true })
 * @throws DTypeError for complex values.
 */
export function histogram(values: SeriesData, options: HistogramOptions = {}): void {
  checkOptions("histogram", options, HISTOGRAM_RULES);
  const { logX, logY, density, names } = options;
  const isPooled = values instanceof Matrix && !values.columnNames && (names?.length ?? 1) === 1;
  const series = toSeries(isPooled ? elementsOf(values, "histogram") : values, "histogram", names);
  if (series.length > SERIES_COLOURS.length) {
    throw new DimensionError(
      `histogram can tell ${SERIES_COLOURS.length} series apart, but was given ${series.length}.`,
    );
  }
  const runs = series.map(({ y }) => y);
  const edges = binEdges(runs, options);
  const binned = runs.map((run) => countInBins(run, edges, logX));
  const leftOut = binned.reduce((total, { undrawable }) => total + undrawable, 0);
  if (leftOut > 0)
    warn(`histogram left out ${plural(leftOut, "value")}: NaN, infinite${logX ? " or not positive" : ""}.`);

  const totals = binned.map(({ counts }) => counts.reduce((total, count) => total + count, 0));
  const heights = binned.map(({ counts }, k) =>
    density ? counts.map((count, bin) => count / (totals[k] || 1) / (edges[bin + 1] - edges[bin])) : counts,
  );
  const area = areaOf(options);
  const [lowest, highest] = dataRangeOf(heights, true) ?? [1, 1];
  const xScale = makeScale([edges[0], edges[edges.length - 1]], {
    log: logX,
    range: options.xRange,
    margin: 0.02,
    tickCount: Math.max(2, area.width / 90),
    wholeTicks: edges.every((edge) => Number.isInteger(edge + 0.5)),
  });
  const yScale = makeScale(logY ? [lowest / 2, highest * 1.5] : [0, highest * 1.05], {
    log: logY,
    range: options.yRange,
    tickCount: Math.max(2, area.height / 55),
    wholeTicks: !density,
  });

  const xs = edges.map((edge) => xScale.place(edge) * area.width);
  const topOf = (height: number): number => {
    const pixels = Math.min(Math.max(yScale.place(height) * area.height || 0, 0), area.height + 2);
    // A bin with anything in it stays visible, however small it is beside the others.
    return area.height - (height > (options.yRange?.[0] ?? 0) ? Math.max(pixels, 1.5) : 0);
  };
  const total = totals.reduce((sum, count) => sum + count, 0);
  showFigure({
    ...area,
    options: { yLabel: density ? "density" : "count", ...options },
    summary: `histogram of ${plural(total, "value")}${describeSeries(series)}, in ${plural(edges.length - 1, "bin")}`,
    xTicks: xScale.ticks,
    yTicks: yScale.ticks,
    gridLines: true,
    legend: { names: series.map(({ name }) => name), icon: "rect" },
    series: heights.map((bars, k) => barSeries(xs, Array.from(bars, topOf), area.height, k, series.length === 1)),
  });
}

/** The outline of all bars as one filled line, which is far smaller than a rectangle for each. */
function barSeries(xs: number[], tops: number[], base: number, index: number, isAlone: boolean): LineSeriesOption {
  const isSeparated = isAlone && tops.length <= MAX_SEPARATED_BINS;
  const corners: [number, number][] = [[xs[0], base]];
  tops.forEach((top, bin) => {
    const [left, right] = isSeparated ? [xs[bin] + 0.5, xs[bin + 1] - 0.5] : [xs[bin], xs[bin + 1]];
    if (isSeparated) corners.push([left, base], [left, top], [right, top], [right, base]);
    else corners.push([left, top], [right, top]);
  });
  corners.push([xs[xs.length - 1], base]);
  const [x, y] = [0, 1].map((axis) => Float64Array.from(corners, (corner) => corner[axis]));
  return {
    ...lineSeries({ x, y }, index),
    lineStyle: { width: isAlone || tops.length > MAX_SEPARATED_BINS ? 0 : 1.2 },
    areaStyle: { origin: "end", opacity: isAlone ? 0.9 : 0.35 },
  };
}

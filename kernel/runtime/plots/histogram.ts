import { DimensionError, Matrix } from "../../../src/basics";
import { checkOptions } from "../../../src/core/options";
import { SERIES_COLOURS } from "../../../wire/drawing/colours";
import { warn } from "../output";
import { binEdges, countInBins } from "./bins";
import { figureOptions, showSketch } from "./figure";
import { given, HISTOGRAM_RULES, type HistogramOptions } from "./options";
import { Dates, elementsOf, namesIn, type SeriesData, toSeries } from "./series";
import { stylesOf } from "./styles";
import { describeSeries, plural } from "./wording";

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
  const settings = { ...given(options), ...figureOptions() };
  const [{ logX, density }, names] = [settings, namesIn(options)];
  const isPooled = values instanceof Matrix && !values.columnNames && (names?.length ?? 1) === 1;
  const series = toSeries(isPooled ? elementsOf(values, "histogram") : values, "histogram", names);
  if (series.length > SERIES_COLOURS.length) {
    throw new DimensionError(
      `histogram can tell ${SERIES_COLOURS.length} series apart, but was given ${series.length}.`,
    );
  }
  const runs = series.map(({ y }) => y);
  const edges = binEdges(runs, settings);
  const binned = runs.map((run) => countInBins(run, edges, logX));
  const leftOut = binned.reduce((total, { undrawable }) => total + undrawable, 0);
  if (leftOut > 0)
    warn(`histogram left out ${plural(leftOut, "value")}: NaN, infinite${logX ? " or not positive" : ""}.`);

  const totals = binned.map(({ counts }) => counts.reduce((total, count) => total + count, 0));
  const heights = binned.map(({ counts }, k) =>
    density ? counts.map((count, bin) => count / (totals[k] || 1) / (edges[bin + 1] - edges[bin])) : counts,
  );
  const Edges = runs[0] instanceof Dates ? Dates : Float64Array;
  const [left, right] = [Edges.from(edges.slice(0, -1)), Edges.from(edges.slice(1))];
  const styles = stylesOf("histogram", options, series.length);
  const total = totals.reduce((sum, count) => sum + count, 0);
  showSketch({
    caller: "histogram",
    layers: series.map(({ name }, k) =>
      given({ kind: "bars", name, left, right, heights: heights[k], bins: true, ...styles[k] }),
    ),
    options: { yLabel: density ? "density" : "count", ...given(options) },
    summary: `histogram of ${plural(total, "value")}${describeSeries(series)}, in ${plural(edges.length - 1, "bin")}`,
    axes: {
      x: { kind: edges.every((edge) => Number.isInteger(edge + 0.5)) ? "whole" : undefined },
      y: { kind: density ? undefined : "whole" },
    },
  });
}

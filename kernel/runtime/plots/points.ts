import { DimensionError, Matrix, Vector } from "../../../src";
import { isComplex } from "../../../src/core/dtype";
import { checkOptions } from "../../../src/files/io/options";
import { warn } from "../output";
import type { Area, Figure } from "./figure";
import { oneLine } from "../markup";
import { PLOT_RULES, type PlotOptions } from "./options";
import { dataRangeOf, isDrawable, makeScale } from "./scale";
import { isPlainObject, type Series, toSeries, toValues } from "./series";

/** A series in pixels. Both coordinates are NaN where a point cannot be drawn. */
export interface Trace {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** What `plot` and `scatter` share: everything but the marks. */
export interface PlacedPoints {
  readonly frame: Omit<Figure, "legend">;
  readonly names: readonly (string | undefined)[];
  readonly traces: readonly Trace[];
}

/** Farther out than this, a line's slope inside the area no longer changes visibly, and arithmetic stays finite. */
const FAR_AWAY = 1e9;

export function areaOf({ width = 560, height = 300 }: PlotOptions): Area {
  return { width, height };
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** " in 2 series (a, b)", or nothing for a lone unnamed one. */
export function describeSeries(series: readonly Series[]): string {
  const names = series.flatMap(({ name }) => (name ? [oneLine(name, 40)] : []));
  const list = names.length > 0 && names.length <= 10 ? ` (${names.join(", ")})` : "";
  return series.length > 1 ? ` in ${series.length} series${list}` : list;
}

/** Takes the arguments `(y, options?)` or `(x, y, options?)`, and places the points. */
export function placePoints(caller: "plot" | "scatter", args: readonly unknown[]): PlacedPoints {
  const hasX = args[2] !== undefined || (args[1] !== undefined && !isOptions(args[1]));
  const given = (args[hasX ? 2 : 1] ?? {}) as PlotOptions;
  checkOptions(caller, given, PLOT_RULES);
  const { series, options } = hasX ? paired(caller, args[0], args[1], given) : alone(caller, args[0], given);

  const area = areaOf(options);
  const { logX, logY } = options;
  const traces = series.map(({ name, x, y }) => {
    if (x && x.length !== y.length) {
      const which = name === undefined ? "y" : JSON.stringify(name);
      throw new DimensionError(
        `${caller} needs as many x as y values, but x has ${x.length} and ${which} has ${y.length}.`,
      );
    }
    return { x: x ? x.slice() : y.map((_, i) => i), y: y.slice() };
  });
  const { drawn, notPositive } = blankUndrawable(traces, options);
  if (notPositive > 0) warn(`${caller} left out ${plural(notPositive, "point")} at or below 0 on a logarithmic axis.`);
  if (drawn === 0) warn(`${caller} has no finite point to draw.`);

  const [xs, ys] = [traces.map(({ x }) => x), traces.map(({ y }) => y)];
  const xScale = makeScale(dataRangeOf(xs, logX) ?? [1, 1], {
    log: logX,
    range: options.xRange,
    margin: caller === "plot" ? 0.01 : 0.04,
    tickCount: Math.max(2, area.width / 90),
    wholeTicks: series.every(({ x }) => !x),
  });
  const yScale = makeScale(dataRangeOf(ys, logY) ?? [1, 1], {
    log: logY,
    range: options.yRange,
    margin: 0.05,
    tickCount: Math.max(2, area.height / 55),
  });
  const near = (pixels: number): number => Math.min(Math.max(pixels, -FAR_AWAY), FAR_AWAY);
  for (const { x, y } of traces) {
    for (let i = 0; i < x.length; i++) {
      x[i] = near(xScale.place(x[i]) * area.width);
      y[i] = near((1 - yScale.place(y[i])) * area.height);
    }
  }
  const summary = `${caller === "plot" ? "line" : "scatter"} plot of ${plural(drawn, "point")}${describeSeries(series)}`;
  const frame = { ...area, options, summary, xTicks: xScale.ticks, yTicks: yScale.ticks, gridLines: true };
  return { frame, names: series.map(({ name }) => name), traces };
}

/** An object of series holds only objects, and has some name that no option has. */
function isOptions(value: unknown): boolean {
  if (!isPlainObject(value)) return false;
  const isKnown = Object.keys(value).every((name) => Object.hasOwn(PLOT_RULES, name));
  return isKnown || Object.values(value).some((item) => typeof item !== "object");
}

function paired(
  caller: string,
  xs: unknown,
  ys: unknown,
  options: PlotOptions,
): { series: Series[]; options: PlotOptions } {
  const x = toValues(xs, caller, "x");
  const data = typeof ys === "function" ? Array.from(x, (value): unknown => ys(value)) : ys;
  if (data instanceof Matrix && data.rows !== x.length && data.rows !== 1) {
    const fix = data.cols === x.length ? " To draw its rows, transpose it with .T." : "";
    throw new DimensionError(
      `${caller} draws each column of a ${data.rows}×${data.cols} matrix, so x needs ${data.rows} values, not ${x.length}.${fix}`,
    );
  }
  return { series: toSeries(data, caller, options.names).map((one) => ({ x, ...one })), options };
}

/** With no x, `scatter` takes complex numbers or two columns for points. Anything else is drawn against its indices. */
function alone(caller: string, data: unknown, options: PlotOptions): { series: Series[]; options: PlotOptions } {
  if (caller === "scatter" && data instanceof Vector && isComplex(data.dtype)) {
    return paired(caller, data.real(), data.imag(), { xLabel: "real part", yLabel: "imaginary part", ...options });
  }
  if (caller === "scatter" && data instanceof Matrix && data.cols === 2) {
    const [xLabel, yLabel] = data.columnNames ?? [];
    const [x, y] = [0, 1].map((j) => toValues(data.col(j), caller, "its data"));
    return paired(caller, x, y, { xLabel, yLabel, ...options });
  }
  return { series: toSeries(data, caller, options.names), options };
}

function blankUndrawable(
  traces: readonly Trace[],
  { logX, logY }: PlotOptions,
): { drawn: number; notPositive: number } {
  let drawn = 0;
  let notPositive = 0;
  for (const { x, y } of traces) {
    for (let i = 0; i < x.length; i++) {
      if (isDrawable(x[i], logX) && isDrawable(y[i], logY)) {
        drawn++;
        continue;
      }
      if (Number.isFinite(x[i]) && Number.isFinite(y[i])) notPositive++;
      x[i] = y[i] = NaN;
    }
  }
  return { drawn, notPositive };
}

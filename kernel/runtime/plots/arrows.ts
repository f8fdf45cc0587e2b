import { DimensionError, Matrix } from "../../../src/basics";
import { checkOptions } from "../../../src/core/options";
import { dataRangeOf } from "../../../wire/drawing/scale";
import type { ArrowsLayer, Dash, Layer, Points } from "../../../wire/drawing/scene";
import { shapeOf, type Table, toSource } from "./elements";
import { figureOptions, showSketch } from "./figure";
import * as rules from "./options";
import { checkReal, elementsOf, namesIn, type SeriesData, toSeries, toValues, type Values } from "./series";
import { stylesOf } from "./styles";
import { describeSeries, plural } from "./wording";

/** The options of `arrows`. */
export interface ArrowsOptions extends rules.FigureOptions, rules.SeriesOptions {
  /** Where the arrows start, if not at the origin: one point, or one for each. */
  readonly from?: SeriesData;
  readonly dash?: Dash | readonly Dash[];
  readonly lineWidth?: number;
}

/** The options of `quiver`. */
export interface QuiverOptions extends rules.AxesOptions, Omit<rules.SeriesOptions, "names"> {
  /** What the vectors are multiplied by. By default, the longest about reaches its neighbour. */
  readonly scale?: number;
  readonly lineWidth?: number;
}

const { dash, lineWidth, name, color, opacity } = rules.PLOT_RULES;
const ARROWS_RULES: rules.Rules<ArrowsOptions> = {
  ...rules.FIGURE_RULES,
  ...rules.SERIES_RULES,
  from: ["a point, or one for each arrow", (value) => typeof value === "object"],
  dash,
  lineWidth,
};
const QUIVER_RULES: rules.Rules<QuiverOptions> = {
  ...rules.AXES_RULES,
  name,
  color,
  opacity,
  lineWidth,
  scale: ["a positive number", (value) => Number.isFinite(value) && (value as number) > 0],
};

function pointOf([x, y, z]: Float64Array | readonly number[]): Points {
  return { x: Float64Array.of(x), y: Float64Array.of(y), ...(z !== undefined && { z: Float64Array.of(z) }) };
}

/**
 * Draws vectors of 2 or 3 elements as arrows from the origin, on equal axes: one vector, a list, an object of vectors
 * by name, or the columns of a matrix.
 *
 * @example arrows({ u: [2, 1], v: [-1, 1], "u + v": [1, 2] })
 * @throws DimensionError unless all have 2 elements or all have 3.
 */
export function arrows(vectors: SeriesData, options: ArrowsOptions = {}): void {
  checkOptions("arrows", options, ARROWS_RULES);
  const series = toSeries(vectors, "arrows", namesIn(options));
  const size = series[0]?.y.length ?? 2;
  const starts = options.from ? toSeries(options.from, "arrows", undefined) : [{ y: new Float64Array(size) }];
  const odd = [...series, ...starts].find(({ y }) => y.length !== size || (size !== 2 && size !== 3));
  if (odd) {
    const fix = vectors instanceof Matrix && vectors.cols <= 3 ? " To draw a matrix's rows, transpose it with .T." : "";
    throw new DimensionError(
      `arrows needs vectors that all have 2 elements or all have 3, but one has ${odd.y.length}.${fix}`,
    );
  }
  if (starts.length !== 1 && starts.length !== series.length) {
    throw new DimensionError(
      `arrows was given ${starts.length} points in from for ${plural(series.length, "vector")}.`,
    );
  }
  const styles = stylesOf("arrows", options, series.length);
  const layers = series.map(({ name, y: vector }, k): ArrowsLayer => {
    const tail = (starts[k] ?? starts[0]).y;
    const tips = pointOf(vector.map((part, i) => tail[i] + part));
    return rules.given({ kind: "arrows", name, tails: pointOf(tail), tips, stretch: 1, ...styles[k] });
  });
  showSketch({
    caller: "arrows",
    layers,
    options: { equal: true, ...rules.given(options) },
    summary: `${plural(series.length, "arrow")}${describeSeries(series).replace(/^ in \d+ series/, "")}`,
    inSpace: size === 3,
  });
}

/**
 * Draws a field of vectors: at each point (x, y), an arrow (u, v). All four are vectors of one length or matrices of
 * one shape; or `x` and `y` are the places of a grid, and a function gives the vector at each.
 *
 * @example quiver(linspace(-2, 2, 15), linspace(-2, 2, 15), (x, y) => [-y, x])
 * @throws DimensionError if the sizes do not fit.
 */
export function quiver(x: Values, y: Values, field: (x: number, y: number) => Values, options?: QuiverOptions): void;
export function quiver(x: Values, y: Values, u: Values, v: Values, options?: QuiverOptions): void;
export function quiver(...args: unknown[]): void {
  const field = typeof args[2] === "function" ? (args[2] as (x: number, y: number) => unknown) : undefined;
  const options = (args[field ? 3 : 4] ?? {}) as QuiverOptions;
  checkOptions("quiver", options, QUIVER_RULES);
  const [x, y, u, v] = fieldOf(args.slice(0, field ? 2 : 4), field);
  const stretch = options.scale ?? fittingStretch(x, y, u, v);
  const tips = { x: x.map((start, k) => start + stretch * u[k]), y: y.map((start, k) => start + stretch * v[k]) };
  const [style] = stylesOf("quiver", options, 1);
  const layer: Layer = rules.given({ kind: "arrows", name: options.name, tails: { x, y }, tips, stretch, ...style });
  const summary = `field of ${plural(x.length, "arrow")}`;
  showSketch({ caller: "quiver", layers: [layer], options, summary });
}

function fieldOf(parts: unknown[], field?: (x: number, y: number) => unknown): Float64Array[] {
  const grids = parts.map((part) => (part instanceof Matrix && part.rows > 1 && part.cols > 1 ? part : undefined));
  const runs = parts.map((part, k) =>
    grids[k] ? elementsOf(grids[k], "quiver") : toValues(part, "quiver", "xyuv"[k]),
  );
  const [xs, ys] = runs;
  const shapes = grids.map((grid, k) => (grid ? shapeOf(grid) : String(runs[k].length)));
  if (!grids[0] && !grids[1] && (field || shapes[2] === `${ys.length}×${xs.length}`)) {
    const all = new Float64Array(xs.length * ys.length);
    runs.splice(
      0,
      2,
      all.map((_, k) => xs[k % xs.length]),
      all.map((_, k) => ys[Math.floor(k / xs.length)]),
    );
    shapes.fill(`${ys.length}×${xs.length}`, 0, 2);
  }
  if (new Set(shapes).size > 1)
    throw new DimensionError(`quiver needs arguments of one size, but they have ${shapes.join(", ")}.`);
  if (!field) return runs;
  const [x, y] = runs;
  const vectors = Array.from(x, (_, k) => toValues(field(x[k], y[k]), "quiver", "its function's result"));
  const odd = vectors.find(({ length }) => length !== 2);
  if (odd) throw new DimensionError(`quiver needs its function to give 2 numbers, not ${odd.length}.`);
  return [x, y, ...[0, 1].map((part) => Float64Array.from(vectors, (vector) => vector[part]))];
}

function fittingStretch(x: Float64Array, y: Float64Array, u: Float64Array, v: Float64Array): number {
  const [wide, tall] = [x, y].map((run) => dataRangeOf([run], false) ?? [0, 0]).map(([low, high]) => high - low);
  const lengths = u.map((_, k) => Math.hypot(u[k] / (wide || tall), v[k] / (tall || wide)));
  const stretch = 1 / Math.sqrt(x.length) / (dataRangeOf([lengths], false)?.[1] ?? 0);
  return Number.isFinite(stretch) && stretch > 0 ? stretch : 1;
}

/**
 * Shows what a 2×2 matrix does to the plane: where it takes the square grid, the unit circle and the two unit vectors.
 *
 * @example planeMap([[2, 1], [0, 1]])
 * @throws DimensionError for any other shape.
 */
export function planeMap(A: Table, options: rules.AxesOptions = {}): void {
  checkOptions("planeMap", options, rules.AXES_RULES);
  const source = toSource(A, "planeMap");
  if (shapeOf(source) !== "2×2") throw new DimensionError(`planeMap needs a 2×2 matrix, not a ${shapeOf(source)} one.`);
  checkReal(source, "planeMap");
  const [a, b, c, d] = elementsOf("toDense" in source ? source.toDense() : source, "planeMap");
  if (![a, b, c, d].every(Number.isFinite)) throw new RangeError("planeMap needs a matrix without NaN or infinities.");
  const through = (points: number[][], map: number[]): Points => ({
    x: Float64Array.from(points, ([x, y]) => map[0] * x + map[1] * y),
    y: Float64Array.from(points, ([x, y]) => map[2] * x + map[3] * y),
  });
  const circle = Array.from({ length: 97 }, (_, k) => [Math.cos((k * Math.PI) / 48), Math.sin((k * Math.PI) / 48)]);
  const grid = Array.from({ length: 41 }, (_, k) => k - 20).flatMap((k) => [
    ...[
      [k, -20],
      [k, 20],
      [NaN, NaN],
    ],
    ...[
      [-20, k],
      [20, k],
      [NaN, NaN],
    ],
  ]);
  const column = (name: string, color: string, tip: number[]): Layer => {
    return { kind: "arrows", name, color, tails: pointOf([0, 0]), tips: pointOf(tip), stretch: 1, lineWidth: 2.4 };
  };
  // Whole units, so that the axes seldom jump while a slider changes the matrix.
  const reach = Math.ceil(1.15 * Math.max(1, Math.hypot(a, b), Math.hypot(c, d)));
  const { xRange = [-reach, reach], yRange = xRange } = { ...rules.given(options), ...figureOptions() };
  showSketch({
    caller: "planeMap",
    layers: [
      {
        kind: "line",
        name: "A · grid",
        color: "#2f86d9",
        lineWidth: 0.8,
        opacity: 0.45,
        ...through(grid, [a, b, c, d]),
      },
      {
        kind: "line",
        name: "unit circle",
        color: "#8c8c8c",
        lineWidth: 1.2,
        dash: "dashed",
        ...through(circle, [1, 0, 0, 1]),
      },
      { kind: "line", name: "A · circle", color: "#2f86d9", ...through(circle, [a, b, c, d]) },
      column("A · (1, 0)", "#e8791e", [a, c]),
      column("A · (0, 1)", "#2ea35a", [b, d]),
    ],
    options: { equal: true, ...rules.given(options), xRange, yRange },
    summary: "the plane under a 2×2 matrix",
  });
}

/** Heights over a plane: contours and surfaces. */
import { DimensionError, Matrix } from "../../../src/basics";
import { BOOLEAN_RULE, checkOptions, type OptionRule } from "../../../src/core/options";
import { dataRangeOf, evenTicks, widened } from "../../../wire/drawing/scale";
import type { Dash, Range } from "../../../wire/drawing/scene";
import { shapeOf, type Table, toSource } from "./elements";
import { showSketch } from "./figure";
import * as rules from "./options";
import { elementsOf, toValues, type Values } from "./series";
import { stylesOf } from "./styles";
import { plural } from "./wording";

/** The options of `contour`. */
export interface ContourOptions extends rules.AxesOptions, rules.ColorScaleOptions {
  /** About how many lines to draw, or the heights to draw them at. */
  readonly levels?: number | Values;
  /** Colours the bands between the lines. */
  readonly filled?: boolean;
  /** One colour for all lines, in place of the colour scale. */
  readonly color?: string;
  readonly name?: string;
  readonly dash?: Dash;
  readonly lineWidth?: number;
}

/** The options of `surface`. */
export interface SurfaceOptions extends rules.FigureOptions, rules.ColorScaleOptions {
  /** One colour for the whole, in place of the colour scale. */
  readonly color?: string;
  readonly name?: string;
  readonly opacity?: number;
}

/** A matrix with a row for each y and a column for each x, or a function of x and y. */
export type Heights = Table | ((x: number, y: number) => number);

const MAX_LEVELS = 100;
const { name, dash, lineWidth, opacity } = rules.PLOT_RULES;
const SHARED = { ...rules.COLOR_SCALE_RULES, color: rules.TEXT, name };
const CONTOUR_RULES: rules.Rules<ContourOptions> = {
  ...rules.AXES_RULES,
  ...SHARED,
  levels: [
    `a count from 1 to ${MAX_LEVELS}, or a list of heights`,
    (value) => typeof value === "object" || rules.between(1, MAX_LEVELS)[1](value),
  ],
  filled: BOOLEAN_RULE,
  dash,
  lineWidth,
};
const SURFACE_RULES: rules.Rules<SurfaceOptions> = { ...rules.FIGURE_RULES, ...SHARED, opacity };

/** Points in space, row by row. */
interface Net {
  readonly rows: number;
  readonly cols: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
}

/** Takes the arguments `(z, options?)` or `(x, y, z, options?)`. */
function readNet<Options>(
  caller: string,
  args: unknown[],
  known: Record<string, OptionRule>,
): Net & { options: Options } {
  const hasPlaces = args[2] !== undefined;
  const options = args[hasPlaces ? 3 : 1] ?? {};
  checkOptions(caller, options, known);
  const heights = args[hasPlaces ? 2 : 0];
  const source = typeof heights === "function" && hasPlaces ? undefined : toSource(heights, caller);
  const [xs, ys] = ["x", "y"].map((role, k) => {
    const data = args[k];
    if (!hasPlaces) return new Float64Array(role === "x" ? source!.cols : source!.rows).map((_, i) => i);
    return data instanceof Matrix && data.rows > 1 && data.cols > 1 ? data : toValues(data, caller, role);
  });
  const rows = source?.rows ?? (ys instanceof Matrix ? ys.rows : ys.length);
  const cols = source?.cols ?? (xs instanceof Matrix ? xs.cols : xs.length);
  if (rows < 2 || cols < 2) throw new DimensionError(`${caller} needs at least 2×2 heights, not ${rows}×${cols}.`);
  const [x, y] = [xs, ys].map((places, k) => {
    const fits =
      places instanceof Matrix ? places.rows === rows && places.cols === cols : places.length === [cols, rows][k];
    if (!fits) {
      const found = places instanceof Matrix ? `is ${shapeOf(places)}` : `has ${plural(places.length, "value")}`;
      const need = `an x for each column and a y for each row of its ${rows}×${cols} heights`;
      throw new DimensionError(`${caller} needs ${need}, but ${"xy"[k]} ${found}.`);
    }
    if (places instanceof Matrix) return elementsOf(places, caller);
    return new Float64Array(rows * cols).map((_, i) => places[k === 0 ? i % cols : Math.floor(i / cols)]);
  });
  const z = source
    ? elementsOf("toDense" in source ? source.toDense() : source, caller)
    : toValues(
        Array.from(x, (_, i) => (heights as (x: number, y: number) => unknown)(x[i], y[i])),
        caller,
        "its heights",
      );
  return { rows, cols, x, y, z, options: options as Options };
}

/**
 * Draws lines of equal height. `z` has a row for each `y` and a column for each `x`, or is a function of them; `x` and
 * `y` are vectors, or the matrices of `meshgrid`.
 *
 * @example contour(linspace(-2, 2, 50), linspace(-2, 2, 50), (x, y) => x * x + x * y + y * y, { equal: true })
 * @throws DimensionError if the sizes do not fit.
 */
export function contour(z: Table, options?: ContourOptions): void;
export function contour(x: Values, y: Values, z: Heights, options?: ContourOptions): void;
export function contour(...args: unknown[]): void {
  const { options, ...net } = readNet<ContourOptions>("contour", args, CONTOUR_RULES);
  const { x, y, z } = upright(net);
  const { filled = false, log } = options;
  const extent = dataRangeOf([z], log) ?? [1, 1];
  const levels = levelsOf(options, options.range ?? widened(extent, log));
  const [style] = stylesOf("contour", options, 1);
  const isOwn = typeof options.levels === "object" && !filled;
  showSketch({
    caller: "contour",
    layers: [rules.given({ kind: "contours", name: options.name, x, y, z, levels, filled, ...style })],
    options,
    summary: `contours of ${net.rows}×${net.cols} heights, at ${plural(levels.length, "level")}`,
    colourExtent: style.color && !filled ? undefined : isOwn ? (dataRangeOf([levels], log) ?? extent) : extent,
  });
}

/** The ascending places of a net's columns and rows, with its heights in that order. */
function upright({ rows, cols, x, y, z }: Net): Pick<Net, "x" | "y" | "z"> {
  const [across, up] = [x.slice(0, cols), y.filter((_, k) => k % cols === 0)];
  const isEven = x.every((value, k) => value === across[k % cols] && y[k] === up[Math.floor(k / cols)]);
  const [flipX, flipY] = [across, up].map((places) => places[0] > places[1] && Boolean(places.reverse()));
  if (!isEven || ![across, up].every((places) => places.every((value, k) => k === 0 || value > places[k - 1]))) {
    throw new RangeError("contour needs x to rise or fall steadily from column to column, and y from row to row.");
  }
  const source = (i: number, j: number): number => (flipY ? rows - 1 - i : i) * cols + (flipX ? cols - 1 - j : j);
  return { x: across, y: up, z: z.map((_, k) => z[source(Math.floor(k / cols), k % cols)]) };
}

function levelsOf({ levels = 10, log }: ContourOptions, [low, high]: Range): number[] {
  if (typeof levels === "object") {
    const chosen = [...new Set(toValues(levels, "contour", "levels").filter(Number.isFinite).sort())];
    if (chosen.length <= MAX_LEVELS) return chosen;
    throw new RangeError(`contour draws at most ${MAX_LEVELS} levels, but was given ${chosen.length}.`);
  }
  const spaced = log
    ? Array.from({ length: levels }, (_, k) => low ** (1 - (k + 1) / (levels + 1)) * high ** ((k + 1) / (levels + 1)))
    : evenTicks(low, high, levels + 1, false);
  return spaced.filter((level) => level > low && level < high);
}

/**
 * Draws a surface in 3-D, coloured by its height. `z` has a row for each `y` and a column for each `x`, or is a function
 * of them. With matrices for all three it may be any shape, such as a sphere.
 *
 * @example surface(linspace(-2, 2, 40), linspace(-2, 2, 40), (x, y) => x * x - y * y)
 * @throws DimensionError if the sizes do not fit.
 */
export function surface(z: Table, options?: SurfaceOptions): void;
export function surface(x: Values, y: Values, z: Heights, options?: SurfaceOptions): void;
export function surface(...args: unknown[]): void {
  const { options, ...net } = readNet<SurfaceOptions>("surface", args, SURFACE_RULES);
  const [style] = stylesOf("surface", options, 1);
  showSketch({
    caller: "surface",
    layers: [rules.given({ kind: "surface", name: options.name, ...net, ...style })],
    options,
    summary: `surface of ${net.rows}×${net.cols} points`,
    colourExtent: dataRangeOf([net.z], options.log) ?? [1, 1],
    inSpace: true,
  });
}

/** What lines and dots share: reading their arguments into series. */
import { DimensionError, Matrix, Vector } from "../../../src/basics";
import { isComplex } from "../../../src/core/dtype";
import { checkOptions, type OptionRule } from "../../../src/core/options";
import type { Points } from "../../../wire/drawing/scene";
import { given, PICTURE_RULES, type SeriesOptions } from "./options";
import type { Sketch } from "./panel";
import { isPlainObject, namesIn, type Series, toSeries, toValues } from "./series";

export interface PointSeries extends Points {
  readonly name?: string;
}

export interface ReadPoints<Options> extends Pick<Sketch, "axes" | "inSpace"> {
  readonly series: readonly PointSeries[];
  readonly options: Options;
}

type RuleSet = Readonly<Record<string, OptionRule>>;

/** Names that are never taken for those of series. Any other option's name may be one, as in `{ size: v }`. */
const RESERVED_NAMES = [...Object.keys(PICTURE_RULES), "names", "logX", "logY", "xRange", "yRange"];

/** Whether the second of two arguments is options, and not an object of series. That holds only runs of numbers. */
export function isOptions(value: unknown): boolean {
  if (!isPlainObject(value)) return false;
  const isSetting = (item: unknown): boolean =>
    typeof item !== "object" || (Array.isArray(item) && typeof item[0] === "string");
  return Object.keys(value).every((name) => RESERVED_NAMES.includes(name)) || Object.values(value).some(isSetting);
}

/** Takes the arguments `(y, options?)` or `(x, y, options?)`. */
export function readPoints<Options extends SeriesOptions | object>(
  caller: "plot" | "scatter",
  args: readonly unknown[],
  rules: RuleSet,
): ReadPoints<Options> {
  const [first, second, third] = args;
  const namesOptions = isPlainObject(second) && Object.keys(second).every((name) => Object.hasOwn(rules, name));
  const hasX =
    third !== undefined || (second !== undefined && !isOptions(second) && !(namesOptions && !couldBeX(first)));
  const own = ((hasX ? third : second) ?? {}) as Options;
  checkOptions(caller, own, rules);
  const names = namesIn(own);
  const pair = hasX ? { x: first, y: second } : caller === "scatter" ? pairIn(first) : undefined;
  const series = pair ? paired(caller, pair.x, pair.y, names) : toSeries(first, caller, names);

  const indices = new Map<number, Float64Array>();
  const indicesFor = ({ length }: Float64Array): Float64Array => {
    if (!indices.has(length))
      indices.set(
        length,
        new Float64Array(length).map((_, i) => i),
      );
    return indices.get(length)!;
  };
  return {
    series: series.map(({ name, x, y }) => {
      if (x) checkLengths(caller, x, y, name === undefined ? "y" : JSON.stringify(name));
      return given({ name, x: x ?? indicesFor(y), y });
    }),
    options: { ...(pair && "labels" in pair && pair.labels), ...given(own) },
    axes: series.every(({ x }) => !x) ? { x: { kind: "whole" } } : {},
  };
}

function couldBeX(data: unknown): boolean {
  if (data instanceof Matrix) return data.rows === 1 || data.cols === 1;
  return data instanceof Vector ? !isComplex(data.dtype) : !isPlainObject(data);
}

export function checkLengths(caller: string, x: ArrayLike<unknown>, other: ArrayLike<unknown>, role: string): void {
  if (x.length === other.length) return;
  const noun = role === "z" ? "z" : "y";
  throw new DimensionError(
    `${caller} needs as many x as ${noun} values, but x has ${x.length} and ${role} has ${other.length}.`,
  );
}

function paired(caller: string, xs: unknown, ys: unknown, names: readonly string[] | undefined): Series[] {
  const x = toValues(xs, caller, "x");
  const data = typeof ys === "function" ? Array.from(x, (value): unknown => ys(value)) : ys;
  if (data instanceof Matrix && data.rows !== x.length && data.rows !== 1) {
    const fix = data.cols === x.length ? " To draw its rows, transpose it with .T." : "";
    throw new DimensionError(
      `${caller} draws each column of a ${data.rows}×${data.cols} matrix, so x needs ${data.rows} values, not ${x.length}.${fix}`,
    );
  }
  return toSeries(data, caller, names).map((one) => ({ x, ...one }));
}

/** With no x, `scatter` takes complex numbers or two columns for points. */
function pairIn(data: unknown): { x: unknown; y: unknown; labels: object } | undefined {
  if (data instanceof Vector && isComplex(data.dtype)) {
    return { x: data.real(), y: data.imag(), labels: { xLabel: "real part", yLabel: "imaginary part" } };
  }
  if (!(data instanceof Matrix) || data.cols !== 2) return undefined;
  const [xLabel, yLabel] = data.columnNames ?? [];
  return { x: data.col(0), y: data.col(1), labels: { xLabel, yLabel } };
}

/** Takes the arguments `(x, y, z, options?)`, or `(points, options?)` with a point in each row. */
export function readPointsInSpace<Options extends object>(
  caller: string,
  args: readonly unknown[],
  rules: RuleSet,
): ReadPoints<Options> {
  const [first] = args;
  const isApart = args[2] !== undefined;
  const own = (args[isApart ? 3 : 1] ?? {}) as Options;
  if (!isApart && !(first instanceof Matrix && first.cols === 3)) {
    const found = first instanceof Matrix ? `, not a ${first.rows}×${first.cols} matrix` : "";
    throw new DimensionError(`${caller} needs x, y and z, or a matrix with three columns${found}.`);
  }
  checkOptions(caller, own, rules);
  const points = isApart ? undefined : (first as Matrix);
  const [x, y, z] = [0, 1, 2].map((k) => toValues(points ? points.col(k) : args[k], caller, "xyz"[k]));
  checkLengths(caller, x, y, "y");
  checkLengths(caller, x, z, "z");
  const [xLabel, yLabel, zLabel] = points?.columnNames ?? [];
  const series = [given({ name: namesIn(own)?.[0], x, y, z })];
  return { series, options: { xLabel, yLabel, zLabel, ...given(own) }, inSpace: true };
}

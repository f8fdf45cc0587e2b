/** The rules of statistics, signals and curves. */
import { ARITHMETIC_RULES } from "./arithmetic";
import { validSizes } from "./building";
import { compareSizes, minus, plus } from "./formula";
import {
  ifGiven,
  isGiven,
  needsArray,
  needsLines,
  needsMatrix,
  needsOneLength,
  needsReal,
  needsRealVector,
  needsVector,
  needsWhole,
} from "./needs";
import type { Operand, Rule } from "./operand";
import { asDenseOperand, takingPlain } from "./plain";
import type { ResultShape } from "./results";
import { amountOf, counted, isArray, nounText, problem, requireKind, rowsOf } from "./wording";

const VALUES: readonly Operand["kind"][] = ["number", "complex", "vector", "matrix"];

const ofVariables =
  (name: string): Rule =>
  (X, options) => {
    if (X?.kind !== "vector" && !(options && isArray(options))) return needsMatrix(name, X);
    const message = `${name} needs one matrix, with a variable in each column. For two vectors, write ${name}(hstack(x, y)).`;
    return problem("DimensionError", 0, message);
  };

const transform =
  (name: string): Rule =>
  (x, options) => {
    const found = needsLines(name, x, options);
    return x?.kind === "matrix" && found ? { ...found, message: `${found.message} For both, use ${name}2.` } : found;
  };

const RULES: Record<string, Rule> = {
  dot: (a, b) => b && (needsArray("dot", a) ?? needsArray("dot", b, 1) ?? ARITHMETIC_RULES[".mul"](a, b)),
  diff: (x, second, third) =>
    second?.kind === "number"
      ? (needsLines("diff", x, third) ?? needsWhole("diff", second, 1, "the order", 0))
      : needsLines("diff", x, second),
  quantile: (x, q) =>
    needsArray("quantile", x) ??
    needsReal("quantile", x) ??
    requireKind("quantile", q, 1, ["number", "vector"], "a number or a vector of numbers from 0 to 1") ??
    needsReal("quantile", q, 1),
  cov: ofVariables("cov"),
  corr: ofVariables("corr"),
  fft: transform("fft"),
  ifft: transform("ifft"),
  fft2: (x) => needsMatrix("fft2", x),
  ifft2: (x) => needsMatrix("ifft2", x),
  fftFrequencies: (n) => n && validSizes([n], 0),
  convolve(a, b) {
    const found = needsArray("convolve", a) ?? needsArray("convolve", b, 1);
    if (found || !b || !isArray(a) || !isArray(b) || a.kind === b.kind) return found;
    const advice = "A vector v goes along the rows as v.T, and down the columns as v.asColumn().";
    const message = `convolve needs two vectors or two matrices, not ${nounText(a)} and ${nounText(b)}. ${advice}`;
    return problem("DimensionError", 1, message);
  },
  interp: (x, xs, ys) =>
    requireKind("interp", x, 0, VALUES, "a number, vector or matrix") ??
    needsReal("interp", x) ??
    needsRealVector("interp", xs, 1) ??
    needsVector("interp", ys, 2) ??
    needsOneLength("interp", xs, ys, 2),
  trapezoid: (y, x) =>
    needsVector("trapezoid", y) ??
    requireKind("trapezoid", ifGiven(x), 1, ["vector", "number"], "a vector of points, or their spacing") ??
    needsOneLength("trapezoid", y, x),
  polyfit(x, y, degree) {
    const found =
      needsVector("polyfit", x) ??
      needsVector("polyfit", y, 1) ??
      needsOneLength("polyfit", x, y) ??
      needsWhole("polyfit", degree, 2, "the degree", 0);
    const needed = plus(amountOf(degree), 1);
    if (found || !x || compareSizes(rowsOf(x), needed) !== -1) return found;
    const message = `A polynomial of degree ${amountOf(degree)} needs at least ${counted(needed, "point")}, not ${rowsOf(x)}.`;
    return problem("DimensionError", 2, message);
  },
  polyval: (c, x) => needsVector("polyval", c) ?? requireKind("polyval", x, 1, VALUES, "a number, vector or matrix"),
  roots: (c) => needsVector("roots", c),
  ode: (f, times, y0) =>
    requireKind("ode", f, 0, ["other"], "a function (t, y) => slope") ??
    needsRealVector("ode", times, 1) ??
    requireKind("ode", y0, 2, ["vector", "number"], "a vector or a number to start from"),
};

export const ANALYSIS_RULES: Readonly<Record<string, Rule>> = Object.fromEntries(
  Object.entries(RULES).map(([name, rule]) => [name, takingPlain(rule)]),
);

export const ANALYSIS_SHAPES: Readonly<Record<string, ResultShape>> = {
  convolve(a, b, options) {
    const [first, second] = [a, b].map((x) => x && asDenseOperand(x).shape);
    return isGiven(options) ? undefined : first?.map((size, axis) => minus(plus(size, second?.[axis]), 1));
  },
};

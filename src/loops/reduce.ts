/** The reductions of a loop's elements, which are never stored. Totals run in `f64`. */
import type { Complex } from "../core/complex";
import { DTYPES, isComplex, slotsOf } from "../core/dtype";
import { type AnyScalar, readElement } from "../core/element";
import { DimensionError } from "../core/errors";
import type { Strided } from "../core/storage";
import { allocate, liveData } from "../core/strided";
import { elementsOf } from "./copy";
import { collapse } from "./driver";
import { ALL, ANY, COMPLEX_PRODUCT, COMPLEX_SUM, type Extreme, GREATEST, LEAST, PRODUCT, SUM } from "./folds";
import { SHORT_LINE } from "./frame";
import { accumulatorsOf } from "./generate-js";
import { Lines, widened } from "./lines";
import type { Loop, LoopOperand } from "./loop";
import { apply, arrayInput, cast } from "./term";

export interface ReductionOptions {
  readonly skipNaN?: boolean;
  readonly ddof?: number;
}

/** Gives a new column with the answer for each line, as `f64` or `c128`. */
export type LineReduction = (lines: Lines, options: ReductionOptions) => Strided;

export const NO_OPTIONS: ReductionOptions = {};

/** Whether there can be NaN among the elements, and it is to be left out. */
export const skips = ({ dtype }: Lines, { skipNaN }: ReductionOptions): boolean =>
  skipNaN === true && dtype !== "bool" && dtype !== "i32";

/** The elements in double precision, with `filler` for NaN if it is skipped. */
export function present(
  lines: Lines,
  options: ReductionOptions,
  filler: "zeroIfNaN" | "oneIfNaN" = "zeroIfNaN",
): Lines {
  return skips(lines, options) ? lines.map(filler, (term) => apply(filler, widened(term))) : lines.map("wide", widened);
}

export const sums: LineReduction = (lines, options) =>
  lines.dtype === "bool" && lines.length < 2 ** 31
    ? lines
        .inMemoryOrder()
        .map("count", (term) => cast(term, "i32"))
        .fold(SUM)
    : present(lines.inMemoryOrder(), options).fold(isComplex(lines.dtype) ? COMPLEX_SUM : SUM);

export const products: LineReduction = (lines, options) =>
  present(lines.per ? lines.inMemoryOrder() : lines, options, "oneIfNaN").fold(
    isComplex(lines.dtype) ? COMPLEX_PRODUCT : PRODUCT,
  );

/** How many elements of each line count, if that is not all of them. */
export function countsOf(lines: Lines, options: ReductionOptions): Strided | undefined {
  return skips(lines, options)
    ? sums(
        lines.map("is number", (term) => apply("isNumber", term)),
        NO_OPTIONS,
      )
    : undefined;
}

/** Entry `k` of a column of `f64` that a reduction gave. */
export const entry = (column: Strided, k: number): number => column.storage.data[column.offset + k];

export function means(
  lines: Lines,
  options: ReductionOptions,
  counts: Strided | undefined = countsOf(lines, options),
): Strided {
  const result = sums(lines, options);
  const { data } = result.storage;
  const slots = slotsOf(result.dtype);
  let careful: Strided | undefined;
  for (let line = 0, at = result.offset * slots; line < lines.count; line++) {
    const count = counts ? entry(counts, line) : lines.length;
    for (let part = 0; part < slots; part++, at++) {
      data[at] /= count;
      if (Number.isFinite(data[at]) || count === 0) continue;
      // The sum may have overflowed where the mean does not.
      careful ??= sums(present(lines.inMemoryOrder(), options).beside("divEach", counts ?? count), NO_OPTIONS);
      data[at] = careful.storage.data[(careful.offset + line) * slots + part];
    }
  }
  return result;
}

export const noElements = (name: string): Error => new DimensionError(`${name} needs at least 1 element, not 0.`);

function extremeFor(name: string, extremes: readonly Extreme[], lines: Lines, options: ReductionOptions): Extreme {
  if (lines.length === 0 && lines.count > 0) throw noElements(name);
  return extremes[Number(skips(lines, options))];
}

export const minima: LineReduction = (lines, options) =>
  lines.inMemoryOrder().fold(extremeFor("min", LEAST, lines, options).value);
export const maxima: LineReduction = (lines, options) =>
  lines.inMemoryOrder().fold(extremeFor("max", GREATEST, lines, options).value);

/** The real or the imaginary parts of a column of `c128`, as a view. */
const partOf = (column: Strided, part: 0 | 1): Strided => ({
  storage: column.storage,
  dtype: "f64",
  offset: 2 * column.offset + part,
  rows: column.rows,
  cols: 1,
  rowStride: 2,
  colStride: 1,
});

/** The first index of the extreme in each line, or −1 if all its elements are skipped. The column is a view. */
function positions(name: string, extremes: readonly Extreme[], lines: Lines, options: ReductionOptions): Strided {
  const { position } = extremeFor(name, extremes, lines, options);
  if (lines.length > 2 ** 31) throw new RangeError(`${name} cannot count ${lines.length} elements in an i32.`);
  const { loop, operands, per } = lines;
  if (per || !loop.liesByColumns(operands)) return partOf(lines.inMemoryOrder().fold(position), 1);
  // The best of each column, of which the first in row-major order wins.
  const { cols } = loop.shapeOf(operands);
  const { storage, offset } = new Lines(loop, operands, "col").inMemoryOrder().fold(position);
  const state = storage.data.slice(2 * offset, 2 * (offset + cols)) as Float64Array;
  for (let col = 0; col < cols; col++)
    if (state[2 * col + 1] >= 0) state[2 * col + 1] = state[2 * col + 1] * cols + col;
  collapse(accumulatorsOf(position), state, cols, 1);
  const result = allocate("f64", 1, 1);
  result.storage.data[result.offset] = state[1];
  return result;
}

const found =
  (name: string, extremes: readonly Extreme[]): LineReduction =>
  (lines, options) => {
    const indices = positions(name, extremes, lines, options);
    if (skips(lines, options) && lines.count > 0 && entry(minima(Lines.of(indices), NO_OPTIONS), 0) < 0) {
      throw new DimensionError(
        `${name} needs at least 1 element that is not NaN${lines.per ? ` in each ${lines.per === "row" ? "row" : "column"}` : ""}.`,
      );
    }
    return indices;
  };
export const firstMinima = found("argmin", LEAST);
export const firstMaxima = found("argmax", GREATEST);

const truths = (lines: Lines): Lines => lines.inMemoryOrder().map("truth", (term) => cast(term, "bool"));
export const someTrue: LineReduction = (lines, options) =>
  truths(skips(lines, options) ? present(lines, options) : lines).fold(ANY);
// NaN is not zero, so leaving it out changes nothing.
export const allTrue: LineReduction = (lines) => truths(lines).fold(ALL);

/** Reduces all the elements that a loop computes from its operands. */
export type Reduction<T> = (loop: Loop, operands: readonly LoopOperand[]) => T;

const whole =
  <T extends AnyScalar>(reduce: LineReduction): Reduction<T> =>
  (loop, operands) =>
    readElement(reduce(new Lines(loop, operands), NO_OPTIONS), 0, 0) as T;

export const sumOf = whole<number | Complex>(sums);
export const meanOf = whole<number | Complex>(means);
export const minOf = whole<number>(minima);
export const maxOf = whole<number>(maxima);
export const allOf: Reduction<boolean> = (loop, operands) =>
  entry(allTrue(new Lines(loop, operands), NO_OPTIONS), 0) !== 0;
export const anyOf: Reduction<boolean> = (loop, operands) =>
  entry(someTrue(new Lines(loop, operands), NO_OPTIONS), 0) !== 0;

/** Applies a reduction to an array's own elements. */
export function reduceArray<T extends AnyScalar>(reduction: Reduction<T>, source: Strided): T {
  return reduction(elementsOf(source), [source]);
}

/** Σ aᵢ·bᵢ over two layouts of one shape. */
export function sumOfProducts(a: Strided, b: Strided): number | Complex {
  const products = elementsOf(a).derive(TIMES[b.dtype], (term) =>
    apply("mulEach", widened(term), arrayInput(1, b.dtype)),
  );
  return sumOf(products, [a, b]);
}

const TIMES = Object.fromEntries(DTYPES.map((dtype) => [dtype, `times ${dtype}`]));

/** Below this, squares that underflowed could have mattered. */
const SMALLEST_SAFE_SUM = 2 ** -900;
const isSafe = (sum: number): boolean => !(sum <= SMALLEST_SAFE_SUM || sum === Infinity);

/** Σ|x|² of each line as `scale² * sum`, where neither overflows nor underflows. Without `scales`, each is 1. */
export function sumsOfSquares(lines: Lines): { sums: Strided; scales?: Strided } {
  const squared = (of: Lines): Strided => of.map("squares", (term) => apply("squaredAbs", widened(term))).fold(SUM);
  const plain = squared(lines);
  let first = 0;
  while (first < lines.count && isSafe(entry(plain, first))) first++;
  if (first === lines.count) return { sums: plain };
  const scales = allocate("f64", lines.count, 1, false);
  for (let k = 0; k < lines.count; k++) {
    const sum = entry(plain, k);
    scales.storage.data[scales.offset + k] = isSafe(sum) ? 1 : sum === Infinity ? 2 ** 600 : 2 ** -600;
  }
  return { sums: squared(lines.beside("divEach", scales)), scales };
}

/** √(Σ|x|²). */
export const lengths: LineReduction = (lines, options) => {
  const { sums, scales } = sumsOfSquares(present(lines.inMemoryOrder(), options));
  const { data } = sums.storage;
  for (let k = 0, at = sums.offset; k < lines.count; k++, at++)
    data[at] = Math.sqrt(data[at]) * (scales ? entry(scales, k) : 1);
  return sums;
};

export function euclideanNorm(source: Strided): number {
  const { dtype, rows, cols, offset, rowStride } = source;
  if (dtype === "f64" && cols === 1 && rows < SHORT_LINE) {
    // Geometry calls this in tight loops. A short line is added in order on the general route too.
    const data = liveData(source);
    let sum = 0;
    for (let k = 0, at = offset; k < rows; k++, at += rowStride) sum += data[at] * data[at];
    if (isSafe(sum)) return Math.sqrt(sum);
  }
  return entry(lengths(Lines.of(source), NO_OPTIONS), 0);
}

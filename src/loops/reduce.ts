import { Complex, toComplex } from "../core/complex";
import { isComplex, promote } from "../core/dtype";
import type { AnyScalar } from "../core/element";
import { DimensionError } from "../core/errors";
import type { Strided } from "../core/storage";
import { elementsOf } from "./copy";
import type { Loop, LoopOperand } from "./loop";
import { apply, arrayInput, cast, scalarInput, type Term } from "./term";

/** Reduces the elements that a loop computes from its operands, without storing them. Totals run in `f64`. */
export type Reduction<T> = (loop: Loop, operands: readonly LoopOperand[]) => T;

const widened = (term: Term): Term => cast(term, promote(term.dtype, "f64"));
const part = (loop: Loop, name: "real" | "imag"): Loop => loop.derive(name, (term) => apply(name, widened(term)));
const wide = (loop: Loop): Loop => loop.derive("wide", widened);

function countOf(loop: Loop, operands: readonly LoopOperand[]): number {
  const { rows, cols } = loop.shapeOf(operands);
  return rows * cols;
}

/** The loop that combines each element with one more operand, a scalar. */
function withScalar(loop: Loop, op: string, position: number, complex: boolean = false): Loop {
  return loop.derive(`${op} ${position} ${complex}`, (term) =>
    apply(op, widened(term), scalarInput(position, complex)),
  );
}

const byParts =
  (reduce: Reduction<number>): Reduction<number | Complex> =>
  (loop, operands) =>
    isComplex(loop.term.dtype)
      ? new Complex(reduce(part(loop, "real"), operands), reduce(part(loop, "imag"), operands))
      : reduce(wide(loop), operands);

export const sumOf = byParts((loop, operands) => loop.fold("sum", operands));

export const meanOf = byParts((loop, operands) => {
  const count = countOf(loop, operands);
  const mean = loop.fold("sum", operands) / count;
  if (Number.isFinite(mean) || count === 0) return mean;
  // The sum may have overflowed where the mean does not.
  return withScalar(loop, "divEach", operands.length).fold("sum", [...operands, count]);
});

const extreme =
  (fold: "min" | "max"): Reduction<number | boolean> =>
  (loop, operands) => {
    if (countOf(loop, operands) === 0) throw noElements(fold);
    const value = wide(loop).fold(fold, operands);
    return loop.term.dtype === "bool" ? value !== 0 : value;
  };

export const noElements = (name: string): Error => new DimensionError(`${name} needs at least 1 element, not 0.`);
export const minOf = extreme("min");
export const maxOf = extreme("max");

const truths = (loop: Loop): Loop => loop.derive("truth", (term) => widened(cast(term, "bool")));
export const anyOf: Reduction<boolean> = (loop, operands) => truths(loop).fold("sum", operands) > 0;
export const allOf: Reduction<boolean> = (loop, operands) =>
  truths(loop).fold("sum", operands) === countOf(loop, operands);

/** Below this, squares that underflowed could have mattered. */
const SMALLEST_SAFE_SUM = 2 ** -900;

/** Σ|x|² as `scale² * sum`, where neither overflows nor underflows. */
function sumOfSquares(loop: Loop, operands: readonly LoopOperand[]): { scale: number; sum: number } {
  const squares = (of: Loop): Loop => of.derive("squares", (term) => apply("squaredAbs", widened(term)));
  const sum = squares(loop).fold("sum", operands);
  if (Number.isNaN(sum) || (sum > SMALLEST_SAFE_SUM && sum < Infinity)) return { scale: 1, sum };
  const scale = sum === Infinity ? 2 ** 600 : 2 ** -600;
  return { scale, sum: squares(withScalar(loop, "mulEach", operands.length)).fold("sum", [...operands, 1 / scale]) };
}

export const normOf: Reduction<number> = (loop, operands) => {
  const { scale, sum } = sumOfSquares(loop, operands);
  return scale * Math.sqrt(sum);
};

/** With a deviation below this share of the mean, the mean's own rounding error could show in the variance. */
const NARROW_SPREAD = 2 ** -16;

/** Squares are taken about the mean, so that a large offset does not cancel. */
function spread(
  loop: Loop,
  operands: readonly LoopOperand[],
  isCentred: boolean = false,
): { scale: number; variance: number } {
  const count = countOf(loop, operands);
  const mean = meanOf(loop, operands);
  const deviations = withScalar(loop, "sub", operands.length, isComplex(loop.term.dtype));
  const { scale, sum } = sumOfSquares(deviations, [...operands, mean]);
  if (sum === Infinity) {
    // A deviation overflowed, which half of it cannot.
    const half = spread(withScalar(loop, "mulEach", operands.length), [...operands, 0.5]);
    return { scale: 2 * half.scale, variance: half.variance };
  }
  const variance = count > 1 ? sum / (count - 1) : NaN;
  const isNarrow = scale * Math.sqrt(variance) < NARROW_SPREAD * toComplex(mean).abs();
  return isNarrow && !isCentred ? spread(deviations, [...operands, mean], true) : { scale, variance };
}

export const stdOf: Reduction<number> = (loop, operands) => {
  const { scale, variance } = spread(loop, operands);
  return scale * Math.sqrt(variance);
};

export const varianceOf: Reduction<number> = (loop, operands) => {
  const { scale, variance } = spread(loop, operands);
  return variance * scale * scale;
};

/** Applies a reduction to an array's own elements. */
export function reduceArray<T extends AnyScalar>(reduction: Reduction<T>, source: Strided): T {
  return reduction(elementsOf(source), [source]);
}

export const euclideanNorm = (source: Strided): number => reduceArray(normOf, source);

/** Σ aᵢ·bᵢ over two layouts of one shape. */
export function sumOfProducts(a: Strided, b: Strided): number | Complex {
  const products = elementsOf(a).derive(`times ${b.dtype}`, (term) =>
    apply("mulEach", widened(term), arrayInput(1, b.dtype)),
  );
  return sumOf(products, [a, b]);
}

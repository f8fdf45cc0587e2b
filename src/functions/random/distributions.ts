import { mappable } from "../../core/callback";
import type { FloatDType } from "../../core/dtype";
import { DTypeError } from "../../core/errors";
import type { Size } from "../../core/size";
import { relaid, stridedOver } from "../../core/strided";
import type { AnyDense } from "../../dense/kinds";
import type { Matrix } from "../../dense/matrix";
import type { Vector } from "../../dense/vector";
import { loopFor } from "../../loops/loop";
import { apply, arrayInput, cast, scalarInput } from "../../loops/term";
import { enforce } from "../../rules";
import { type Builder, built } from "../build";
// For the recipe of `floor`.
import "../each-element/basic";
import { slotsIn } from "../flat";
import { fillNormal, fillUniform, type Floats, inBatches, uniform } from "./generator";

function floatBuilder(name: string, fill: (slots: Floats) => void): Builder<FloatDType> {
  return mappable((...args: unknown[]): AnyDense => {
    const result = built(name, args, false);
    if (result.dtype === "bool" || result.dtype === "i32") {
      throw new DTypeError(`${name} gives floats, not ${result.dtype}. For whole numbers, use randint.`);
    }
    fill(slotsIn<FloatDType>(result));
    return result;
  }, name) as Builder<FloatDType>;
}

/**
 * Uniform random numbers from 0 up to 1: `rand(n)` is a vector and `rand(rows, cols)` a matrix. See `seed`.
 *
 * @example rand(2, 3)
 */
export const rand: Builder<FloatDType> = floatBuilder("rand", fillUniform);

/**
 * Standard normal random numbers: `randn(n)` is a vector and `randn(rows, cols)` a matrix. Both parts of a complex
 * element are standard normal. See `seed`.
 *
 * @example randn(2, 3)
 */
export const randn: Builder<FloatDType> = floatBuilder("randn", fillNormal);

const SCALED = apply("floor", apply("mulEach", arrayInput(0, "f64"), scalarInput(1, false)));
const SCALING = loopFor(cast(apply("add", SCALED, scalarInput(2, false)), "i32"));

/** @internal Whole numbers from `low` up to `low + count`. With 53 random bits for each, none is favoured by 2⁻²¹. */
export function fillWhole(slots: Int32Array, low: number, count: number): void {
  inBatches(slots.length, fillUniform, (numbers, start) => {
    const target = relaid(stridedOver(slots, "i32", slots.length, 1), start, 0, numbers.length, 1);
    SCALING.write(target, [stridedOver(numbers, "f64", numbers.length, 1), count, low]);
  });
}

/**
 * Random whole numbers from `low` up to but without `high`: one number, or with sizes an `i32` vector or matrix.
 *
 * @example randint(1, 7, 10)
 */
export function randint(low: number, high: number): number;
export function randint<N extends number>(low: number, high: number, size: N | Size<N>): Vector<N, "i32">;
export function randint<R extends number, C extends number>(
  low: number,
  high: number,
  rows: R | Size<R>,
  cols: C | Size<C>,
): Matrix<R, C, "i32">;
export function randint(low: number, high: number, ...sizes: number[]): unknown {
  if ((low | 0) !== low || ((high - 1) | 0) !== high - 1 || low >= high) {
    throw new RangeError(`randint needs whole numbers low < high that i32 can hold, not ${low} and ${high}.`);
  }
  if (sizes.length === 0) return low + Math.floor(uniform() * (high - low));
  enforce("randint", low, high, ...sizes);
  const result = built("zeros", [...sizes, "i32"], false);
  fillWhole(slotsIn<"i32">(result), low, high - low);
  return result;
}

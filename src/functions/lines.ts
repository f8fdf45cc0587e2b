/** Functions that work along a vector, or with `{ per }` along each row or column of a matrix. */
import { checkOptions, oneOf, type OptionRule } from "../core/options";
import type { Strided } from "../core/storage";
import { transposed } from "../core/strided";
import type { AnyDense } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { Vector } from "../dense/vector";

export type Per = "row" | "col";
export const PER_RULE: OptionRule = oneOf(["row", "col"]);

/** Which way to work on a matrix. */
export interface Along {
  /** `"row"` works on each row, and `"col"` on each column. */
  readonly per: Per;
}

/** The direction in a function's options, if there is one. A vector has none to choose. */
export function directionOf(name: string, x: AnyDense, options: Partial<Along> | undefined): Per | undefined {
  if (options?.per !== undefined && x instanceof Vector) {
    throw new TypeError(`${name} of a vector has only one way to go: leave out { per }.`);
  }
  return options?.per;
}

/** Applies `transform` to a layout whose rows are the lines of `x`, and turns its result back as `x` lies. */
export function alongLines(
  name: string,
  x: AnyDense,
  options: Partial<Along> | undefined,
  transform: (lines: Strided) => Strided,
): AnyDense {
  if (options !== undefined) checkOptions(name, options, { per: PER_RULE });
  const per = directionOf(name, x, options);
  if (x instanceof Vector) return Vector.over(transposed(transform(transposed(x))));
  if (!per) throw new TypeError(`${name} of a matrix needs { per: "row" } or { per: "col" }.`);
  return Matrix.over(per === "row" ? transform(x) : transposed(transform(transposed(x))));
}

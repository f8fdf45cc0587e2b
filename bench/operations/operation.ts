/** What a row of the `operations` suite says. */

export const SIZES = ["small", "cache", "large"] as const;
export type Sides = readonly [small: number, cache: number, large: number];

/** Another element type or layout of the inputs. Each is timed at the large size. */
export type Variant = "f32" | "c128" | "i32" | "transposed" | "strided";

export interface Details {
  /** How far the two results must agree, if not in every value: up to signs and order, or only in size. */
  readonly agree?: "magnitude" | "size";
  readonly sides?: Sides;
  readonly variants?: readonly Variant[];
  readonly maxRatio?: number;
}

/** Each side is an expression, or statements that set `result`. inputs.ts has the names that they may use. */
export type Operation = readonly [gramian: string, numpy: string, details?: Details];

export interface Group extends Details {
  readonly name: string;
  /** The input `n` at each size. Matrices are n×n, and long vectors and sparse matrices have n² rows. */
  readonly sides: Sides;
  readonly operations: readonly Operation[];
}

/** For work in proportion to the elements. */
export const STREAM: Sides = [4, 128, 1500];
/** For work in proportion to n³. */
export const CUBIC: Sides = [6, 64, 600];
export const ITERATED: Sides = [4, 40, 250];

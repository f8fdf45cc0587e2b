import type * as complexMath from "../core/complex-math";
import { type DType, floating, type Floating, realOf, type RealOf, signed, type Signed } from "../core/dtype";

/** How the element type of a result follows from the common type `D` of the arguments. */
export interface Results<D extends DType> {
  same: D;
  signed: Signed<D>;
  float: Floating<D>;
  magnitude: RealOf<D>;
  realFloat: RealOf<Floating<D>>;
  mask: "bool";
  index: "i32";
}
export type Result = keyof Results<DType>;

export const RESULT_TYPES: Readonly<Record<Result, (common: DType) => DType>> = {
  same: (dtype) => dtype,
  signed,
  float: floating,
  magnitude: realOf,
  realFloat: (dtype) => realOf(floating(dtype)),
  mask: () => "bool",
  index: () => "i32",
};

/** The type that arguments are converted to, from their common type. */
export const computedType = (gives: Result, common: DType): DType =>
  gives === "signed" ? signed(common) : gives === "float" || gives === "realFloat" ? floating(common) : common;

/**
 * How one element of an operation is computed. In a template `a`, `b` and `c` stand for the arguments, `ar` and `ai`
 * for the parts of a complex one, and `$name` for a function in `HELPERS`. Results are rounded to their type afterwards.
 */
export interface Recipe<Gives extends Result = Result> {
  readonly gives: Gives;
  readonly js: string;
  /** Where it differs from `js`. */
  readonly c?: string;
  /** For `i32`, where JavaScript's doubles would lose the low bits. */
  readonly integerJs?: string;
  /** The result's parts, or the name of a function in complex-math. Absent if the operation is real only. */
  readonly complex?: readonly string[] | Exclude<keyof typeof complexMath, "result">;
  /** C and JavaScript may differ in the last bits. */
  readonly elementary?: true;
}

const comparison = (js: string, complex?: string): Recipe<"mask"> => ({
  gives: "mask",
  js,
  complex: complex === undefined ? undefined : [complex],
});

/** The library's own loops need these two, which are also `abs` and `isfinite`. */
export const MAGNITUDE = {
  gives: "magnitude",
  js: "Math.abs(a)",
  c: "__builtin_fabs(a)",
  complex: ["Math.hypot(ar, ai)"],
} as const satisfies Recipe;
export const FINITE = {
  gives: "mask",
  js: "a - a == 0",
  complex: ["ar - ar == 0 && ai - ai == 0"],
} as const satisfies Recipe;

/** The operators and methods. Each public function adds its own, in functions/each-element. */
export const RECIPES: Record<string, Recipe> = {
  add: { gives: "same", js: "a + b", complex: ["ar + br", "ai + bi"] },
  sub: { gives: "signed", js: "a - b", complex: ["ar - br", "ai - bi"] },
  neg: { gives: "signed", js: "-a", complex: ["-ar", "-ai"] },
  mulEach: {
    gives: "same",
    js: "a * b",
    integerJs: "Math.imul(a, b)",
    complex: ["ar * br - ai * bi", "ar * bi + ai * br"],
  },
  divEach: { gives: "float", js: "a / b", complex: "div" },
  rem: { gives: "float", js: "a % b", c: "__builtin_fmod(a, b)" },
  powEach: {
    gives: "signed",
    js: "a ** b",
    c: "pow(a, b)",
    integerJs: "$wrappingPower(a, b)",
    complex: "pow",
    elementary: true,
  },
  square: { gives: "float", js: "a * a", complex: ["ar * ar - ai * ai", "2 * ar * ai"] },
  squaredAbs: { gives: "realFloat", js: "a * a", complex: ["ar * ar + ai * ai"] },
  magnitude: MAGNITUDE,

  lt: comparison("a < b"),
  le: comparison("a <= b"),
  gt: comparison("a > b"),
  ge: comparison("a >= b"),
  eq: comparison("a == b", "ar == br && ai == bi"),
  ne: comparison("a != b", "ar != br || ai != bi"),
  finite: FINITE,
  and: comparison("a & b"),
  or: comparison("a | b"),
  xor: comparison("a ^ b"),
  not: comparison("a == 0"),
  where: { gives: "same", js: "a ? b : c", complex: ["a ? br : cr", "a ? bi : ci"] },

  conj: { gives: "same", js: "a", complex: ["ar", "-ai"] },
  real: { gives: "magnitude", js: "a", complex: ["ar"] },
  imag: { gives: "magnitude", js: "0", complex: ["ai"] },
};

/** A template with each placeholder replaced by the name of a variable. */
export function instantiate(template: string, args: readonly (readonly string[])[]): string {
  return template.replace(
    /(?<![\w.$])([abc])([ri]?)\b/g,
    (_, letter: string, part: string) => args["abc".indexOf(letter)][part === "i" ? 1 : 0],
  );
}

/** `base ** exponent` modulo 2³², for an exponent from 0. */
function wrappingPower(base: number, exponent: number): number {
  let result = 1;
  for (let left = exponent; left > 0; left >>= 1) {
    if (left & 1) result = Math.imul(result, base);
    base = Math.imul(base, base);
  }
  return result;
}

/** What the JavaScript templates call. */
export const HELPERS = new Map<string, (...args: number[]) => number | boolean>([["$wrappingPower", wrappingPower]]);

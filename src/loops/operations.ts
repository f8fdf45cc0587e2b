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
 * for the parts of a complex one, and `$name` for a function: in JavaScript one of `HELPERS`, and in C the pair `quick_name` and `careful_name`, as in
 * native/maths.h. Results are rounded to their type afterwards.
 */
export interface Recipe<Gives extends Result = Result> {
  readonly gives: Gives;
  readonly js: string;
  /** Where it differs from `js`. */
  readonly c?: string;
  /** For `i32`, where JavaScript's doubles would lose the low bits. */
  readonly integerJs?: string;
  readonly integerC?: string;
  /** The result's parts, or the name of a function in complex-math. Absent if the operation is real only. */
  readonly complex?: readonly string[] | Exclude<keyof typeof complexMath, "result">;
  /** Where the parts differ in C. */
  readonly complexInC?: readonly string[];
  /** C that the templates call, beyond native/maths.h. */
  readonly cSource?: () => string;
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
  complex: ["$hypot(ar, ai)"],
} as const satisfies Recipe;
export const FINITE = {
  gives: "mask",
  js: "a - a == 0",
  complex: ["(ar - ar == 0) & (ai - ai == 0)"],
} as const satisfies Recipe;

const IS_NUMBER = "(ar == ar) & (ai == ai)";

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
  rem: { gives: "float", js: "a % b", c: "$fmod(a, b)" },
  powEach: {
    gives: "signed",
    js: "a ** b",
    c: "$pow(a, b)",
    integerC: "wrapping_power(a, b)",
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
  eq: comparison("a == b", "(ar == br) & (ai == bi)"),
  ne: comparison("a != b", "(ar != br) | (ai != bi)"),
  finite: FINITE,
  and: comparison("a & b"),
  or: comparison("a | b"),
  xor: comparison("a ^ b"),
  not: comparison("a == 0"),
  where: { gives: "same", js: "a ? b : c", complex: ["a ? br : cr", "a ? bi : ci"] },

  // `Math.min` and `Math.max`, for which −0 is less than 0.
  lesser: { gives: "float", js: "Math.min(a, b)", c: "(a == 0) & (b == 0) ? -(-a - b) : (a < b) | (a != a) ? a : b" },
  greater: { gives: "float", js: "Math.max(a, b)", c: "(a == 0) & (b == 0) ? a + b : (a > b) | (a != a) ? a : b" },

  // For the reductions that leave NaN out.
  isNumber: comparison("a == a", IS_NUMBER),
  zeroIfNaN: { gives: "same", js: "a == a ? a : 0", complex: [`${IS_NUMBER} ? ar : 0`, `${IS_NUMBER} ? ai : 0`] },
  oneIfNaN: { gives: "same", js: "a == a ? a : 1", complex: [`${IS_NUMBER} ? ar : 1`, `${IS_NUMBER} ? ai : 0`] },
  deviation: {
    gives: "same",
    js: "a == a ? a - b : 0",
    complex: [`${IS_NUMBER} ? ar - br : 0`, `${IS_NUMBER} ? ai - bi : 0`],
  },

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

/** √(a² + b²). `Math.hypot` takes many times as long, and is needed only where a square leaves the range. */
export function hypotenuse(a: number, b: number): number {
  const squares = a * a + b * b;
  return squares > 1e-290 && squares < Infinity ? Math.sqrt(squares) : Math.hypot(a, b);
}

/** What the JavaScript templates call. */
export const HELPERS = new Map<string, (...args: number[]) => number | boolean>([
  ["$wrappingPower", wrappingPower],
  ["$hypot", hypotenuse],
]);

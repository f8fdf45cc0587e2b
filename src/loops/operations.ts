import { type DType, floating, realOf, signed } from "../core/dtype";

/**
 * How one element of each operation is computed. In a template `a`, `b` and `c` stand for the arguments, and `ar` and
 * `ai` for the parts of a complex one. Results are rounded to their element type afterwards.
 */
export interface Recipe {
  /** The type that the arguments are converted to, from their common type. */
  readonly computeIn: (common: DType) => DType;
  /** The result's type, if it is not the arguments'. */
  readonly gives?: (computed: DType) => DType;
  readonly js: string;
  /** Where it differs from `js`. */
  readonly c?: string;
  /** For `i32`, where JavaScript's doubles would lose the low bits. */
  readonly integerJs?: string;
  /** The result's parts, or the name of a function in complex-math. Absent if the operation is real only. */
  readonly complex?: readonly string[] | string;
  /** C and JavaScript may differ in the last bits. */
  readonly elementary?: true;
}

const same = (dtype: DType): DType => dtype;
const mask = (): DType => "bool";

const elementary = (name: string, complex?: string): Recipe => ({
  computeIn: floating,
  js: `Math.${name}(a)`,
  c: `${name}(a)`,
  complex,
  elementary: true,
});
const rounding = (name: string): Recipe => ({ computeIn: same, js: `Math.${name}(a)`, c: `__builtin_${name}(a)` });
const comparison = (js: string, complex?: string): Recipe => ({
  computeIn: same,
  gives: mask,
  js,
  complex: complex === undefined ? undefined : [complex],
});
const each = (names: string, recipe: (name: string) => Recipe): Record<string, Recipe> =>
  Object.fromEntries(names.split(" ").map((name) => [name, recipe(name)]));

export const RECIPES: Readonly<Record<string, Recipe>> = {
  add: { computeIn: same, js: "a + b", complex: ["ar + br", "ai + bi"] },
  sub: { computeIn: signed, js: "a - b", complex: ["ar - br", "ai - bi"] },
  neg: { computeIn: signed, js: "-a", complex: ["-ar", "-ai"] },
  mulEach: {
    computeIn: same,
    js: "a * b",
    integerJs: "Math.imul(a, b)",
    complex: ["ar * br - ai * bi", "ar * bi + ai * br"],
  },
  divEach: { computeIn: floating, js: "a / b", complex: "div" },
  powEach: {
    computeIn: signed,
    js: "a ** b",
    c: "pow(a, b)",
    integerJs: "helpers.wrappingPower(a, b)",
    complex: "pow",
    elementary: true,
  },
  square: { computeIn: floating, js: "a * a", complex: ["ar * ar - ai * ai", "2 * ar * ai"] },
  squaredAbs: { computeIn: floating, gives: realOf, js: "a * a", complex: ["ar * ar + ai * ai"] },

  lt: comparison("a < b"),
  le: comparison("a <= b"),
  gt: comparison("a > b"),
  ge: comparison("a >= b"),
  eq: comparison("a == b", "ar == br && ai == bi"),
  ne: comparison("a != b", "ar != br || ai != bi"),
  isnan: comparison("a != a", "ar != ar || ai != ai"),
  isfinite: comparison("a - a == 0", "ar - ar == 0 && ai - ai == 0"),
  and: comparison("a & b"),
  or: comparison("a | b"),
  xor: comparison("a ^ b"),
  not: comparison("a == 0"),
  where: { computeIn: same, js: "a ? b : c", complex: ["a ? br : cr", "a ? bi : ci"] },
  minimum: { computeIn: same, js: "(a < b) | (a != a) ? a : b" },
  maximum: { computeIn: same, js: "(a > b) | (a != a) ? a : b" },

  conj: { computeIn: same, js: "a", complex: ["ar", "-ai"] },
  real: { computeIn: same, gives: realOf, js: "a", complex: ["ar"] },
  imag: { computeIn: same, gives: realOf, js: "0", complex: ["ai"] },
  abs: { computeIn: same, gives: realOf, js: "Math.abs(a)", c: "__builtin_fabs(a)", complex: ["Math.hypot(ar, ai)"] },
  angle: {
    computeIn: floating,
    gives: realOf,
    js: "a != a ? a : (a < 0) | (1 / a < 0) ? 3.141592653589793 : 0",
    complex: ["Math.atan2(ai, ar)"],
  },
  sign: { computeIn: same, js: "a > 0 ? 1 : a < 0 ? -1 : a", complex: "sign" },
  sqrt: { computeIn: floating, js: "Math.sqrt(a)", c: "__builtin_sqrt(a)", complex: "sqrt" },
  round: {
    computeIn: same,
    js: "helpers.roundHalfEven(a)",
    c: "__builtin_rint(a)",
    complex: ["helpers.roundHalfEven(ar)", "helpers.roundHalfEven(ai)"],
  },
  ...each("floor ceil trunc", rounding),
  ...each("exp log log2 log10 sin cos tan sinh cosh tanh", (name) => elementary(name, name)),
  ...each("expm1 log1p asin acos atan asinh acosh atanh", (name) => elementary(name, name)),
  cbrt: elementary("cbrt"),
  ...each("atan2 hypot", (name) => ({ ...elementary(name), js: `Math.${name}(a, b)`, c: `${name}(a, b)` })),
};

/** A template with each placeholder replaced by the name of a variable. */
export function instantiate(template: string, args: readonly (readonly string[])[]): string {
  return template.replace(
    /(?<![\w.])([abc])([ri]?)\b/g,
    (_, letter: string, part: string) => args["abc".indexOf(letter)][part === "i" ? 1 : 0],
  );
}

/** What the JavaScript templates call. */
export const helpers = {
  roundHalfEven(x: number): number {
    const rounded = Math.round(x);
    return rounded - x === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
  },

  /** `base ** exponent` modulo 2³², for an exponent from 0. */
  wrappingPower(base: number, exponent: number): number {
    let result = 1;
    for (let left = exponent; left > 0; left >>= 1) {
      if (left & 1) result = Math.imul(result, base);
      base = Math.imul(base, base);
    }
    return result;
  },
};

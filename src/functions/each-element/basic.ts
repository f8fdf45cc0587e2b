/** Signs, roots, rounding and tests. */
import { FINITE, MAGNITUDE } from "../../loops/operations";
import { binary, unary } from "./declare";

/**
 * The absolute value, or the modulus of a complex number, of a scalar or of each element.
 *
 * @example abs(vector([-2, 0, 3]))
 */
export const abs = unary({ name: "abs", ofNumbers: Math.abs, ...MAGNITUDE, keepsZero: true });

/**
 * −1, 0 or 1, or `z / |z|` for a complex number, of a scalar or of each element.
 *
 * @example sign(vector([-2, 0, 3]))
 */
export const sign = unary({
  name: "sign",
  gives: "same",
  ofNumbers: Math.sign,
  c: "a > 0 ? 1 : a < 0 ? -1 : a",
  complex: "sign",
  keepsZero: true,
});

/**
 * The argument of a complex number, from −π to π, of a scalar or of each element.
 *
 * @example angle(complex(0, 1))
 */
export const angle = unary({
  name: "angle",
  gives: "realFloat",
  ofNumbers: (x) => (x !== x ? x : x < 0 || 1 / x < 0 ? Math.PI : 0),
  c: `a != a ? a : (a < 0) | (1 / a < 0) ? ${Math.PI} : 0`,
  complex: ["$atan2(ai, ar)"],
});

/**
 * The square root of a scalar or of each element. A negative real gives NaN; make it complex first.
 *
 * @example sqrt(vector([1, 8, 100]))
 */
export const sqrt = unary({
  name: "sqrt",
  gives: "float",
  ofNumbers: Math.sqrt,
  c: "__builtin_sqrt(a)",
  complex: "sqrt",
  keepsZero: true,
});

/**
 * A real scalar, or each element, rounded down. The element type stays.
 *
 * @example floor(vector([-1.6, 0.4, 2.7]))
 */
export const floor = unary({ name: "floor", gives: "same", ofNumbers: Math.floor, c: "__builtin_floor(a)" });

/**
 * A real scalar, or each element, rounded up. The element type stays.
 *
 * @example ceil(vector([-1.6, 0.4, 2.7]))
 */
export const ceil = unary({ name: "ceil", gives: "same", ofNumbers: Math.ceil, c: "__builtin_ceil(a)" });

/**
 * A scalar, or each element, rounded to the nearest whole number. Halves go to the even one, as in NumPy.
 *
 * @example round(vector([-1.6, 0.4, 2.7]))
 */
export const round = unary({
  name: "round",
  gives: "same",
  ofNumbers(x) {
    const rounded = Math.round(x);
    return rounded - x === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
  },
  c: "__builtin_rint(a)",
  complex: ["$round(ar)", "$round(ai)"],
  complexInC: ["__builtin_rint(ar)", "__builtin_rint(ai)"],
});

/**
 * A real scalar, or each element, without its fraction. The element type stays.
 *
 * @example trunc(vector([-1.6, 0.4, 2.7]))
 */
export const trunc = unary({ name: "trunc", gives: "same", ofNumbers: Math.trunc, c: "__builtin_trunc(a)" });

/**
 * Whether a scalar is NaN, or a mask of the elements that are.
 *
 * @example isnan(vector([1, NaN, Infinity]))
 */
export const isnan = unary({
  name: "isnan",
  gives: "mask",
  ofNumbers: Number.isNaN,
  js: "a != a",
  c: "a != a",
  complex: ["(ar != ar) | (ai != ai)"],
});

/**
 * Whether a scalar is neither NaN nor infinite, or a mask of the elements that are neither.
 *
 * @example isfinite(vector([1, NaN, Infinity]))
 */
export const isfinite = unary({ name: "isfinite", ofNumbers: Number.isFinite, ...FINITE, c: FINITE.js });

/**
 * `a − b · floor(a / b)`: the remainder with the sign of the divisor, so that `mod(-1, 3)` is 2 where `-1 % 3` is −1.
 * It takes scalars or each pair of elements. Integers give `f64`, and a divisor of 0 gives NaN.
 *
 * @example mod(vector([-1, 4]), 3)
 */
export const mod = binary({
  name: "mod",
  gives: "float",
  ofNumbers(a, b) {
    const rest = a % b;
    return rest === 0 ? (b < 0 ? -0 : 0) : rest < 0 !== b < 0 ? rest + b : rest;
  },
  c: "({ double rest = $fmod(a, b); rest == 0 ? (b < 0 ? -0.0 : 0) : (rest < 0) != (b < 0) ? rest + b : rest; })",
});

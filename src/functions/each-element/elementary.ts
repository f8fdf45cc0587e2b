/** Exponentials, logarithms and trigonometry. */
import { hypotenuse } from "../../loops/operations";
import { binary, unary } from "./declare";

const ELEMENTARY = { gives: "float", elementary: true } as const;

/**
 * The cube root of a real scalar or of each element.
 *
 * @example cbrt(vector([1, 8, 100]))
 */
export const cbrt = unary({ name: "cbrt", ...ELEMENTARY, ofNumbers: Math.cbrt, c: "$cbrt(a)" });

/**
 * eˣ of a scalar or of each element. For the matrix exponential, see `expm`.
 *
 * @example exp(vector([-1, 0, 1]))
 */
export const exp = unary({ name: "exp", ...ELEMENTARY, ofNumbers: Math.exp, c: "$exp(a)", complex: "exp" });

/**
 * eˣ − 1, accurate near 0, of a scalar or of each element.
 *
 * @example expm1(1e-12)
 */
export const expm1 = unary({ name: "expm1", ...ELEMENTARY, ofNumbers: Math.expm1, c: "$expm1(a)", complex: "expm1" });

/**
 * The natural logarithm of a scalar or of each element. A negative real gives NaN.
 *
 * @example log(vector([1, 8, 100]))
 */
export const log = unary({ name: "log", ...ELEMENTARY, ofNumbers: Math.log, c: "$log(a)", complex: "log" });

/**
 * The logarithm to base 2 of a scalar or of each element.
 *
 * @example log2(vector([1, 8, 100]))
 */
export const log2 = unary({ name: "log2", ...ELEMENTARY, ofNumbers: Math.log2, c: "$log2(a)", complex: "log2" });

/**
 * The logarithm to base 10 of a scalar or of each element.
 *
 * @example log10(vector([1, 8, 100]))
 */
export const log10 = unary({ name: "log10", ...ELEMENTARY, ofNumbers: Math.log10, c: "$log10(a)", complex: "log10" });

/**
 * log(1 + x), accurate near 0, of a scalar or of each element.
 *
 * @example log1p(1e-12)
 */
export const log1p = unary({ name: "log1p", ...ELEMENTARY, ofNumbers: Math.log1p, c: "$log1p(a)", complex: "log1p" });

/**
 * The sine of a scalar or of each element, in radians.
 *
 * @example sin(linspace(0, Math.PI / 4, 5))
 */
export const sin = unary({ name: "sin", ...ELEMENTARY, ofNumbers: Math.sin, c: "$sin(a)", complex: "sin" });

/**
 * The cosine of a scalar or of each element, in radians.
 *
 * @example cos(linspace(0, Math.PI / 4, 5))
 */
export const cos = unary({ name: "cos", ...ELEMENTARY, ofNumbers: Math.cos, c: "$cos(a)", complex: "cos" });

/**
 * The tangent of a scalar or of each element, in radians.
 *
 * @example tan(linspace(0, Math.PI / 4, 5))
 */
export const tan = unary({ name: "tan", ...ELEMENTARY, ofNumbers: Math.tan, c: "$tan(a)", complex: "tan" });

/**
 * The inverse sine, in radians, of a scalar or of each element.
 *
 * @example asin(vector([-0.5, 0, 0.5]))
 */
export const asin = unary({ name: "asin", ...ELEMENTARY, ofNumbers: Math.asin, c: "$asin(a)", complex: "asin" });

/**
 * The inverse cosine, in radians, of a scalar or of each element.
 *
 * @example acos(vector([-0.5, 0, 0.5]))
 */
export const acos = unary({ name: "acos", ...ELEMENTARY, ofNumbers: Math.acos, c: "$acos(a)", complex: "acos" });

/**
 * The inverse tangent, in radians, of a scalar or of each element.
 *
 * @example atan(vector([-1, 0, 1]))
 */
export const atan = unary({ name: "atan", ...ELEMENTARY, ofNumbers: Math.atan, c: "$atan(a)", complex: "atan" });

/**
 * The hyperbolic sine of a scalar or of each element.
 *
 * @example sinh(vector([-1, 0, 1]))
 */
export const sinh = unary({ name: "sinh", ...ELEMENTARY, ofNumbers: Math.sinh, c: "$sinh(a)", complex: "sinh" });

/**
 * The hyperbolic cosine of a scalar or of each element.
 *
 * @example cosh(vector([-1, 0, 1]))
 */
export const cosh = unary({ name: "cosh", ...ELEMENTARY, ofNumbers: Math.cosh, c: "$cosh(a)", complex: "cosh" });

/**
 * The hyperbolic tangent of a scalar or of each element.
 *
 * @example tanh(vector([-1, 0, 1]))
 */
export const tanh = unary({ name: "tanh", ...ELEMENTARY, ofNumbers: Math.tanh, c: "$tanh(a)", complex: "tanh" });

/**
 * The inverse hyperbolic sine of a scalar or of each element.
 *
 * @example asinh(vector([-1, 0, 1]))
 */
export const asinh = unary({ name: "asinh", ...ELEMENTARY, ofNumbers: Math.asinh, c: "$asinh(a)", complex: "asinh" });

/**
 * The inverse hyperbolic cosine of a scalar or of each element.
 *
 * @example acosh(vector([1, 8, 100]))
 */
export const acosh = unary({ name: "acosh", ...ELEMENTARY, ofNumbers: Math.acosh, c: "$acosh(a)", complex: "acosh" });

/**
 * The inverse hyperbolic tangent of a scalar or of each element.
 *
 * @example atanh(vector([-0.5, 0, 0.5]))
 */
export const atanh = unary({ name: "atanh", ...ELEMENTARY, ofNumbers: Math.atanh, c: "$atanh(a)", complex: "atanh" });

/**
 * `atan2(y, x)`: the angle of the point (x, y), from −π to π, for scalars or for each pair of elements.
 *
 * @example atan2(vector([1, 1]), vector([1, -1]))
 */
export const atan2 = binary({ name: "atan2", ...ELEMENTARY, ofNumbers: Math.atan2, c: "$atan2(a, b)" });

/**
 * √(a² + b²) without overflow, for scalars or for each pair of elements.
 *
 * @example hypot(vector([3, 5]), vector([4, 12]))
 */
export const hypot = binary({ name: "hypot", ...ELEMENTARY, ofNumbers: hypotenuse, c: "$hypot(a, b)" });

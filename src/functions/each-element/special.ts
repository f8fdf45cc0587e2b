/** The error and gamma functions. special.c has their twins. The polynomials are Chebyshev fits, in rising powers. */
import { cSource, definitions } from "../../loops/native/c-source";
import { unary } from "./declare";

/** erf(x) / x − 1 in x², for |x| ≤ 1. */
const NEAR = [
  0.12837916709551256, -0.37612638903183543, 0.11283791670945006, -0.02686617064323777, 0.0052239776071164225,
  -0.0008548325975389692, 0.00012055294904839707, -1.492473690741966e-5, 1.6447424703317362e-6, -1.6208483801871705e-7,
  1.3720064546777686e-8, -7.795898827002142e-10,
];
/** (1 + 2x) · exp(x²) · erfc(x) − 1 in (x − 4) / (x + 4), for x from ½ to 28. */
const TAIL = [
  0.23299511862555253, -0.1396211168405616, 0.015379652102614858, 0.06809705425457811, -0.10103906603599298,
  0.09373283500259434, -0.0663303658198799, 0.03716751546515809, -0.016197733962200932, 0.005031970657505758,
  -0.0007577739752266992, -0.000199260546967223, 0.0001506247026512128, -2.4385454299846383e-5, -1.1230434994851926e-5,
  5.678446518677392e-6, 3.0842678654442027e-7, -7.811785785175153e-7, 5.941337955131871e-8, 7.389680444833914e-8,
  -9.455982939872743e-9,
];
/** (1 / Γ(1 + z) − 1) / z, for |z| ≤ ½. */
const RECIPROCAL = [
  0.5772156649015329, -0.6558780715202539, -0.042002635034095515, 0.1665386113822915, -0.04219773455552084,
  -0.00962197152787899, 0.007218943245911072, -0.0011651675917944975, -0.00021524166229467653, 0.0001280502813722699,
  -2.01349556850396e-5, -1.250484796492716e-6, 1.1335045480626792e-6, -2.056750434568255e-7, 4.939580133523849e-9,
  5.1041498417163275e-9,
];
/** Stirling's series for log Γ, times x, in 1 / x². It is used from `STIRLING_FROM`. */
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360];
const STIRLING_FROM = 16;
const LOG_ROOT_TWO_PI = 0.9189385332046728;

function polynomial(x: number, coefficients: readonly number[]): number {
  let value = 0;
  for (let k = coefficients.length - 1; k >= 0; k--) value = value * x + coefficients[k];
  return value;
}

const nearErf = (x: number): number => x + x * polynomial(x * x, NEAR);

function tailErfc(x: number): number {
  if (x > 28) return 0;
  // The square of the short head is exact, so no error is magnified by the exponential.
  const head = Math.fround(x);
  const scaled = (1 + polynomial((x - 4) / (x + 4), TAIL)) / (1 + 2 * x);
  return Math.exp(-head * head) * (scaled + scaled * Math.expm1((head - x) * (head + x)));
}

/** 1 / Γ(1 + z) − 1. */
const reciprocalRest = (z: number): number => z * polynomial(z, RECIPROCAL);

/** By Γ(x + 1) = x · Γ(x) from near 1. Every factor is exact, so factorials come out whole. */
function gammaOf(x: number): number {
  const whole = Math.round(x);
  const z = x - whole;
  if (x > 172) return Infinity;
  if (x < 0 && !(Math.abs(z) > 0)) return NaN;
  if (x < -190) return Math.floor(x) % 2 === 0 ? 0 : -0;
  const start = 1 + reciprocalRest(z);
  if (whole > 0) {
    let product = 1 / start;
    for (let k = 1; k < whole; k++) product *= z + k;
    return product;
  }
  // Far out, the product would overflow before the result underflows.
  const scale = whole < -100 ? 2 ** -200 : 1;
  let product = start * scale * x;
  for (let k = whole + 1; k <= 0; k++) product *= z + k;
  return scale / product;
}

function logGammaOf(x: number): number {
  const whole = Math.round(x);
  const z = x - whole;
  if (Math.abs(x) === Infinity || (x <= 0 && z === 0)) return Infinity;
  if (x >= STIRLING_FROM)
    return (x - 0.5) * (Math.log(x) - 1) + (LOG_ROOT_TWO_PI - 0.5 + polynomial(1 / (x * x), STIRLING) / x);
  if (x <= -STIRLING_FROM) return Math.log(Math.PI / Math.abs(x * Math.sin(Math.PI * z))) - logGammaOf(-x);
  // Near its zeros at 1 and 2, the logarithm of Γ would lose the small result.
  const rest = reciprocalRest(z);
  if (whole === 1 || whole === 2) return Math.log1p(((whole === 2 ? z : 0) - rest) / (1 + rest));
  return whole === 0 ? -Math.log(Math.abs(x)) - Math.log1p(rest) : Math.log(Math.abs(gammaOf(x)));
}

const SPECIAL = {
  gives: "float",
  elementary: true,
  cSource: (): string =>
    definitions({
      near: NEAR.join(),
      tail: TAIL.join(),
      reciprocal: RECIPROCAL.join(),
      stirling: STIRLING.join(),
      STIRLING_FROM,
      LOG_ROOT_TWO_PI,
    }) + cSource("functions/each-element/special.c"),
} as const;

/**
 * The error function, (2 / √π) ∫ exp(−t²) dt from 0 to x, of a real scalar or of each element.
 *
 * @example (1 + erf(1.96 / sqrt(2))) / 2
 */
export const erf = unary({
  name: "erf",
  ...SPECIAL,
  ofNumbers: (x) => (Math.abs(x) <= 1 ? nearErf(x) : Math.sign(x) * (1 - tailErfc(Math.abs(x)))),
  c: "$erf(a)",
});

/**
 * 1 − erf(x), accurate far into the tail, of a real scalar or of each element.
 *
 * @example erfc(vector([0, 1, 10]))
 */
export const erfc = unary({
  name: "erfc",
  ...SPECIAL,
  ofNumbers: (x) => (Math.abs(x) <= 0.5 ? 1 - nearErf(x) : x > 0 ? tailErfc(x) : 2 - tailErfc(-x)),
  c: "$erfc(a)",
});

/**
 * The gamma function, with Γ(n + 1) = n!, of a real scalar or of each element. It is NaN at negative whole numbers, and
 * overflows above 171.6: see `lgamma`.
 *
 * @example gamma(vector([0.5, 5]))
 */
export const gamma = unary({ name: "gamma", ...SPECIAL, ofNumbers: gammaOf, c: "$gamma(a)" });

/**
 * log |Γ(x)| of a real scalar or of each element. It stays finite where `gamma` overflows.
 *
 * @example lgamma(1001)
 */
export const lgamma = unary({ name: "lgamma", ...SPECIAL, ofNumbers: logGammaOf, c: "$lgamma(a)" });

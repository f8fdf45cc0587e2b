/** Complex functions on bare parts, so that loops make no `Complex`. Each leaves its answer in `result`. */
export const result = new Float64Array(2);

function give(re: number, im: number): void {
  result[0] = re;
  result[1] = im;
}

const isNegative = (x: number): boolean => x < 0 || Object.is(x, -0);
const isHuge = (re: number, im: number): boolean => Math.abs(re) + Math.abs(im) === Infinity;
const withSignOf = (magnitude: number, sign: number): number => (isNegative(sign) ? -magnitude : magnitude);

/** Smith's method: dividing through by the larger part avoids overflow. */
export function div(a: number, b: number, c: number, d: number): void {
  if (d === 0) return give(a / c, b / c);
  // The sums below could overflow.
  if (isHuge(a, b) || isHuge(c, d)) {
    a /= 2;
    b /= 2;
    c /= 2;
    d /= 2;
  }
  if (Math.abs(c) >= Math.abs(d)) {
    const ratio = d / c;
    const scale = c + d * ratio;
    give((a + b * ratio) / scale, (b - a * ratio) / scale);
  } else {
    const ratio = c / d;
    const scale = c * ratio + d;
    give((a * ratio + b) / scale, (b * ratio - a) / scale);
  }
}

export function sqrt(re: number, im: number): void {
  if (re === 0 && im === 0) return give(0, im);
  if (Math.abs(im) === Infinity) return give(Infinity, im);
  const size = Math.max(Math.abs(re), Math.abs(im));
  const scale = size > 1e300 ? 0.5 : size < 1e-300 ? 2 ** 100 : 1;
  const [x, y] = [re * scale * scale, im * scale * scale];
  const larger = Math.sqrt((Math.abs(x) + Math.hypot(x, y)) / 2) / scale;
  const smaller = Math.abs(im) / (2 * larger);
  if (re >= 0) give(larger, withSignOf(smaller, im));
  else give(smaller, withSignOf(larger, im));
}

export function exp(re: number, im: number): void {
  if (im === 0) return give(Math.exp(re), im);
  if (re > 700) {
    // The radius may overflow where a part does not.
    const root = Math.exp(re / 2);
    return give(root * Math.cos(im) * root, root * Math.sin(im) * root);
  }
  const radius = Math.exp(re);
  give(radius * Math.cos(im), radius * Math.sin(im));
}

export function expm1(re: number, im: number): void {
  if (im === 0) return give(Math.expm1(re), im);
  if (re < 1) return give(Math.expm1(re) * Math.cos(im) - 2 * Math.sin(im / 2) ** 2, Math.exp(re) * Math.sin(im));
  exp(re, im);
  result[0] -= 1;
}

export function log(re: number, im: number): void {
  if (isHuge(re, im)) return give(Math.log(Math.hypot(re / 2, im / 2)) + Math.LN2, Math.atan2(im, re));
  const radius = Math.hypot(re, im);
  const [larger, smaller] = Math.abs(re) > Math.abs(im) ? [Math.abs(re), im] : [Math.abs(im), re];
  // Near the unit circle the logarithm of the radius would cancel.
  const nearOne = radius > 0.7 && radius < 1.4;
  give(
    nearOne ? Math.log1p((larger - 1) * (larger + 1) + smaller * smaller) / 2 : Math.log(radius),
    Math.atan2(im, re),
  );
}

export function log1p(re: number, im: number): void {
  if (Math.hypot(re, im) < 0.5) give(Math.log1p(re * (2 + re) + im * im) / 2, Math.atan2(im, 1 + re));
  else log(1 + re, im);
}

export function log2(re: number, im: number): void {
  log(re, im);
  give(result[0] * Math.LOG2E, result[1] * Math.LOG2E);
}

export function log10(re: number, im: number): void {
  log(re, im);
  give(result[0] * Math.LOG10E, result[1] * Math.LOG10E);
}

/** Keeps an exact zero from turning an infinite factor into NaN. */
const times = (large: number, small: number): number => (small === 0 ? Math.sign(large) * small : large * small);

export function sinh(re: number, im: number): void {
  give(times(Math.sinh(re), Math.cos(im)), times(Math.cosh(re), Math.sin(im)));
}

export function cosh(re: number, im: number): void {
  give(times(Math.cosh(re), Math.cos(im)), times(Math.sinh(re), Math.sin(im)));
}

export function tanh(re: number, im: number): void {
  if (Math.abs(re) > 20) return give(Math.sign(re), 4 * Math.sin(im) * Math.cos(im) * Math.exp(-2 * Math.abs(re)));
  const scale = Math.sinh(re) ** 2 + Math.cos(im) ** 2;
  give((Math.sinh(re) * Math.cosh(re)) / scale, (Math.sin(im) * Math.cos(im)) / scale);
}

export function sin(re: number, im: number): void {
  sinh(-im, re);
  give(result[1], -result[0]);
}

export function cos(re: number, im: number): void {
  cosh(-im, re);
}

export function tan(re: number, im: number): void {
  tanh(-im, re);
  give(result[1], -result[0]);
}

/** Beyond this modulus, 1 is lost beside z², and the inverse functions follow their asymptotes. */
const FAR = 2 ** 30;

/** The parts of √(1 − z) and √(1 + z), from which Kahan (1987) forms the inverse sine and cosine without cancellation. */
function rootsAboutOne(re: number, im: number): [number, number, number, number] {
  sqrt(1 - re, -im);
  const [a, b] = result;
  sqrt(1 + re, im);
  return [a, b, result[0], result[1]];
}

/** log |2z|. */
function logOfTwice(re: number, im: number): number {
  log(re, im);
  return result[0] + Math.LN2;
}

export function asin(re: number, im: number): void {
  if (Math.hypot(re, im) > FAR) return give(Math.atan2(re, Math.abs(im)), withSignOf(logOfTwice(re, im), im));
  const [a, b, c, d] = rootsAboutOne(re, im);
  give(Math.atan2(re, a * c - b * d), Math.asinh(a * d - b * c));
}

export function acos(re: number, im: number): void {
  if (Math.hypot(re, im) > FAR) return give(Math.atan2(Math.abs(im), re), withSignOf(logOfTwice(re, im), -im));
  const [a, b, c, d] = rootsAboutOne(re, im);
  give(2 * Math.atan2(a, c), Math.asinh(c * b - d * a));
}

export function asinh(re: number, im: number): void {
  asin(-im, re);
  give(result[1], -result[0]);
}

export function acosh(re: number, im: number): void {
  acos(re, im);
  give(Math.abs(result[1]), withSignOf(result[0], im));
}

export function atanh(re: number, im: number): void {
  const radius = Math.hypot(re, im);
  if (radius === Infinity) return give(withSignOf(0, re), withSignOf(Math.PI / 2, im));
  if (radius > FAR) return give(re / radius / radius, withSignOf(Math.PI / 2, im) - im / radius / radius);
  const x = Math.abs(re);
  const gap = Math.hypot(1 - x, im);
  // Next to the pole at 1, the square of the gap would underflow.
  const size = gap < 1 / FAR ? (Math.log(1 + x) - Math.log(gap)) / 2 : Math.log1p((4 * x) / (gap * gap)) / 4;
  give(withSignOf(size, re), Math.atan2(2 * im, (1 - x) * (1 + x) - im * im) / 2);
}

export function atan(re: number, im: number): void {
  atanh(-im, re);
  give(result[1], -result[0]);
}

export function sign(re: number, im: number): void {
  const scale = isHuge(re, im) ? 0.5 : 1;
  const radius = Math.hypot(re * scale, im * scale) || 1;
  give((re * scale) / radius, (im * scale) / radius);
}

/** Small whole powers multiply, so that i² is exactly −1. */
export function pow(a: number, b: number, c: number, d: number): void {
  if (d === 0 && Number.isInteger(c) && Math.abs(c) <= 100) {
    let [re, im] = [1, 0];
    for (let left = Math.abs(c); left > 0; left >>= 1) {
      if (left & 1) [re, im] = [re * a - im * b, re * b + im * a];
      [a, b] = [a * a - b * b, 2 * a * b];
    }
    return c < 0 ? div(1, 0, re, im) : give(re, im);
  }
  if (a === 0 && b === 0) return c > 0 ? give(0, 0) : give(NaN, NaN);
  log(a, b);
  exp(c * result[0] - d * result[1], c * result[1] + d * result[0]);
}

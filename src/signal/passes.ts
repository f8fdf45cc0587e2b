/**
 * Stockham's fast Fourier transform, which needs no reordering: each pass takes one factor of the length, from one buffer
 * to another. A buffer holds all the real parts and then all the imaginary parts, with each signal in a column.
 */
import { compiledKernel } from "../loops/native/kernel";

/** Beyond this, a butterfly costs more than a convolution of a smooth length. */
const LARGEST_RADIX = 61;
const SHORTEST_NATIVE = 64;

const kernel = compiledKernel(
  "signal/passes.c",
  "void fft_pass(int, int, int, const double *, double *, int, const double *)",
  { LARGEST_RADIX },
);

export interface Pass {
  readonly radix: number;
  readonly groups: number;
  /** Complex numbers: the roots of unity of the radix, then each group's factors for all its outputs but the first. */
  readonly twiddles: Float64Array;
}

/** Writes e^(−2πik/n). The angle is first brought near 0 exactly, so that quarter turns are exact and the rest close. */
export function writeRoot(target: Float64Array, at: number, k: number, n: number): void {
  const quarters = Math.round((4 * k) / n);
  const angle = ((Math.PI / 2) * (4 * k - quarters * n)) / n;
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  const isOdd = quarters % 2 === 1;
  const sign = quarters % 4 < 2 ? 1 : -1;
  target[at] = sign * (isOdd ? -sine : cosine) + 0;
  target[at + 1] = -sign * (isOdd ? cosine : sine) + 0;
}

function radicesOf(length: number): number[] | undefined {
  const radices: number[] = [];
  let left = length;
  for (; left % 4 === 0; left /= 4) radices.push(4);
  for (let radix = 2; radix <= LARGEST_RADIX; radix++) for (; left % radix === 0; left /= radix) radices.push(radix);
  return left === 1 ? radices : undefined;
}

/** The passes for a length from 1, unless it has a large prime factor. */
export function passesFor(length: number): Pass[] | undefined {
  let left = length;
  return radicesOf(length)?.map((radix) => {
    const groups = left / radix;
    const twiddles = new Float64Array(2 * (radix + groups * (radix - 1)));
    let at = 0;
    for (let k = 0; k < radix; k++, at += 2) writeRoot(twiddles, at, k, radix);
    for (let group = 0; group < groups; group++) {
      for (let k = 1; k < radix; k++, at += 2) writeRoot(twiddles, at, group * k, left);
    }
    left = groups;
    return { radix, groups, twiddles };
  });
}

const outRe = new Float64Array(LARGEST_RADIX);
const outIm = new Float64Array(LARGEST_RADIX);

/** The transform of the `radix` numbers whose parts start at `re` and `im`, `step` apart. */
function butterfly({ radix, twiddles: roots }: Pass, x: Float64Array, re: number, im: number, step: number): void {
  if (radix === 2) {
    outRe[0] = x[re] + x[re + step];
    outIm[0] = x[im] + x[im + step];
    outRe[1] = x[re] - x[re + step];
    outIm[1] = x[im] - x[im + step];
  } else if (radix === 4) {
    const ar = x[re] + x[re + 2 * step];
    const ai = x[im] + x[im + 2 * step];
    const br = x[re] - x[re + 2 * step];
    const bi = x[im] - x[im + 2 * step];
    const cr = x[re + step] + x[re + 3 * step];
    const ci = x[im + step] + x[im + 3 * step];
    const dr = x[re + step] - x[re + 3 * step];
    const di = x[im + step] - x[im + 3 * step];
    outRe[0] = ar + cr;
    outIm[0] = ai + ci;
    outRe[1] = br + di;
    outIm[1] = bi - dr;
    outRe[2] = ar - cr;
    outIm[2] = ai - ci;
    outRe[3] = br - di;
    outIm[3] = bi + dr;
  } else {
    // Outputs k and radix − k share their sums, since their roots are conjugate.
    for (let k = 0; 2 * k < radix; k++) {
      let [evenRe, evenIm, oddRe, oddIm] = [x[re], x[im], 0, 0];
      for (let j = 1, turn = k; 2 * j < radix; j++, turn = (turn + k) % radix) {
        const [near, far] = [j * step, (radix - j) * step];
        evenRe += roots[2 * turn] * (x[re + near] + x[re + far]);
        evenIm += roots[2 * turn] * (x[im + near] + x[im + far]);
        if (k === 0) continue;
        oddRe += roots[2 * turn + 1] * (x[re + near] - x[re + far]);
        oddIm += roots[2 * turn + 1] * (x[im + near] - x[im + far]);
      }
      outRe[k] = evenRe - oddIm;
      outIm[k] = evenIm + oddRe;
      if (k === 0) continue;
      outRe[radix - k] = evenRe + oddIm;
      outIm[radix - k] = evenIm - oddRe;
    }
  }
}

function runPass(pass: Pass, width: number, from: Float64Array, to: Float64Array, inverse: boolean): void {
  const { radix, groups, twiddles } = pass;
  const count = groups * width;
  // Swapping the parts on the way in and out gives the inverse, but for its scale.
  const re = inverse ? radix * count : 0;
  const im = radix * count - re;
  for (let group = 0, at = 0; group < groups; group++) {
    for (let column = 0; column < width; column++, at++) {
      butterfly(pass, from, re + at, im + at, count);
      let place = group * radix * width + column;
      to[re + place] = outRe[0];
      to[im + place] = outIm[0];
      for (let k = 1, twiddle = 2 * (radix + group * (radix - 1)); k < radix; k++, twiddle += 2) {
        place += width;
        to[re + place] = outRe[k] * twiddles[twiddle] - outIm[k] * twiddles[twiddle + 1];
        to[im + place] = outRe[k] * twiddles[twiddle + 1] + outIm[k] * twiddles[twiddle];
      }
    }
  }
}

/** Transforms each of the `signals` in `first`. The result ends in `first` after an even number of passes. */
export function runPasses(
  passes: readonly Pass[],
  signals: number,
  first: Float64Array,
  second: Float64Array,
  inverse: boolean,
): void {
  const native = first.length < 2 * SHORTEST_NATIVE ? undefined : kernel.whenWorthIt(4 * first.length * passes.length);
  let [from, to, width] = [first, second, signals];
  for (const pass of passes) {
    if (native) native(pass.radix, pass.groups, width, from, to, Number(inverse), pass.twiddles);
    else runPass(pass, width, from, to, inverse);
    [from, to, width] = [to, from, width * pass.radix];
  }
}

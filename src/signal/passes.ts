/**
 * Stockham's fast Fourier transform of a line that fits the cache. It needs no reordering: each pass takes one factor of
 * the length, from one buffer to another. A buffer holds all the real parts and then all the imaginary parts.
 */
import { isComplex } from "../core/dtype";
import { elementAt } from "../core/element";
import type { Strided } from "../core/storage";
import { liveData } from "../core/strided";
import { placing } from "../dense/movers";
import { compiledKernel } from "../loops/native/kernel";

/** Beyond this, a butterfly costs more than a convolution of a smooth length. */
export const LARGEST_RADIX = 61;
/** The compiled code keeps several such lines on a thread's stack. */
export const LONGEST_LINE = 4096;
/** The lines whose `Turns` share a row of the coarse table. */
export const BAND = 8;
const FEWEST_NATIVE = 32;

const kernel = compiledKernel(
  "signal/passes.c",
  "void transform_lines(const int *, const double *, int, int, const double *, int, int, int, int, double *, int, int, int, " +
    "const double *, const double *, int, double)",
  { LARGEST_RADIX, LONGEST_LINE, BAND },
);

export interface Passes {
  readonly radices: Int32Array;
  /** For each pass, complex numbers: the roots of unity of its radix, then each group's factors for its later outputs. */
  readonly twiddles: Float64Array;
}

/** Complex factors for the results: element k of line j gets `coarse[⌊j / BAND⌋][k] · fine[k][j % BAND]`. */
export interface Turns {
  readonly coarse: Float64Array;
  /** For each k, the real parts and then the imaginary parts. */
  readonly fine: Float64Array;
}

/** Writes e^(−2πik/n). The angle is first brought near 0 exactly, so that quarter turns are exact and the rest close. */
export function writeRoot(target: Float64Array, at: number, k: number, n: number, apart: number = 1): void {
  const quarters = Math.round((4 * k) / n);
  const angle = ((Math.PI / 2) * (4 * k - quarters * n)) / n;
  const cosine = Math.cos(angle);
  const sine = Math.sin(angle);
  const isOdd = quarters % 2 === 1;
  const sign = quarters % 4 < 2 ? 1 : -1;
  target[at] = sign * (isOdd ? -sine : cosine) + 0;
  target[at + apart] = -sign * (isOdd ? cosine : sine) + 0;
}

/** The factors of a length from 1, unless one of them is a large prime. */
export function radicesOf(length: number): number[] | undefined {
  const radices: number[] = [];
  let left = length;
  for (; left % 4 === 0; left /= 4) radices.push(4);
  for (let radix = 2; radix <= LARGEST_RADIX; radix++) for (; left % radix === 0; left /= radix) radices.push(radix);
  return left === 1 ? radices : undefined;
}

/** For a length that has radices. */
export function passesFor(length: number): Passes {
  const radices = Int32Array.from(radicesOf(length) ?? []);
  const twiddles = new Float64Array(2 * (length + radices.reduce((total, radix) => total + radix, 0)));
  let [at, left] = [0, length];
  for (const radix of radices) {
    for (let k = 0; k < radix; k++, at += 2) writeRoot(twiddles, at, k, radix);
    for (let group = 0; group < left / radix; group++) {
      for (let k = 1; k < radix; k++, at += 2) writeRoot(twiddles, at, group * k, left);
    }
    left /= radix;
  }
  return { radices, twiddles };
}

const outRe = new Float64Array(LARGEST_RADIX);
const outIm = new Float64Array(LARGEST_RADIX);

/** The transform of the `radix` numbers of `x` that start at `re`, `step` apart. Their roots start at `first`. */
function butterfly(radix: number, roots: Float64Array, first: number, x: Float64Array, re: number, step: number): void {
  const im = re + radix * step;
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
        evenRe += roots[first + 2 * turn] * (x[re + near] + x[re + far]);
        evenIm += roots[first + 2 * turn] * (x[im + near] + x[im + far]);
        if (k === 0) continue;
        oddRe += roots[first + 2 * turn + 1] * (x[re + near] - x[re + far]);
        oddIm += roots[first + 2 * turn + 1] * (x[im + near] - x[im + far]);
      }
      outRe[k] = evenRe - oddIm;
      outIm[k] = evenIm + oddRe;
      if (k === 0) continue;
      outRe[radix - k] = evenRe + oddIm;
      outIm[radix - k] = evenIm - oddRe;
    }
  }
}

let buffers: Float64Array[] | undefined;

/** Transforms the line in the first buffer, and gives the buffer in which it ends. */
function runPasses({ radices, twiddles }: Passes, length: number, [from, to]: Float64Array[]): Float64Array {
  for (let pass = 0, width = 1, roots = 0; pass < radices.length; width *= radices[pass++]) {
    const radix = radices[pass];
    const count = length / radix;
    let twiddle = roots + 2 * radix;
    for (let at = 0; at < count; twiddle += 2 * (radix - 1)) {
      for (let place = at * radix, end = at + width; at < end; at++, place++) {
        butterfly(radix, twiddles, roots, from, at, count);
        to[place] = outRe[0];
        to[length + place] = outIm[0];
        for (let k = 1, factor = twiddle; k < radix; k++, factor += 2) {
          to[place + k * width] = outRe[k] * twiddles[factor] - outIm[k] * twiddles[factor + 1];
          to[length + place + k * width] = outRe[k] * twiddles[factor + 1] + outIm[k] * twiddles[factor];
        }
      }
    }
    [from, to, roots] = [to, from, twiddle];
  }
  return from;
}

function turn(line: Float64Array, length: number, j: number, { coarse, fine }: Turns): void {
  for (let k = 0, c = 2 * length * Math.floor(j / BAND), f = j % BAND; k < length; k++, c += 2, f += 2 * BAND) {
    const re = fine[f] * coarse[c] - fine[f + BAND] * coarse[c + 1];
    const im = fine[f] * coarse[c + 1] + fine[f + BAND] * coarse[c];
    const held = line[k];
    line[k] = held * re - line[length + k] * im;
    line[length + k] = held * im + line[length + k] * re;
  }
}

/**
 * Writes the transform of each column of `source`, which is `f64` or `c128`, to the `c128` target, times `turns` or over
 * `divisor`. The target may be the source. Swapping the parts on the way in and out gives the inverse, but for its scale.
 */
export function transformShortColumns(
  passes: Passes,
  source: Strided,
  target: Strided,
  inverse: boolean,
  finish: Turns | number,
): void {
  const { rows: length, cols } = source;
  const [from, to, slots] = [liveData(source), liveData(target), isComplex(source.dtype) ? 2 : 1];
  const [turns, divisor] = typeof finish === "number" ? [undefined, finish] : [finish, 1];
  const native = length * cols < FEWEST_NATIVE ? undefined : kernel.whenWorthIt(32 * length * cols);
  if (native) {
    // prettier-ignore
    return void native(
      passes.radices, passes.twiddles, length, cols, from, slots, ...placing(source), to, ...placing(target),
      turns?.coarse ?? null, turns?.fine ?? null, Number(inverse), divisor,
    );
  }
  buffers ??= [0, 1].map(() => new Float64Array(2 * LONGEST_LINE));
  const [re, im] = inverse ? [length, 0] : [0, length];
  for (let j = 0; j < cols; j++) {
    for (let k = 0, at = slots * elementAt(source, 0, j); k < length; k++, at += slots * source.rowStride) {
      buffers[0][re + k] = from[at];
      buffers[0][im + k] = slots === 2 ? from[at + 1] : 0;
    }
    const line = runPasses(passes, length, buffers);
    if (turns) turn(line, length, j, turns);
    for (let k = 0, at = 2 * elementAt(target, 0, j); k < length; k++, at += 2 * target.rowStride) {
      to[at] = line[re + k] / divisor;
      to[at + 1] = line[im + k] / divisor;
    }
  }
}

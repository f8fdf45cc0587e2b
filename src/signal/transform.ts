/** The discrete Fourier transform of each column, for any length. */
import { isComplex } from "../core/dtype";
import type { Strided } from "../core/storage";
import { allocate, relaid, stridedOver } from "../core/strided";
import { Matrix } from "../dense/matrix";
import { partOf, slotsIn, written } from "../functions/flat";
import { copyInto, fillWith } from "../loops/copy";
import { type Pass, passesFor, runPasses, writeRoot } from "./passes";

/** Bluestein's method writes a transform as a convolution with a chirp, which may have any length that is enough. */
interface Chirp {
  readonly chirp: Strided;
  readonly spectrum: Strided;
}

/** Plans are kept up to this total length, and the latest always. */
const MOST_PLANNED = 2 ** 20;
const plans = new Map<number, Pass[] | Chirp>();

/** The least length from `least` whose only prime factors are 2, 3 and 5. */
export function smoothLength(least: number): number {
  let best = Infinity;
  for (let fives = 1; fives < 2 * least; fives *= 5) {
    for (let odd = fives; odd < 2 * least; odd *= 3) {
      let length = odd;
      while (length < least) length *= 2;
      best = Math.min(best, length);
    }
  }
  return best;
}

function chirpFor(n: number): Chirp {
  const chirp = written("c128", n, 1, (slots) => {
    for (let k = 0, square = 0; k < n; square = (square + 2 * k + 1) % (2 * n), k++)
      writeRoot(slots, 2 * k, square, 2 * n);
  });
  const length = smoothLength(2 * n - 1);
  const [wrapped, conjugate] = [allocate("c128", length, 1), Matrix.over(chirp).conj()];
  copyInto(relaid(wrapped, 0, 0, n, 1), conjugate);
  copyInto(relaid(wrapped, length - 1, 0, n - 1, 1, -1), relaid(conjugate, 1, 0, n - 1, 1));
  return { chirp, spectrum: transformColumns(wrapped, false) };
}

function planFor(length: number): Pass[] | Chirp {
  let plan = plans.get(length);
  if (plan) return plan;
  if ([...plans.keys()].reduce((total, planned) => total + planned, 0) > Math.max(MOST_PLANNED, 4 * length))
    plans.clear();
  plans.set(length, (plan = passesFor(length) ?? chirpFor(length)));
  return plan;
}

function byConvolution({ chirp, spectrum }: Chirp, source: Strided, inverse: boolean): Strided {
  const { rows, cols } = source;
  const times = (columns: Strided, column: Strided): Matrix<number, number, "c128"> => {
    const factors = Matrix.over<number, number, "c128">(relaid(column, 0, 0, column.rows, cols, 1, 0));
    // The wrapped chirp is even, so conjugating it conjugates its spectrum too.
    return (inverse ? factors.conj() : factors).mulEach(Matrix.over<number, number, "c128">(columns));
  };
  const product = times(transformColumns(times(source, chirp), false, spectrum.rows), spectrum);
  const result = times(relaid(transformColumns(product, true), 0, 0, rows, cols), chirp);
  return inverse ? result.div(rows) : result;
}

/** A new `c128` array with the transform of each column, which is first padded with zeros to a smooth `length`. */
export function transformColumns(source: Strided, inverse: boolean, length: number = source.rows): Strided {
  const { rows, cols } = source;
  if (length * cols === 0) return allocate("c128", length, cols);
  const plan = planFor(length);
  if (!Array.isArray(plan)) return byConvolution(plan, source, inverse);
  // The result's own memory is one of the two buffers, and the passes end in the other.
  const [result, scratch] = [allocate("c128", length, cols, false), allocate("c128", length, cols, false)];
  const [start, other] = (plan.length % 2 === 0 ? [scratch, result] : [result, scratch]).map((buffer) =>
    slotsIn(buffer),
  );
  const input = stridedOver(start, "f64", 2 * length, cols);
  for (const part of [0, 1] as const) {
    const filled = isComplex(source.dtype) || part === 0 ? rows : 0;
    if (filled > 0)
      copyInto(relaid(input, part * length, 0, rows, cols), isComplex(source.dtype) ? partOf(source, part) : source);
    if (filled < length) fillWith(relaid(input, part * length + filled, 0, length - filled, cols), 0);
  }
  runPasses(plan, cols, start, other, inverse);
  interleave(slotsIn(scratch), slotsIn(result), inverse ? length : 1);
  scratch.storage.dispose();
  return result;
}

function interleave(parts: Float64Array, pairs: Float64Array, divisor: number): void {
  const count = parts.length / 2;
  for (let k = 0; k < count; k++) {
    pairs[2 * k] = divisor === 1 ? parts[k] : parts[k] / divisor;
    pairs[2 * k + 1] = divisor === 1 ? parts[count + k] : parts[count + k] / divisor;
  }
}

/** The discrete Fourier transform of each column, for any length. */
import { promote } from "../core/dtype";
import type { Strided } from "../core/storage";
import { allocate, relaid, transposed } from "../core/strided";
import { Matrix } from "../dense/matrix";
import { inType, written } from "../functions/flat";
import { copyInto, zerosOf } from "../loops/copy";
import {
  BAND,
  LONGEST_LINE,
  type Passes,
  passesFor,
  radicesOf,
  transformShortColumns,
  type Turns,
  writeRoot,
} from "./passes";

/** A line that is read as a matrix of `height` rows takes a transform of its columns, the turns, and one of its rows. */
interface Split {
  readonly height: number;
  readonly turns: Turns;
}

/** Bluestein's method writes a transform as a convolution with a chirp, which may have any length that is enough. */
interface Chirp {
  readonly chirp: Strided;
  readonly spectrum: Strided;
}

interface Plan {
  readonly isSmooth: boolean;
  passes?: Passes;
  split?: Split;
  chirp?: Chirp;
}

/** Fewer lines than this would leave the processor's vectors mostly empty, so they are split if they are long enough. */
const [FEWEST_LINES, SHORTEST_SPLIT] = [4, 256];
/** Plans are kept up to this total length, and the latest always. */
const MOST_PLANNED = 2 ** 20;
const plans = new Map<number, Plan>();

function planFor(length: number): Plan {
  let plan = plans.get(length);
  if (plan) return plan;
  const planned = [...plans.keys()].reduce((total, each) => total + each, 0);
  if (length > LONGEST_LINE ? planned > Math.max(MOST_PLANNED, 4 * length) : plans.size > LONGEST_LINE / 16)
    plans.clear();
  plans.set(length, (plan = { isSmooth: radicesOf(length) !== undefined }));
  return plan;
}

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

function splitFor(length: number): Split {
  let height = 1;
  for (let each = 2; each <= LONGEST_LINE && each < length / height; each++) if (length % each === 0) height = each;
  const bands = Math.ceil(length / height / BAND);
  const [coarse, fine] = [new Float64Array(2 * bands * height), new Float64Array(2 * BAND * height)];
  for (let k = 0; k < height; k++) {
    for (let band = 0; band < bands; band++) writeRoot(coarse, 2 * (band * height + k), band * BAND * k, length);
    for (let j = 0; j < BAND; j++) writeRoot(fine, 2 * BAND * k + j, j * k, length, BAND);
  }
  return { height, turns: { coarse, fine } };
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

/** For columns of a smooth length. Only short ones may be their own target. */
function transformInto(target: Strided, source: Strided, inverse: boolean, divisor: number): void {
  const { rows: length, cols } = source;
  const plan = planFor(length);
  const isWhole = length < SHORTEST_SPLIT || cols >= FEWEST_LINES || source === target;
  if (length <= LONGEST_LINE && isWhole) {
    return transformShortColumns((plan.passes ??= passesFor(length)), source, target, inverse, divisor);
  }
  const { height, turns } = (plan.split ??= splitFor(length));
  const width = length / height;
  const passes = (planFor(height).passes ??= passesFor(height));
  const folded = (array: Strided, j: number, rows: number): Strided =>
    relaid(array, 0, j, rows, length / rows, (length / rows) * array.rowStride, array.rowStride);
  const scratch = width > LONGEST_LINE ? transposed(allocate("c128", height, width, false)) : undefined;
  for (let j = 0; j < cols; j++) {
    const result = folded(target, j, width);
    const halfway = scratch ?? result;
    transformShortColumns(passes, folded(source, j, height), transposed(halfway), inverse, turns);
    transformInto(result, halfway, inverse, divisor);
  }
}

/** A new array whose columns or rows are unbroken, as those of `like` are. */
function lyingLike(like: Strided, rows: number, make: (rows: number, cols: number) => Strided): Strided {
  return Math.abs(like.rowStride) < Math.abs(like.colStride)
    ? transposed(make(like.cols, rows))
    : make(rows, like.cols);
}

/** A new `c128` array with the transform of each column, which is first padded with zeros to `length`. */
export function transformColumns(given: Strided, inverse: boolean, length: number = given.rows): Strided {
  if (length * given.cols === 0) return allocate("c128", length, given.cols);
  const dtype = promote(given.dtype, "f64");
  const source = length > given.rows ? lyingLike(given, length, (m, n) => zerosOf(dtype, m, n)) : inType(given, dtype);
  if (length > given.rows) copyInto(relaid(source, 0, 0, given.rows, given.cols), given);
  const plan = planFor(length);
  if (!plan.isSmooth) return byConvolution((plan.chirp ??= chirpFor(length)), source, inverse);
  const result = lyingLike(given, length, (m, n) => allocate("c128", m, n, false));
  transformInto(result, source, inverse, inverse ? length : 1);
  return result;
}

/** As `transformColumns`, for a `c128` array that may be overwritten. */
export function transformOwnColumns(own: Strided, inverse: boolean): Strided {
  const { rows, cols } = own;
  if (rows * cols === 0 || rows > LONGEST_LINE || !planFor(rows).isSmooth) return transformColumns(own, inverse);
  transformInto(own, own, inverse, inverse ? rows : 1);
  return own;
}

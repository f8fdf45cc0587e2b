/**
 * `ScaledLu` for small matrices of doubles, as flat loops over one scratch array: geometry and filters solve these in
 * tight loops, where views and native calls would cost more than the arithmetic. Each function gives `undefined` for a
 * matrix that is not plainly regular and of moderate size, and the general code then takes it, or says what is wrong.
 */
import type { Strided } from "../../core/storage";
import { allocate, liveData } from "../../core/strided";
import { arbitraryNumbers } from "../condition";
import { scaleFor } from "../scales";

const LARGEST = 24;
/** Beyond this many multiplications, the right-hand sides are better left to BLAS. */
const MOST_WORK = 16 ** 3;
const LARGEST_SUM = 2 ** 400;
/** As in `isFarFromSingular`. */
const LARGEST_PROBE = 1e-6 / Number.EPSILON;
const LARGEST_INVERSE = 1e-3 / Number.EPSILON;

/** The factors of the scaled matrix, row-major: a lower triangle, then an upper one with ones on its diagonal. */
const factors = new Float64Array(LARGEST * LARGEST);
const [rowScales, colScales, probe] = [0, 1, 2].map(() => new Float64Array(LARGEST));
const pivots = new Int32Array(LARGEST);
const arbitrary = new Float64Array(LARGEST).map(arbitraryNumbers());

function factorize(a: Strided): boolean {
  const { rows: n, offset, rowStride, colStride } = a;
  if (a.dtype !== "f64" || n > LARGEST || n === 0) return false;
  const data = liveData(a);
  for (let j = 0; j < n; j++) colScales[j] = 0;
  for (let i = 0; i < n; i++) {
    let sum = 0;
    for (let j = 0; j < n; j++) sum += Math.abs((factors[i * n + j] = data[offset + i * rowStride + j * colStride]));
    if (!(sum < LARGEST_SUM && sum > 1 / LARGEST_SUM)) return false;
    const scale = (rowScales[i] = scaleFor(sum));
    for (let j = 0; j < n; j++) colScales[j] += Math.abs((factors[i * n + j] *= scale));
  }
  let [least, most] = [Infinity, 0];
  for (let j = 0; j < n; j++) {
    if (colScales[j] < least) least = colScales[j];
    if (colScales[j] > most) most = colScales[j];
  }
  if (least < 1 / LARGEST_SUM) return false;
  for (let j = 0; j < n; j++) {
    const scale = (colScales[j] = most <= 4 * least ? 1 : scaleFor(colScales[j]));
    for (let at = j; scale !== 1 && at < n * n; at += n) factors[at] *= scale;
  }

  for (let k = 0, top = 0; k < n; k++, top += n) {
    let best = k;
    for (let j = k + 1; j < n; j++) if (Math.abs(factors[top + j]) > Math.abs(factors[top + best])) best = j;
    pivots[k] = best;
    for (let row = 0; best !== k && row < n * n; row += n) {
      const held = factors[row + k];
      factors[row + k] = factors[row + best];
      factors[row + best] = held;
    }
    const pivot = factors[top + k];
    if (pivot === 0) return false;
    for (let j = k + 1; j < n; j++) factors[top + j] /= pivot;
    for (let row = top + n; row < n * n; row += n) {
      const multiplier = factors[row + k];
      for (let j = k + 1; j < n; j++) factors[row + j] -= multiplier * factors[top + j];
    }
  }
  return true;
}

/** Solves the scaled system for the column of `x` that starts at `first`, and is zero above its row `from`. */
function substitute(n: number, x: Float64Array, first: number, step: number, from: number): number {
  for (let i = from; i < n; i++) {
    let sum = x[first + i * step];
    for (let j = from, at = first + from * step; j < i; j++, at += step) sum -= factors[i * n + j] * x[at];
    x[first + i * step] = sum / factors[i * n + i];
  }
  let total = 0;
  for (let i = n - 1; i >= 0; i--) {
    let sum = x[first + i * step];
    for (let j = i + 1, at = first + j * step; j < n; j++, at += step) sum -= factors[i * n + j] * x[at];
    total += Math.abs((x[first + i * step] = sum));
  }
  return total;
}

/** Undoes the swaps and the scaling of the columns, and says whether the result is finite. */
function restore(n: number, x: Float64Array, first: number, cols: number): boolean {
  for (let k = n - 1; k >= 0; k--) {
    for (let p = first + k * cols, q = first + pivots[k] * cols, end = p + cols; p < end; p++, q++) {
      const held = x[p];
      x[p] = x[q];
      x[q] = held;
    }
  }
  let total = 0;
  for (let i = 0, at = first; i < n; i++)
    for (let j = 0; j < cols; j++, at++) total += x[at] = x[at] * colScales[i] + 0;
  return Number.isFinite(total);
}

export function smallSolution(a: Strided, b: Strided): Strided | undefined {
  const { rows: n, cols } = b;
  if (b.dtype !== "f64" || n * n * cols > MOST_WORK || !factorize(a)) return undefined;
  for (let i = 0; i < n; i++) probe[i] = arbitrary[i];
  if (!(substitute(n, probe, 0, 1, 0) < LARGEST_PROBE)) return undefined;
  const source = liveData(b);
  const result = allocate("f64", n, cols, false);
  const x = result.storage.data as Float64Array;
  for (let j = 0, first = result.offset; j < cols; j++, first++) {
    for (let i = 0; i < n; i++)
      x[first + i * cols] = source[b.offset + i * b.rowStride + j * b.colStride] * rowScales[i];
    substitute(n, x, first, cols, 0);
  }
  return restore(n, x, result.offset, cols) ? result : undefined;
}

export function smallInverse(a: Strided): Strided | undefined {
  const n = a.rows;
  if (n ** 3 > MOST_WORK || !factorize(a)) return undefined;
  const result = allocate("f64", n, n, true);
  const x = result.storage.data as Float64Array;
  for (let j = 0; j < n; j++) {
    x[result.offset + j * n + j] = rowScales[j];
    if (!(substitute(n, x, result.offset + j, n, j) * n < LARGEST_INVERSE * rowScales[j])) return undefined;
  }
  return restore(n, x, result.offset, n) ? result : undefined;
}

export function smallDeterminant(a: Strided): number | undefined {
  if (!factorize(a)) return undefined;
  let product = 1;
  for (let k = 0, n = a.rows; k < n; k++) {
    const pivot = factors[k * n + k] / rowScales[k] / colScales[k];
    product *= pivots[k] === k ? pivot : -pivot;
    if (!(Math.abs(product) < LARGEST_SUM && Math.abs(product) > 1 / LARGEST_SUM)) return undefined;
  }
  return product;
}

/**
 * Single trips over a dense matrix, for the checks and copies around LAPACK: in C where that pays, with the same results
 * as the loops here. Each takes a block whose columns, or whose rows, are unbroken runs.
 */
import { Lines } from "../loops/lines";
import { compiledKernel } from "../loops/native/kernel";
import type { NativeFunction } from "../loops/native/toolchain";
import { maxOf, NO_OPTIONS, reduceArray } from "../loops/reduce";
import { norms } from "../loops/spread";
import { Block, type FloatArray } from "./block";
import { largestPart } from "./elementary";
import { pointerTo } from "./openblas/library";
import { scaleFor } from "./scales";
import { newDoubles, newIntegers } from "./workspace";

/** The compiled function for a block's precision, once it is worth compiling. */
function pass(prototype: string): (a: Block) => NativeFunction | undefined {
  const [single, double] = ["float", "double"].map((REAL) => compiledKernel("backend/passes.c", prototype, { REAL }));
  return (a) => {
    const compiled = (a.data instanceof Float32Array ? single : double).whenWorthIt(a.rows * a.cols);
    if (compiled) a.expect(a.dtype, a.rows, a.cols);
    return compiled;
  };
}

const sumColumns = pass("void sum_columns(void *, int, int, int, int, int, int, double *)");
const sumRows = pass("void sum_rows(void *, int, int, int, int, int, int, double *)");
const scaledCopy = pass("int copy_scaled(void *, int, int, int, void *, double *, double *)");
const findBand = pass("void find_band(void *, int, int, int, int *)");
const hermitianTest = pass("int is_hermitian(void *, int, int, int)");
const mirror = pass("void mirror_lower(void *, int, int, int)");

const hasWholeColumns = (a: Block): boolean => a.rowStride === 1 || a.rows <= 1;

/** `a` or its transpose, whichever has unbroken columns. */
function byWholeColumns(a: Block): Block {
  if (hasWholeColumns(a)) return a;
  if (hasWholeColumns(a.T)) return a.T;
  throw new RangeError("A block to pass over must be column-major or row-major.");
}

// prettier-ignore
function sumOfMagnitudes(data: FloatArray, start: number, count: number): number {
  const end = start + count;
  let s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
  let k = start;
  for (; k + 8 <= end; k += 8) {
    s0 += Math.abs(data[k]);     s1 += Math.abs(data[k + 1]); s2 += Math.abs(data[k + 2]); s3 += Math.abs(data[k + 3]);
    s4 += Math.abs(data[k + 4]); s5 += Math.abs(data[k + 5]); s6 += Math.abs(data[k + 6]); s7 += Math.abs(data[k + 7]);
  }
  let total = s0 + s1 + (s2 + s3) + (s4 + s5 + (s6 + s7));
  for (; k < end; k++) total += Math.abs(data[k]);
  return total;
}

/** The sum of |re| + |im| in each column. Only elements within `below` and `above` places of the diagonal are read. */
export function lineSums(a: Block, below: number = a.rows, above: number = a.cols): Float64Array {
  const stored = byWholeColumns(a);
  const { data, rows, cols, slots } = stored;
  const isAlong = stored === a;
  const [down, up] = isAlong ? [below, above] : [above, below];
  const sums = newDoubles(isAlong ? cols : rows * slots);
  const compiled = (isAlong ? sumColumns : sumRows)(stored);
  if (compiled) compiled(pointerTo(stored), stored.colStride * slots, rows, cols, slots, down, up, sums);
  for (let j = 0; j < cols && !compiled; j++) {
    const top = stored.slot(0, j);
    const first = Math.max(j - up, 0) * slots;
    const end = Math.min(j + down + 1, rows) * slots;
    if (isAlong) sums[j] = sumOfMagnitudes(data, top + first, end - first);
    else for (let k = first; k < end; k++) sums[k] += Math.abs(data[top + k]);
  }
  return isAlong ? sums : withPartsJoined(sums, slots);
}

/** The 1-norm: the largest sum of moduli in a column. The block may have any strides. */
export function largestColumnSum(a: Block): number {
  if (a.isEmpty) return 0;
  if (a.slots === 2 || !(hasWholeColumns(a) || hasWholeColumns(a.T))) {
    return reduceArray(maxOf, norms(Lines.of(a, "col"), NO_OPTIONS, 1));
  }
  return lineSums(a).reduce((largest, sum) => Math.max(largest, sum));
}

function withPartsJoined(sums: Float64Array, slots: number): Float64Array {
  if (slots === 1) return sums;
  for (let i = 0; 2 * i < sums.length; i++) sums[i] = sums[2 * i] + sums[2 * i + 1];
  return sums.subarray(0, sums.length / 2);
}

/**
 * Copies each unbroken column of A to the packed `target`, which may be A, times the power of two that brings its sum
 * of magnitudes near 1. Gives those powers and the copy's row sums, or `undefined` for NaN or Infinity. The check, the
 * copy and the sums share one trip through memory, as a column is still in cache when reread.
 */
export function copyScaled(a: Block, target: Block): { scales: Float64Array; sums: Float64Array } | undefined {
  const { data, cols, slots } = a;
  const length = a.rows * slots;
  const scales = newDoubles(cols);
  const sums = newDoubles(length);
  const compiled = scaledCopy(a);
  const done = compiled?.(pointerTo(a), a.colStride * slots, length, cols, pointerTo(target), scales, sums) ?? 0;
  for (let j = done as number; j < cols; j++) {
    const sum = sumOfMagnitudes(data, a.slot(0, j), length);
    const size = Number.isFinite(sum) ? sum : largestPart(a.col(j));
    if (Number.isNaN(size)) return undefined;
    const scale = (scales[j] = scaleFor(size));
    const copy = target.data;
    for (let k = 0, from = a.slot(0, j), to = target.slot(0, j); k < length; k++) {
      const value = data[from++] * scale;
      copy[to++] = value;
      sums[k] += Math.abs(value);
    }
  }
  return { scales, sums: withPartsJoined(sums, slots) };
}

/** How far below and above the diagonal of a square block the elements that are not zero reach. */
export function bandOf(a: Block): { below: number; above: number } {
  const stored = byWholeColumns(a);
  const { data, rows: n, slots } = stored;
  const band = newIntegers(2);
  const hasCorners = n > 0 && a.abs1(n - 1, 0) !== 0 && a.abs1(0, n - 1) !== 0;
  if (hasCorners) return { below: n - 1, above: n - 1 };
  const compiled = findBand(stored);
  if (compiled) compiled(pointerTo(stored), stored.colStride * slots, n, slots, band);
  for (let j = 0; j < n && !compiled; j++) {
    const top = stored.slot(0, j);
    let [first, last] = [0, n * slots - 1];
    for (const stop = (j - band[1]) * slots; first < stop && data[top + first] === 0;) first++;
    for (const stop = (j + band[0] + 1) * slots; last >= stop && data[top + last] === 0;) last--;
    band[0] = Math.max(band[0], Math.floor(last / slots) - j);
    band[1] = Math.max(band[1], j - Math.floor(first / slots));
  }
  return stored === a ? { below: band[0], above: band[1] } : { below: band[1], above: band[0] };
}

const TILE = 32;

/** Whether a square block equals its conjugate transpose exactly. */
export function isHermitian(a: Block): boolean {
  const stored = byWholeColumns(a);
  const { data, rows: n, slots } = stored;
  if (n > 1 && a.re(1, 0) !== a.re(0, 1)) return false;
  const step = stored.colStride * slots;
  const compiled = hermitianTest(stored);
  if (compiled) return compiled(pointerTo(stored), step, n, slots) === 1;
  for (let top = 0; top < n; top += TILE) {
    const bottom = Math.min(top + TILE, n);
    for (let j = 0; j < bottom; j++) {
      let i = Math.max(top, j);
      for (let p = stored.slot(i, j), q = stored.slot(j, i); i < bottom; i++, p += slots, q += step) {
        if (data[p] !== data[q] || (slots === 2 && data[p + 1] !== -data[q + 1])) return false;
      }
    }
  }
  return true;
}

/** Makes a square block Hermitian from its lower triangle. It may have any strides. */
export function mirrorLower(a: Block): void {
  const { data, rows: n, slots } = a;
  const [down, across] = [a.rowStride * slots, a.colStride * slots];
  const compiled = hasWholeColumns(a) ? mirror(a) : undefined;
  if (compiled) return void compiled(pointerTo(a), across, n, slots);
  for (let top = 0; top < n; top += TILE) {
    const bottom = Math.min(top + TILE, n);
    for (let j = 0; j < bottom; j++) {
      let i = Math.max(top, j + 1);
      for (let from = a.slot(i, j), to = a.slot(j, i); i < bottom; i++, from += down, to += across) {
        data[to] = data[from];
        if (slots === 2) data[to + 1] = 0 - data[from + 1];
      }
    }
  }
}

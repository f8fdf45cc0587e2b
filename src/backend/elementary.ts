/**
 * Operations on rows, columns and triangles that cost too little to be worth a native call.
 * Adding 0 to a result keeps a change of sign from showing the user −0.
 */
import * as complexMath from "../core/complex-math";
import type { FloatDType } from "../core/dtype";
import { Block, type FloatArray } from "./block";

/** `X *= re + im·i`. A real block ignores `im`. */
export function scale(x: Block, re: number, im: number = 0): void {
  const { data, rows, cols, slots } = byColumns(x) ? x : (x = x.T);
  const step = x.rowStride * slots;
  for (let j = 0; j < cols; j++) {
    let at = x.slot(0, j);
    if (slots === 1) {
      for (let i = 0; i < rows; i++, at += step) data[at] = data[at] * re + 0;
      continue;
    }
    for (let i = 0; i < rows; i++, at += step) {
      const real = data[at];
      const imaginary = data[at + 1];
      // Leaving out the terms in a zero `im` keeps an infinite part from becoming NaN.
      data[at] = (im === 0 ? real * re : real * re - imaginary * im) + 0;
      data[at + 1] = (im === 0 ? imaginary * re : real * im + imaginary * re) + 0;
    }
  }
}

/** `x /= re + im·i` for a column. Dividing rounds once, and works where the reciprocal would overflow. */
export function divide(x: Block, re: number, im: number = 0): void {
  const { data, rows, slots } = x;
  const step = x.rowStride * slots;
  for (let i = 0, at = x.slot(0, 0); i < rows; i++, at += step) {
    if (slots === 1) {
      data[at] = data[at] / re + 0;
    } else {
      complexMath.div(data[at], data[at + 1], re, im);
      data[at] = complexMath.result[0] + 0;
      data[at + 1] = complexMath.result[1] + 0;
    }
  }
}

/** Adds `re + im·i` times column `from` of X to column `to` of Y. */
export function addColumn(re: number, im: number, x: Block, from: number, y: Block, to: number): void {
  const { rows, slots, data: source } = x;
  const target = y.data;
  const sourceStep = x.rowStride * slots;
  const targetStep = y.rowStride * slots;
  let p = x.slot(0, from);
  let q = y.slot(0, to);
  if (slots === 1) {
    for (let i = 0; i < rows; i++, p += sourceStep, q += targetStep) target[q] += re * source[p];
    return;
  }
  const sign = x.imaginarySign;
  for (let i = 0; i < rows; i++, p += sourceStep, q += targetStep) {
    const xRe = source[p];
    const xIm = sign * source[p + 1];
    target[q] += re * xRe - im * xIm;
    target[q + 1] += re * xIm + im * xRe;
  }
}

export function clear(x: Block): void {
  if (!byColumns(x)) x = x.T;
  for (let j = 0; j < x.cols; j++) {
    if (x.rowStride === 1) clearRun(x.data, x.slot(0, j), x.rows * x.slots);
    else for (let i = 0; i < x.rows; i++) x.set(i, j, 0, 0);
  }
}

/** Exchanges two columns of equal length. */
export function swap(x: Block, y: Block): void {
  const { data: left, rows, slots } = x;
  const { data: right } = y;
  const [leftStep, rightStep] = [x.rowStride * slots, y.rowStride * slots];
  for (let part = 0; part < slots; part++) {
    for (let i = 0, p = x.slot(0, 0) + part, q = y.slot(0, 0) + part; i < rows; i++, p += leftStep, q += rightStep) {
      const held = left[p];
      left[p] = right[q];
      right[q] = held;
    }
  }
}

/** Swaps row k with row `pivots[k]` for each k in turn: `P·B` going forward, and `Pᵀ·B` going backward. */
export function swapRows(b: Block, pivots: Int32Array, direction: "forward" | "backward"): void {
  const { data, slots } = b;
  const count = pivots.length;
  const forward = direction === "forward";
  const down = b.rowStride * slots;
  if (!byColumns(b)) {
    for (let step = 0; step < count; step++) {
      const k = forward ? step : count - 1 - step;
      if (pivots[k] !== k) swap(b.row(k), b.row(pivots[k]));
    }
    return;
  }
  for (let j = 0; j < b.cols; j++) {
    for (let top = b.slot(0, j), end = top + slots; top < end; top++) {
      for (let step = 0; step < count; step++) {
        const k = forward ? step : count - 1 - step;
        const here = top + k * down;
        const there = top + pivots[k] * down;
        const held = data[here];
        data[here] = data[there];
        data[there] = held;
      }
    }
  }
}

/** The largest magnitude of any real or imaginary part, or NaN if one of them is not finite. */
export function largestPart(x: Block): number {
  const { data, rows, cols, slots } = byColumns(x) ? x : (x = x.T);
  const step = x.rowStride * slots;
  let largest = 0;
  for (let j = 0; j < cols; j++) {
    for (let part = 0; part < slots; part++) {
      for (let i = 0, at = x.slot(0, j) + part; i < rows; i++, at += step) {
        const size = Math.abs(data[at]);
        if (size <= largest) continue;
        if (!Number.isFinite(size)) return NaN;
        largest = size;
      }
    }
  }
  return largest;
}

/** The first row of a column at which |re| + |im| is largest. */
export function largestRow(x: Block): number {
  let best = 0;
  for (let i = 0, largest = 0; i < x.rows; i++) {
    const size = x.abs1(i, 0);
    if (size > largest) {
      largest = size;
      best = i;
    }
  }
  return best;
}

/** The largest sum of moduli in a column. */
export function oneNorm(x: Block): number {
  let largest = 0;
  for (let j = 0; j < x.cols; j++) {
    let sum = 0;
    for (let i = 0; i < x.rows; i++) sum += x.abs(i, j);
    largest = Math.max(largest, sum);
  }
  return largest;
}

/** A copy of the upper triangle in the first `rows` rows, with zeros below it. */
export function upperTriangle(a: Block, rows: number, dtype: FloatDType = a.dtype): Block {
  const upper = Block.copyOf(a.sub(0, 0, rows, a.cols), dtype);
  clearBelowDiagonal(upper);
  return upper;
}

export function clearBelowDiagonal(a: Block): void {
  const { data, rows, cols, slots } = a;
  // Along memory, whichever way that runs.
  if (a.rowStride === 1)
    for (let j = 0; j < Math.min(cols, rows); j++) clearRun(data, a.slot(j + 1, j), (rows - j - 1) * slots);
  else if (a.colStride === 1) for (let i = 1; i < rows; i++) clearRun(data, a.slot(i, 0), Math.min(i, cols) * slots);
  else for (let j = 0; j < Math.min(cols, rows - 1); j++) clear(a.col(j, j + 1));
}

/** A call of `fill` costs as much as a loop over a few dozen numbers. */
function clearRun(data: FloatArray, start: number, count: number): void {
  if (count > 48) data.fill(0, start, start + count);
  else for (let k = start; k < start + count; k++) data[k] = 0;
}

/** Multiplies each row by its own factor. */
export function scaleRows(a: Block, factors: ArrayLike<number>): void {
  const { data, rows, cols, slots } = a;
  if (!byColumns(a)) {
    for (let i = 0; i < rows; i++) if (factors[i] !== 1) scale(a.row(i), factors[i]);
    return;
  }
  const step = a.rowStride * slots;
  for (let j = 0; j < cols; j++) {
    for (let i = 0, at = a.slot(0, j); i < rows; i++, at += step) {
      data[at] = data[at] * factors[i] + 0;
      if (slots === 2) data[at + 1] = data[at + 1] * factors[i] + 0;
    }
  }
}

/** A copy with the columns in the given order. */
export function takeColumns(a: Block, order: ArrayLike<number>): Block {
  const { rows, slots, data: source, imaginarySign } = a;
  const taken = Block.blank(a.dtype, rows, order.length);
  const { data } = taken;
  const step = a.rowStride * slots;
  for (let j = 0, to = taken.slot(0, 0); j < order.length; j++) {
    for (let i = 0, from = a.slot(0, order[j]); i < rows; i++, from += step) {
      data[to++] = source[from];
      if (slots === 2) data[to++] = imaginarySign * source[from + 1];
    }
  }
  return taken;
}

/** The indices below `count`, sorted stably by `compare`. */
export function sortedIndices(count: number, compare: (i: number, j: number) => number): number[] {
  return Array.from({ length: count }, (_, i) => i).sort(compare);
}

/** Whether a loop does better with columns innermost: they are the closer-packed direction, or the only long one. */
export function byColumns(a: Block): boolean {
  if (a.rows < 4 || a.cols < 4) return a.rows >= a.cols;
  return Math.abs(a.rowStride) <= Math.abs(a.colStride);
}

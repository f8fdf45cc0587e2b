/** The loops on which every portable factorisation rests. Each has a real and a complex form; the callers have one. */
import { Block } from "../block";
import { addColumn, byColumns, clear, scale } from "../elementary";

/** `y = alpha·A·x + beta·y` for columns x and y. With `beta` 0, y is not read. */
export function gemv(alpha: number, a: Block, x: Block, beta: number, y: Block): void {
  if (beta === 0) clear(y);
  else if (beta !== 1) scale(y, beta);
  // A sum along a row stays in a double-precision register, which single precision needs if it is not to stall.
  if (byColumns(a) && y.data instanceof Float64Array) {
    for (let j = 0; j < a.cols; j++) addColumn(alpha * x.re(j, 0), alpha * x.im(j, 0), a, j, y, 0);
  } else if (a.slots === 1) {
    for (let i = 0; i < a.rows; i++) y.data[y.slot(i, 0)] += alpha * realRowProduct(a, i, x);
  } else {
    for (let i = 0; i < a.rows; i++) addComplexRowProduct(alpha, a, i, x, y);
  }
}

/** `A += (re + im·i)·x·yᵀ` for columns x and y. */
export function ger(re: number, im: number, x: Block, y: Block, a: Block): void {
  if (!byColumns(a)) [x, y, a] = [y, x, a.T];
  for (let j = 0; j < a.cols; j++) {
    const yRe = y.re(j, 0);
    const yIm = y.im(j, 0);
    addColumn(re * yRe - im * yIm, re * yIm + im * yRe, x, 0, a, j);
  }
}

/** Replaces columns i and j of a column-major block by `c·i + s·j` and `c·j − s·i`, for real c and s. */
export function rotateColumns(a: Block, i: number, j: number, c: number, s: number): void {
  const { data } = a;
  for (let p = a.slot(0, i), q = a.slot(0, j), end = a.slot(a.rows, i); p < end; p++, q++) {
    const x = data[p];
    const y = data[q];
    data[p] = c * x + s * y;
    data[q] = c * y - s * x;
  }
}

/** `xᴴ·y`, as a 1×1 block. */
export function innerProduct(x: Block, y: Block): Block {
  const product = Block.blank(x.dtype, 1, 1);
  gemv(1, x.H, y, 0, product);
  return product;
}

function realRowProduct(a: Block, row: number, x: Block): number {
  const { cols, data: left, colStride: leftStep } = a;
  const { data: right, rowStride: rightStep } = x;
  let p = a.slot(row, 0);
  let q = x.offset;
  let even = 0;
  let odd = 0;
  for (let j = 1; j < cols; j += 2, p += 2 * leftStep, q += 2 * rightStep) {
    even += left[p] * right[q];
    odd += left[p + leftStep] * right[q + rightStep];
  }
  return cols % 2 === 0 ? even + odd : even + odd + left[p] * right[q];
}

function addComplexRowProduct(alpha: number, a: Block, row: number, x: Block, y: Block): void {
  const { cols, data: left, imaginarySign: leftSign } = a;
  const { data: right, imaginarySign: rightSign } = x;
  const leftStep = 2 * a.colStride;
  const rightStep = 2 * x.rowStride;
  let re = 0;
  let im = 0;
  for (let j = 0, p = a.slot(row, 0), q = x.slot(0, 0); j < cols; j++, p += leftStep, q += rightStep) {
    const leftIm = leftSign * left[p + 1];
    const rightIm = rightSign * right[q + 1];
    re += left[p] * right[q] - leftIm * rightIm;
    im += left[p] * rightIm + leftIm * right[q];
  }
  y.set(row, 0, y.re(row, 0) + alpha * re, y.im(row, 0) + alpha * im);
}

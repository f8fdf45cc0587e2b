/** The loops on which every portable factorisation rests. Each has a real and a complex form; the callers have one. */
import { Block } from "../block";
import { addColumn, byColumns, clear, scale } from "../elementary";

/** `y = alpha·A·x + beta·y` for columns x and y. With `beta` 0, y is not read. */
export function gemv(alpha: number, a: Block, x: Block, beta: number, y: Block): void {
  if (beta === 0) clear(y);
  else if (beta !== 1) scale(y, beta);
  const isReal = a.slots === 1;
  // A sum along a row stays in a double-precision register, which single precision needs if it is not to stall.
  if (byColumns(a) && y.data instanceof Float64Array) {
    let j = 0;
    if (isReal) for (; j + 4 <= a.cols; j += 4) addFourRealColumns(alpha, a, j, x, y);
    for (; j < a.cols; j++) addColumn(alpha * x.re(j, 0), alpha * x.im(j, 0), a, j, y, 0);
  } else {
    let i = 0;
    if (isReal) for (; i + 4 <= a.rows; i += 4) addFourRealRowProducts(alpha, a, i, x, y);
    for (; i < a.rows; i++) (isReal ? addRealRowProduct : addComplexRowProduct)(alpha, a, i, x, y);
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

function addFourRealColumns(alpha: number, a: Block, col: number, x: Block, y: Block): void {
  const { rows, data, rowStride: down, colStride: across } = a;
  const { data: target, rowStride: step } = y;
  const x0 = alpha * x.re(col, 0);
  const x1 = alpha * x.re(col + 1, 0);
  const x2 = alpha * x.re(col + 2, 0);
  const x3 = alpha * x.re(col + 3, 0);
  for (let i = 0, p = a.slot(0, col), q = y.offset; i < rows; i++, p += down, q += step) {
    target[q] += x0 * data[p] + x1 * data[p + across] + (x2 * data[p + 2 * across] + x3 * data[p + 3 * across]);
  }
}

// prettier-ignore
function addFourRealRowProducts(alpha: number, a: Block, row: number, x: Block, y: Block): void {
  const { cols, data, rowStride: down, colStride: across } = a;
  const { data: source, rowStride: step } = x;
  let sum0 = 0, sum1 = 0, sum2 = 0, sum3 = 0;
  for (let j = 0, p = a.slot(row, 0), q = x.offset; j < cols; j++, p += across, q += step) {
    const factor = source[q];
    sum0 += factor * data[p];
    sum1 += factor * data[p + down];
    sum2 += factor * data[p + 2 * down];
    sum3 += factor * data[p + 3 * down];
  }
  y.data[y.slot(row, 0)] += alpha * sum0;
  y.data[y.slot(row + 1, 0)] += alpha * sum1;
  y.data[y.slot(row + 2, 0)] += alpha * sum2;
  y.data[y.slot(row + 3, 0)] += alpha * sum3;
}

function addRealRowProduct(alpha: number, a: Block, row: number, x: Block, y: Block): void {
  const { cols, data, colStride: across } = a;
  const { data: source, rowStride: step } = x;
  let sum = 0;
  for (let j = 0, p = a.slot(row, 0), q = x.offset; j < cols; j++, p += across, q += step) sum += data[p] * source[q];
  y.data[y.slot(row, 0)] += alpha * sum;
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

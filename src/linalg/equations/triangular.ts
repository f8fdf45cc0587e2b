/** Sylvester's equation and its discrete twin, for upper triangles that may have real 2×2 blocks on the diagonal. */
import { product } from "../../backend/algebra";
import type { Block } from "../../backend/block";
import { gemm } from "../../backend/kernels";
import * as complexMath from "../../core/complex-math";

/** Up to this size, substitution costs less than halving. */
const LEAF = 16;

export interface TriangularEquation {
  /** `A·X·B − X = C`, and otherwise `A·X + X·B = C`. */
  readonly isDiscrete: boolean;
  /** A divisor up to this size makes the equation singular, */
  readonly leastPivot: number;
  /** unless what it divides is no more than this. The unknown is then 0. */
  readonly negligible?: number;
}

/** A place near the middle that cuts no 2×2 block. */
export function splitOf(t: Block): number {
  const half = t.rows >> 1;
  return t.abs1(half, half - 1) === 0 ? half : half + 1;
}

/** Overwrites C with X. False if the equation is singular. Halving leaves nearly all the work to `gemm`. */
export function solveTriangular(equation: TriangularEquation, a: Block, b: Block, c: Block): boolean {
  const { rows, cols } = c;
  if (c.isEmpty) return true;
  if (Math.max(rows, cols) <= LEAF) return (c.slots === 1 ? substituteReal : substituteComplex)(equation, a, b, c);
  if (rows >= cols) {
    const half = splitOf(a);
    const [top, bottom] = [c.sub(0, 0, half, cols), c.corner(half, 0)];
    if (!solveTriangular(equation, a.corner(half, half), b, bottom)) return false;
    gemm(-1, a.sub(0, half, half, rows - half), equation.isDiscrete ? product(bottom, b) : bottom, 1, top);
    return solveTriangular(equation, a.sub(0, 0, half, half), b, top);
  }
  const half = splitOf(b);
  const [left, right] = [c.sub(0, 0, rows, half), c.corner(0, half)];
  if (!solveTriangular(equation, a, b.sub(0, 0, half, half), left)) return false;
  gemm(-1, equation.isDiscrete ? product(a, left) : left, b.sub(0, half, half, cols - half), 1, right);
  return solveTriangular(equation, a, b.corner(half, half), right);
}

/** `A·X` for the part of X that is known, column by column. A complex element takes two places. */
const images = new Float64Array(2 * LEAF * LEAF);

/** Either equation is `(A·X)·P + X·S = C`. These are the elements of P and of S. */
const ofImage = (isDiscrete: boolean, b: Block, p: number, j: number): number => (isDiscrete ? b.re(p, j) : +(p === j));
const ofUnknown = (isDiscrete: boolean, b: Block, p: number, j: number): number =>
  isDiscrete ? -(p === j) : b.re(p, j);

/** Up to four equations, each a row of five with its right-hand side last. */
const system = new Float64Array(20);

function substituteReal(equation: TriangularEquation, a: Block, b: Block, c: Block): boolean {
  const { isDiscrete } = equation;
  const { rows, cols } = c;
  images.fill(0, 0, rows * cols);
  for (let left = 0, width; left < cols; left += width) {
    width = left + 1 < cols && b.re(left + 1, left) !== 0 ? 2 : 1;
    for (let end = rows, height; end > 0; end -= height) {
      height = end > 1 && a.re(end - 1, end - 2) !== 0 ? 2 : 1;
      const top = end - height;
      const count = height * width;
      for (let row = 0; row < count; row++) {
        const i = top + (row % height);
        const j = left + Math.floor(row / height);
        let rest = c.re(i, j);
        if (isDiscrete) for (let p = 0; p < left + width; p++) rest -= images[p * rows + i] * b.re(p, j);
        else for (let p = 0; p < left; p++) rest -= c.re(i, p) * b.re(p, j);
        system[5 * row + 4] = isDiscrete ? rest : rest - images[j * rows + i];
        for (let col = 0; col < count; col++) {
          const k = top + (col % height);
          const p = left + Math.floor(col / height);
          system[5 * row + col] =
            a.re(i, k) * ofImage(isDiscrete, b, p, j) + (i === k ? ofUnknown(isDiscrete, b, p, j) : 0);
        }
      }
      if (!solveSystem(equation, count)) return false;
      for (let row = 0; row < count; row++) {
        const k = top + (row % height);
        const j = left + Math.floor(row / height);
        const x = system[5 * row + 4];
        c.set(k, j, x, 0);
        for (let i = 0; i < end; i++) images[j * rows + i] += a.re(i, k) * x;
      }
    }
  }
  return true;
}

/** Elimination with partial pivoting, which leaves the solution in place of the right-hand side. */
function solveSystem({ leastPivot, negligible = -1 }: TriangularEquation, count: number): boolean {
  for (let k = 0; k < count; k++) {
    let best = k;
    for (let i = k + 1; i < count; i++) if (Math.abs(system[5 * i + k]) > Math.abs(system[5 * best + k])) best = i;
    const pivot = system[5 * best + k];
    if (!(Math.abs(pivot) > leastPivot)) {
      if (count > 1 || !(Math.abs(system[4]) <= negligible)) return false;
      system[4] = 0;
      return true;
    }
    for (let j = k; j < 5; j++) {
      const value = system[5 * best + j];
      system[5 * best + j] = system[5 * k + j];
      system[5 * k + j] = value;
    }
    for (let i = k + 1; i < count; i++) {
      const multiplier = system[5 * i + k] / pivot;
      for (let j = k + 1; j < 5; j++) system[5 * i + j] -= multiplier * system[5 * k + j];
    }
  }
  for (let k = count - 1; k >= 0; k--) {
    for (let j = k + 1; j < count; j++) system[5 * k + 4] -= system[5 * k + j] * system[5 * j + 4];
    system[5 * k + 4] /= system[6 * k];
  }
  return true;
}

/** The two triangles of a leaf, packed by columns. */
const [leftLeaf, rightLeaf] = [0, 1].map(() => new Float64Array(2 * LEAF * LEAF));

function packTriangle(t: Block, packed: Float64Array): void {
  const { data, rows, rowStride, imaginarySign } = t;
  for (let j = 0; j < rows; j++) {
    for (let i = 0, from = t.slot(0, j), to = 2 * j * rows; i <= j; i++, from += 2 * rowStride) {
      packed[to++] = data[from];
      packed[to++] = imaginarySign * data[from + 1];
    }
  }
}

function substituteComplex(equation: TriangularEquation, a: Block, b: Block, c: Block): boolean {
  const { isDiscrete, leastPivot, negligible = -1 } = equation;
  const { data, rows, cols } = c;
  const { result } = complexMath;
  packTriangle(a, leftLeaf);
  packTriangle(b, rightLeaf);
  images.fill(0, 0, 2 * rows * cols);
  const [known, step, terms] = isDiscrete ? [images, 2 * rows, 1] : [data, 2 * c.colStride, 0];
  for (let j = 0; j < cols; j++) {
    const bRe = rightLeaf[2 * j * (cols + 1)];
    const bIm = rightLeaf[2 * j * (cols + 1) + 1];
    for (let k = rows - 1; k >= 0; k--) {
      const place = c.slot(k, j);
      let re = data[place] - (isDiscrete ? 0 : images[2 * (j * rows + k)]);
      let im = data[place + 1] - (isDiscrete ? 0 : images[2 * (j * rows + k) + 1]);
      for (
        let p = 0, from = isDiscrete ? 2 * k : c.slot(k, 0), at = 2 * j * cols;
        p < j + terms;
        p++, from += step, at += 2
      ) {
        re -= known[from] * rightLeaf[at] - known[from + 1] * rightLeaf[at + 1];
        im -= known[from] * rightLeaf[at + 1] + known[from + 1] * rightLeaf[at];
      }
      const aRe = leftLeaf[2 * k * (rows + 1)];
      const aIm = leftLeaf[2 * k * (rows + 1) + 1];
      const pivotRe = isDiscrete ? aRe * bRe - aIm * bIm - 1 : aRe + bRe;
      const pivotIm = isDiscrete ? aRe * bIm + aIm * bRe : aIm + bIm;
      if (Math.abs(pivotRe) + Math.abs(pivotIm) > leastPivot) complexMath.div(re, im, pivotRe, pivotIm);
      else if (Math.abs(re) + Math.abs(im) <= negligible) result.fill(0);
      else return false;
      re = data[place] = result[0];
      im = data[place + 1] = result[1];
      for (let i = 0, from = 2 * k * rows, at = 2 * j * rows; i <= k; i++, from += 2, at += 2) {
        images[at] += leftLeaf[from] * re - leftLeaf[from + 1] * im;
        images[at + 1] += leftLeaf[from] * im + leftLeaf[from + 1] * re;
      }
    }
  }
  return true;
}

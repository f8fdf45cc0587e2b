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

function substituteComplex(equation: TriangularEquation, a: Block, b: Block, c: Block): boolean {
  const { isDiscrete, leastPivot, negligible = -1 } = equation;
  const { rows, cols } = c;
  const { result } = complexMath;
  images.fill(0, 0, 2 * rows * cols);
  for (let j = 0; j < cols; j++) {
    for (let k = rows - 1; k >= 0; k--) {
      let re = c.re(k, j) - (isDiscrete ? 0 : images[2 * (j * rows + k)]);
      let im = c.im(k, j) - (isDiscrete ? 0 : images[2 * (j * rows + k) + 1]);
      for (let p = 0; p < j + Number(isDiscrete); p++) {
        const xRe = isDiscrete ? images[2 * (p * rows + k)] : c.re(k, p);
        const xIm = isDiscrete ? images[2 * (p * rows + k) + 1] : c.im(k, p);
        re -= xRe * b.re(p, j) - xIm * b.im(p, j);
        im -= xRe * b.im(p, j) + xIm * b.re(p, j);
      }
      const pivotRe = isDiscrete ? a.re(k, k) * b.re(j, j) - a.im(k, k) * b.im(j, j) - 1 : a.re(k, k) + b.re(j, j);
      const pivotIm = isDiscrete ? a.re(k, k) * b.im(j, j) + a.im(k, k) * b.re(j, j) : a.im(k, k) + b.im(j, j);
      if (Math.abs(pivotRe) + Math.abs(pivotIm) > leastPivot) complexMath.div(re, im, pivotRe, pivotIm);
      else if (Math.abs(re) + Math.abs(im) <= negligible) result.fill(0);
      else return false;
      c.set(k, j, result[0], result[1]);
      for (let i = 0, at = 2 * j * rows; i <= k; i++, at += 2) {
        images[at] += a.re(i, k) * result[0] - a.im(i, k) * result[1];
        images[at + 1] += a.re(i, k) * result[1] + a.im(i, k) * result[0];
      }
    }
  }
  return true;
}

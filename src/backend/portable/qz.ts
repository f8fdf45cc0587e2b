/** The QZ iteration of Moler and Stewart: Francis's steps on `A·B⁻¹`, without forming it. */
import type { Complex } from "../../core/complex";
import { euclideanNorm } from "../../loops/reduce";
import type { PencilEigen } from "../backend";
import { Block } from "../block";
import { addColumn, clear, clearBelowDiagonal, largestPart, scale } from "../elementary";
import { restoreSymmetry } from "./eig";
import { gemm } from "./gemm";
import { reduceToTriangle, Reflector } from "./householder";
import { ROUNDOFF } from "./rotation";
import {
  chooseShifts,
  eigenvalueOffsets,
  elementOf,
  PATIENCE,
  shiftedColumn,
  splitAbove,
  STEPS_PER_VALUE,
} from "./schur";
import { trsm } from "./triangular";

/** `Qᴴ·(A, B)·Z`, with Z kept and Q not. */
class Pencil {
  constructor(
    readonly a: Block,
    readonly b: Block,
    readonly z: Block,
  ) {}

  /** Reflects rows from `top` on, so that a column like `x` would be zero below its first element. */
  reflectRows(x: Block, top: number): void {
    const reflector = Reflector.of(x);
    for (const m of [this.a, this.b]) reflector.applyAdjointLeft(m.sub(top, 0, x.rows, m.cols));
  }

  /** Reflects columns from `left` on, so that a row like `x` would be zero before its last element. */
  reflectColumns(x: Block, left: number): void {
    const reflector = Reflector.of(x.mirrored.H);
    for (const m of [this.a, this.b, this.z]) reflector.applyRight(m.sub(0, left, m.rows, x.cols).mirrored);
  }

  /** Clears the `count` elements below element (i, j) of `m`, which is A or B. */
  clearBelow(m: Block, i: number, j: number, count: number): void {
    this.reflectRows(m.sub(i, j, count + 1, 1), i);
    clear(m.sub(i + 1, j, count, 1));
  }

  /** Clears the `count` elements before element (i, j) of `m`, which is A or B. */
  clearBefore(m: Block, i: number, j: number, count: number): void {
    this.reflectColumns(m.sub(i, j - count, 1, count + 1), j - count);
    clear(m.sub(i, j - count, 1, count));
  }

  /** The quotient `A·B⁻¹` of the diagonal blocks at (k, k). */
  quotient(k: number, size: number): Block {
    const result = Block.copyOf(this.a.sub(k, k, size, size), this.a.dtype);
    trsm("lower", "stored", this.b.sub(k, k, size, size).T, result.T);
    return result;
  }
}

export function pencilEig(a: Block, b: Block): PencilEigen | undefined {
  const n = a.rows;
  const reduced = new Pencil(a, b, Block.identity(a.dtype, n));
  reduceToHessenberg(reduced);
  if (!iterate(reduced)) return undefined;

  const [s, t, z] = [a, b, reduced.z].map((block) => Block.copyOf(block, "c128"));
  const pencil = new Pencil(s, t, z);
  for (let k = 0; k + 1 < n; k++) if (s.abs1(k + 1, k) !== 0) splitPair(pencil, k);
  const [alphas, betas] = [Block.blank("c128", n, 1), Block.blank("c128", n, 1)];
  for (let k = 0; k < n; k++) {
    // Turning both until beta is real leaves alpha real exactly when the eigenvalue is.
    const size = t.abs(k, k);
    const alpha = size === 0 ? elementOf(s, k, k) : elementOf(s, k, k).mul(elementOf(t, k, k).conj().div(size));
    alphas.set(k, 0, alpha.re, alpha.im);
    betas.set(k, 0, size, 0);
  }
  const vectors = Block.blank("c128", n, n);
  gemm(1, z, triangularVectors(s, t), 0, vectors);
  if (a.slots === 1) restoreSymmetry(alphas, vectors);
  return { alphas, betas, vectors };
}

/** Makes B triangular, and A zero below its subdiagonal. */
function reduceToHessenberg(pencil: Pencil): void {
  const { a, b } = pencil;
  reduceToTriangle(b).forEach((reflector, k) => reflector.applyAdjointLeft(a.corner(k, 0)));
  clearBelowDiagonal(b);
  for (let j = 0; j + 2 < a.cols; j++) {
    for (let i = a.rows - 1; i > j + 1; i--) {
      pencil.clearBelow(a, i - 1, j, 1);
      pencil.clearBefore(b, i, i, 1);
    }
  }
}

/** Leaves A triangular but for 2×2 blocks, in which B is regular. */
function iterate(pencil: Pencil): boolean {
  const { a, b } = pencil;
  const negligible = 2 * ROUNDOFF * euclideanNorm(b);
  let stepsLeft = STEPS_PER_VALUE * Math.max(a.rows, 10);
  for (let last = a.rows - 1, stalled = 0; last >= 0;) {
    const first = splitAbove(a, last, stalled > 2 * PATIENCE);
    let zero = last;
    while (zero >= first && !(b.abs1(zero, zero) <= negligible)) zero--;
    if (zero >= first) {
      deflateInfinite(pencil, first, zero, last--);
      stalled = 0;
    } else if (last - first < 2) {
      last = first - 1;
      stalled = 0;
    } else if (stepsLeft-- === 0) {
      return false;
    } else {
      chaseBulge(pencil, first, last, chooseShifts(pencil.quotient(last - 2, 3), 2, ++stalled % PATIENCE === 0));
    }
  }
  return true;
}

/** Moves a zero on B's diagonal down to `last`, and splits it off there. */
function deflateInfinite(pencil: Pencil, first: number, zero: number, last: number): void {
  const { a, b } = pencil;
  b.set(zero, zero, 0, 0);
  for (let k = zero; k < last; k++) {
    pencil.clearBelow(b, k, k + 1, 1);
    if (k > first) pencil.clearBefore(a, k + 1, k, 1);
  }
  if (last > first) pencil.clearBefore(a, last, last, 1);
}

function chaseBulge(pencil: Pencil, first: number, last: number, shifts: [Complex, Complex]): void {
  const { a, b } = pencil;
  for (let k = first; k < last; k++) {
    const count = Math.min(2, last - k);
    if (k === first) pencil.reflectRows(shiftedColumn(pencil.quotient(k, 3), 0, shifts), k);
    else pencil.clearBelow(a, k, k - 1, count);
    for (let below = count; below > 0; below--) pencil.clearBefore(b, k + below, k + below, below);
  }
}

/** Makes the complex 2×2 blocks at (k, k) triangular, by turning one of their eigenvectors onto the first axis. */
function splitPair(pencil: Pencil, k: number): void {
  const [a, b] = [pencil.a.sub(k, k, 2, 2), pencil.b.sub(k, k, 2, 2)];
  const quotient = pencil.quotient(k, 2);
  const [far, near] = eigenvalueOffsets(quotient, 0).map((offset) => offset.add(elementOf(quotient, 1, 1)));
  // The smaller of the two may have lost its digits to cancellation.
  const value = far.abs() >= near.abs() ? far : near;
  const singular = Block.copyOf(a, "c128");
  for (const j of [0, 1]) addColumn(-value.re, -value.im, b, j, singular, j);
  const longer = euclideanNorm(singular.row(0)) >= euclideanNorm(singular.row(1)) ? 0 : 1;
  const isLarge = value.abs() * euclideanNorm(b) > euclideanNorm(a);
  pencil.reflectColumns(singular.sub(longer, 0, 1, 2), k);
  pencil.reflectRows((isLarge ? a : b).col(0), k);
  for (const block of [a, b]) block.set(1, 0, 0, 0);
}

/** The eigenvectors of two upper triangles, by substitution in `β·S − α·T`. */
function triangularVectors(s: Block, t: Block): Block {
  const n = s.rows;
  const vectors = Block.identity("c128", n);
  const [sSize, tSize] = [largestPart(s) || 1, largestPart(t) || 1];
  const leastGap = Number.EPSILON * sSize * tSize;
  for (let k = 1; k < n; k++) {
    const size = Math.max(s.abs1(k, k) / sSize, t.abs1(k, k) / tSize) || 1;
    const [alpha, beta] = [elementOf(s, k, k).div(size), elementOf(t, k, k).div(size)];
    const x = vectors.sub(0, k, k + 1, 1);
    for (let i = k - 1; i >= 0; i--) {
      const known = elementOf(x, i + 1, 0);
      const [ofS, ofT] = [known.mul(beta), known.mul(alpha)];
      addColumn(-ofS.re, -ofS.im, s.sub(0, i + 1, i + 1, 1), 0, x, 0);
      addColumn(ofT.re, ofT.im, t.sub(0, i + 1, i + 1, 1), 0, x, 0);
      const gap = beta.mul(elementOf(s, i, i)).sub(alpha.mul(elementOf(t, i, i)));
      // A repeated eigenvalue is moved by a rounding error, so that there is something to divide by.
      const found = gap.abs() < leastGap ? elementOf(x, i, 0).div(leastGap) : elementOf(x, i, 0).div(gap);
      x.set(i, 0, found.re, found.im);
      if (x.abs1(i, 0) > 1) scale(x, 1 / x.abs1(i, 0));
    }
  }
  return vectors;
}

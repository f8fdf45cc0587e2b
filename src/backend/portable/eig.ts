/** General eigenvalues: balance, reduce to Schur form, and find the vectors of the triangle by substitution. */
import type { GeneralEigen } from "../backend";
import { Block } from "../block";
import { addColumn, divide, largestPart, scale } from "../elementary";
import { balance } from "./balance";
import { gemm } from "./gemm";
import { Reflector } from "./householder";
import { eigenvalueOffsets, elementOf, schur } from "./schur";

export function eig(a: Block): GeneralEigen | undefined {
  const n = a.rows;
  const unbalance = balance(a);
  const schurVectors = schur(a);
  if (!schurVectors) return undefined;

  const t = Block.copyOf(a, "c128");
  const z = Block.copyOf(schurVectors, "c128");
  for (let k = 0; k + 1 < n; k++) if (t.abs1(k + 1, k) !== 0) splitPair(t, z, k);
  const values = Block.blank("c128", n, 1);
  for (let k = 0; k < n; k++) values.set(k, 0, t.re(k, k), t.im(k, k));

  const vectors = Block.blank("c128", n, n);
  gemm(1, z, triangularVectors(t), 0, vectors);
  unbalance(vectors);
  if (a.slots === 1) restoreSymmetry(values, vectors);
  return { values, vectors };
}

export function eigenvalues(a: Block): Block | undefined {
  balance(a);
  return schur(a, false) && schurValues(a);
}

/** The eigenvalues of a Schur form, in its order. */
export function schurValues(t: Block): Block {
  const values = Block.blank("c128", t.rows, 1);
  for (let k = 0; k < t.rows; k++) {
    values.set(k, 0, t.re(k, k), t.im(k, k));
    if (k === 0 || t.abs1(k, k - 1) === 0) continue;
    eigenvalueOffsets(t, k - 1).forEach(({ re, im }, i) => values.set(k - 1 + i, 0, t.re(k, k) + re, t.im(k, k) + im));
  }
  return values;
}

/** Makes the 2×2 block at (k, k) triangular, by reflecting one of its eigenvectors onto the first axis. */
function splitPair(t: Block, z: Block, k: number): void {
  const n = t.rows;
  const corner = elementOf(t, k + 1, k + 1);
  const offsets = eigenvalueOffsets(t, k);
  const eigenvector = Block.blank("c128", 2, 1);
  eigenvector.set(0, 0, offsets[0].re, offsets[0].im);
  eigenvector.set(1, 0, t.re(k + 1, k), t.im(k + 1, k));
  const reflector = Reflector.of(eigenvector);
  reflector.applyAdjointLeft(t.sub(k, k, 2, n - k));
  reflector.applyRight(t.sub(0, k, k + 2, 2));
  reflector.applyRight(z.sub(0, k, n, 2));
  t.set(k + 1, k, 0, 0);
  offsets.forEach(({ re, im }, i) => t.set(k + i, k + i, corner.re + re, corner.im + im));
}

/** The eigenvectors of an upper triangle, which is scaled in passing. */
function triangularVectors(t: Block): Block {
  const largest = largestPart(t);
  if (largest > 0) for (let k = 0; k < t.cols; k++) divide(t.col(k), largest);
  const vectors = Block.identity("c128", t.rows);
  for (let k = 1; k < t.rows; k++) {
    const x = vectors.sub(0, k, k + 1, 1);
    // A repeated eigenvalue is moved by a rounding error, so that there is something to divide by.
    const leastGap = Math.max(Number.EPSILON * t.abs1(k, k), 2 ** -800);
    for (let i = k - 1; i >= 0; i--) {
      addColumn(-x.re(i + 1, 0), -x.im(i + 1, 0), t.sub(0, i + 1, i + 1, 1), 0, x, 0);
      const re = t.re(i, i) - t.re(k, k);
      const im = t.im(i, i) - t.im(k, k);
      if (Math.abs(re) + Math.abs(im) < leastGap) divide(x.sub(i, 0, 1, 1), leastGap);
      else divide(x.sub(i, 0, 1, 1), re, im);
      if (x.abs1(i, 0) > 1) scale(x, 1 / x.abs1(i, 0));
    }
  }
  return vectors;
}

/** Of a real matrix, a real eigenvalue has a real vector and a conjugate pair has conjugate ones, but for rounding. */
function restoreSymmetry(values: Block, vectors: Block): void {
  for (let k = 0; k < values.rows; k++) {
    const isReal = values.im(k, 0) === 0;
    for (let i = 0; i < vectors.rows; i++) {
      if (isReal) vectors.set(i, k, vectors.re(i, k), 0);
      else vectors.set(i, k + 1, vectors.re(i, k), -vectors.im(i, k));
    }
    if (!isReal) k++;
  }
}

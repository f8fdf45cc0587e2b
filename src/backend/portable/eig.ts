/** General eigenvalues: balance, reduce to Schur form, and find the vectors of the triangle by substitution. */
import type { GeneralEigen } from "../backend";
import { Block } from "../block";
import { addColumn, divide, largestPart, scale } from "../elementary";
import { balance } from "./balance";
import { gemm } from "./gemm";
import { schur } from "./schur";
import { schurValues, settleBlocks } from "./schur-blocks";

export function eig(a: Block): GeneralEigen | undefined {
  const n = a.rows;
  const unbalance = balance(a);
  const schurVectors = schur(a);
  if (!schurVectors) return undefined;

  const t = Block.copyOf(a, "c128");
  const z = Block.copyOf(schurVectors, "c128");
  settleBlocks(t, z);
  const values = schurValues(t);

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
export function restoreSymmetry(values: Block, vectors: Block): void {
  for (let k = 0; k < values.rows; k++) {
    const isReal = values.im(k, 0) === 0;
    for (let i = 0; i < vectors.rows; i++) {
      if (isReal) vectors.set(i, k, vectors.re(i, k), 0);
      else vectors.set(i, k + 1, vectors.re(i, k), -vectors.im(i, k));
    }
    if (!isReal) k++;
  }
}

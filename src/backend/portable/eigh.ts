/** Hermitian eigenvalues: reflect to a real tridiagonal matrix, then iterate with implicit QR steps. */
import type { HermitianEigen } from "../backend";
import { Block } from "../block";
import { addColumn, sortedIndices, takeColumns } from "../elementary";
import { mirrorLower } from "../passes";
import { accumulate, Reflector } from "./householder";
import { gemv, ger, innerProduct, rotateColumns } from "./matrix-vector";
import { negligibleTest, rotationOf, wilkinsonShift } from "./rotation";

const STEPS_PER_VALUE = 30;

export function eigh(a: Block, wantVectors: boolean): HermitianEigen | undefined {
  const n = a.rows;
  mirrorLower(a);
  const reflectors = Array.from({ length: n - 1 }, (_, k) => reduceColumn(a, k));
  const diagonal = Float64Array.from({ length: n }, (_, k) => a.re(k, k));
  const beside = Float64Array.from(reflectors, (reflector) => reflector.beta);
  const vectors = wantVectors ? accumulate(reflectors, a, n, n) : Block.blank(a.dtype, 0, n);
  if (!diagonalize(diagonal, beside, vectors)) return undefined;
  const order = sortedIndices(n, (i, j) => diagonal[i] - diagonal[j]);
  return { values: Float64Array.from(order, (k) => diagonal[k]), vectors: takeColumns(vectors, order) };
}

/** Applies to the trailing block, from both sides, the reflector that clears column k below the subdiagonal. */
function reduceColumn(a: Block, k: number): Reflector {
  const reflector = Reflector.of(a.col(k, k + 1));
  if (reflector.isIdentity) return reflector;
  const { v, tauRe, tauIm } = reflector;
  const rest = a.corner(k + 1, k + 1);
  // With w = A·v − ½·conj(tau)·(vᴴ·A·v)·v, the update Hᴴ·A·H is A − tau·w·vᴴ − conj(tau)·v·wᴴ.
  const w = Block.blank(a.dtype, v.rows, 1);
  gemv(1, rest.H, v, 0, w);
  const half = innerProduct(v, w).re(0, 0) / 2;
  addColumn(-half * tauRe, half * tauIm, v, 0, w, 0);
  ger(-tauRe, -tauIm, w, v.conj(), rest);
  ger(-tauRe, tauIm, v, w.conj(), rest);
  return reflector;
}

function diagonalize(d: Float64Array, e: Float64Array, vectors: Block): boolean {
  const negligible = negligibleTest(d, e);
  let stepsLeft = STEPS_PER_VALUE * d.length;
  for (let last = d.length - 1; last > 0;) {
    let first = last;
    while (first > 0 && !negligible(first - 1)) first--;
    if (first > 0) e[first - 1] = 0;
    if (first === last) last--;
    else if (first === last - 1) diagonalizePair(d, e, first, vectors);
    else if (stepsLeft-- === 0) return false;
    else chaseBulge(d, e, first, last, vectors);
  }
  return true;
}

/** One Jacobi rotation settles a 2×2 block, with less rounding than iterating would. */
function diagonalizePair(d: Float64Array, e: Float64Array, k: number, vectors: Block): void {
  const gap = (d[k] - d[k + 1]) / 2;
  const tangent = e[k] / (gap + (gap < 0 ? -1 : 1) * Math.hypot(gap, e[k]));
  d[k] += tangent * e[k];
  d[k + 1] -= tangent * e[k];
  e[k] = 0;
  const { c, s } = rotationOf(1, tangent);
  rotateColumns(vectors, k, k + 1, c, s);
}

function chaseBulge(d: Float64Array, e: Float64Array, first: number, last: number, vectors: Block): void {
  let lead = d[first] - wilkinsonShift(d[last - 1], e[last - 1], d[last]);
  let bulge = e[first];
  for (let k = first; k < last; k++) {
    const { c, s, r } = rotationOf(lead, bulge);
    if (k > first) e[k - 1] = r;
    const mix = s * (d[k + 1] - d[k]) + 2 * c * e[k];
    d[k] += s * mix;
    d[k + 1] -= s * mix;
    lead = e[k] = c * mix - e[k];
    if (k + 1 < last) {
      bulge = s * e[k + 1];
      e[k + 1] *= c;
    }
    rotateColumns(vectors, k, k + 1, c, s);
  }
}

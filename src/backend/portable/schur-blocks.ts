/** The 2×2 blocks on the diagonal of a Schur form. */
import { Block } from "../block";
import { Reflector } from "./householder";
import { rotateColumns } from "./matrix-vector";
import { eigenvalueOffsets, elementOf } from "./schur";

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

/**
 * Makes each block of `Z·T·Zᴴ` triangular, but for a real one with complex eigenvalues, which gets their real part on
 * its diagonal. Both are column-major, in double precision.
 */
export function settleBlocks(t: Block, z: Block): void {
  for (let k = 0; k + 1 < t.rows; k++) {
    if (t.abs1(k + 1, k) === 0) continue;
    const mustStay = (): boolean => t.slots === 1 && eigenvalueOffsets(t, k)[0].im !== 0;
    if (mustStay()) evenDiagonal(t, z, k);
    // Rounding in that rotation can make a nearly real pair real.
    if (t.abs1(k + 1, k) !== 0 && !mustStay()) splitPair(t, z, k);
  }
}

/** Reflects one of the block's eigenvectors onto its first axis. */
function splitPair(t: Block, z: Block, k: number): void {
  const n = t.rows;
  const corner = elementOf(t, k + 1, k + 1);
  const offsets = eigenvalueOffsets(t, k);
  const eigenvector = Block.blank(t.dtype, 2, 1);
  eigenvector.set(0, 0, offsets[0].re, offsets[0].im);
  eigenvector.set(1, 0, t.re(k + 1, k), t.im(k + 1, k));
  const reflector = Reflector.of(eigenvector);
  reflector.applyAdjointLeft(t.sub(k, k, 2, n - k));
  reflector.applyRight(t.sub(0, k, k + 2, 2));
  reflector.applyRight(z.sub(0, k, z.rows, 2));
  t.set(k + 1, k, 0, 0);
  offsets.forEach(({ re, im }, i) => t.set(k + i, k + i, corner.re + re, corner.im + im));
}

function evenDiagonal(t: Block, z: Block, k: number): void {
  const gap = t.re(k + 1, k + 1) - t.re(k, k);
  if (gap === 0) return;
  const middle = t.re(k, k) + gap / 2;
  const angle = Math.atan(gap / (t.re(k, k + 1) + t.re(k + 1, k))) / 2;
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  for (let j = k; j < t.cols; j++) {
    const [upper, lower] = [t.re(k, j), t.re(k + 1, j)];
    t.set(k, j, c * upper + s * lower, 0);
    t.set(k + 1, j, c * lower - s * upper, 0);
  }
  rotateColumns(t.sub(0, 0, k + 2, t.cols), k, k + 1, c, s);
  rotateColumns(z, k, k + 1, c, s);
  t.set(k, k, middle, 0);
  t.set(k + 1, k + 1, middle, 0);
}

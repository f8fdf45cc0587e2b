import type { Block } from "../backend/block";
import { isHermitian } from "../backend/passes";
import { type DType, epsilonOf } from "../core/dtype";

/**
 * Replaces the lower triangle of a square working copy by that of `(A + Aᴴ) / 2`, or says why A is not Hermitian.
 * Two elements may differ in the second half of their digits, or of the digits of the diagonal in their row and
 * column, as they do in a computed inverse. Beyond that they may differ by `slack`.
 */
export function takeHermitianPart(a: Block, slack: number, precision: DType = a.dtype): string | undefined {
  if (isHermitian(a)) return undefined;
  const fraction = Math.sqrt(epsilonOf(precision));
  const { data, rows, slots } = a;
  for (let j = 0; j < rows; j++) {
    for (let i = j, below = a.slot(j, j), above = below; i < rows; i++, below += slots, above += rows * slots) {
      const re = data[above] - data[below];
      const im = slots === 1 ? 0 : -data[above + 1] - data[below + 1];
      if (re === 0 && im === 0) continue;
      const size = Math.max(a.abs1(i, j), Math.sqrt(a.abs1(i, i)) * Math.sqrt(a.abs1(j, j)));
      if (Math.abs(re) + Math.abs(im) > fraction * size + slack) return mismatchText(slots === 1, i, j);
      a.set(i, j, a.re(i, j) + re / 2, a.im(i, j) + im / 2);
    }
  }
  return undefined;
}

/** What is needed, and that element (i, j) of the lower triangle is at fault. */
export function mismatchText(isReal: boolean, i: number, j: number): string {
  if (isReal) return `a symmetric matrix, but elements [${j}, ${i}] and [${i}, ${j}] differ`;
  const fault =
    i === j ? `element [${i}, ${i}] is not real` : `elements [${j}, ${i}] and [${i}, ${j}] are not conjugates`;
  return `a Hermitian matrix, but ${fault}`;
}

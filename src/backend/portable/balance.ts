import { euclideanNorm } from "../../loops/reduce";
import type { Block } from "../block";
import { scale, swap } from "../elementary";

const MAX_SWEEPS = 100;
/** Keeps a balanced matrix, and the vectors that undo it, far from overflow. */
const MAX_SCALE = 2 ** 400;

/**
 * Applies an exact similarity that lays bare the eigenvalues of any triangular part, and gives each remaining row about
 * the norm of its column. Returns the function that turns eigenvectors of the result into those of the original.
 */
export function balance(a: Block): (vectors: Block) => void {
  const swaps: [number, number][] = [];
  const exchange = (i: number, j: number): void => {
    swap(a.row(i), a.row(j));
    swap(a.col(i), a.col(j));
    swaps.push([i, j]);
  };
  let start = 0;
  let end = a.rows;
  for (let row; (row = findIsolatedRow(a, start, end)) >= 0;) exchange(row, --end);
  for (let col; (col = findIsolatedRow(a.T, start, end)) >= 0;) exchange(col, start++);
  const scales = evenOut(a, start, end);

  return (vectors) => {
    scales.forEach((factor, i) => scale(vectors.row(i), factor));
    for (const [i, j] of swaps.toReversed()) swap(vectors.row(i), vectors.row(j));
  };
}

/** A row that is zero off the diagonal within the given range of rows and columns, or −1. */
function findIsolatedRow(a: Block, start: number, end: number): number {
  for (let i = end - 1; i >= start; i--) {
    let j = start;
    while (j < end && (j === i || a.abs1(i, j) === 0)) j++;
    if (j === end) return i;
  }
  return -1;
}

/** Overwrites A with `D⁻¹·A·D`, and gives D. A row and its column are scaled if that shrinks them below `share`. */
export function evenOut(a: Block, start: number, end: number, share: number = 0.95): Float64Array {
  const scales = new Float64Array(a.rows).fill(1);
  const core = a.sub(start, start, end - start, end - start);
  for (let sweep = 0, changed = true; changed && sweep < MAX_SWEEPS; sweep++) {
    changed = false;
    for (let i = start; i < end; i++) {
      const col = euclideanNorm(core.col(i - start));
      const row = euclideanNorm(core.row(i - start));
      const factor = 2 ** Math.round((Math.log2(row) - Math.log2(col)) / 2);
      const total = scales[i] * factor;
      const worthwhile = col * factor + row / factor < share * (col + row);
      if (!worthwhile || total > MAX_SCALE || total < 1 / MAX_SCALE) continue;
      const [re, im] = [a.re(i, i), a.im(i, i)];
      scale(a.col(i), factor);
      scale(a.row(i), 1 / factor);
      a.set(i, i, re, im);
      scales[i] = total;
      changed = true;
    }
  }
  return scales;
}

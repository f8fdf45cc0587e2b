import { timesPowerOfTwo } from "../../backend/exponent";
import type { WholeMatrix } from "./modular";

/**
 * The reduced row echelon form, each element rounded once, and its pivot columns. Bareiss's elimination keeps every
 * element a whole number: a minor of the original.
 */
export function exactEchelon({ rows, cols, values }: WholeMatrix): { values: Float64Array; pivots: number[] } {
  const a = Array.from({ length: rows }, (_, i) => Array.from(values.subarray(i * cols, (i + 1) * cols), BigInt));
  const pivots: number[] = [];
  let divisor = 1n;
  for (let j = 0; j < cols && pivots.length < rows; j++) {
    const rank = pivots.length;
    const found = a.findIndex((row, i) => i >= rank && row[j] !== 0n);
    if (found < 0) continue;
    [a[rank], a[found]] = [a[found], a[rank]];
    const top = a[rank];
    for (const row of a.slice(rank + 1)) {
      for (let k = j + 1; k < cols; k++) row[k] = (top[j] * row[k] - row[j] * top[k]) / divisor;
    }
    divisor = top[j];
    pivots.push(j);
  }

  // By Cramer's rule, each element of the result is a whole number over the last pivot.
  const result = new Float64Array(rows * cols);
  for (let j = 0, above = 0; j < cols; j++) {
    if (pivots[above] === j) {
      result[above++ * cols + j] = 1;
      continue;
    }
    const numerators: bigint[] = Array<bigint>(above);
    for (let i = above - 1; i >= 0; i--) {
      let rest = a[i][j] * divisor;
      for (let k = i + 1; k < above; k++) rest -= a[i][pivots[k]] * numerators[k];
      numerators[i] = rest / a[i][pivots[i]];
      result[i * cols + j] = quotient(numerators[i], divisor);
    }
  }
  return { values: result, pivots };
}

const magnitude = (x: bigint): bigint => (x < 0n ? -x : x);
const bitsOf = (x: bigint): number => 4 * x.toString(16).length;

/** The double nearest to `p / q`, though either may be too large for one. */
function quotient(p: bigint, q: bigint): number {
  const [top, bottom] = [magnitude(p), magnitude(q)];
  const shift = 72 + bitsOf(bottom) - bitsOf(top);
  const [x, y] = shift > 0 ? [top << BigInt(shift), bottom] : [top, bottom << BigInt(-shift)];
  // A remainder sets the last bit, so that it breaks what would look like a tie.
  const size = timesPowerOfTwo(Number((x / y) | BigInt(x % y !== 0n)), -shift);
  return p < 0n === q < 0n ? size : 0 - size;
}

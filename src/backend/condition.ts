import { epsilonOf, type FloatDType, isSingle } from "../core/dtype";
import { Block } from "./block";
import { clear, largestPart, largestRow, oneNorm } from "./elementary";

const MAX_ITERATIONS = 5;

/** Overwrites a column x with `M·x`, or with `Mᴴ·x`. */
export type LinearMap = (x: Block, adjoint: boolean) => void;

/**
 * The 1-norm of an n×n matrix known only by its products, after Hager and Higham: a lower bound, rarely off by a factor
 * of three. It is Infinity if a product overflows.
 */
export function estimateOneNorm(apply: LinearMap, dtype: FloatDType, n: number): number {
  const x = Block.blank(dtype, n, 1);
  const normOfProduct = (): number => {
    apply(x, false);
    const norm = oneNorm(x);
    return Number.isNaN(norm) ? Infinity : norm;
  };

  for (let i = 0; i < n; i++) x.set(i, 0, 1 / n, 0);
  let estimate = normOfProduct();
  if (n <= 1) return estimate;

  // Climb to the column that the gradient points to, until that stops helping.
  for (let iteration = 0, column = -1; iteration < MAX_ITERATIONS && estimate < Infinity; iteration++) {
    takeSigns(x);
    apply(x, true);
    const next = largestRow(x);
    if (column >= 0 && x.abs1(column, 0) >= x.abs1(next, 0)) break;
    clear(x);
    x.set((column = next), 0, 1, 0);
    const previous = estimate;
    estimate = Math.max(estimate, normOfProduct());
    if (estimate === previous) break;
  }

  // A ramp of alternating signs catches the matrices whose structure hides their norm from the climb.
  for (let i = 0; i < n; i++) x.set(i, 0, ((i % 2 === 0 ? 1 : -1) * (1 + i / (n - 1))) / (1.5 * n), 0);
  return Math.max(estimate, normOfProduct());
}

/**
 * Whether solving for arbitrary right-hand sides shows that an n×n matrix, with its rows divided by `rowSizes`, is far
 * from singular. It is much cheaper than an estimate. A solution falls short of the inverse's norm by a factor t with a
 * chance of about 1 / t, so one in a million singular matrices would pass: single precision, which has no such margin
 * to spare, takes four.
 */
export function isFarFromSingular(
  solve: (b: Block) => void,
  dtype: FloatDType,
  n: number,
  rowSizes?: ArrayLike<number>,
): boolean {
  const [count, margin] = isSingle(dtype) ? [4, 32] : [1, 1e6];
  const probes = Block.blank(dtype, n, count);
  const next = arbitraryNumbers();
  for (let j = 0; j < count; j++) for (let i = 0; i < n; i++) probes.set(i, j, next() * (rowSizes?.[i] ?? 1), 0);
  solve(probes);
  return !Number.isNaN(largestPart(probes)) && oneNorm(probes) * margin * epsilonOf(dtype) < 1;
}

/** Numbers from −1 to 1 with no pattern that a matrix could share. They are the same each time, and so are the results. */
export function arbitraryNumbers(): () => number {
  let state = 0x2545f491;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state / 2 ** 31;
  };
}

function takeSigns(x: Block): void {
  for (let i = 0; i < x.rows; i++) {
    const size = x.abs(i, 0);
    if (size === 0) x.set(i, 0, 1, 0);
    else x.set(i, 0, x.re(i, 0) / size, x.im(i, 0) / size);
  }
}

import { Determinant } from "../../backend/solver/determinant";
import type { Compressed } from "../compressed";

/** Solves with a matrix and with its transpose. Either may overwrite `b`. */
export interface Inverse {
  solve(b: Float64Array): Float64Array;
  solveTransposed(b: Float64Array): Float64Array;
  /** That of the matrix itself. */
  determinant(): Determinant;
}

/** Plain substitution, if `a` is triangular with a full diagonal. Reordering such a matrix could only add fill. */
export function triangularInverse(a: Compressed<Float64Array>): Inverse | undefined {
  const { rows: n, rowStarts, columns, values } = a;
  const lastEntries = rowStarts.subarray(1).map((start) => start - 1);
  const diagonal = [lastEntries, rowStarts.subarray(0, n)].find((ends) => ends.every((k, i) => columns[k] === i));
  if (!diagonal) return undefined;
  const rowAt = (step: number): number => (diagonal === lastEntries ? step : n - 1 - step);
  return {
    determinant: () => diagonal.reduce((product, k) => product.times(values[k]), new Determinant()),
    solve(b: Float64Array): Float64Array {
      for (let step = 0; step < n; step++) {
        const i = rowAt(step);
        for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) if (k !== diagonal[i]) b[i] -= values[k] * b[columns[k]];
        b[i] /= values[diagonal[i]];
      }
      return b;
    },
    solveTransposed(b: Float64Array): Float64Array {
      for (let step = n - 1; step >= 0; step--) {
        const i = rowAt(step);
        b[i] /= values[diagonal[i]];
        for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) if (k !== diagonal[i]) b[columns[k]] -= values[k] * b[i];
      }
      return b;
    },
  };
}

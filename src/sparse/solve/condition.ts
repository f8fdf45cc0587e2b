import { arbitraryNumbers, estimateOneNorm } from "../../backend/condition";
import type { Compressed } from "../compressed";
import { multiplyInto } from "../dense-product";
import type { Inverse } from "./triangular";

/** The chance that `‖A⁻¹·x‖₁` is this far below `‖A⁻¹‖₁`, for elements of x drawn from −1 to 1, is no more than about its reciprocal. */
const PROBE_MARGIN = 1e6;
/** Factors with weak pivots must shrink an error by this much, in this many steps. */
const CONTRACTION = 1e-10;
const CONTRACTION_STEPS = 8;

/**
 * An estimate of `1 / (‖A‖₁·‖A⁻¹‖₁)`. The usual estimator takes five solves or more, so it is skipped where one solve
 * shows that the value is far above `threshold`; the result is then a lower bound.
 */
export function reciprocalCondition(a: Compressed, inverse: Inverse, threshold: number): number {
  const n = a.rows;
  const norm = oneNorm(a);
  const probe = inverse.solve(arbitraryVector(n)).reduce((total, value) => total + Math.abs(value), 0);
  const bound = 1 / (norm * probe * PROBE_MARGIN);
  if (bound >= threshold) return bound;
  const inverseNorm = estimateOneNorm(
    (x, adjoint) => {
      const b = x.data.slice(x.offset, x.offset + n) as Float64Array;
      x.data.set(adjoint ? inverse.solveTransposed(b) : inverse.solve(b), x.offset);
    },
    "f64",
    n,
  );
  return 1 / (norm * inverseNorm) || 0;
}

/**
 * Whether refinement with `inverse` wipes out an arbitrary error. The rounding that weak pivots allow can make a singular
 * matrix look regular, but the part of the error in its null space never shrinks.
 */
export function contracts(a: Compressed<Float64Array>, inverse: Inverse): boolean {
  const error = arbitraryVector(a.rows);
  const image = new Float64Array(a.rows);
  for (let step = 0; step < CONTRACTION_STEPS; step++) {
    multiplyInto(a, error, image);
    const found = inverse.solve(image);
    let largest = 0;
    for (let i = 0; i < a.rows; i++) largest = Math.max(largest, Math.abs((error[i] -= found[i])));
    if (largest <= CONTRACTION) return true;
  }
  return false;
}

const arbitraryVector = (length: number): Float64Array => new Float64Array(length).map(arbitraryNumbers());

function oneNorm({ cols, columns, values }: Compressed): number {
  const sums = new Float64Array(cols);
  for (let k = 0; k < values.length; k++) sums[columns[k]] += Math.abs(values[k]);
  return sums.reduce((a, b) => Math.max(a, b));
}

import type { Compressed } from "../compressed";
import { NATIVE } from "../native/kernels";

const MAX_STEPS = 20;
/** Each element of the matrix need change by no more than this share of itself, for x to be exact. */
const GOOD_ENOUGH = 16 * Number.EPSILON;
const SMALLEST_NORMAL = 2 ** -1022;

export interface Refined {
  readonly x: Float64Array;
  /** The largest `|b − A·x|ᵢ / (‖row i‖₁ · ‖x‖∞ + |bᵢ|)`. NaN if something overflowed. */
  readonly error: number;
}

interface Residual {
  readonly values: Float64Array;
  readonly error: number;
  /** The stricter `|b − A·x|ᵢ / (|A|·|x| + |b|)ᵢ`, which is aimed at but cannot always be made small. */
  readonly componentError: number;
}

/** Solves `A · x = b` with an approximate inverse, and corrects `x` from its residual for as long as that helps. */
export function solveRefined(
  a: Compressed<Float64Array>,
  b: Float64Array,
  invert: (b: Float64Array) => Float64Array,
): Refined {
  let x = invert(b);
  let residual = residualOf(a, x, b);
  for (let step = 0; step < MAX_STEPS && residual.componentError > GOOD_ENOUGH; step++) {
    const candidate = invert(residual.values);
    for (let i = 0; i < x.length; i++) candidate[i] += x[i];
    const before = residual;
    const after = residualOf(a, candidate, b);
    if (!(after.error <= Math.max(before.error, 4 * Number.EPSILON))) break;
    [x, residual] = [candidate, after];
    const errorFalls = after.error > Number.EPSILON && after.error < before.error / 2;
    if (!errorFalls && after.componentError > before.componentError / 2) break;
  }
  return { x, error: residual.error };
}

function residualOf(a: Compressed<Float64Array>, x: Float64Array, b: Float64Array): Residual {
  const { rowStarts, columns } = a;
  let largest = SMALLEST_NORMAL;
  for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(x[i]));
  const values = new Float64Array(a.rows);
  const compiled = x.length === a.cols && b.length === a.rows && NATIVE.residual("f64", 8 * columns.length);
  if (compiled) {
    const errors = new Float64Array(2);
    compiled(a.rows, largest, SMALLEST_NORMAL, rowStarts, columns, a.values, x, b, values, errors);
    return { values, error: errors[0], componentError: errors[1] };
  }
  let error = 0;
  let componentError = 0;
  for (let i = 0; i < a.rows; i++) {
    let rest = b[i];
    let lost = 0;
    let rowNorm = 0;
    let termSizes = 0;
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      // A compensated sum, or the rounding in one long row would exceed the bound by itself.
      const term = a.values[k] * x[columns[k]];
      const next = rest - term;
      const taken = rest - next;
      lost += rest - (next + taken) + (taken - term);
      rest = next;
      rowNorm += Math.abs(a.values[k]);
      termSizes += Math.abs(term);
    }
    values[i] = rest + lost;
    const size = Math.abs(values[i]);
    const floor = Math.abs(b[i]) + SMALLEST_NORMAL;
    error = Math.max(error, size / (rowNorm * largest + floor));
    componentError = Math.max(componentError, size / (termSizes + floor));
  }
  return { values, error, componentError };
}

/** Scaling and squaring around the [13/13] Padé approximant, with the scaling rule of Al-Mohy and Higham (2009). */
import { Block } from "../../backend/block";
import { addColumn, largestPart, oneNorm, scale, swapRows } from "../../backend/elementary";
import { exponentOf, powerOfTwo } from "../../backend/exponent";
import { nonFiniteError } from "../../backend/input";
import { gemm, getrf, trsm } from "../../backend/kernels";
import { unlessOverflowed } from "../../backend/overflow";
import { type DType, floating, type Floating, isComplex } from "../../core/dtype";
import type { Matrix } from "../../dense/matrix";
import { copyOf } from "../../loops/copy";
import type { MatrixLike } from "../../dense/plain";
import { squareArgument } from "../arguments";
import { toMatrix } from "../results";

const DEGREE = 13;
/** The norm up to which the approximant is exact to double precision, with a margin. */
const LARGEST_NORM = 4.25;
/** log₂ of the leading coefficient of the approximant's error, (13!)² / (26!·27!), over the unit roundoff. */
const LOG_ERROR_OVER_ROUNDOFF = Math.log2(8.83e-36) + 53;
/** The sixth power of a matrix with elements below 2 to this power does not overflow. */
const SAFE_EXPONENT = 100;

const PADE = [1];
for (let k = 1; k <= DEGREE; k++) PADE.push((PADE[k - 1] * (DEGREE - k + 1)) / ((2 * DEGREE - k + 1) * k));

/**
 * The matrix exponential `I + A + A² / 2! + …` of a square matrix. `expm(t * A) * x` solves x′ = A·x over a time t.
 * For the exponential of each element, use `exp`.
 *
 * @throws NonFiniteError if A holds NaN or Infinity, or the result overflows.
 * @example expm(matrix([[0, 1], [-1, 0]]))
 */
export function expm<N extends number, D extends DType = "f64">(
  A: MatrixLike<N, NoInfer<N>, D>,
): Matrix<N, N, Floating<D>>;
export function expm(given: unknown): unknown {
  const A = squareArgument("expm", given);
  const dtype = floating(A.dtype);
  const a = Block.copyOf(A, isComplex(dtype) ? "c128" : "f64");
  if (Number.isNaN(largestPart(a))) throw nonFiniteError("expm", A);
  return toMatrix(unlessOverflowed(copyOf(exponential(a), dtype), "exponential of", A));
}

function exponential(original: Block): Block {
  const a = Block.copyOf(original, original.dtype);
  const early = Math.max(exponentOf(largestPart(a)) - SAFE_EXPONENT, 0);
  scale(a, powerOfTwo(-early));
  const a2 = product(a, a);
  const a4 = product(a2, a2);
  const a6 = product(a4, a2);
  const late = halvingsFor(a, a4, a6);
  [a, a2, a4, a6].forEach((power, k) => scale(power, powerOfTwo(-late * (2 * k || 1))));

  const isTriangular = isUpperTriangular(original) || isUpperTriangular(original.T);
  let result = pade(a, [Block.identity(a.dtype, a.rows), a2, a4, a6]);
  for (let halvings = early + late; ; halvings--) {
    if (isTriangular) setExactDiagonal(result, original, halvings);
    if (halvings === 0) return result;
    result = product(result, result);
  }
}

/** The norms of powers can be far below the powers of the norm, and each needless halving costs accuracy. */
function halvingsFor(a: Block, a4: Block, a6: Block): number {
  const size = Math.max(oneNorm(a4) ** (1 / 4), oneNorm(a6) ** (1 / 6));
  const forTruncation = Math.log2(size / LARGEST_NORM);
  // Powers that are small only through cancellation are not computed accurately.
  const forRounding = (LOG_ERROR_OVER_ROUNDOFF + logGrowthOfMagnitudes(a, 2 * DEGREE)) / (2 * DEGREE);
  return Math.ceil(Math.max(forTruncation, forRounding, 0));
}

/** log₂ of ‖|A|^(steps + 1)‖₁ / ‖A‖₁. */
function logGrowthOfMagnitudes(a: Block, steps: number): number {
  const n = a.rows;
  const magnitudes = Block.blank("f64", n, n);
  let sums = Block.blank("f64", n, 1);
  for (let j = 0; j < n; j++) {
    sums.set(j, 0, 1, 0);
    for (let i = 0; i < n; i++) magnitudes.set(i, j, a.abs(i, j), 0);
  }
  let growth = 0;
  for (let step = 0; step <= steps; step++) {
    sums = product(magnitudes.T, sums);
    const largest = largestPart(sums);
    if (largest < 2 ** -1000) return -Infinity;
    scale(sums, 1 / largest);
    if (step > 0) growth += Math.log2(largest);
  }
  return growth;
}

/** `(even − odd)⁻¹·(even + odd)`, where those are the numerator's terms of even and of odd degree. */
function pade(a: Block, evenPowers: Block[]): Block {
  const termsFrom = (first: number): Block => {
    const high = combine(
      evenPowers.slice(1),
      [8, 10, 12].map((k) => PADE[first + k]),
    );
    const sum = combine(
      evenPowers,
      [0, 2, 4, 6].map((k) => PADE[first + k]),
    );
    gemm(1, evenPowers[3], high, 1, sum);
    return sum;
  };
  const parts = [termsFrom(0), product(a, termsFrom(1))];
  const denominator = combine(parts, [1, -1]);
  const result = combine(parts, [1, 1]);
  swapRows(result, getrf(denominator), "forward");
  trsm("lower", "unit", denominator, result);
  trsm("upper", "stored", denominator, result);
  return result;
}

/** Squaring loses the small elements of the diagonal, which for a triangle are known. */
function setExactDiagonal(result: Block, a: Block, halvings: number): void {
  const fraction = 2 ** -halvings;
  for (let k = 0; k < a.rows; k++) {
    const modulus = Math.exp(a.re(k, k) * fraction);
    const angle = a.im(k, k) * fraction;
    result.set(k, k, modulus * Math.cos(angle), modulus * Math.sin(angle));
  }
}

function isUpperTriangular(a: Block): boolean {
  for (let j = 0; j + 1 < a.cols; j++) if (largestPart(a.col(j, j + 1)) !== 0) return false;
  return true;
}

function product(a: Block, b: Block): Block {
  const result = Block.blank(a.dtype, a.rows, b.cols);
  gemm(1, a, b, 0, result);
  return result;
}

function combine(terms: Block[], weights: number[]): Block {
  const sum = Block.zeros(terms[0].dtype, terms[0].rows, terms[0].cols);
  for (let j = 0; j < sum.cols; j++) terms.forEach((term, k) => addColumn(weights[k], 0, term, j, sum, j));
  return sum;
}

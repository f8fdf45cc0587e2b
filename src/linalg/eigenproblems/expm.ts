/** Scaling and squaring around a Padé approximant, with the degree and the scaling of Al-Mohy and Higham (2009). */
import { addToDiagonal, copy, doubleOf, product } from "../../backend/algebra";
import { Block } from "../../backend/block";
import { largestPart, scale, swapRows } from "../../backend/elementary";
import { exponentOf, powerOfTwo } from "../../backend/exponent";
import { nonFiniteError } from "../../backend/input";
import { gemm, getrf, trsm } from "../../backend/kernels";
import { isAllFinite, unlessOverflowed } from "../../backend/overflow";
import { bandOf, largestColumnSum } from "../../backend/passes";
import { newDoubles } from "../../backend/workspace";
import { type DType, floating, type Floating } from "../../core/dtype";
import { transposed } from "../../core/strided";
import type { Matrix } from "../../dense/matrix";
import type { MatrixLike } from "../../dense/plain";
import { squareArgument } from "../arguments";
import { toMatrix } from "../results";

/** The numerator's coefficients, of degree 0 up. The denominator's differ in the sign of the odd ones. */
function padeOf(degree: number): number[] {
  const coefficients = [1];
  for (let k = 1; k <= degree; k++)
    coefficients.push((coefficients[k - 1] * (degree - k + 1)) / ((2 * degree - k + 1) * k));
  return coefficients;
}

/** Each with the norm up to which it is exact to double precision. */
const LOW_DEGREES = [
  { coefficients: padeOf(3), largestNorm: 1.49e-2 },
  { coefficients: padeOf(5), largestNorm: 2.53e-1 },
  { coefficients: padeOf(7), largestNorm: 9.5e-1 },
];
const DEGREE = 13;
const PADE = padeOf(DEGREE);
/** That norm for the highest degree, with a margin. */
const LARGEST_NORM = 4.25;
/** log₂ of the leading coefficient of the approximant's error, (13!)² / (26!·27!), over the unit roundoff. */
const LOG_ERROR_OVER_ROUNDOFF = Math.log2(8.83e-36) + 53;
/** The sixth power of a matrix with a norm below 2 to this power does not overflow. */
const SAFE_EXPONENT = 100;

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
  // The exponential of the transpose is the transpose of the exponential, so a row-major matrix is copied as it lies.
  const a = Block.copyOf(transposed(A), doubleOf(A.dtype));
  if (!isAllFinite(a)) throw nonFiniteError("expm", A);
  return toMatrix(unlessOverflowed(Block.as(a.isEmpty ? a : exponential(a), floating(A.dtype)).T, "exponential of", A));
}

function exponential(original: Block): Block {
  const norm = largestColumnSum(original);
  const early = exponentOf(norm) > SAFE_EXPONENT ? Math.max(exponentOf(largestPart(original)) - SAFE_EXPONENT, 0) : 0;
  const a = early === 0 ? original : copy(original);
  if (early > 0) scale(a, powerOfTwo(-early));
  const low = LOW_DEGREES.find(({ largestNorm }) => norm <= largestNorm)?.coefficients;
  const powers = new Terms(a, low ? low.length / 2 - 1 : 3);
  powers.each.forEach((power, k) => gemm(1, k === 0 ? a : powers.each[k - 1], k === 0 ? a : powers.each[0], 0, power));
  const late = norm <= LARGEST_NORM ? 0 : halvingsFor(a, powers.each[1], powers.each[2]);

  const { below, above } = bandOf(original);
  let result = pade(a, powers, low ?? PADE, late);
  for (let halvings = early + late; ; halvings--) {
    if (below === 0 || above === 0) setExactDiagonal(result, original, halvings);
    if (halvings === 0) return result;
    result = product(result, result);
  }
}

/** Square matrices that lie one after another, so that one product forms all their weighted sums in one pass. */
class Terms {
  readonly each: Block[];
  /** A column of real numbers for each. */
  private readonly columns: Block;

  constructor(like: Block, count: number) {
    const { rows: n, slots } = like;
    const all = Block.blank(like.dtype, n, n * count);
    this.each = Array.from({ length: count }, (_, k) => all.sub(0, k * n, n, n));
    this.columns = Block.over(all.data, "f64", all.offset * slots, n * n * slots, count, n * n * slots);
  }

  /** The sum for each list of weights. */
  sums(weights: readonly (readonly number[])[]): Terms {
    const table = Block.blank("f64", this.each.length, weights.length);
    weights.forEach((list, j) => list.forEach((weight, i) => table.set(i, j, weight, 0)));
    const result = new Terms(this.each[0], weights.length);
    gemm(1, this.columns, table, 0, result.columns);
    return result;
  }
}

/** The norms of powers can be far below the powers of the norm, and each needless halving costs accuracy. */
function halvingsFor(a: Block, a4: Block, a6: Block): number {
  const size = Math.max(largestColumnSum(a4) ** (1 / 4), largestColumnSum(a6) ** (1 / 6));
  const forTruncation = Math.log2(size / LARGEST_NORM);
  // Powers that are small only through cancellation are not computed accurately.
  const forRounding = (LOG_ERROR_OVER_ROUNDOFF + logGrowthOfMagnitudes(a, 2 * DEGREE)) / (2 * DEGREE);
  return Math.ceil(Math.max(forTruncation, forRounding, 0));
}

/** log₂ of ‖|A|^(steps + 1)‖₁ / ‖A‖₁, or a little more. */
function logGrowthOfMagnitudes({ data, rows: n, slots, offset }: Block, steps: number): number {
  let [sums, next] = [newDoubles(n).fill(1), newDoubles(n)];
  let growth = 0;
  for (let step = 0; step <= steps; step++, [sums, next] = [next, sums]) {
    let [largest, leastRate, mostRate] = [0, Infinity, 0];
    for (let j = 0, at = offset * slots; j < n; j++) {
      let sum = 0;
      if (slots === 1) for (let i = 0; i < n; i++) sum += Math.abs(data[at++]) * sums[i];
      else for (let i = 0; i < n; i++) sum += Math.sqrt(data[at++] ** 2 + data[at++] ** 2) * sums[i];
      largest = Math.max(largest, (next[j] = sum));
      leastRate = Math.min(leastRate, sum / sums[j]);
      mostRate = Math.max(mostRate, sum / sums[j]);
    }
    if (largest < 2 ** -1000) return -Infinity;
    for (let j = 0; j < n; j++) next[j] /= largest;
    if (step > 0) growth += Math.log2(largest);
    // No later step grows by more than the fastest element does now, or by less than the slowest.
    if (mostRate < 1.1 * leastRate) return growth + (steps - step) * Math.log2(mostRate);
  }
  return growth;
}

/** `(even − odd)⁻¹·(even + odd)`, where those are the numerator's terms of even and of odd degree, at `A / 2^halvings`. */
function pade(a: Block, powers: Terms, coefficients: readonly number[], halvings: number): Block {
  const fraction = powerOfTwo(-halvings);
  const weightsFrom = (first: number): number[] =>
    powers.each.map((_, k) => coefficients[first + 2 * k] * powerOfTwo(-halvings * (2 * k + 2)));
  const { each } = powers.sums((coefficients === PADE ? [2, 3, 8, 9] : [2, 3]).map(weightsFrom));
  for (const k of [0, 1]) {
    if (each[k + 2]) gemm(powerOfTwo(-6 * halvings), powers.each[2], each[k + 2], 1, each[k]);
    addToDiagonal(each[k], coefficients[k]);
  }
  const [denominator, result] = [each[0], copy(each[0])];
  const odd = product(a, each[1]);
  const { data: lower } = denominator;
  for (
    let k = 0, count = a.rows * a.cols * a.slots, p = denominator.slot(0, 0), q = result.slot(0, 0), r = odd.slot(0, 0);
    k < count;
    k++
  ) {
    const term = fraction * odd.data[r + k];
    lower[p + k] -= term;
    result.data[q + k] += term;
  }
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

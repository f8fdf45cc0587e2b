import { estimateOneNorm } from "../../backend/condition";
import type { Compressed } from "../compressed";
import { multiplyVector } from "../vector-product";
import { assemblyTree } from "./assembly-tree";
import { minimumDegree } from "./minimum-degree";
import { factorize } from "./multifrontal";
import { type ScaledMatrix, scaleAndMatch } from "./scaling";
import { type Inverse, triangularInverse } from "./triangular";

/** A lax threshold keeps the fill that the ordering planned; stricter ones are for when that costs too much accuracy. */
const STRICT_THRESHOLD = 0.25;
const THRESHOLDS = [1e-10, 1e-3, STRICT_THRESHOLD];
/** Factors with weak pivots must shrink an error by this much, in this many steps. */
const CONTRACTION = 1e-10;
const CONTRACTION_STEPS = 8;
/** Beyond this spread of scales, it can matter whether rows or columns were scaled first. */
const BADLY_SCALED = 1024;

/** A real square matrix, scaled and factorised. */
export class FactoredSystem {
  /** An estimate of `1 / (‖S‖₁·‖S⁻¹‖₁)`, for the scaled matrix S. */
  readonly reciprocalCondition: number;

  constructor(
    private readonly scaled: ScaledMatrix,
    private readonly inverse: Inverse,
  ) {
    const n = scaled.matrix.rows;
    const inverseNorm = estimateOneNorm(
      (x, adjoint) => {
        const b = x.data.slice(x.offset, x.offset + n) as Float64Array;
        x.data.set(adjoint ? inverse.solveTransposed(b) : inverse.solve(b), x.offset);
      },
      "f64",
      n,
    );
    this.reciprocalCondition = 1 / (oneNorm(scaled.matrix) * inverseNorm) || 0;
  }

  /** `A⁻¹·b`, as nearly as the factors give it. */
  solve(b: Float64Array): Float64Array {
    const { sourceRows, rowScales, colScales } = this.scaled;
    const scaledB = new Float64Array(b.length);
    for (let i = 0; i < b.length; i++) scaledB[i] = b[sourceRows[i]] * rowScales[sourceRows[i]];
    const x = this.inverse.solve(scaledB);
    for (let j = 0; j < x.length; j++) x[j] *= colScales[j];
    return x;
  }
}

/** Factorisations of `a`, the cheapest first. The caller stops at one that serves; an exactly singular `a` has none. */
export function* factorings(a: Compressed<Float64Array>): Generator<FactoredSystem> {
  const byRows = scaleAndMatch(a, "rows");
  if (!byRows) return;
  yield* scaledFactorings(byRows);
  if (spreadOf(byRows.rowScales) * spreadOf(byRows.colScales) <= BADLY_SCALED) return;
  const byColumns = scaleAndMatch(a, "columns");
  if (byColumns) yield* scaledFactorings(byColumns);
}

function* scaledFactorings(scaled: ScaledMatrix): Generator<FactoredSystem> {
  const triangular = triangularInverse(scaled.matrix);
  if (triangular) return yield new FactoredSystem(scaled, triangular);
  const tree = assemblyTree(minimumDegree(scaled.matrix));
  let weakestPivot = 0;
  for (const threshold of THRESHOLDS) {
    // A threshold that every pivot met would give the same factors again.
    if (weakestPivot >= threshold) continue;
    const factors = factorize(scaled.matrix, tree, threshold);
    weakestPivot = factors.weakestPivot;
    if (factors.inverse && (weakestPivot >= STRICT_THRESHOLD || contracts(scaled.matrix, factors.inverse))) {
      yield new FactoredSystem(scaled, factors.inverse);
    }
  }
}

/**
 * Whether refinement with `inverse` wipes out an arbitrary error. The rounding that weak pivots allow can make a singular
 * matrix look regular, but the part of the error in its null space never shrinks.
 */
function contracts(a: Compressed<Float64Array>, inverse: Inverse): boolean {
  const error = new Float64Array(a.rows).map((_, i) => Math.sin((i + 1) ** 2));
  const image = new Float64Array(a.rows);
  for (let step = 0; step < CONTRACTION_STEPS; step++) {
    multiplyVector(a, error, image);
    const found = inverse.solve(image);
    let largest = 0;
    for (let i = 0; i < a.rows; i++) largest = Math.max(largest, Math.abs((error[i] -= found[i])));
    if (largest <= CONTRACTION) return true;
  }
  return false;
}

function spreadOf(scales: Float64Array): number {
  return scales.reduce((a, b) => Math.max(a, b)) / scales.reduce((a, b) => Math.min(a, b));
}

function oneNorm({ cols, columns, values }: Compressed): number {
  const sums = new Float64Array(cols);
  for (let k = 0; k < values.length; k++) sums[columns[k]] += Math.abs(values[k]);
  return sums.reduce((a, b) => Math.max(a, b));
}

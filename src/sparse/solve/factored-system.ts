import { estimateOneNorm } from "../../backend/condition";
import type { Compressed } from "../compressed";
import { assemblyTree } from "./assembly-tree";
import { minimumDegree } from "./minimum-degree";
import { factorize } from "./multifrontal";
import { type ScaledMatrix, scaleAndMatch } from "./scaling";
import { type Inverse, triangularInverse } from "./triangular";

/** A lax threshold keeps the fill that the ordering planned; the strict one is for when that costs too much accuracy. */
const LAX_THRESHOLD = 1e-4;
const STRICT_THRESHOLD = 0.25;
/** Below this, the rounding errors that weak pivots allow could be hiding a singular matrix. */
const DOUBTFUL_CONDITION = 1e-8;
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
  for (const threshold of [LAX_THRESHOLD, STRICT_THRESHOLD]) {
    const result = factorize(scaled.matrix, tree, threshold);
    if (!result) continue;
    const system = new FactoredSystem(scaled, result.factors);
    if (result.weakestPivot >= STRICT_THRESHOLD) return yield system;
    if (system.reciprocalCondition >= DOUBTFUL_CONDITION) yield system;
  }
}

function spreadOf(scales: Float64Array): number {
  return scales.reduce((a, b) => Math.max(a, b)) / scales.reduce((a, b) => Math.min(a, b));
}

function oneNorm({ cols, columns, values }: Compressed): number {
  const sums = new Float64Array(cols);
  for (let k = 0; k < values.length; k++) sums[columns[k]] += Math.abs(values[k]);
  return sums.reduce((a, b) => Math.max(a, b));
}

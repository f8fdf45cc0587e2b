import { isBadlyScaled } from "../../backend/scales";
import type { Determinant } from "../../backend/solver/determinant";
import type { Compressed } from "../compressed";
import { assemblyTree } from "./assembly-tree";
import { contracts, reciprocalCondition } from "./condition";
import { minimumDegree } from "./minimum-degree";
import { factorize } from "./multifrontal";
import { permutationSign } from "./permutation";
import { type ScaledMatrix, scaleAndMatch } from "./scaling";
import { type Inverse, triangularInverse } from "./triangular";

/** A lax threshold keeps the fill that the ordering planned; stricter ones are for when that costs too much accuracy. */
const STRICT_THRESHOLD = 0.25;
const THRESHOLDS = [1e-10, 1e-3, STRICT_THRESHOLD];

/** A real square matrix, scaled and factorised. */
export class FactoredSystem {
  private readonly conditions = new Map<number, number>();

  constructor(
    private readonly scaled: ScaledMatrix,
    private readonly inverse: Inverse,
    readonly hasStrongPivots: boolean = true,
  ) {}

  /** The reciprocal condition number of the scaled matrix, as nearly as it takes to compare it with `threshold`. */
  reciprocalCondition(threshold: number): number {
    const condition =
      this.conditions.get(threshold) ?? reciprocalCondition(this.scaled.matrix, this.inverse, threshold);
    this.conditions.set(threshold, condition);
    return condition;
  }

  determinant(): Determinant {
    const { sourceRows, rowScales, colScales } = this.scaled;
    return this.inverse.determinant().times(permutationSign(sourceRows)).overScales(rowScales).overScales(colScales);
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
export function* factorings(a: Compressed<Float64Array>): Generator<FactoredSystem, undefined> {
  const byRows = scaleAndMatch(a, "rows");
  if (!byRows) return;
  yield* scaledFactorings(byRows);
  if (!isBadlyScaled(byRows)) return;
  const byColumns = scaleAndMatch(a, "columns");
  if (byColumns) yield* scaledFactorings(byColumns);
}

/** Factors with strong pivots, however near to singular `a` is. An exactly singular one has none. */
export function strictFactoring(a: Compressed<Float64Array>): FactoredSystem | undefined {
  const scaled = scaleAndMatch(a, "rows");
  if (!scaled) return undefined;
  const { matrix } = scaled;
  const inverse =
    triangularInverse(matrix) ?? factorize(matrix, assemblyTree(minimumDegree(matrix)), STRICT_THRESHOLD).inverse;
  return inverse && new FactoredSystem(scaled, inverse);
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
      yield new FactoredSystem(scaled, factors.inverse, weakestPivot >= STRICT_THRESHOLD);
    }
  }
}

import { Determinant } from "../../backend/solver/determinant";
import { epsilonOf, type FloatDType } from "../../core/dtype";
import { ConvergenceError, NonFiniteError, SingularMatrixError } from "../../core/errors";
import type { Compressed } from "../compressed";
import { type FactoredSystem, factorings, strictFactoring } from "./factored-system";
import { solveRefined } from "./refinement";

/** Half the documented bound, since the real form of a complex system measures sizes differently by up to that factor. */
const TOLERANCE = 0.5e-13;

/** A real, finite square matrix that is not empty, with the factorisation that served last. */
export class RealSystem {
  private current: FactoredSystem | undefined;

  /** `name` is what errors call it. */
  constructor(
    private readonly a: Compressed<Float64Array>,
    private readonly name: string,
  ) {}

  /** The cheapest factorisation, if there is any. */
  firstFactors(): FactoredSystem | undefined {
    return (this.current ??= factorings(this.a).next().value);
  }

  /** The solution for each right-hand side, each within the residual bound. `dtype` sets how near to singular it may be. */
  solve(sides: readonly Float64Array[], dtype: FloatDType): Float64Array[] {
    const { name } = this;
    let bestCondition = 0;
    let leastError = Infinity;
    for (const system of this.candidates()) {
      const condition = system.reciprocalCondition(epsilonOf(dtype));
      bestCondition = Math.max(bestCondition, condition);
      if (condition < epsilonOf(dtype)) continue;
      const outcome = solveEach(this.a, sides, system);
      if (typeof outcome !== "number") {
        this.current = system;
        return outcome;
      }
      if (outcome < leastError) leastError = outcome;
    }
    if (bestCondition < epsilonOf(dtype)) {
      const extent = ` to ${dtype} precision (reciprocal condition number ${bestCondition.toExponential(1)})`;
      throw new SingularMatrixError(
        `The ${name} is singular${bestCondition === 0 ? "" : extent}. Use lstsq(S.toDense(), b) for a least-squares solution.`,
      );
    }
    if (leastError === Infinity) throw overflowError(name, dtype);
    throw new ConvergenceError(
      `solve could not bring the relative residual for the ${name} below ${2 * TOLERANCE}: it stopped at ` +
        `${leastError.toExponential(1)}. Try solve(S.toDense(), b), or lstsq.`,
      { reached: { residual: leastError } },
    );
  }

  /** Nothing refines a determinant, so it needs factors with strong pivots. */
  determinant(): Determinant {
    const system = this.current?.hasStrongPivots ? this.current : strictFactoring(this.a);
    return system?.determinant() ?? new Determinant().times(0);
  }

  private *candidates(): Generator<FactoredSystem> {
    if (this.current) yield this.current;
    yield* factorings(this.a);
  }
}

export function overflowError(name: string, dtype: FloatDType): NonFiniteError {
  return new NonFiniteError(`The solution for the ${name} is too large for ${dtype}. Scale the right-hand side down.`);
}

/** The solutions, or the first error that is outside the bound. */
function solveEach(
  a: Compressed<Float64Array>,
  sides: readonly Float64Array[],
  system: FactoredSystem,
): Float64Array[] | number {
  const solutions: Float64Array[] = [];
  for (const b of sides) {
    const { x, error } = solveRefined(a, b, (residual) => system.solve(residual));
    if (!(error <= TOLERANCE)) return error;
    solutions.push(x);
  }
  return solutions;
}

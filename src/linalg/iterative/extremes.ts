/**
 * How to find the eigenvectors at one end of a spectrum. Products alone are quick where those eigenvalues stand apart.
 * Where they crowd, as for a fine grid, it pays to factorise the matrix at a shift just beyond them.
 */
import type { Block } from "../../backend/block";
import type { FloatDType } from "../../core/dtype";
import { COUNT_RULE, type OptionRule } from "../../core/options";
import { digitsGained, type Report } from "../../core/progress";
import type { Compressed } from "../../sparse/compressed";
import { type Estimate, lanczos, type Search } from "./lanczos";
import type { Operator } from "./operator";
import { ShiftedMatrix } from "./shifts";

/** Up to this order, or for a third of the eigenvalues, the dense method is quicker. */
const LARGEST_DENSE = 200;
export const isForDenseMethod = (order: number, count: number): boolean =>
  order <= LARGEST_DENSE || 3 * count + 2 >= order;

/** A search that takes more products than this for each digit is slow. */
const DIRECT_STEPS_PER_DIGIT = 25;
const INVERSE_STEPS_PER_DIGIT = 10;
/** A tree has wide layers and tiny factors, so after this many products the rough cost is no longer believed. */
const MOST_STEPS_ON_A_GUESS = 2000;
const MOST_SHIFTS = 8;

/** What `eigsh` and `svds` both take. */
export interface SearchOptions {
  /** The relative residual at which to stop: 1e-13 by default. */
  readonly tolerance?: number;
  /** The most products or solutions to take: by default 10 for each row, and at least 10,000. */
  readonly maxIterations?: number;
}

export const LIMIT_RULES: Readonly<Record<string, OptionRule>> = {
  tolerance: ["a number above 0", (value) => typeof value === "number" && value > 0],
  maxIterations: COUNT_RULE,
};

export interface Outcome {
  readonly vectors: Block;
  readonly steps: number;
  /** The relative residual, if the search was cut short. */
  readonly error?: number;
}

/** The searches for one problem, which share a cap and a progress bar. */
export class Searcher {
  private steps = 0;
  private readonly tolerance: number;
  private readonly mostSteps: number;

  constructor(
    private readonly problem: { readonly order: number; readonly dtype: FloatDType; readonly count: number },
    options: SearchOptions,
    private readonly report: Report,
  ) {
    this.tolerance = Math.max(options.tolerance ?? 1e-13, Number.EPSILON);
    this.mostSteps = options.maxIterations ?? Math.max(10 * problem.order, 10_000);
  }

  /** Those whose eigenvalues are nearest to `target`. */
  nearest(matrix: Compressed, target: number): Outcome {
    return this.run(new ShiftedMatrix(matrix).inverseNear(target), "inverse", () => undefined) as Outcome;
  }

  /**
   * Those with the lowest eigenvalues. A product takes `work` steps, and `entries` gives the matrix itself, if it is
   * to be had, but not before `patience` products. For one with no positive eigenvalue, "dominant" finds the same ones, each to its own relative accuracy.
   */
  lowest(
    apply: Operator,
    best: Search["best"],
    work: number,
    entries: () => Compressed | undefined,
    patience: number = 0,
  ): Outcome {
    const { order, count } = this.problem;
    const stepCost = work + order * Math.max(count, 10);
    let matrix: ShiftedMatrix | null | undefined;
    let next = this.run(apply, best, ({ steps, error, values, leadError }) => {
      if (steps < patience || this.isOnPace(steps, error, DIRECT_STEPS_PER_DIGIT)) return undefined;
      if (matrix === undefined) matrix = ((given) => (given ? new ShiftedMatrix(given) : null))(entries());
      const budget = 8 * steps * stepCost;
      if (!matrix || (steps < MOST_STEPS_ON_A_GUESS && budget < matrix.roughCost) || budget < matrix.cost)
        return undefined;
      return shiftBelow(
        matrix,
        values[0],
        Math.max(2 * leadError, (values[count - 1] - values[0]) / 8),
        matrix.floor,
        true,
      );
    });
    for (let shifts = 1; !("vectors" in next); shifts++) {
      const { inverse, shift } = next;
      let mayMove = shifts < MOST_SHIFTS;
      next = this.run(inverse, "inverse", ({ steps, error, values, leadError }) => {
        if (!mayMove || !matrix || this.isOnPace(steps, error, INVERSE_STEPS_PER_DIGIT)) return undefined;
        const [first, last] = [1 / values[0], 1 / values[count - 1]];
        const distance = Math.max(2 * leadError * first * first, (last - first) / 4, matrix.clearance);
        if (distance > first / 4) return undefined;
        const closer = shiftBelow(matrix, shift + first, distance, shift + first / 2, false);
        mayMove = closer !== undefined;
        return closer;
      });
    }
    return next;
  }

  private isOnPace(steps: number, error: number, stepsPerDigit: number): boolean {
    // More eigenvalues take longer to come into view.
    return error <= 10 ** ((4 * this.problem.count - steps) / stepsPerDigit);
  }

  /** Searches to the end, unless `reconsider` comes up with a better way. */
  private run(
    apply: Operator,
    kind: Search["best"] | "inverse",
    reconsider: (estimate: Estimate) => Shift | undefined,
  ): Outcome | Shift {
    let error = 1;
    const status = (): string => `${this.steps} products, residual ${error.toExponential(1)}`;
    const counted: Operator = (x, y) => {
      this.report(digitsGained(1, error, this.tolerance), status);
      apply(x, y);
      this.steps++;
    };
    const search = lanczos({
      ...this.problem,
      apply: counted,
      best: kind === "inverse" ? "dominant" : kind,
      isInverse: kind === "inverse",
      tolerance: this.tolerance,
    });
    for (;;) {
      const { done, value } = search.next();
      if (done) return { vectors: value, steps: this.steps };
      ({ error } = value);
      if (this.steps >= this.mostSteps) return { vectors: value.vectors(), steps: this.steps, error };
      const better = reconsider(value);
      if (better) return better;
    }
  }
}

interface Shift {
  readonly shift: number;
  readonly inverse: Operator;
}

/** Steps down from `start`, ever further, to the first shift below every eigenvalue. `floor` is tried if it `isSure`. */
function shiftBelow(
  matrix: ShiftedMatrix,
  start: number,
  distance: number,
  floor: number,
  isSure: boolean,
): Shift | undefined {
  const shifts = isSure ? [floor] : [];
  for (let step = Math.max(distance, matrix.clearance); start - step > floor; step *= 4) shifts.push(start - step);
  // Many matrices are known to have no negative eigenvalue, where the bound does not show it.
  if (floor < -matrix.clearance && start > 0) shifts.push(-matrix.clearance);
  for (const shift of shifts.sort((a, b) => b - a)) {
    const inverse = matrix.inverseBelow(shift);
    if (inverse) return { shift, inverse };
  }
  return undefined;
}

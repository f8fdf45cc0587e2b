/** The Runge–Kutta pair of orders 5 and 4 of Dormand and Prince (1980), with Shampine's interpolant (1986). */
import { Block } from "../backend/block";
import { gemm } from "../backend/kernels";

/** Writes the slope at time `t` and state `y` into `out`. */
export type Slope = (t: number, y: Float64Array, out: Float64Array) => void;

const NODES = [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
/** The last stage is taken at the new state, so it is also the first of the next step. */
const STAGES = [
  [],
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
const ERROR = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];
/** The term that raises Hermite's cubic to order 4. */
const BULGE = [
  -12715105075 / 11282082432,
  0,
  87487479700 / 32700410799,
  -10690763975 / 1880347072,
  701980252875 / 199316789632,
  -1453857185 / 822651844,
  69997945 / 29380423,
];

const [STAGE_WEIGHTS, [ERROR_WEIGHTS, BULGE_WEIGHTS]] = [STAGES, [ERROR, BULGE]].map((lists) =>
  lists.map((weights) => Block.over(Float64Array.from(weights), "f64", 0, weights.length, 1, weights.length)),
);

export class Stepper {
  private next: Float64Array;
  private readonly combined: Float64Array;
  /** The columns of `table`. */
  private readonly slopes: Float64Array[];
  private readonly table: Block;

  constructor(
    private readonly slope: Slope,
    public t: number,
    public y: Float64Array,
    private readonly rtol: number,
    private readonly atol: number,
  ) {
    const { length } = y;
    const all = new Float64Array(NODES.length * length);
    [this.next, this.combined] = [new Float64Array(length), new Float64Array(length)];
    this.slopes = NODES.map((_, stage) => all.subarray(stage * length, (stage + 1) * length));
    this.table = Block.over(all, "f64", 0, length, NODES.length, length);
    slope(t, y, this.slopes[0]);
  }

  /** A length for the first step, in which the state changes by a hundredth. */
  firstStep(): number {
    const [size, speed] = [this.sizeOf(this.y, this.y), this.sizeOf(this.slopes[0], this.y)];
    return size > 1e-5 && speed > 1e-5 ? (0.01 * size) / speed : 1e-6;
  }

  /** Tries a step, and gives its error as a multiple of the tolerance. */
  attempt(step: number): number {
    const { next, y, combined } = this;
    for (let stage = 1; stage < STAGES.length; stage++) {
      next.set(y);
      this.combine(STAGE_WEIGHTS[stage], step, next, 1);
      this.slope(this.t + NODES[stage] * step, next, this.slopes[stage]);
    }
    this.combine(ERROR_WEIGHTS, step, combined, 0);
    return this.sizeOf(combined, next);
  }

  /** Writes the state at a share of the way through the step that was just tried. */
  interpolate(step: number, share: number, out: Float64Array): void {
    const { next, y, combined, slopes } = this;
    if (share === 1) return out.set(next);
    this.combine(BULGE_WEIGHTS, step, combined, 0);
    for (let k = 0; k < y.length; k++) {
      const change = next[k] - y[k];
      const early = step * slopes[0][k] - change;
      const late = change - step * slopes[6][k] - early;
      out[k] = y[k] + share * (change + (1 - share) * (early + share * (late + (1 - share) * combined[k])));
    }
  }

  /** Takes the step that was just tried. */
  accept(t: number): void {
    [this.t, this.y, this.next] = [t, this.next, this.y];
    this.slopes[0].set(this.slopes[6]);
  }

  /** `total = kept · total + step · Σ weight · slope`. */
  private combine(weights: Block, step: number, total: Float64Array, kept: 0 | 1): void {
    const { length } = total;
    gemm(
      step,
      this.table.sub(0, 0, length, weights.rows),
      weights,
      kept,
      Block.over(total, "f64", 0, length, 1, length),
    );
  }

  /** The root mean square, with each element in units of its tolerance. */
  private sizeOf(values: Float64Array, other: Float64Array): number {
    const { y, atol, rtol } = this;
    let total = 0;
    for (let k = 0; k < y.length; k++) {
      const scaled = values[k] / (atol + rtol * Math.max(Math.abs(y[k]), Math.abs(other[k])));
      total += values[k] === 0 ? 0 : scaled * scaled;
    }
    return Math.sqrt(total / (y.length || 1));
  }
}

import { Block } from "../../backend/block";
import { gemm, trsm } from "../../backend/kernels";

/** Pivots that are taken together, so that most of the arithmetic is one product of blocks. */
const PANEL = 16;
/** From this many multiplications, an update is worth handing to the dense back end. */
const BLOCK_WORK = 2000;

/** The least share of its row that a pivot may be, or "positive" for only the diagonal, and only where it is positive. */
export type Pivoting = number | "positive";

/**
 * A frontal matrix: the dense, row-major block in which a few variables are eliminated. Its first `summed` rows and
 * columns are complete, so only they can hold pivots.
 */
export class Front {
  size = 0;
  summed = 0;
  values: Float64Array = new Float64Array(0);
  /** The row and column of the sparse matrix that each of the front's stands for. */
  readonly rowIds: Int32Array;
  readonly colIds: Int32Array;
  /** The least ratio so far of a pivot to the largest entry of its row. */
  weakestPivot = 1;

  /** No pivot is less than `threshold` times the largest entry of its row. */
  constructor(
    order: number,
    private readonly threshold: Pivoting,
  ) {
    this.rowIds = new Int32Array(order);
    this.colIds = new Int32Array(order);
  }

  /**
   * Eliminates as many variables as have a safe pivot, and returns their number. The leading rows and columns then hold
   * L, with its unit diagonal left out, and U; the rest is the Schur complement.
   */
  eliminate(): number {
    let done = 0;
    let candidates = this.summed;
    while (done < candidates) {
      const start = done;
      const panelEnd = Math.min(start + PANEL, candidates);
      done = this.eliminatePanel(start, panelEnd);
      if (done < panelEnd && this.threshold === "positive") break;
      if ((done - start) * (this.size - panelEnd) ** 2 >= BLOCK_WORK) this.updateAsBlocks(start, done, panelEnd);
      else this.updateByRows(start, done, panelEnd);
      for (let refused = panelEnd - 1; refused >= done; refused--) this.swapVariables(refused, --candidates);
    }
    return done;
  }

  /** Works within the rows from `start` up to `end`. Those with no safe pivot move to the end; returns where they begin. */
  private eliminatePanel(start: number, end: number): number {
    let k = start;
    for (let untried = end; k < untried;) {
      const column = this.choosePivot(k);
      if (column < 0) {
        this.swapVariables(k, --untried);
        continue;
      }
      if (column !== k) this.swapColumns(k, column);
      this.applyPivot(k, k + 1, end);
      k++;
    }
    return k;
  }

  /** The column of a safe pivot in row `k`, or −1. The diagonal is preferred, since the ordering counted on it. */
  private choosePivot(k: number): number {
    const { values, size, summed } = this;
    const row = k * size;
    if (this.threshold === "positive") return values[row + k] > 0 ? k : -1;
    let best = k;
    for (let j = k + 1; j < summed; j++) if (Math.abs(values[row + j]) > Math.abs(values[row + best])) best = j;
    let largest = Math.abs(values[row + best]);
    for (let j = summed; j < size; j++) if (Math.abs(values[row + j]) > largest) largest = Math.abs(values[row + j]);
    // Within a front an exchange costs no fill, so only a good diagonal is kept.
    const column = Math.abs(values[row + k]) >= 0.5 * Math.abs(values[row + best]) ? k : best;
    const ratio = Math.abs(values[row + column]) / largest;
    if (!(ratio >= this.threshold)) return -1;
    if (ratio < this.weakestPivot) this.weakestPivot = ratio;
    return column;
  }

  /** Applies the pivots from `start` up to `end` to the rows from `firstRow` on. */
  private updateAsBlocks(start: number, end: number, firstRow: number): void {
    const { size } = this;
    const all = Block.over(this.values, "f64", 0, size, size, size).T;
    const multipliers = all.sub(firstRow, start, size - firstRow, end - start);
    trsm("lower", "stored", all.sub(start, start, end - start, end - start).T, multipliers.T);
    gemm(-1, multipliers, all.sub(start, end, end - start, size - end), 1, all.corner(firstRow, end));
  }

  /** The same as `updateAsBlocks`, without its fixed costs. */
  private updateByRows(start: number, end: number, firstRow: number): void {
    for (let k = start; k < end; k++) this.applyPivot(k, firstRow, this.size);
  }

  private applyPivot(k: number, firstRow: number, endRow: number): void {
    const { values, size } = this;
    const pivotRow = k * size;
    for (let row = firstRow * size; row < endRow * size; row += size) {
      if (values[row + k] === 0) continue;
      const multiplier = (values[row + k] /= values[pivotRow + k]);
      for (let j = k + 1; j < size; j++) values[row + j] -= multiplier * values[pivotRow + j];
    }
  }

  private swapVariables(a: number, b: number): void {
    if (a === b) return;
    for (let j = 0; j < this.size; j++) swap(this.values, a * this.size + j, b * this.size + j);
    [this.rowIds[a], this.rowIds[b]] = [this.rowIds[b], this.rowIds[a]];
    this.swapColumns(a, b);
  }

  private swapColumns(a: number, b: number): void {
    for (let i = 0; i < this.size; i++) swap(this.values, i * this.size + a, i * this.size + b);
    [this.colIds[a], this.colIds[b]] = [this.colIds[b], this.colIds[a]];
  }
}

function swap(values: Float64Array, a: number, b: number): void {
  const kept = values[a];
  values[a] = values[b];
  values[b] = kept;
}

import { Block, type FloatArray } from "../block";
import { scaleRows, swapRows } from "../elementary";
import { gemm, getrf, trsm } from "../kernels";
import { scaleFor } from "../scales";
import { Determinant } from "./determinant";
import type { SquareSolver } from "./square-solver";

/** Columns that are eliminated together, so that the dense kernels do the work. */
const PANEL = 32;

/** LU with partial pivoting of a matrix whose elements lie within `below` and `above` places of its diagonal. */
export class BandLu implements SquareSolver {
  /** Indexed as the whole matrix, though only a band has memory of its own: each column starts one place later. */
  private readonly factors: Block;
  private readonly rowScales: Float64Array;
  private readonly pivots: Int32Array[] = [];

  constructor(
    a: Block,
    private readonly below: number,
    private readonly above: number,
    rowSums: Float64Array,
  ) {
    const n = a.rows;
    // Swaps widen the band above by `below`, and a panel's corners stick out on both sides.
    const top = below + above + PANEL;
    const height = top + below + PANEL + 1;
    const room = Block.zeros(a.dtype, height, n);
    this.factors = Block.over(room.data as FloatArray, a.dtype, room.offset + top, n, n, height - 1);
    this.rowScales = rowSums.map(scaleFor);
    for (let j = 0; j < n; j++) {
      for (let i = Math.max(j - above, 0); i < Math.min(j + below + 1, n); i++) {
        this.factors.set(i, j, a.re(i, j) * this.rowScales[i], a.im(i, j) * this.rowScales[i]);
      }
    }
    for (let k = 0; k < n; k += PANEL) {
      const { width, rows, beyond } = this.panelAt(k);
      this.pivots.push(getrf(this.factors.sub(k, k, rows, width)));
      if (beyond > 0) this.eliminate(k, this.factors.sub(k, k + width, rows, beyond));
    }
  }

  solve(b: Block): void {
    const { factors } = this;
    scaleRows(b, this.rowScales);
    for (let k = 0; k < b.rows; k += PANEL) this.eliminate(k, b.sub(k, 0, this.panelAt(k).rows, b.cols));
    for (let k = (this.pivots.length - 1) * PANEL; k >= 0; k -= PANEL) {
      const { width, beyond } = this.panelAt(k);
      const part = b.sub(k, 0, width, b.cols);
      gemm(-1, factors.sub(k, k + width, width, beyond), b.sub(k + width, 0, beyond, b.cols), 1, part);
      trsm("upper", "stored", factors.sub(k, k, width, width), part);
    }
  }

  determinant(): Determinant {
    const product = new Determinant().timesDiagonal(this.factors).overScales(this.rowScales);
    return this.pivots.reduce((total, pivots) => total.timesSwaps(pivots), product);
  }

  /** The columns of the panel at (k, k), its rows, and the columns after it that those rows reach. */
  private panelAt(k: number): { width: number; rows: number; beyond: number } {
    const left = this.factors.rows - k;
    const width = Math.min(PANEL, left);
    return { width, rows: Math.min(width + this.below, left), beyond: Math.min(this.below + this.above, left - width) };
  }

  /** Applies the swaps and multipliers of the panel at (k, k) to the same rows of other columns. */
  private eliminate(k: number, target: Block): void {
    const { width, rows } = this.panelAt(k);
    const head = target.sub(0, 0, width, target.cols);
    swapRows(target, this.pivots[k / PANEL], "forward");
    trsm("lower", "unit", this.factors.sub(k, k, width, width), head);
    gemm(-1, this.factors.sub(k + width, k, rows - width, width), head, 1, target.corner(width, 0));
  }
}

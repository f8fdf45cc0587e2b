import { Block } from "../block";
import { scaleRows, swapRows } from "../elementary";
import { getrf, trsm } from "../kernels";
import { epsilonOf, type FloatDType } from "../../core/dtype";
import { SingularMatrixError } from "../../core/errors";
import type { Strided } from "../../core/storage";
import { transposed } from "../../core/strided";
import { estimateOneNorm, isFarFromSingular } from "../condition";
import { equilibrate, type Equilibrated } from "./equilibrate";
import { Determinant } from "./determinant";
import type { Lifetime, SquareSolver } from "./square-solver";
import { nonFiniteError } from "../input";
import { isBadlyScaled } from "../scales";

const SMALLEST_PANEL = 48;

/**
 * The LU factorisation behind `solve`, `inv` and `det`. It factorises the transpose of the equilibrated matrix S,
 * `P·Sᵀ = L·U`, because that is what LAPACK sees in row-major memory.
 */
export class ScaledLu implements SquareSolver {
  private readonly factors: Block;
  private readonly pivots: Int32Array;

  private constructor(
    private readonly equilibrated: Equilibrated,
    /** Whether S was made from the transpose of A, which scales A's columns first. */
    private readonly isTransposed: boolean,
  ) {
    this.factors = equilibrated.scaled.T;
    this.pivots = getrf(this.factors);
  }

  /** Factorises any square matrix of finite elements. */
  static of(operation: string, a: Strided, dtype: FloatDType, lifetime: Lifetime = "at once"): ScaledLu {
    const byRows = equilibrate(a, dtype, lifetime);
    if (!byRows) throw nonFiniteError(operation, a);
    return byRows.underflowed ? ScaledLu.columnsFirst(a, dtype, lifetime) : new ScaledLu(byRows, false);
  }

  /** Factorises a square matrix, or throws `SingularMatrixError` if it is singular to working precision. */
  static ofRegular(
    operation: string,
    a: Strided,
    dtype: FloatDType,
    lifetime: Lifetime = "at once",
    remedy: string = remedyFor(operation),
  ): ScaledLu {
    const epsilon = epsilonOf(dtype);
    let lu = ScaledLu.of(operation, a, dtype, lifetime);
    let rcond = lu.reciprocalCondition();
    if (rcond < epsilon && !lu.isTransposed && isBadlyScaled(lu.equilibrated)) {
      lu = ScaledLu.columnsFirst(a, dtype, lifetime);
      rcond = Math.max(rcond, lu.reciprocalCondition());
    }
    if (rcond >= epsilon) return lu;
    const extent = rcond === 0 ? "" : ` to ${dtype} precision (reciprocal condition number ${rcond.toExponential(1)})`;
    throw new SingularMatrixError(`The ${a.rows}×${a.cols} matrix is singular${extent}. ${remedy}`);
  }

  private static columnsFirst(a: Strided, dtype: FloatDType, lifetime: Lifetime): ScaledLu {
    return new ScaledLu(equilibrate(transposed(a), dtype, lifetime) as Equilibrated, true);
  }

  /** `B = A⁻¹·B`. */
  solve(b: Block): void {
    const { rowScales, colScales } = this.equilibrated;
    scaleRows(b, this.isTransposed ? colScales : rowScales);
    if (this.isTransposed) this.solveTransposed(b);
    else this.solveScaled(b);
    scaleRows(b, this.isTransposed ? rowScales : colScales);
  }

  /** `A⁻¹`, new and row-major. */
  inverse(): Block {
    const { scaled, rowScales, colScales } = this.equilibrated;
    const n = scaled.rows;
    const x = Block.zeros(scaled.dtype, n, n).T;
    for (let k = 0; k < n; k++) x.set(k, k, rowScales[k], 0);
    // The inverse of a lower triangle is one too, so each panel of its columns starts at the diagonal.
    const width = Math.max(SMALLEST_PANEL, Math.ceil(n / 8));
    for (let k = 0; k < n; k += width)
      trsm("lower", "stored", scaled.corner(k, k), x.sub(k, k, n - k, Math.min(width, n - k)));
    trsm("upper", "unit", scaled, x);
    swapRows(x, this.pivots, "backward");
    scaleRows(x, colScales);
    return this.isTransposed ? Block.copyOf(x, x.dtype).T : x;
  }

  determinant(): Determinant {
    const { rowScales, colScales } = this.equilibrated;
    return new Determinant()
      .timesDiagonal(this.factors)
      .timesSwaps(this.pivots)
      .overScales(rowScales)
      .overScales(colScales);
  }

  /** An estimate of `1 / (‖S‖₁·‖S⁻¹‖₁)`, or 1 if that is plainly far above the machine epsilon. */
  private reciprocalCondition(): number {
    const { factors } = this;
    if (factors.isEmpty) return 1;
    if (this.equilibrated.underflowed) return 0;
    for (let k = 0; k < factors.rows; k++) if (factors.abs1(k, k) === 0) return 0;
    if (isFarFromSingular((x) => this.solveScaled(x), factors.dtype, factors.rows)) return 1;
    const inverseNorm = estimateOneNorm(
      (x, adjoint) => (adjoint ? this.solveAdjoint(x) : this.solveScaled(x)),
      factors.dtype,
      factors.rows,
    );
    return 1 / (this.equilibrated.norm * inverseNorm) || 0;
  }

  /** `B = S⁻¹·B`. */
  private solveScaled(b: Block): void {
    const { scaled } = this.equilibrated;
    trsm("lower", "stored", scaled, b);
    trsm("upper", "unit", scaled, b);
    swapRows(b, this.pivots, "backward");
  }

  /** `B = S⁻ᵀ·B`. */
  private solveTransposed(b: Block): void {
    swapRows(b, this.pivots, "forward");
    trsm("lower", "unit", this.factors, b);
    trsm("upper", "stored", this.factors, b);
  }

  /** `x = S⁻ᴴ·x`. */
  private solveAdjoint(x: Block): void {
    conjugate(x);
    this.solveTransposed(x);
    conjugate(x);
  }
}

function conjugate(x: Block): void {
  if (x.slots === 2) for (let i = 0; i < x.rows; i++) x.set(i, 0, x.re(i, 0), -x.im(i, 0));
}

function remedyFor(operation: string): string {
  return `Use lstsq(A, b) for a least-squares solution${operation === "inv" ? ", or pinv(A) for the pseudo-inverse" : ""}.`;
}

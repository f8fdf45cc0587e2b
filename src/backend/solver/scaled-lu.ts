import { Block } from "../block";
import { scale, swapRows } from "../elementary";
import { getrf, trsm } from "../kernels";
import { Complex } from "../../core/complex";
import { epsilonOf, type FloatDType } from "../../core/dtype";
import { SingularMatrixError } from "../../core/errors";
import type { Strided } from "../../core/storage";
import { transposed } from "../../core/strided";
import { estimateOneNorm } from "../condition";
import { equilibrate, type Equilibrated } from "./equilibrate";
import { exponentOf, powerOfTwo, timesPowerOfTwo } from "../exponent";
import { nonFiniteError } from "../input";
import { isBadlyScaled } from "../scales";

/**
 * The LU factorisation behind `solve`, `inv` and `det`. It factorises the transpose of the equilibrated matrix S,
 * `P·Sᵀ = L·U`, because that is what LAPACK sees in row-major memory. It lives in the shared workspace, so use it at once.
 */
export class ScaledLu {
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
  static of(operation: string, a: Strided, dtype: FloatDType): ScaledLu {
    const byRows = equilibrate(a, dtype);
    if (!byRows) throw nonFiniteError(operation, a);
    return byRows.underflowed ? ScaledLu.columnsFirst(a, dtype) : new ScaledLu(byRows, false);
  }

  /** Factorises a square matrix, or throws `SingularMatrixError` if it is singular to working precision. */
  static ofRegular(operation: string, a: Strided, dtype: FloatDType): ScaledLu {
    const epsilon = epsilonOf(dtype);
    let lu = ScaledLu.of(operation, a, dtype);
    let rcond = lu.reciprocalCondition();
    if (rcond < epsilon && !lu.isTransposed && isBadlyScaled(lu.equilibrated)) {
      lu = ScaledLu.columnsFirst(a, dtype);
      rcond = Math.max(rcond, lu.reciprocalCondition());
    }
    if (rcond >= epsilon) return lu;
    const extent = rcond === 0 ? "" : ` to ${dtype} precision (reciprocal condition number ${rcond.toExponential(1)})`;
    const remedy = operation === "solve" ? "" : ", or pinv(A) for the pseudo-inverse";
    throw new SingularMatrixError(
      `The ${a.rows}×${a.cols} matrix is singular${extent}. Use lstsq(A, b) for a least-squares solution${remedy}.`,
    );
  }

  private static columnsFirst(a: Strided, dtype: FloatDType): ScaledLu {
    return new ScaledLu(equilibrate(transposed(a), dtype) as Equilibrated, true);
  }

  /** `B = A⁻¹·B`. */
  solve(b: Block): void {
    const { rowScales, colScales } = this.equilibrated;
    scaleRows(b, this.isTransposed ? colScales : rowScales);
    if (this.isTransposed) this.solveTransposed(b);
    else this.solveScaled(b);
    scaleRows(b, this.isTransposed ? rowScales : colScales);
  }

  /** The exponent is kept apart from the running product, so only a determinant that is out of range overflows. */
  determinant(): Complex {
    const { factors, pivots } = this;
    const { rowScales, colScales } = this.equilibrated;
    let product = new Complex(1);
    let exponent = 0;
    for (let k = 0; k < pivots.length; k++) {
      product = product.mul(new Complex(factors.re(k, k), factors.im(k, k)));
      const excess = exponentOf(Math.abs(product.re) + Math.abs(product.im));
      product = product.mul((pivots[k] === k ? 1 : -1) * powerOfTwo(-excess));
      exponent += excess - exponentOf(rowScales[k]) - exponentOf(colScales[k]);
    }
    // Adding 0 turns −0 into 0.
    return new Complex(timesPowerOfTwo(product.re, exponent) + 0, timesPowerOfTwo(product.im, exponent) + 0);
  }

  /** An estimate of `1 / (‖S‖₁·‖S⁻¹‖₁)`. */
  private reciprocalCondition(): number {
    const { factors } = this;
    if (factors.isEmpty) return 1;
    if (this.equilibrated.underflowed) return 0;
    for (let k = 0; k < factors.rows; k++) if (factors.abs1(k, k) === 0) return 0;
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

function scaleRows(b: Block, factors: readonly number[]): void {
  for (let i = 0; i < b.rows; i++) if (factors[i] !== 1) scale(b.row(i), factors[i]);
}

function conjugate(x: Block): void {
  if (x.slots === 2) for (let i = 0; i < x.rows; i++) x.set(i, 0, x.re(i, 0), -x.im(i, 0));
}

import { Block } from "../../backend/block";
import { unlessOverflowed } from "../../backend/overflow";
import type { Determinant } from "../../backend/solver/determinant";
import { solverFor } from "../../backend/solver/routes";
import { ScaledLu } from "../../backend/solver/scaled-lu";
import type { SquareSolver } from "../../backend/solver/square-solver";
import { complexOf, type FloatDType, floating, isComplex, isSingle, promote } from "../../core/dtype";
import { SingularMatrixError } from "../../core/errors";
import type { Strided } from "../../core/storage";
import { copyOf } from "../../loops/copy";
import { finiteSide } from "../solve";
import { integerDeterminant } from "./determinants";

/** The factors of a dense square matrix, which later writes to it do not reach. */
export class DenseFactors {
  private readonly dtype: FloatDType;
  private readonly solver: SquareSolver;
  /** Why it cannot solve, if it is singular. It still has a determinant. */
  private readonly fault: string | undefined;
  /** Kept where the factors say less than the elements: for an exact determinant, or for double precision. */
  private readonly original: Strided | undefined;
  private widened: DenseFactors | undefined;

  constructor(a: Strided) {
    this.dtype = floating(a.dtype);
    this.original = a.dtype === "f64" || a.dtype === "c128" ? undefined : copyOf(a);
    try {
      this.solver = solverFor("factor", a, this.dtype, "kept");
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
      this.fault = error.message;
      this.solver = ScaledLu.of("factor", a, this.dtype, "kept");
    }
  }

  solve(b: Strided): Strided {
    const dtype = floating(promote(this.original?.dtype ?? this.dtype, b.dtype));
    if (this.original && isSingle(this.dtype) && !isSingle(dtype)) {
      return (this.widened ??= new DenseFactors(copyOf(this.original, promote(this.dtype, "f64")))).solve(b);
    }
    if (this.fault) throw new SingularMatrixError(this.fault);
    // A mask is factorised in double precision, whatever the right-hand side has.
    const x = finiteSide(b, isComplex(dtype) ? complexOf(this.dtype) : this.dtype);
    // To real factors, the real and imaginary parts are separate right-hand sides.
    const width = x.dtype === this.dtype ? x.cols : 2 * x.cols;
    const offset = x.dtype === this.dtype ? x.offset : 2 * x.offset;
    this.solver.solve(Block.over(x.data, this.dtype, offset, width, x.rows, width).T);
    return unlessOverflowed(Block.as(x, dtype), "solution for", { rows: b.rows, cols: b.rows });
  }

  determinant(): Determinant {
    return (this.original && integerDeterminant(this.original)) ?? this.solver.determinant();
  }
}

import { Block } from "../../backend/block";
import { largestPart } from "../../backend/elementary";
import { nonFiniteError } from "../../backend/input";
import type { Determinant } from "../../backend/solver/determinant";
import { floating, isComplex, promote } from "../../core/dtype";
import type { Strided } from "../../core/storage";
import { allocate, relaid, stridedOver, transposed } from "../../core/strided";
import type { AnyDense } from "../../dense/kinds";
import { Matrix } from "../../dense/matrix";
import { Vector } from "../../dense/vector";
import { copyInto } from "../../loops/copy";
import type { Compressed } from "../compressed";
import { doublesOf, requireFinite, widened } from "../convert";
import type { AnySparse } from "../sparse-matrix";
import { sparseDeterminant } from "./determinant";
import { realForm } from "./real-form";
import { overflowError, RealSystem } from "./system";

/** A square sparse matrix, which is factorised when first needed and then kept so. Its values must not change. */
export class SparseFactors {
  private readonly system: RealSystem;
  private readonly name: string;
  private product: Determinant | undefined;

  constructor(
    private readonly operation: string,
    private readonly a: Compressed,
  ) {
    requireFinite(operation, a);
    this.name = `${a.rows}×${a.cols} sparse matrix`;
    this.system = new RealSystem(isComplex(a.dtype) ? realForm(widened(a, "c128")) : widened(a, "f64"), this.name);
  }

  /** Factorises now. */
  prepared(): this {
    if (this.a.rows > 0) this.system.firstFactors();
    return this;
  }

  /**
   * The `x` with `S * x = b`. Before it is rounded to its element type, each column meets
   * `|b − S·x|ᵢ ≤ 1e-13 · (‖row i of S‖₁ · ‖x‖∞ + |bᵢ|)` in every row, or else this throws.
   */
  solve(b: Strided): Strided {
    const dtype = floating(promote(this.a.dtype, b.dtype));
    if (Number.isNaN(largestPart(Block.as(b, dtype)))) throw nonFiniteError("solve", b, "the right-hand side");
    const x = allocate(dtype, b.rows, b.cols, false);
    if (b.rows === 0) return x;
    // To a real matrix, the real and imaginary parts are separate right-hand sides.
    const isSplit = isComplex(dtype) && !isComplex(this.a.dtype);
    const [given, found] = isSplit ? [partsOf(Block.copyOf(transposed(b), dtype).T), partsOf(Block.of(x))] : [b, x];
    const column = (whole: Strided, j: number): Strided => relaid(whole, 0, j, whole.rows, 1);
    const sides = Array.from({ length: given.cols }, (_, j) => doublesOf(column(given, j), found.dtype));
    this.system.solve(sides, dtype).forEach((solution, j) => {
      copyInto(column(found, j), stridedOver(solution, isComplex(found.dtype) ? "c128" : "f64", x.rows, 1));
    });
    if (Number.isNaN(largestPart(Block.of(x)))) throw overflowError(this.name, dtype);
    return x;
  }

  determinant(): Determinant {
    return (this.product ??= sparseDeterminant(this.operation, this.a, this.system));
  }
}

/** A packed, row-major complex block as a real one of twice the width. */
function partsOf({ data, dtype, offset, rows, cols }: Block): Block {
  return Block.over(data, dtype === "c64" ? "f32" : "f64", 2 * offset, 2 * cols, rows, 2 * cols).T;
}

/** The solution, of the shape of `b`, for operands that the rule has passed. */
export function solveSparse(S: AnySparse, b: AnyDense): AnyDense {
  const x = new SparseFactors("solve", S.compressed()).solve(b);
  return b instanceof Vector ? Vector.over(x) : Matrix.over(x);
}

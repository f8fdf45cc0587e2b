import { Block } from "../../backend/block";
import { type DType, floating, type Floating, type Promote, type Total } from "../../core/dtype";
import type { Size } from "../../core/size";
import { isSparse } from "../../dense/dense";
import type { AnyDense, AnyMatrix } from "../../dense/kinds";
import type { Matrix } from "../../dense/matrix";
import type { MatrixLike, VectorLike } from "../../dense/plain";
import { shapedLike } from "../../functions/flat";
import type { Vector } from "../../dense/vector";
import { SparseFactors } from "../../sparse/solve";
import type { AnySparse, SparseMatrix } from "../../sparse/sparse-matrix";
import type { SparseVector } from "../../sparse/sparse-vector";
import { denseArguments } from "../arguments";
import { toMatrix } from "../results";
import { DenseFactors } from "./dense-factors";
import { scalarOf } from "./determinants";

/** A square matrix that `factor` has factorised, so that each solution costs little. */
export class Factorization<N extends number = number, D extends DType = "f64"> {
  /** The number of rows of the matrix. */
  readonly rows: Size<N>;
  /** The number of columns of the matrix. */
  readonly cols: Size<N>;
  /** The element type of the matrix. */
  readonly dtype: D;
  private readonly factors: DenseFactors | SparseFactors;

  /** @internal */
  constructor(A: AnyMatrix | AnySparse) {
    this.rows = this.cols = A.rows;
    this.dtype = A.dtype as D;
    this.factors = isSparse(A) ? new SparseFactors("factor", A.copy().compressed()).prepared() : new DenseFactors(A);
  }

  /**
   * The solution x of `A * x = b`, as `solve(A, b)` gives it.
   *
   * @throws SingularMatrixError if A is singular to working precision.
   * @throws NonFiniteError if b holds NaN or Infinity, or the solution overflows.
   * @example factor(matrix([[2, 0], [0, 4]])).solve(vector([2, 4]))
   */
  solve<E extends DType = "f64">(b: VectorLike<N, E> | SparseVector<N, E>): Vector<N, Floating<Promote<D, E>>>;
  /** The solution X of `A * X = B`, as `solve(A, B)` gives it. */
  solve<K extends number, E extends DType = "f64">(B: MatrixLike<N, K, E>): Matrix<N, K, Floating<Promote<D, E>>>;
  solve(side: unknown): unknown {
    const matrix = { kind: "matrix", shape: [this.rows, this.cols], dtype: this.dtype };
    const [, b] = denseArguments<AnyDense>("solve", matrix, side);
    return shapedLike(b, this.factors.solve(b));
  }

  /**
   * The determinant of A.
   *
   * @example factor(matrix([[1, 2], [3, 4]])).det()
   */
  det(): Total<D> {
    return scalarOf(this.factors.determinant().value, this.dtype) as Total<D>;
  }

  /**
   * The determinant of A as `sign * exp(log)`, which cannot overflow.
   *
   * @example factor(10 * eye(400)).logDet()
   */
  logDet(): { sign: Total<D>; log: number } {
    const { sign, log } = this.factors.determinant();
    return { sign: scalarOf(sign, this.dtype) as Total<D>, log };
  }

  /**
   * The inverse of A, which is dense even if A is sparse.
   *
   * @throws SingularMatrixError if A is singular to working precision.
   * @example factor(matrix([[2, 0], [0, 4]])).inv()
   */
  inv(): Matrix<N, N, Floating<D>> {
    return toMatrix(this.factors.solve(Block.identity(floating(this.dtype), this.rows).T));
  }

  /** The shape and the element type. */
  toString(): string {
    const kind = this.factors instanceof SparseFactors ? "sparse " : "";
    return `Factorization of a ${this.rows}×${this.cols} ${kind}matrix of ${this.dtype}`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

/**
 * Factorises a square matrix, dense or sparse, once: `factor(A).solve(b)` is `solve(A, b)`, and each further b costs
 * far less. It also has `det()`, `logDet()` and `inv()`. Later writes to A do not reach it. A singular A is accepted,
 * for its determinant, and throws when it is asked to solve.
 *
 * @throws NonFiniteError if A holds NaN or Infinity.
 * @example factor(matrix([[1, 2], [3, 4]])).solve(vector([5, 11]))
 */
export function factor<N extends number, D extends DType = "f64">(
  A: MatrixLike<N, NoInfer<N>, D> | SparseMatrix<N, NoInfer<N>, D>,
): Factorization<N, D>;
export function factor(A: unknown): unknown {
  return new Factorization(denseArguments<AnyMatrix | AnySparse>("factor", A)[0]);
}

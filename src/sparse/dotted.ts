import type { Complex } from "../core/complex";
import type { ComplexOf, DType, Floating, Promote, Signed } from "../core/dtype";
import type { Matrix } from "../dense/matrix";
import type { SparseMatrix } from "./sparse-matrix";

type Sparse<D extends DType> = SparseMatrix<number, number, D>;
type Full<D extends DType> = Matrix<number, number, D>;

/** The types of a sparse matrix's dotted operators. A dimension of 1 stretches to the other matrix's. */
export interface SparseDotted<R extends number, C extends number, D extends DType> {
  /** `S .+ T` is sparse, and `S .+ A` dense. */
  add<E extends DType>(other: Sparse<E>): Sparse<Promote<D, E>>;
  add<E extends DType>(other: Full<E>): Full<Promote<D, E>>;

  /** `S .- T` is sparse, and `S .- A` dense. */
  sub<E extends DType>(other: Sparse<E>): Sparse<Signed<Promote<D, E>>>;
  sub<E extends DType>(other: Full<E>): Full<Signed<Promote<D, E>>>;

  /** `S .* B`: the product of each pair of elements, which is sparse even if `B` is dense. */
  mul<E extends DType>(other: Sparse<E> | Full<E>): Sparse<Promote<D, E>>;
  mul(other: number): SparseMatrix<R, C, Floating<D>>;
  mul(other: Complex): SparseMatrix<R, C, ComplexOf<D>>;

  /** `S ./ A`: each stored entry over the same element of a dense matrix, or over a scalar. */
  div<E extends DType>(other: Full<E>): Sparse<Floating<Promote<D, E>>>;
  div(other: number): SparseMatrix<R, C, Floating<D>>;
  div(other: Complex): SparseMatrix<R, C, ComplexOf<D>>;

  /** `S .** k`: each element to a positive power. */
  pow(exponent: number): SparseMatrix<R, C, Floating<D>>;
}

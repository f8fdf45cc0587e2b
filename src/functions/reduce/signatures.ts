/** The types of the reductions. */
import type { ListCallback } from "../../core/callback";
import type { DType, Floating, RealDType, Scalar } from "../../core/dtype";
import type { Matrix } from "../../dense/matrix";
import type { MatrixLike, VectorLike } from "../../dense/plain";
import type { Vector } from "../../dense/vector";
import type { Result, Results } from "../../loops/operations";
import type { SparseMatrix } from "../../sparse/sparse-matrix";
import type { SparseVector } from "../../sparse/sparse-vector";

export interface SkipOption {
  /** Leaves out the elements that are NaN. */
  readonly skipNaN?: boolean;
}

export interface SpreadOptions extends SkipOption {
  /** The sum of squares is divided by n − ddof. The default is 1; NumPy's is 0. */
  readonly ddof?: number;
}

type RealArray = Vector<number, RealDType> | Matrix<number, number, RealDType>;
type Whole<Options> = Options & { readonly per?: undefined };

/** One answer for all the elements, or with `{ per }` a vector of one for each row or column. */
export interface Reducer<Gives extends Result, Takes extends DType = DType, Options = SkipOption> extends ListCallback<
  RealArray,
  Scalar<Results<"f64">[Gives]>
> {
  <D extends Takes | "f64" = "f64">(
    x: VectorLike<number, D> | MatrixLike<number, number, D>,
    options?: Whole<Options>,
  ): Scalar<Results<D>[Gives]>;
  <R extends number, D extends Takes | "f64" = "f64">(
    x: MatrixLike<R, number, D>,
    options: { per: "row" } & Options,
  ): Vector<R, Results<D>[Gives]>;
  <C extends number, D extends Takes | "f64" = "f64">(
    x: MatrixLike<number, C, D>,
    options: { per: "col" } & Options,
  ): Vector<C, Results<D>[Gives]>;
  <D extends Takes | "f64" = "f64">(
    x: MatrixLike<number, number, D>,
    options: { per: "row" | "col" } & Options,
  ): Vector<number, Results<D>[Gives]>;
  (x: readonly boolean[]): Scalar<Results<"bool">[Gives]>;
}

/** A reducer that also takes a sparse matrix as a whole, or one of its rows or columns. Its absent entries are zeros. */
export interface Searcher<Gives extends Result, Takes extends DType = DType> extends Reducer<Gives, Takes> {
  <D extends Takes>(
    x: SparseMatrix<number, number, D> | SparseVector<number, D>,
    options?: Whole<SkipOption>,
  ): Scalar<Results<D>[Gives]>;
}

/** A reducer that also takes a sparse matrix, whole or line by line. */
export interface Totaller extends Searcher<"float"> {
  <R extends number, D extends DType>(
    x: SparseMatrix<R, number, D>,
    options: { per: "row" } & SkipOption,
  ): Vector<R, Floating<D>>;
  <C extends number, D extends DType>(
    x: SparseMatrix<number, C, D>,
    options: { per: "col" } & SkipOption,
  ): Vector<C, Floating<D>>;
}

/** The running results along a vector, or with `{ per }` along each row or column of a matrix. */
export interface Scanner extends ListCallback<Vector<number, RealDType>, Vector<number, "f64">> {
  <N extends number, D extends DType = "f64">(x: VectorLike<N, D>, options?: SkipOption): Vector<N, Floating<D>>;
  <R extends number, C extends number, D extends DType = "f64">(
    x: MatrixLike<R, C, D>,
    options: { per: "row" | "col" } & SkipOption,
  ): Matrix<R, C, Floating<D>>;
}

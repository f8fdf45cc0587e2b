import type { DType, ScalarInput, Storable } from "../core/dtype";
import type { SparseMatrix } from "../sparse/sparse-matrix";
import type { SparseVector } from "../sparse/sparse-vector";
import type { Matrix } from "./matrix";
import type { Vector } from "./vector";

export type Kind = "matrix" | "vector";

/** The matrix or vector of a kind, so that one signature serves both. A vector ignores `C`. */
export type ArrayOf<K extends Kind, R extends number, C extends number, D extends DType> = {
  matrix: Matrix<R, C, D>;
  vector: Vector<R, D>;
}[K];

/** The sparse twin of a matrix. A vector has none. */
export type SparseOf<K extends Kind, R extends number, C extends number, D extends DType> = {
  matrix: SparseMatrix<R, C, D>;
  vector: never;
}[K];

/** What may be added to an array or compared with it. */
export type PartnerOf<K extends Kind, R extends number, C extends number, D extends DType> =
  ArrayOf<K, R, C, D> | SparseOf<K, R, C, D>;

/** What may be copied into an array. */
export type SourceOf<K extends Kind, R extends number, C extends number, D extends DType> = {
  matrix: Matrix<R, C, D> | SparseMatrix<R, C, D>;
  vector: Vector<R, D> | SparseVector<R, D>;
}[K];

export type AnyMatrix = Matrix<number, number, DType>;
export type AnyVector = Vector<number, DType>;
export type AnyDense = AnyMatrix | AnyVector;

/** The element type of an array that holds values of type `T`. */
export type DTypeFor<T> = [T] extends [number]
  ? "f64"
  : [T] extends [boolean]
    ? "bool"
    : [T] extends [number | boolean]
      ? "f64" | "bool"
      : "c128";

/** A mask of a whole matrix. */
export type MaskOf = Matrix<number, number, "bool"> | SparseMatrix<number, number, "bool">;

/** What may be assigned to `N` elements in a line: a scalar for all of them, or one value for each. */
export type VectorInput<N extends number, D extends DType> =
  ScalarInput<D> | Vector<N, Storable<D>> | SparseVector<N, Storable<D>> | readonly ScalarInput<D>[];

/** What may be assigned to a part of a matrix. */
export type PartInput<D extends DType> =
  | VectorInput<number, D>
  | Matrix<number, number, Storable<D>>
  | SparseMatrix<number, number, Storable<D>>
  | readonly (readonly ScalarInput<D>[])[];

/** Plain arrays, wherever a function reads a vector or a matrix. */
import type { Complex, ElementOfType } from "../core/complex";
import type { DType } from "../core/dtype";
import type { Strided } from "../core/storage";
import { refuse } from "../rules";
import type { SparseVector } from "../sparse/sparse-vector";
import { tabulate } from "./tabulate";
import { denseLine } from "./dense";
import type { AnyDense } from "./kinds";
import { Matrix } from "./matrix";
import { Vector } from "./vector";

/** A plain array of `N` items. The tuple makes TypeScript infer a literal's length. */
export type ListOf<T, N extends number = number> = (readonly T[] | readonly [T]) & { readonly length: N };

/**
 * A vector, or a plain array. Declare `D extends DType = "f64"`, which an array of real numbers leaves as it is, and
 * pass the argument through `asDense`.
 */
export type VectorLike<N extends number = number, D extends DType = "f64"> =
  Vector<N, D> | ListOf<number | ElementOfType<D>, N>;

/** A matrix, or a plain array of rows. See `VectorLike`. */
export type MatrixLike<R extends number = number, C extends number = number, D extends DType = "f64"> =
  Matrix<R, C, D> | ListOf<ListOf<number | ElementOfType<D>, C>, R>;

type Plain = number | boolean | Complex;

/** What `asDense` makes of a `T`. */
export type Densified<T> = T extends AnyDense
  ? T
  : T extends SparseVector<infer N, infer D>
    ? Vector<N, D>
    : T extends readonly Plain[]
      ? Vector<number, DType>
      : T extends readonly (readonly Plain[])[]
        ? Matrix<number, number, DType>
        : T;

const isIterable = (value: unknown): value is Iterable<unknown> =>
  typeof value === "object" && value !== null && Symbol.iterator in value;

/** @internal The items of any iterable. */
export const listOf = (values: unknown): readonly unknown[] | undefined =>
  Array.isArray(values) ? values : isIterable(values) ? [...values] : undefined;

/** @internal The elements of rows that must have one length. */
export function layoutOfRows(rows: readonly unknown[], dtype?: DType): Strided {
  const lists = Array.from(rows, listOf);
  const cols = lists[0]?.length ?? 0;
  if (!lists.every((list): list is unknown[] => list?.length === cols)) {
    const described = lists.map((list, i) => list ?? rows[i]);
    refuse("matrix", described, dtype);
  }
  return tabulate(lists.length, cols, (i, j) => lists[i][j], dtype);
}

/**
 * @internal A plain array as a vector, an array of arrays as a matrix, and a sparse row or column as a dense one. Any
 * other value is left for the function's rule to judge.
 */
export function asDense<T>(value: T): Densified<T> {
  if (!Array.isArray(value)) return denseLine(value) as Densified<T>;
  const items: readonly unknown[] = value;
  const hasRows = Array.isArray(items[0]);
  if (!hasRows && isIterable(items[0])) return value as Densified<T>;
  const array = hasRows ? Matrix.over(layoutOfRows(items)) : Vector.over(tabulate(items.length, 1, (i) => items[i]));
  return array as Densified<T>;
}

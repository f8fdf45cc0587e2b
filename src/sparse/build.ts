import { Complex } from "../core/complex";
import { type DType, slotsOf } from "../core/dtype";
import { type AnyScalar, fits, isIndex, writeSlot } from "../core/element";
import type { Size } from "../core/size";
import type { AnyMatrix } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import type { Vector } from "../dense/vector";
import { enforce, refuse } from "../rules";
import { checkSparseShape } from "./compressed";
import { compress } from "./convert";
import { type Coordinates, fromCoordinates } from "./coordinates";
import { type AnySparse, SparseMatrix } from "./sparse-matrix";
import { compressTriplets } from "./triplets";

/** Each is `[row, column, value]`. They are typed as arrays, since that is what a list built in a loop holds. */
type Entries<Value> = Iterable<readonly (number | Value)[]>;

/**
 * A `rows`×`cols` sparse matrix from `[row, column, value]` entries in any order. Duplicates add, and zeros are not stored.
 * Numbers give `f64`, any complex number `c128` and booleans `bool`, unless `dtype` says otherwise. An entry outside the
 * shape is an `IndexError`.
 *
 * @example sparse(3, 3, [[0, 1, 5], [2, 2, 7]])
 */
export function sparse<R extends number, C extends number>(
  rows: R | Size<R>,
  cols: C | Size<C>,
  entries?: Entries<number>,
): SparseMatrix<R, C>;
export function sparse<R extends number, C extends number, D extends DType>(
  rows: R | Size<R>,
  cols: C | Size<C>,
  entries: Entries<AnyScalar>,
  dtype: D,
): SparseMatrix<R, C, D>;
export function sparse<R extends number, C extends number>(
  rows: R | Size<R>,
  cols: C | Size<C>,
  entries: Entries<Complex>,
): SparseMatrix<R, C, "c128">;
export function sparse<R extends number, C extends number>(
  rows: R | Size<R>,
  cols: C | Size<C>,
  entries: Entries<boolean>,
): SparseMatrix<R, C, "bool">;
/** The same from three lists of one length, as in `{ rows: [0, 1], cols: [1, 0], values: [5, 7] }`, which is quicker for many entries. */
export function sparse<R extends number, C extends number, D extends DType = "f64">(
  rows: R | Size<R>,
  cols: C | Size<C>,
  entries: Coordinates<Vector<number, D> | ArrayLike<number> | number>,
): SparseMatrix<R, C, D>;
export function sparse<R extends number, C extends number>(
  rows: R | Size<R>,
  cols: C | Size<C>,
  entries: Coordinates<readonly (number | Complex)[] | Complex>,
): SparseMatrix<R, C, "c128">;
export function sparse<R extends number, C extends number, D extends DType>(
  rows: R | Size<R>,
  cols: C | Size<C>,
  entries: Coordinates<Vector<number, DType> | ArrayLike<AnyScalar> | AnyScalar>,
  dtype: D,
): SparseMatrix<R, C, D>;
export function sparse(
  rows: number,
  cols: number,
  entries: Entries<unknown> | Coordinates<unknown> = [],
  requested?: DType,
): unknown {
  // The rule would walk the whole list, so it sees only an entry that is at fault.
  enforce("sparse", rows, cols, Array.isArray(entries) ? [] : entries, requested);
  if (typeof entries !== "object" || entries === null) refuse("sparse", rows, cols, entries, requested);
  checkSparseShape(rows, cols);
  if (!(Symbol.iterator in entries)) return SparseMatrix.over(fromCoordinates(rows, cols, entries, requested));
  const list = Array.isArray(entries) ? (entries as readonly unknown[][]) : [...entries];
  const dtype = requested ?? dtypeOf(list);
  const rowIndices = new Int32Array(list.length);
  const colIndices = new Int32Array(list.length);
  const values = new Float64Array(list.length * slotsOf(dtype));
  for (let k = 0; k < list.length; k++) {
    const entry = list[k];
    if (entry?.length !== 3 || !isIndex(entry[0], rows) || !isIndex(entry[1], cols) || !fits(dtype, entry[2])) {
      refuse("sparse", rows, cols, [entry], dtype);
    }
    rowIndices[k] = entry[0];
    colIndices[k] = entry[1];
    writeSlot(values, dtype, k, entry[2]);
  }
  return SparseMatrix.over(compressTriplets({ rows, cols, dtype, rowIndices, colIndices, values }));
}

function dtypeOf(entries: readonly (readonly unknown[])[]): DType {
  if (entries.some((entry) => entry?.[2] instanceof Complex)) return "c128";
  return entries.length > 0 && entries.every((entry) => typeof entry?.[2] === "boolean") ? "bool" : "f64";
}

// Dense matrices lie below sparse ones and cannot import them, so the conversions are added from here.
declare module "../dense/matrix" {
  interface Matrix<R extends number, C extends number, D extends DType> {
    /** A sparse copy, which stores the elements that are not zero. */
    toSparse(): SparseMatrix<R, C, D>;
    /** A copy, as `S.toDense()` gives for a sparse matrix, so that one function can take either kind. */
    toDense(): Matrix<R, C, D>;
  }
}

function toSparse(this: AnyMatrix): AnySparse {
  return SparseMatrix.over(compress(this));
}

for (const [name, value] of Object.entries({ toSparse, toDense: Matrix.prototype.copy })) {
  Object.defineProperty(Matrix.prototype, name, { value, writable: true, configurable: true });
}

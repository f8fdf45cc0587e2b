import type { DType, Scalar, ScalarInput, TypedArrayOf } from "../core/dtype";
import { fits, isIndex, readSlot } from "../core/element";
import { ReadOnlyError } from "../core/errors";
import { aliasOperators, textOnly } from "../core/protocol";
import type { MinSize, Size } from "../core/size";
import type { Tolerance } from "../dense/compare";
import type { AnyDense, MaskOf, PartInput, VectorInput } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import type { Indices } from "../dense/selection";
import { Vector } from "../dense/vector";
import { enforce, refuse } from "../rules";
import { describe } from "../rules/describe";
import { nounText } from "../rules/wording";
import { align } from "./align";
import type { Compressed } from "./compressed";
import { diagonalOf, expand, valuesOf } from "./convert";
import type { AnySparse, SparseMatrix } from "./sparse-matrix";
import { SparseVector } from "./sparse-vector";
import type { SparseStore } from "./store";
import { entriesText } from "./text";

/** The part of a sparse matrix that describes it, and reads and writes its elements. */
export abstract class SparseElements<R extends number, C extends number, D extends DType> {
  /** The number of rows. */
  readonly rows: Size<R>;
  /** The number of columns. */
  readonly cols: Size<C>;
  /** The element type: `"bool"`, `"i32"`, `"f32"`, `"f64"`, `"c64"` or `"c128"`. */
  readonly dtype: D;
  /** A sparse matrix has no column names. */
  readonly columnNames: readonly string[] | undefined = undefined;
  /** @internal */
  protected readonly store: SparseStore;
  /** @internal Whether this is the transpose of what the store holds. */
  protected readonly isTransposed: boolean;
  /** @internal */
  protected readonly isReadOnly: boolean;

  /** @internal */
  protected constructor(store: SparseStore, isTransposed: boolean, isReadOnly: boolean) {
    this.rows = isTransposed ? store.cols : store.rows;
    this.cols = isTransposed ? store.rows : store.cols;
    this.dtype = store.dtype as D;
    this.store = store;
    this.isTransposed = isTransposed;
    this.isReadOnly = isReadOnly;
  }

  /** @internal */
  get kind(): "sparse" {
    return "sparse";
  }

  /** `[rows, cols]`. */
  get shape(): [rows: Size<R>, cols: Size<C>] {
    return [this.rows, this.cols];
  }

  /** @internal As for a dense matrix: untyped code loops up to this. */
  get length(): number {
    return this.rows;
  }

  /** The number of elements, absent ones included: `rows * cols`. */
  get size(): number {
    return this.rows * this.cols;
  }

  /** The number of stored entries. A zero is never stored. */
  get nnz(): number {
    return this.store.count;
  }

  /** @internal Differs after any change, so that a display can tell that it is out of date. */
  get writeCount(): number {
    return this.store.writes;
  }

  /** @internal Valid until the next write, and not to be written to. */
  compressed(): Compressed {
    return this.isTransposed ? this.store.transposed() : this.store.compressed();
  }

  /** @internal The elements that are not zero, as a read-only vector that is valid until the next write. */
  storedValues(): Vector<number, D> {
    return valuesOf(this.compressed()) as Vector<number, D>;
  }

  /**
   * `S[a, b]`, with the indices that a dense matrix takes. A whole row or column is a view. Any other part is a copy,
   * which is read-only where a dense matrix would give a view. Reading an absent entry gives zero and stores nothing.
   * @example sparse(3, 3, [[1, 2, 5]]).get({ start: 1 }, {})
   */
  get(i: number, j: number): Scalar<D>;
  get(i: number): SparseVector<C, D>;
  get(i: number, cols: Indices): SparseVector<number, D>;
  get(rows: Indices, j: number): SparseVector<number, D>;
  get(rows: Indices, cols: Indices): SparseMatrix<number, number, D>;
  get(mask: MaskOf): Vector<number, D>;
  get(rows: Indices): SparseMatrix<number, C, D>;
  get(i: unknown, j?: unknown): unknown {
    const count = arguments.length;
    if (count !== 2 || !isIndex(i, this.rows) || !isIndex(j, this.cols)) return this.part(count, i, j);
    return this.isTransposed ? this.store.get(j, i) : this.store.get(i, j);
  }

  /**
   * `S[a, b] = x` writes in place, as for a dense matrix. Zero removes an entry, and nothing narrows implicitly. A run of
   * writes to elements or small blocks takes time in proportion to its length.
   * @example sparse(3, 3, []).set([0, 2], [0, 2], eye(2))
   */
  set(i: number, j: number, value: ScalarInput<D>): void;
  set(i: number, row: VectorInput<C, D>): void;
  set(rows: number | Indices, cols: number | Indices, value: PartInput<D>): void;
  set(rows: Indices | MaskOf, value: PartInput<D>): void;
  set(i: unknown, j: unknown, value?: unknown): void {
    this.requireWritable();
    const count = arguments.length - 1;
    if (count !== 2 || !isIndex(i, this.rows) || !isIndex(j, this.cols)) {
      return this.assignPart(count, i, j, count === 1 ? j : value);
    }
    if (!fits(this.dtype, value)) refuse(".set", this, i, j, value);
    if (this.isTransposed) this.store.set(j, i, value);
    else this.store.set(i, j, value);
  }

  /**
   * One element, where a negative index counts from the end: `S.at(-1, -1)` is the last.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).at(0, -1)
   */
  at(i: number, j: number): Scalar<D> {
    enforce(".at", this, i, j);
    return this.get(i < 0 ? i + this.rows : i, j < 0 ? j + this.cols : j);
  }

  /**
   * Row `i`, as a view.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).row(0)
   */
  row(i: number): SparseVector<C, D> {
    if (!isIndex(i, this.rows)) refuse(".row", this, i);
    return new SparseVector<C, D>(this as SparseElements<number, C, D>, i);
  }

  /**
   * The main diagonal, as a dense copy. It is read-only, since a write would not reach the matrix.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).diag()
   */
  diag<M extends number = R, N extends number = C>(): Vector<MinSize<M, N>, D> {
    // R and C enter as defaults: inside MinSize they would stop SparseMatrix<2, 3> from fitting SparseMatrix.
    return Vector.over(diagonalOf(this.store.compressed()), true) as never;
  }

  /**
   * Each stored entry as `[row, column, value]`, row by row: what `sparse` takes. Later writes do not show.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).entries()
   */
  *entries(): IterableIterator<[row: number, column: number, value: Scalar<D>]> {
    const { rowStarts, columns, values } = this.compressed();
    const snapshot = values.slice();
    for (let i = 0; i < this.rows; i++) {
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++)
        yield [i, columns[k], readSlot(snapshot, this.dtype, k) as Scalar<D>];
    }
  }

  /** The rows, as views. */
  *[Symbol.iterator](): IterableIterator<SparseVector<C, D>> {
    for (let i = 0; i < this.rows; i++) yield this.row(i);
  }

  /**
   * A dense copy. One too large for memory is a `RangeError`.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).toDense()
   */
  toDense(): Matrix<R, C, D> {
    return Matrix.over(expand(this.compressed()));
  }

  /**
   * The rows, zeros included, as plain arrays. For the stored entries alone, see `entries`.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).toArray()
   */
  toArray(): Scalar<D>[][] {
    return this.toDense().toArray();
  }

  /**
   * The rows, zeros included, as plain arrays. A complex element becomes `{ re, im }`.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).toJSON()
   */
  toJSON(): Scalar<D>[][] {
    return this.toArray();
  }

  /**
   * All the elements, zeros included, in row-major order. A complex element takes two places.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).toTypedArray()
   */
  toTypedArray(): TypedArrayOf<D> {
    return this.toDense().toTypedArray();
  }

  /**
   * The shape, the element type and the first entries.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).toString()
   */
  toString(): string {
    return entriesText(`SparseMatrix ${this.rows}×${this.cols}`, this.compressed(), (i, j) => `[${i}, ${j}]`);
  }

  /**
   * Whether the shapes and all elements are equal, be the other sparse or dense. NaN equals nothing.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).equals(sparseEye(2))
   */
  equals(other: AnySparse | AnyDense): boolean {
    return this.matches("equals", other, (a, b) => a.equals(b));
  }

  /**
   * Whether the shapes are equal and `|a - b| <= atol + rtol * |b|` for all elements. By default 1e-8 and 1e-5.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).allClose(sparseEye(2))
   */
  allClose(other: AnySparse | AnyDense, tolerance: Tolerance = {}): boolean {
    return this.matches("allClose", other, (a, b) => a.allClose(b, tolerance));
  }

  /**
   * Whether the two are views of the same entries, so that a write to one would show in the other.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).sharesMemory(sparseEye(2))
   */
  sharesMemory(other: AnySparse | AnyDense): boolean {
    return other instanceof SparseElements && other.store === this.store;
  }

  /**
   * Lets go of the memory. This value and all that share it then throw `RevokedError`.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).dispose()
   */
  dispose(): void {
    if (!this.store.disposed) this.requireWritable();
    this.store.dispose();
  }

  /** `using S = …` disposes of the value at the end of the block. */
  [Symbol.dispose](): void {
    this.dispose();
  }

  declare readonly "[]": SparseElements<R, C, D>["get"];
  declare readonly "[]=": SparseElements<R, C, D>["set"];

  /** @internal */
  [Symbol.toPrimitive](hint: string): string {
    return textOnly(this, hint, nounText(describe(this)));
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.store.disposed ? `SparseMatrix ${this.rows}×${this.cols} ${this.dtype} (revoked)` : this.toString();
  }

  /** @internal */
  protected requireWritable(): void {
    if (!this.isReadOnly) return;
    throw new ReadOnlyError(`Cannot write to ${nounText(describe(this))} that is read-only. Write to a copy() of it.`);
  }

  /** @internal What `count` indices pick, if that is not one element. */
  protected abstract part(count: number, a: unknown, b: unknown): unknown;

  /** @internal */
  protected abstract assignPart(count: number, a: unknown, b: unknown, value: unknown): void;

  private matches(method: string, other: AnySparse | AnyDense, agree: (a: AnyDense, b: AnyDense) => boolean): boolean {
    if (other instanceof Vector || other instanceof SparseVector) return false;
    if (!(other instanceof Matrix || other instanceof SparseElements)) refuse(`.${method}`, this, other);
    if (other.rows !== this.rows || other.cols !== this.cols) return false;
    if (other instanceof Matrix) return agree(Matrix.over(expand(this.compressed())), other);
    const [a, b] = align(this.compressed(), other.compressed(), "either");
    return agree(valuesOf(a), valuesOf(b));
  }
}
aliasOperators(SparseElements.prototype);

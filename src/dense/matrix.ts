import type { Complex } from "../core/complex";
import type {
  ComplexOf,
  DType,
  ElementArray,
  Floating,
  Promote,
  Scalar,
  ScalarInput,
  TypedArrayOf,
} from "../core/dtype";
import { type AnyScalar, elementAt, isIndex, readElement } from "../core/element";
import { DimensionError } from "../core/errors";
import { aliasOperators } from "../core/protocol";
import { isRange, progressionOf } from "../core/range";
import type { MinSize, Size } from "../core/size";
import type { Strided } from "../core/storage";
import { relaid, requireLive, stretched, transposed } from "../core/strided";
import { enforce, raise, refuse } from "../rules";
import { describe } from "../rules/describe";
import { requireKind } from "../rules/wording";
import type { SparseMatrix } from "../sparse/sparse-matrix";
import { divide, raiseEach, scale } from "./arithmetic";
import { rowAsList } from "./convert";
import { Broadcasting } from "./dotted";
import type { AnyDense, AnyMatrix, DTypeFor, MaskOf, PartInput, VectorInput } from "./kinds";
import { diagonalOf, powerOf } from "./power";
import { productOf } from "./product";
import { gathered } from "./gather";
import { assignPart, layoutOf, partOf, wholeMask } from "./indexing";
import { CountedMask } from "./masks";
import {
  between,
  type ColumnIndices,
  columnNamed,
  type Indices,
  namesAt,
  type PickCount,
  type Picks,
  type Range,
  type RangeSize,
  refuseIndices,
  spanned,
  taken,
} from "./selection";
import { tabulate, tabulateWith } from "./tabulate";
import { matrixText } from "./text";
import { Vector } from "./vector";
import { type DTypeOfArray, type NumberArray, wrapped } from "./wrap";

/**
 * A matrix of `R` rows and `C` columns, with elements of type `D`. Make one with `matrix`, `zeros`, `eye` and their kin.
 * Views share its memory; everything else gives a new value.
 */
export class Matrix<
  R extends number = number,
  C extends number = number,
  out D extends DType = "f64",
> extends Broadcasting<"matrix", R, C, D> {
  /** The columns' names, from a file's header or `withColumnNames`. Views and copies of whole columns keep them. */
  readonly columnNames: readonly string[] | undefined;

  private constructor(layout: Strided, isReadOnly: boolean, columnNames?: readonly string[]) {
    super(layout, isReadOnly);
    this.columnNames = columnNames;
  }

  /** @internal A matrix over `layout`, without a copy. */
  static over<R extends number = number, C extends number = number, D extends DType = DType>(
    layout: Strided,
    isReadOnly: boolean = false,
  ): Matrix<R, C, D> {
    return new Matrix(layout, isReadOnly);
  }

  /** The `rows`×`cols` matrix of `element(i, j)`. Without `dtype`, the values decide: `f64`, `c128` or `bool`. */
  static from<R extends number, C extends number, T extends AnyScalar = number>(
    rows: R | Size<R>,
    cols: C | Size<C>,
    element: (i: number, j: number) => T,
  ): Matrix<R, C, DTypeFor<T>>;
  static from<R extends number, C extends number, D extends DType>(
    rows: R | Size<R>,
    cols: C | Size<C>,
    element: (i: number, j: number) => ScalarInput<D>,
    dtype: D,
  ): Matrix<R, C, D>;
  static from(rows: number, cols: number, element: (i: number, j: number) => unknown, dtype?: DType): unknown {
    return Matrix.over(tabulate(rows, cols, element, dtype));
  }

  /**
   * A matrix over a typed array of exactly `rows * cols` elements, row by row, without a copy. Name the `dtype` to read
   * pairs of floats as complex numbers, or bytes as a mask.
   */
  static wrap<T extends NumberArray, R extends number, C extends number>(
    array: T,
    rows: R | Size<R>,
    cols: C | Size<C>,
  ): Matrix<R, C, DTypeOfArray<T>>;
  static wrap<D extends DType, R extends number, C extends number>(
    array: TypedArrayOf<D>,
    rows: R | Size<R>,
    cols: C | Size<C>,
    dtype: D,
  ): Matrix<R, C, D>;
  static wrap(array: ElementArray, rows: number, cols: number, dtype?: DType): unknown {
    return Matrix.over(wrapped(array, [rows, cols], dtype));
  }

  /** @internal */
  get kind(): "matrix" {
    return "matrix";
  }

  /** `[rows, cols]`. */
  get shape(): [rows: Size<R>, cols: Size<C>] {
    return [this.rows, this.cols];
  }

  /** The number of elements, `rows * cols`. */
  get size(): number {
    return this.rows * this.cols;
  }

  /**
   * `A[a, b]`. A number drops its dimension, a range gives a view, and a list or mask a copy; a name picks a column.
   * `A[a]` is `A[a, :]`, and a mask of the whole matrix gives a vector. In plain TypeScript a range is
   * `{ start, stop, step }`, each part optional. An index outside the matrix is an `IndexError`.
   * @example eye(3).get({ start: 1 }, [0, 2])
   */
  get(i: number, j: number | string): Scalar<D>;
  get(i: number): Vector<C, D>;
  get(i: number, cols: ColumnIndices): Vector<number, D>;
  get(rows: Indices, j: number | string): Vector<number, D>;
  get(rows: Indices, cols: ColumnIndices): Matrix<number, number, D>;
  get(mask: MaskOf): Vector<number, D>;
  get(rows: Indices): Matrix<number, C, D>;
  get(i: unknown, j?: unknown): unknown {
    // The usual case is spelled out, since each helper costs a check on every turn of the user's loop.
    if (typeof i === "number" && typeof j === "number" && arguments.length === 2 && this.dtype === "f64") {
      if ((i | 0) === i && i >>> 0 < this.rows && (j | 0) === j && j >>> 0 < this.cols) {
        const value =
          this.storage.data[(this.offset + Math.imul(i, this.rowStride) + Math.imul(j, this.colStride)) | 0];
        // Revoked memory reads as undefined.
        if (value !== undefined) return value;
      }
    }
    if (arguments.length === 1 && typeof i === "number") return this.row(i);
    if (arguments.length === 2 && isIndex(i, this.rows) && isIndex(j, this.cols)) return readElement(this, i, j);
    return this.part(arguments.length, i, j);
  }

  /**
   * `A[a, b] = x` writes in place, at the indices that `get` takes. `x` is a scalar or has the shape of what they pick.
   * It is read before anything is written, nothing narrows implicitly, and an error leaves the matrix as it was.
   * @example zeros(2, 3).set({}, 1, vector([7, 8]))
   */
  set(i: number, j: number | string, value: ScalarInput<D>): void;
  set(i: number, row: VectorInput<C, D>): void;
  set(rows: number | Indices, cols: number | string | ColumnIndices, value: PartInput<D>): void;
  set(rows: Indices | MaskOf, value: PartInput<D>): void;
  set(i: unknown, j: unknown, value?: unknown): void {
    if (arguments.length !== 3 || !isIndex(i, this.rows) || !isIndex(j, this.cols)) {
      this.requireWritable();
      return assignPart(this, arguments.length - 1, i, j, arguments.length === 2 ? j : value);
    }
    const { data, slots } = this.storage;
    if (this.dtype === "f64" && typeof value === "number" && !this.isReadOnly && data.length >= slots) {
      data[elementAt(this, i, j)] = value;
    } else {
      this.store(i, j, value);
    }
  }

  /**
   * One element, where a negative index counts from the end: `A.at(-1, -1)` is the last.
   *
   * @example matrix([[1, 2], [3, 4]]).at(-1, 0)
   */
  at(i: number, j: number): Scalar<D> {
    enforce(".at", this, i, j);
    return this.get(i < 0 ? i + this.rows : i, j < 0 ? j + this.cols : j);
  }

  /** The transpose, as a view. */
  get T(): Matrix<C, R, D> {
    return this.view(transposed(this));
  }

  /** The conjugate transpose, as a copy. */
  get H(): Matrix<C, R, D> {
    return this.T.conj();
  }

  /**
   * Row `i`, as a view.
   *
   * @example matrix([[1, 2], [3, 4]]).row(0)
   */
  row(i: number): Vector<C, D> {
    if (!isIndex(i, this.rows)) refuse(".row", this, i);
    return this.line(relaid(this, i, 0, this.cols, 1, this.colStride, 1));
  }

  /**
   * Column `j`, as a view. A matrix with `columnNames` also takes a name.
   *
   * @example matrix([[1, 2], [3, 4]]).col(0)
   */
  col(j: number | string): Vector<R, D> {
    const index = typeof j === "string" ? columnNamed(j, this.columnNames) : j;
    if (!isIndex(index, this.cols)) refuse(".col", this, index);
    return this.line(relaid(this, 0, index, this.rows, 1, this.rowStride, 1));
  }

  /**
   * The main diagonal, as a view. With `k`, the one that is `k` places above it, or below it if `k` is negative.
   * @example eye(3).diag(1)
   */
  diag(): Vector<MinSize<R, C>, D>;
  diag(k: number): Vector<number, D>;
  diag(k: number = 0): unknown {
    if (!Number.isInteger(k)) refuse(".diag", this, k);
    const [row, col] = [Math.min(Math.max(-k, 0), this.rows), Math.min(Math.max(k, 0), this.cols)];
    return this.line(diagonalOf(relaid(this, row, col, this.rows - row, this.cols - col)));
  }

  /**
   * A copy of the elements as a vector, row by row.
   * @example eye(2).flatten()
   */
  flatten(): Vector<number, D> {
    return this.reshape(this.size);
  }

  /**
   * The `rows`×`cols` block whose top-left element is `[row, col]`, as a view.
   *
   * @example matrix([[1, 2], [3, 4]]).block(0, 0, 2, 1)
   */
  block<M extends number, N extends number>(
    row: number,
    col: number,
    rows: M | Size<M>,
    cols: N | Size<N>,
  ): Matrix<M, N, D> {
    enforce(".block", this, row, col, rows, cols);
    return this.view(relaid(this, row, col, rows, cols), this.columnNames?.slice(col, col + cols));
  }

  /**
   * The rows and columns in two ranges `[start, stop, step?]`, as a view. `stop` is left out, and `[n - 1, -1, -1]`
   * reverses. Without the second range, all columns.
   *
   * @example matrix([[1, 2], [3, 4]]).slice([0, 1], [0, 2])
   */
  slice<const Rows extends Range, const Cols extends Range>(
    rows: Rows,
    cols: Cols,
  ): Matrix<RangeSize<Rows>, RangeSize<Cols>, D>;
  slice<const Rows extends Range>(rows: Rows): Matrix<RangeSize<Rows>, C, D>;
  slice(rows: Range, cols: Range = [0, this.cols]): unknown {
    enforce(".slice", this, rows, cols);
    return this.view(spanned(this, between(rows), between(cols)), namesAt(this.columnNames, between(cols)));
  }

  /**
   * A copy of the rows at the given indices, in that order, or of those where a mask is true.
   *
   * @example matrix([[1, 2], [3, 4]]).takeRows([1, 0])
   */
  takeRows<const P extends Picks>(indices: P): Matrix<PickCount<P>, C, D> {
    return new Matrix(gathered(this, taken(indices, this.rows, ".takeRows", this).positions), false, this.columnNames);
  }

  /**
   * A copy of the columns at the given indices, in that order, or of those where a mask is true.
   *
   * @example matrix([[1, 2], [3, 4]]).takeCols([1, 0])
   */
  takeCols<const P extends Picks>(indices: P): Matrix<R, PickCount<P>, D> {
    const across = taken(indices, this.cols, ".takeCols", this);
    return new Matrix(gathered(this, undefined, across.positions), false, namesAt(this.columnNames, across));
  }

  /**
   * A view whose columns have these names, one for each.
   *
   * @example matrix([[1, 2], [3, 4]]).withColumnNames(["x", "y"])
   */
  withColumnNames(names: readonly string[]): Matrix<R, C, D> {
    raise(requireKind("withColumnNames", describe(names), 1, ["list"], "an array of names"));
    if (names.length !== this.cols)
      throw new DimensionError(`Cannot give ${names.length} column names to ${this.rows}×${this.cols}.`);
    return this.view(this, Array.from(names, String));
  }

  /**
   * This matrix, with its sizes in its type. Any other shape is a `DimensionError`.
   *
   * @example matrix([[1, 2], [3, 4]]).as(2, 2)
   */
  as<M extends number, N extends number>(rows: M | Size<M>, cols: N | Size<N>): Matrix<M, N, D> {
    if (rows !== this.rows || cols !== this.cols) refuse(".as", this, rows, cols);
    return this as never;
  }

  /**
   * The matrix of `transform(element, i, j)`. Without `dtype`, the values decide: `f64`, `c128` or `bool`.
   *
   * @example matrix([[1, 2], [3, 4]]).map((x, i, j) => x + 10 * i + j)
   */
  map<T extends AnyScalar = number>(
    transform: (element: Scalar<D>, i: number, j: number) => T,
  ): Matrix<R, C, DTypeFor<T>>;
  map<E extends DType>(
    transform: (element: Scalar<D>, i: number, j: number) => ScalarInput<E>,
    dtype: E,
  ): Matrix<R, C, E>;
  map(transform: (element: Scalar<D>, i: number, j: number) => unknown, dtype?: DType): unknown {
    requireLive(this);
    return Matrix.over(tabulateWith(this.rows, this.cols, transform, "x, i, j", { source: this }, dtype));
  }

  /**
   * `A * B`: the matrix product, whose inner sizes must agree, or scaling by a scalar. See also `.*`.
   *
   * @example matrix([[1, 2], [3, 4]]).mul(ones(2))
   */
  mul<N extends number, E extends DType>(other: Matrix<C, N, E> | SparseMatrix<C, N, E>): Matrix<R, N, Promote<D, E>>;
  mul<E extends DType>(other: Vector<C, E>): Vector<R, Promote<D, E>>;
  mul(other: number): Matrix<R, C, Floating<D>>;
  mul(other: Complex): Matrix<R, C, ComplexOf<D>>;
  mul(other: unknown): unknown {
    if (other instanceof Matrix && other.rows === this.cols) return new Matrix(productOf(this, other), false);
    if (other instanceof Vector && other.rows === this.cols) return Vector.over(productOf(this, other));
    return scale(this, other);
  }

  /**
   * `A ** n`: a square matrix to a whole power. A negative one inverts, and may throw `SingularMatrixError`.
   *
   * @example matrix([[1, 2], [3, 4]]).pow(2)
   */
  pow(exponent: number): Matrix<R, C, Floating<D>> {
    const isPower = Number.isInteger(exponent) && this.rows === this.cols;
    return isPower ? Matrix.over(powerOf(this, exponent)) : raiseEach(this, exponent);
  }

  /**
   * The rows, as plain arrays.
   *
   * @example matrix([[1, 2], [3, 4]]).toArray()
   */
  toArray(): Scalar<D>[][] {
    requireLive(this);
    const rows: AnyScalar[][] = [];
    for (let i = 0; i < this.rows; i++) rows.push(rowAsList(this, i));
    return rows as Scalar<D>[][];
  }

  /**
   * The rows, as plain arrays. A complex element becomes `{ re, im }`.
   *
   * @example matrix([[1, 2], [3, 4]]).toJSON()
   */
  toJSON(): Scalar<D>[][] {
    return this.toArray();
  }

  /**
   * The elements in aligned rows, to six digits. A large matrix is shortened.
   *
   * @example matrix([[1, 2], [3, 4]]).toString()
   */
  override toString(): string {
    return matrixText(this, this.columnNames);
  }

  /** The rows, as views. */
  *[Symbol.iterator](): IterableIterator<Vector<C, D>> {
    requireLive(this);
    for (let i = 0; i < this.rows; i++) yield this.row(i);
  }

  declare readonly "*": Matrix<R, C, D>["mul"];
  declare readonly "**": Matrix<R, C, D>["pow"];
  declare readonly "[]": Matrix<R, C, D>["get"];
  declare readonly "[]=": Matrix<R, C, D>["set"];

  /** @internal Only to say why not. */
  "r/"(left: unknown): never {
    return divide(left, this);
  }

  /** @internal Only to say why not. */
  "r**"(left: unknown): never {
    return raiseEach(left, this);
  }

  /** @internal A read-only view in which each dimension of 1 repeats to the given size. */
  stretchedTo(rows: number, cols: number): AnyMatrix {
    return new Matrix(stretched(this, rows, cols), true);
  }

  /** @internal */
  protected alike(layout: Strided, isReadOnly: boolean): AnyMatrix {
    return new Matrix(layout, isReadOnly, this.columnNames);
  }

  /** @internal */
  protected ofRank(rank: number, layout: Strided): AnyDense {
    return rank === 1 ? Vector.over(layout) : Matrix.over(layout);
  }

  private view<M extends number, N extends number>(layout: Strided, columnNames?: readonly string[]): Matrix<M, N, D> {
    requireLive(this);
    return new Matrix(layout, this.isReadOnly, columnNames && Object.freeze(columnNames));
  }

  private line<N extends number>(layout: Strided): Vector<N, D> {
    requireLive(this);
    return Vector.over(layout, this.isReadOnly);
  }

  private part(count: number, a: unknown, b: unknown): unknown {
    // Part of a row is what an elimination takes on every turn.
    const range = count === 2 && isIndex(a, this.rows) && isRange(b) && progressionOf(b, this.cols);
    if (range) return this.line(relaid(this, a, range.start, range.count, 1, (range.step * this.colStride) | 0, 1));
    const mask = count === 1 ? wholeMask(this, 2, a) : undefined;
    if (mask) return Vector.over(new CountedMask(mask, this.dtype).pick(this));
    const part = partOf(this, 2, count, a, b) ?? refuseIndices(describe(this), count, a, b);
    const { down, across } = part;
    if (down.isSingle && across.isSingle) return readElement(this, down.start, across.start);
    const layout = layoutOf(this, part);
    const isReadOnly = this.isReadOnly && layout.storage === this.storage;
    if (down.isSingle || across.isSingle) return Vector.over(layout, isReadOnly);
    return new Matrix(layout, isReadOnly, namesAt(this.columnNames, across));
  }
}
aliasOperators(Matrix.prototype);

import { isListCall } from "../core/callback";
import { complex, type Complex } from "../core/complex";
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
import { MAX_SLOTS } from "../core/memory";
import { aliasOperators } from "../core/protocol";
import { isRange, progressionOf } from "../core/range";
import type { Size } from "../core/size";
import type { Strided } from "../core/storage";
import { relaid, requireLive, transposed } from "../core/strided";
import { enforce, refuse } from "../rules";
import { describe } from "../rules/describe";
import type { SparseMatrix } from "../sparse/sparse-matrix";
import { divide, raiseEach, scale } from "./arithmetic";
import { rowAsList } from "./convert";
import { Broadcasting } from "./dotted";
import type { AnyDense, AnyVector, DTypeFor, VectorInput } from "./kinds";
import { Matrix } from "./matrix";
import { dotOf, productOf } from "./product";
import { fewDoublesAt, gathered } from "./gather";
import { assignPart, layoutOf, partOf, wholeMask } from "./indexing";
import { CountedMask } from "./masks";
import {
  between,
  everything,
  type Indices,
  type PickCount,
  type Picks,
  type Range,
  type RangeSize,
  refuseIndices,
  spanned,
  taken,
} from "./selection";
import { tabulateWith } from "./tabulate";
import { vectorText } from "./text";
import { type DTypeOfArray, type NumberArray, wrapped } from "./wrap";

/**
 * A vector of `N` elements of type `D`. Make one with `vector`, `zeros`, `linspace` and their kin. In a product it is a
 * column on the right and a row on the left.
 */
export class Vector<N extends number = number, out D extends DType = "f64"> extends Broadcasting<"vector", N, 1, D> {
  private constructor(layout: Strided, isReadOnly: boolean) {
    super(layout, isReadOnly);
  }

  /** @internal A vector over a layout of one column, without a copy. */
  static over<N extends number = number, D extends DType = DType>(
    layout: Strided,
    isReadOnly: boolean = false,
  ): Vector<N, D> {
    return new Vector(layout, isReadOnly);
  }

  /** The vector of `element(i)` for `i` below `size`. Without `dtype`, the values decide: `f64`, `c128` or `bool`. */
  static from<N extends number, T extends AnyScalar = number>(
    size: N | Size<N>,
    element: (i: number) => T,
  ): Vector<N, DTypeFor<T>>;
  static from<N extends number, D extends DType>(
    size: N | Size<N>,
    element: (i: number) => ScalarInput<D>,
    dtype: D,
  ): Vector<N, D>;
  static from(size: number, element: (i: number) => unknown, dtype?: DType): unknown {
    enforce("zeros", size);
    return Vector.over(tabulateWith(size, 1, element, "i", {}, dtype));
  }

  /** A vector over a typed array, without a copy. Name the `dtype` to read pairs of floats as complex numbers. */
  static wrap<T extends NumberArray>(array: T): Vector<number, DTypeOfArray<T>>;
  static wrap<D extends DType>(array: TypedArrayOf<D>, dtype: D): Vector<number, D>;
  static wrap(array: ElementArray, dtype?: DType, list?: unknown): unknown {
    return Vector.over(wrapped(array, undefined, isListCall(array, dtype, list) ? undefined : dtype));
  }

  /** @internal */
  get kind(): "vector" {
    return "vector";
  }

  /** `[size]`. */
  get shape(): [size: Size<N>] {
    return [this.rows];
  }

  /** The number of elements. */
  get size(): Size<N> {
    return this.rows;
  }

  /**
   * `v[a]`: one element for a number, a view for a range, and a copy for a list or mask. In plain TypeScript a range is
   * `{ start, stop, step }`, each part optional. An index outside the vector is an `IndexError`.
   * @example vector([1, 2, 3]).get({ step: -1 })
   */
  get(i: number): Scalar<D>;
  get(indices: Indices): Vector<number, D>;
  get(i: unknown, extra?: unknown): unknown {
    if (arguments.length > 1) refuse(".get", this, i, extra);
    // Spelled out for speed, as in Matrix.
    if (typeof i === "number" && this.dtype === "f64" && (i | 0) === i && i >>> 0 < this.rows) {
      const value = this.storage.data[(this.offset + Math.imul(i, this.rowStride)) | 0];
      if (value !== undefined) return value;
    }
    return isIndex(i, this.rows) ? readElement(this, i, 0) : this.part(i);
  }

  /**
   * `v[a] = x` writes in place, at the indices that `get` takes. `x` is a scalar or has one value for each of them. It is
   * read before anything is written, nothing narrows implicitly, and an error leaves the vector as it was.
   * @example zeros(3).set({ start: 1 }, 5)
   */
  set(i: number, value: ScalarInput<D>): void;
  set(indices: Indices, value: VectorInput<number, D>): void;
  set(i: unknown, value: unknown, extra?: unknown): void {
    if (arguments.length > 2) refuse(".set", this, i, value, extra);
    if (!isIndex(i, this.rows)) {
      this.requireWritable();
      return assignPart(this, 1, i, undefined, value);
    }
    const { data, slots } = this.storage;
    if (this.dtype === "f64" && typeof value === "number" && !this.isReadOnly && data.length >= slots) {
      data[elementAt(this, i, 0)] = value;
    } else {
      this.store(i, 0, value);
    }
  }

  /**
   * One element, where a negative index counts from the end: `v.at(-1)` is the last.
   *
   * @example vector([1, 2, 3]).at(-1)
   */
  at(i: number): Scalar<D> {
    enforce(".at", this, i);
    return this.get(i < 0 ? i + this.rows : i);
  }

  /** The elements as a matrix of one row, as a view. The dot product needs no transpose: it is `u * v`. */
  get T(): Matrix<1, N, D> {
    requireLive(this);
    return Matrix.over(transposed(this), this.isReadOnly);
  }

  /**
   * The elements as a matrix of one column, as a view. Under a dotted operator it stretches across the other's columns.
   * @example vector([1, 2]).asColumn()
   */
  asColumn(): Matrix<N, 1, D> {
    requireLive(this);
    return Matrix.over(this, this.isReadOnly);
  }

  /** The conjugated elements as a matrix of one row, as a copy. The inner product is `u.conj() * v`. */
  get H(): Matrix<1, N, D> {
    return this.T.conj();
  }

  /**
   * The `size` elements from `start` on, as a view.
   *
   * @example vector([1, 2, 3]).block(1, 2)
   */
  block<M extends number>(start: number, size: M | Size<M>): Vector<M, D> {
    enforce(".block", this, start, size);
    return this.view(relaid(this, start, 0, size, 1));
  }

  /**
   * The elements in the range `[start, stop, step?]`, as a view. `stop` is left out, and `[n - 1, -1, -1]` reverses.
   *
   * @example vector([1, 2, 3]).slice([1, 3])
   */
  slice<const T extends Range>(range: T): Vector<RangeSize<T>, D> {
    enforce(".slice", this, range);
    return this.view(spanned(this, between(range), everything(1)));
  }

  /**
   * A read-only view with this vector as each of its `count` rows. It takes no memory.
   *
   * @example vector([1, 2, 3]).repeatRows(2)
   */
  repeatRows<M extends number>(count: M | Size<M>): Matrix<M, N, D> {
    enforce(".repeatRows", this, count);
    return this.repeated(relaid(this, 0, 0, count, this.rows, 0, this.rowStride));
  }

  /**
   * A read-only view with this vector as each of its `count` columns. It takes no memory.
   *
   * @example vector([1, 2, 3]).repeatCols(2)
   */
  repeatCols<M extends number>(count: M | Size<M>): Matrix<N, M, D> {
    enforce(".repeatCols", this, count);
    return this.repeated(relaid(this, 0, 0, this.rows, count, this.rowStride, 0));
  }

  /**
   * A copy of the elements at the given indices, in that order, or of those where a mask is true.
   *
   * @example vector([1, 2, 3]).take([2, 0])
   */
  take<const P extends Picks>(indices: P): Vector<PickCount<P>, D> {
    const few = indices instanceof Vector ? fewDoublesAt(this, indices) : undefined;
    return Vector.over(few ?? gathered(this, taken(indices, this.rows, ".take", this).positions));
  }

  /**
   * This vector, with its size in its type. Any other size is a `DimensionError`.
   *
   * @example vector([1, 2, 3]).as(3)
   */
  as<M extends number>(size: M | Size<M>): Vector<M, D>;
  as(...sizes: number[]): unknown {
    if (sizes.length !== 1 || sizes[0] !== this.rows) refuse(".as", this, ...sizes);
    return this;
  }

  /**
   * The vector of `transform(element, i)`. Without `dtype`, the values decide: `f64`, `c128` or `bool`.
   *
   * @example vector([1, 2, 3]).map((x, i) => x * i)
   */
  map<T extends AnyScalar = number>(transform: (element: Scalar<D>, i: number) => T): Vector<N, DTypeFor<T>>;
  map<E extends DType>(transform: (element: Scalar<D>, i: number) => ScalarInput<E>, dtype: E): Vector<N, E>;
  map(transform: (element: Scalar<D>, i: number) => unknown, dtype?: DType): unknown {
    requireLive(this);
    // It would take the index for the imaginary part.
    if (transform === (complex as unknown)) return this.map((x) => complex(x as number), dtype ?? "c128");
    return Vector.over(tabulateWith(this.rows, 1, transform, "x, i", { source: this }, dtype));
  }

  /**
   * `u * v` is the dot product, without conjugation; `v * A` takes `v` as a row; a scalar scales. See also `.*`.
   *
   * @example vector([1, 2, 3]).mul(2)
   */
  mul<E extends DType>(other: Vector<N, E>): Scalar<Promote<D, E>>;
  mul<M extends number, E extends DType>(other: Matrix<N, M, E> | SparseMatrix<N, M, E>): Vector<M, Promote<D, E>>;
  mul(other: number): Vector<N, Floating<D>>;
  mul(other: Complex): Vector<N, ComplexOf<D>>;
  mul(other: unknown): unknown {
    if (other instanceof Vector && other.rows === this.rows) return dotOf(this, other);
    if (other instanceof Matrix && other.rows === this.rows) return Vector.over(productOf(transposed(other), this));
    return scale(this, other);
  }

  /**
   * `v ** k`: each element to the power `k`.
   *
   * @example vector([1, 2, 3]).pow(2)
   */
  pow(exponent: number): Vector<N, Floating<D>>;
  pow(exponent: Complex): Vector<N, ComplexOf<D>>;
  pow(exponent: unknown): unknown {
    return raiseEach(this, exponent);
  }

  /**
   * The elements, as a plain array.
   *
   * @example vector([1, 2, 3]).toArray()
   */
  toArray(): Scalar<D>[] {
    requireLive(this);
    return rowAsList(transposed(this), 0) as Scalar<D>[];
  }

  /**
   * The elements, as a plain array. A complex element becomes `{ re, im }`.
   *
   * @example vector([1, 2, 3]).toJSON()
   */
  toJSON(): Scalar<D>[] {
    return this.toArray();
  }

  /**
   * The elements in brackets, to six digits. A long vector is shortened.
   *
   * @example vector([1, 2, 3]).toString()
   */
  override toString(): string {
    return vectorText(this);
  }

  /** The elements, in order. */
  *[Symbol.iterator](): IterableIterator<Scalar<D>> {
    requireLive(this);
    for (let i = 0; i < this.rows; i++) yield this.get(i);
  }

  declare readonly "*": Vector<N, D>["mul"];
  declare readonly "**": Vector<N, D>["pow"];
  declare readonly "[]": Vector<N, D>["get"];
  declare readonly "[]=": Vector<N, D>["set"];

  "r/"(left: number): Vector<N, Floating<D>>;
  "r/"(left: Complex): Vector<N, ComplexOf<D>>;
  "r/"(left: unknown): unknown {
    return divide(left, this);
  }

  "r**"(left: number): Vector<N, Floating<D>>;
  "r**"(left: Complex): Vector<N, ComplexOf<D>>;
  "r**"(left: unknown): unknown {
    return raiseEach(left, this);
  }

  /** @internal */
  protected alike(layout: Strided, isReadOnly: boolean): AnyVector {
    return new Vector(layout, isReadOnly);
  }

  /** @internal */
  protected ofRank(rank: number, layout: Strided): AnyDense {
    return rank === 1 ? Vector.over(layout) : Matrix.over(layout);
  }

  private part(index: unknown): AnyVector {
    const range = isRange(index) && progressionOf(index, this.rows);
    if (range) return this.view(relaid(this, range.start, 0, range.count, 1, (range.step * this.rowStride) | 0));
    const few = index instanceof Vector ? fewDoublesAt(this, index) : undefined;
    if (few) return new Vector(few, false);
    const mask = wholeMask(this, 1, index);
    if (mask) return Vector.over(new CountedMask(mask, this.dtype).pick(this));
    const part = partOf(this, 1, 1, index, undefined) ?? refuseIndices(describe(this), 1, index);
    return new Vector(layoutOf(this, part), false);
  }

  private view<M extends number>(layout: Strided): Vector<M, D> {
    requireLive(this);
    return new Vector(layout, this.isReadOnly);
  }

  private repeated<R extends number, C extends number>(layout: Strided): Matrix<R, C, D> {
    requireLive(this);
    if (Math.max(layout.rows, layout.rows * layout.cols, layout.cols) > MAX_SLOTS) {
      throw new RangeError(`Cannot make a ${layout.rows}×${layout.cols} view: the limit is ${MAX_SLOTS} elements.`);
    }
    return Matrix.over(layout, true);
  }
}
aliasOperators(Vector.prototype);

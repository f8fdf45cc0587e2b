// Keeps `Symbol.dispose` known to a project whose own `lib` is older.
/// <reference lib="esnext.disposable" preserve="true" />
import { canStore, type DType, isDType, type ScalarInput, type Storable, type TypedArrayOf } from "../core/dtype";
import { fits, writeElement } from "../core/element";
import { ReadOnlyError } from "../core/errors";
import { sharesElements } from "../core/overlap";
import { textOnly } from "../core/protocol";
import type { Size } from "../core/size";
import type { Storage, Strided } from "../core/storage";
import { isLive, isSize, liveData, relaid } from "../core/strided";
import { copyInto, copyOf, fillWith, packedArray } from "../loops/copy";
import { enforce, refuse } from "../rules";
import { describe } from "../rules/describe";
import { conversionHint, nounText } from "../rules/wording";
import type { SparseMatrix } from "../sparse/sparse-matrix";
import type { SparseVector } from "../sparse/sparse-vector";
import { areClose, areEqual, type Tolerance } from "./compare";
import { checkedConversion } from "./convert";
import type { AnyDense, AnyMatrix, AnyVector, ArrayOf, Kind, SourceOf } from "./kinds";
import type { Matrix } from "./matrix";
import type { Vector } from "./vector";

export type SomeDense = Dense<Kind, number, number, DType>;
type AnySparse = SparseMatrix<number, number, DType>;
type AnySparseLine = SparseVector<number, DType>;

export const isSparse = (value: unknown): value is AnySparse =>
  (value as { kind?: unknown } | undefined)?.kind === "sparse";

export const isSparseLine = (value: unknown): value is AnySparseLine =>
  (value as { kind?: unknown } | undefined)?.kind === "sparse line";

/** A sparse row or column as a dense copy, and any other value as it is. */
export function denseLine<T>(value: T | AnySparseLine): T | AnyVector {
  return isSparseLine(value) ? value.toDense() : value;
}

/** `other`, made dense once the rule has found that it has the shape of `array`. */
export function densePartner(rule: string, array: unknown, other: unknown): unknown {
  if (!isSparse(other)) return denseLine(other);
  enforce(rule, array, other);
  return other.toDense();
}

/** What matrices and vectors have in common: a layout of shared memory, and the methods that ignore its rank. */
export abstract class Dense<K extends Kind, R extends number, C extends number, D extends DType> {
  /** The number of rows. A vector has one for each element. */
  readonly rows: Size<R>;
  /** The number of columns. A vector has one. */
  readonly cols: Size<C>;
  /** The element type: `"bool"`, `"i32"`, `"f32"`, `"f64"`, `"c64"` or `"c128"`. */
  readonly dtype: D;
  /** @internal */
  readonly storage: Storage;
  /** @internal */
  readonly offset: number;
  /** @internal */
  readonly rowStride: number;
  /** @internal */
  readonly colStride: number;
  /** @internal */
  readonly isReadOnly: boolean;

  protected constructor(layout: Strided, isReadOnly: boolean) {
    this.rows = layout.rows;
    this.cols = layout.cols;
    this.dtype = layout.dtype as D;
    this.storage = layout.storage;
    this.offset = layout.offset;
    this.rowStride = layout.rowStride;
    this.colStride = layout.colStride;
    this.isReadOnly = isReadOnly;
  }

  /** @internal */
  abstract get kind(): K;

  /** @internal Untyped code that was written for nested arrays loops up to this, and must not find `undefined`. */
  get length(): number {
    return this.rows;
  }

  /** @internal A value of this kind over `layout`. Columns keep their names. */
  protected abstract alike(layout: Strided, isReadOnly: boolean): SomeDense;

  /**
   * A view that refuses writes with a `ReadOnlyError`. It still sees writes made through other names.
   *
   * @example vector([1, 2, 3]).readonly()
   */
  readonly(): ArrayOf<K, R, C, D> {
    liveData(this);
    return this.alike(this, true) as never;
  }

  /**
   * A copy with memory of its own.
   *
   * @example vector([1, 2, 3]).copy()
   */
  copy(): ArrayOf<K, R, C, D> {
    return this.alike(copyOf(this), false) as never;
  }

  /**
   * A copy with another element type. Complex to real drops the imaginary part, anything to `"bool"` tests for
   * non-zero, and float to `"i32"` cuts off the fraction; NaN or a value out of range is then a `DTypeError`.
   *
   * @example vector([1, 2, 3]).astype("f32")
   */
  astype<E extends DType>(dtype: E): ArrayOf<K, R, C, E> {
    if (!isDType(dtype)) refuse(".astype", this, dtype ?? null);
    return this.alike(checkedConversion(this, dtype), false) as never;
  }

  /**
   * A copy with the same elements, in row-major order, as a matrix of `rows`×`cols` or a vector of `size`. One size may
   * be -1, which stands for what the other leaves.
   * @example arange(6).reshape(-1, 2)
   */
  reshape<N extends number>(rows: -1, cols: N | Size<N>): Matrix<number, N, D>;
  reshape<M extends number>(rows: M | Size<M>, cols: -1): Matrix<M, number, D>;
  reshape(size: -1): Vector<number, D>;
  reshape<M extends number, N extends number>(rows: M | Size<M>, cols: N | Size<N>): Matrix<M, N, D>;
  reshape<N extends number>(size: N | Size<N>): Vector<N, D>;
  reshape(...sizes: number[]): unknown {
    const count = this.rows * this.cols;
    const [first, second = 1] = sizes;
    const [rows, cols] = first === -1 ? [count / second, second] : [first, second === -1 ? count / first : second];
    const isValid = isSize(rows) && isSize(cols) && rows * cols === count && (sizes.length < 2 || sizes[1] === second);
    if (!isValid) refuse(".reshape", this, sizes[0], ...sizes.slice(1, 2));
    return this.ofRank(sizes.length, relaid(copyOf(this), 0, 0, rows, cols, cols, 1));
  }

  /** @internal A vector or a matrix over `layout`. */
  protected abstract ofRank(rank: number, layout: Strided): AnyDense;

  /**
   * A copy of the elements in row-major order. A complex element takes two places: real part, then imaginary.
   *
   * @example vector([1, 2, 3]).toTypedArray()
   */
  toTypedArray(): TypedArrayOf<D> {
    return packedArray(this) as TypedArrayOf<D>;
  }

  /**
   * Sets every element, in place, and returns this value.
   *
   * @example vector([1, 2, 3]).fill(0)
   */
  fill(value: ScalarInput<D>): this {
    this.requireWritable();
    if (!fits(this.dtype, value)) refuse(".fill", this, value);
    fillWith(this, value);
    return this;
  }

  /**
   * Copies the elements of `source` into this value, in place, so that every view and alias sees them. The two may
   * overlap. The shapes must be equal and nothing narrows; on an error nothing is written.
   *
   * @example vector([1, 2, 3]).assign(ones(3))
   */
  assign(source: SourceOf<K, R, C, Storable<D>>): this {
    this.requireWritable();
    const from = densePartner(".assign", this, source);
    if (!this.hasShapeOf(from) || !canStore(this.dtype, from.dtype)) refuse(".assign", this, from);
    copyInto(this, from);
    return this;
  }

  /**
   * Whether the shapes and all elements are equal, whatever the element types. NaN equals nothing.
   *
   * @example vector([1, 2, 3]).equals(ones(3))
   */
  equals(other: AnyDense | AnySparse | AnySparseLine): boolean {
    if (isSparseLine(other)) return this.equals(other.toDense());
    if (isSparse(other)) return this.kind === "matrix" && other.equals(this as unknown as AnyMatrix);
    return this.isKindOf(other, "equals") && areEqual(this, other);
  }

  /**
   * Whether the shapes are equal and `|a - b| <= atol + rtol * |b|` for all elements. By default 1e-8 and 1e-5.
   *
   * @example vector([1, 2, 3]).allClose(ones(3))
   */
  allClose(other: AnyDense | AnySparse | AnySparseLine, tolerance: Tolerance = {}): boolean {
    if (isSparseLine(other)) return this.allClose(other.toDense(), tolerance);
    if (isSparse(other)) {
      return other.rows === this.rows && other.cols === this.cols && this.allClose(other.toDense(), tolerance);
    }
    return this.isKindOf(other, "allClose") && areClose(this, other, tolerance);
  }

  /**
   * Whether some element of the two lies in the same memory, so that a write to one would show in the other.
   *
   * @example const A = eye(2); A.sharesMemory(A.T)
   */
  sharesMemory(other: AnyDense): boolean {
    this.isKindOf(other, "sharesMemory");
    [this, other].forEach(liveData);
    return sharesElements(this, other);
  }

  /**
   * Frees the memory now. This value, the value that it is a view of, and all their views then throw `RevokedError`.
   * A wrapped typed array is left as it is.
   *
   * @example vector([1, 2, 3]).dispose()
   */
  dispose(): void {
    if (this.isReadOnly && !this.storage.disposed)
      throw new ReadOnlyError("Cannot dispose of memory through a read-only view.");
    this.storage.dispose();
  }

  /** `using A = …` disposes of the value at the end of the block. */
  [Symbol.dispose](): void {
    this.dispose();
  }

  /** @internal */
  [Symbol.toPrimitive](hint: string): string {
    return textOnly(this, hint, nounText(describe(this)));
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    const title = this.kind === "matrix" ? `Matrix ${this.rows}×${this.cols}` : `Vector ${this.rows}`;
    return `${title} ${this.dtype}${isLive(this) ? (this.kind === "matrix" ? "\n" : " ") + this.toString() : " (revoked)"}`;
  }

  /** @internal */
  hasShapeOf(other: unknown): other is SomeDense {
    return other instanceof Dense && other.kind === this.kind && other.rows === this.rows && other.cols === this.cols;
  }

  /** @internal */
  protected requireWritable(): void {
    if (!this.isReadOnly) return;
    throw new ReadOnlyError(
      `Cannot write to a read-only view of ${nounText(describe(this))}. Write to a copy() of it.`,
    );
  }

  /** @internal Writes an element whose indices have been checked. */
  protected store(i: number, j: number, value: unknown): void {
    this.requireWritable();
    if (!fits(this.dtype, value)) refuse(".fill", this, value);
    writeElement(this, i, j, value);
  }

  private isKindOf(other: unknown, method: string): boolean {
    if (other instanceof Dense) return other.kind === this.kind;
    const operand = describe(other);
    throw new TypeError(`${method} needs a vector or matrix, not ${nounText(operand)}.${conversionHint(operand)}`);
  }
}

import type { Complex } from "../core/complex";
import type {
  ComplexOf,
  DType,
  Floating,
  Promote,
  RealDType,
  RealOf,
  Scalar,
  ScalarInput,
  Signed,
  Storable,
} from "../core/dtype";
import { type AnyScalar, isIndex } from "../core/element";
import { aliasOperators } from "../core/protocol";
import type { Size } from "../core/size";
import { defineDottedOperators } from "../dense/dotted";
import { partOf } from "../dense/indexing";
import type { AnyMatrix, AnyVector, DTypeFor } from "../dense/kinds";
import type { Matrix } from "../dense/matrix";
import {
  between,
  type Indices,
  type PickCount,
  type Picks,
  positionsIn,
  type Range,
  type RangeSize,
  refuseIndices,
  taken,
} from "../dense/selection";
import { tabulateWith } from "../dense/tabulate";
import { Vector } from "../dense/vector";
import { enforce, refuse } from "../rules";
import { describe } from "../rules/describe";
import { combine, type Method, OPERATORS } from "./arithmetic";
import { stacked } from "./blocks";
import { type Compressed, gatherRows, transposeCompressed } from "./compressed";
import { compressedOf, withValues } from "./convert";
import type { SparseDotted } from "./dotted";
import { assignEntries, assignUnder, elementsUnder, entriesOf, isWhole, maskEntries } from "./indexing";
import { SparseElements } from "./sparse-elements";
import type { SparseVector } from "./sparse-vector";
import { SparseStore } from "./store";
import { columnTotals, rowTotals } from "./totals";

/** A sparse matrix of any shape and element type. */
export type AnySparse = SparseMatrix<number, number, DType>;

/**
 * A matrix that stores only its entries that are not zero, in compressed rows. Make one with `sparse` or `A.toSparse()`.
 * Sparse with sparse stays sparse, and nothing is made dense silently. An absent entry is an exact zero: it stays zero
 * when multiplied or divided by anything, even NaN.
 */
export class SparseMatrix<
  R extends number = number,
  C extends number = number,
  D extends DType = "f64",
> extends SparseElements<R, C, D> {
  private constructor(store: SparseStore, isTransposed: boolean, isReadOnly: boolean) {
    super(store, isTransposed, isReadOnly);
  }

  /** @internal A matrix that takes ownership of the values of `compressed`. */
  static over<R extends number = number, C extends number = number, D extends DType = DType>(
    compressed: Compressed,
  ): SparseMatrix<R, C, D> {
    return new SparseMatrix(new SparseStore(compressed), false, false);
  }

  /** The transpose, as a view. */
  get T(): SparseMatrix<C, R, D> {
    return new SparseMatrix(this.store, !this.isTransposed, this.isReadOnly);
  }

  /** The conjugate transpose, as a copy. */
  get H(): SparseMatrix<C, R, D> {
    return this.conj().T;
  }

  /**
   * Column `j`, as a view.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).col(0)
   */
  col(j: number): SparseVector<R, D> {
    if (!isIndex(j, this.cols)) refuse(".col", this, j);
    return this.T.row(j);
  }

  /**
   * A view that refuses writes with a `ReadOnlyError`. It still sees writes made through other names.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).readonly()
   */
  readonly(): SparseMatrix<R, C, D> {
    return new SparseMatrix(this.store, this.isTransposed, true);
  }

  /**
   * This matrix, with its sizes in its type. Any other shape is a `DimensionError`.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).as(2, 2)
   */
  as<M extends number, N extends number>(rows: M | Size<M>, cols: N | Size<N>): SparseMatrix<M, N, D> {
    if (rows !== this.rows || cols !== this.cols) refuse(".as", this, rows, cols);
    return this as never;
  }

  /**
   * A copy of the rows at the given indices, in that order, or of those where a mask is true.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).takeRows([1, 0])
   */
  takeRows<const P extends Picks>(indices: P): SparseMatrix<PickCount<P>, C, D> {
    return SparseMatrix.over(gatherRows(this.compressed(), positionsIn(taken(indices, this.rows, ".takeRows", this))));
  }

  /**
   * A copy of the columns at the given indices, in that order, or of those where a mask is true.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).takeCols([1, 0])
   */
  takeCols<const P extends Picks>(indices: P): SparseMatrix<R, PickCount<P>, D> {
    const positions = positionsIn(taken(indices, this.cols, ".takeCols", this));
    return SparseMatrix.over<PickCount<P>, R, D>(gatherRows(this.T.compressed(), positions)).T;
  }

  /**
   * The `rows`×`cols` block from `[row, col]` on. Unlike a dense block it is a copy, and so read-only.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).block(0, 0, 1, 2)
   */
  block<M extends number, N extends number>(
    row: number,
    col: number,
    rows: M | Size<M>,
    cols: N | Size<N>,
  ): SparseMatrix<M, N, D> {
    enforce(".block", this, row, col, rows, cols);
    return this.slice([row, row + rows], [col, col + cols]) as never;
  }

  /**
   * The rows and columns in two ranges `[start, stop, step?]`. Unlike a dense slice it is a copy, and so read-only.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).slice([0, 1], [0, 2])
   */
  slice<const Rows extends Range, const Cols extends Range>(
    rows: Rows,
    cols: Cols,
  ): SparseMatrix<RangeSize<Rows>, RangeSize<Cols>, D>;
  slice<const Rows extends Range>(rows: Rows): SparseMatrix<RangeSize<Rows>, C, D>;
  slice(rows: Range, cols: Range = [0, this.cols]): unknown {
    enforce(".slice", this, rows, cols);
    return SparseMatrix.over(entriesOf(this, { down: between(rows), across: between(cols) })).readonly();
  }

  /**
   * A copy with entries of its own.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).copy()
   */
  copy(): SparseMatrix<R, C, D> {
    return this.withValues(this.storedValues());
  }

  /**
   * A copy, as `A.toSparse()` gives for a dense matrix.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).toSparse()
   */
  toSparse(): SparseMatrix<R, C, D> {
    return this.copy();
  }

  /**
   * A copy with another element type, converted as for a dense matrix. Entries that become zero are dropped.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).astype("f32")
   */
  astype<E extends DType>(dtype: E): SparseMatrix<R, C, E> {
    return this.withValues(this.storedValues().astype(dtype));
  }

  /**
   * A copy with each element conjugated.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).conj()
   */
  conj(): SparseMatrix<R, C, D> {
    return this.withValues(this.storedValues().conj());
  }

  /**
   * A copy of the real parts.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).real()
   */
  real(): SparseMatrix<R, C, RealOf<D>> {
    return this.withValues(this.storedValues().real());
  }

  /**
   * A copy of the imaginary parts.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).imag()
   */
  imag(): SparseMatrix<R, C, RealOf<D>> {
    return this.withValues(this.storedValues().imag());
  }

  /**
   * A copy with `transform(value, i, j)` in place of each stored entry. Absent entries are not visited, and stay zero.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).mapEntries((x) => x + 1)
   */
  mapEntries<T extends AnyScalar = number>(
    transform: (value: Scalar<D>, i: number, j: number) => T,
  ): SparseMatrix<R, C, DTypeFor<T>>;
  mapEntries<E extends DType>(
    transform: (value: Scalar<D>, i: number, j: number) => ScalarInput<E>,
    dtype: E,
  ): SparseMatrix<R, C, E>;
  mapEntries(transform: (value: Scalar<D>, i: number, j: number) => unknown, dtype?: DType): unknown {
    const pattern = this.compressed();
    const inputs = { source: this.storedValues(), pattern };
    const values = tabulateWith(pattern.columns.length, 1, transform, "x, row, col", inputs, dtype);
    return SparseMatrix.over(withValues(pattern, values));
  }

  /**
   * Copies the elements of `source` into this matrix, in place. The shapes must be equal and nothing narrows.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).assign(sparseEye(2))
   */
  assign(source: SparseMatrix<R, C, Storable<D>> | Matrix<R, C, Storable<D>>): this {
    this.requireWritable();
    enforce(".assign", this, source);
    const stored = (this.isTransposed ? source.T : source).toSparse() as AnySparse;
    this.store.replace(stored.astype(this.dtype).compressed());
    return this;
  }

  /**
   * `S + T` is sparse, and `S + A` dense. Adding a scalar would fill every entry, and is a `TypeError`.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).add(sparseEye(2))
   */
  add<E extends DType>(other: SparseMatrix<R, C, E>): SparseMatrix<R, C, Promote<D, E>>;
  add<E extends DType>(other: Matrix<R, C, E>): Matrix<R, C, Promote<D, E>>;
  add(other: unknown): unknown {
    return apply("add", this, other);
  }

  /**
   * `S - T` is sparse, and `S - A` dense. Subtracting a scalar would fill every entry, and is a `TypeError`.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).sub(sparseEye(2))
   */
  sub<E extends DType>(other: SparseMatrix<R, C, E>): SparseMatrix<R, C, Signed<Promote<D, E>>>;
  sub<E extends DType>(other: Matrix<R, C, E>): Matrix<R, C, Signed<Promote<D, E>>>;
  sub(other: unknown): unknown {
    return apply("sub", this, other);
  }

  /**
   * `-S`.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).neg()
   */
  neg(): SparseMatrix<R, C, Signed<D>> {
    return this.withValues(this.storedValues().neg());
  }

  /**
   * `S * B`: the matrix product, which is sparse if `B` is; or scaling by a scalar. See also `.*`.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).mul(ones(2))
   */
  mul<N extends number, E extends DType>(other: SparseMatrix<C, N, E>): SparseMatrix<R, N, Promote<D, E>>;
  mul<N extends number, E extends DType>(other: Matrix<C, N, E>): Matrix<R, N, Promote<D, E>>;
  mul<E extends DType>(other: Vector<C, E>): Vector<R, Promote<D, E>>;
  mul(other: number): SparseMatrix<R, C, Floating<D>>;
  mul(other: Complex): SparseMatrix<R, C, ComplexOf<D>>;
  mul(other: unknown): unknown {
    return apply("mul", this, other);
  }

  /**
   * `S / k`: each stored entry over a scalar.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).div(2)
   */
  div(divisor: number): SparseMatrix<R, C, Floating<D>>;
  div(divisor: Complex): SparseMatrix<R, C, ComplexOf<D>>;
  div(divisor: unknown): unknown {
    return apply("div", this, divisor);
  }

  /**
   * `S % k`: the remainder of each stored entry, with its own sign.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).rem(2)
   */
  rem(divisor: number): SparseMatrix<R, C, Floating<D>> {
    enforce(".rem", this, divisor);
    return this.withValues(this.storedValues().rem(divisor));
  }

  /**
   * `S ** n`: a square matrix to a whole power from 0. An inverse is dense, so for that use `solve`.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).pow(2)
   */
  pow(exponent: number): SparseMatrix<R, C, Floating<D>> {
    return apply("pow", this, exponent);
  }

  /**
   * The product of each pair of elements, which is sparse even if `other` is dense.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).mulEach(sparseEye(2))
   */
  mulEach<E extends DType>(other: SparseMatrix<R, C, E> | Matrix<R, C, E>): SparseMatrix<R, C, Promote<D, E>>;
  mulEach(other: number): SparseMatrix<R, C, Floating<D>>;
  mulEach(other: Complex): SparseMatrix<R, C, ComplexOf<D>>;
  mulEach(other: unknown): unknown {
    return apply("mulEach", this, other);
  }

  /**
   * Each stored entry over the same element of a dense matrix, or over a scalar.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).divEach(full(2, 2, 5))
   */
  divEach<E extends DType>(other: Matrix<R, C, E>): SparseMatrix<R, C, Floating<Promote<D, E>>>;
  divEach(other: number): SparseMatrix<R, C, Floating<D>>;
  divEach(other: Complex): SparseMatrix<R, C, ComplexOf<D>>;
  divEach(other: unknown): unknown {
    return apply("divEach", this, other);
  }

  /**
   * Each element to a positive power.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).powEach(2)
   */
  powEach(exponent: number): SparseMatrix<R, C, Floating<D>> {
    return apply("powEach", this, exponent);
  }

  /**
   * `S < x`: a mask, which is sparse unless `x` is dense. A comparison that is true of zero is a `TypeError`.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).lt(-1)
   */
  lt(other: SparseMatrix<R, C, RealDType> | number): SparseMatrix<R, C, "bool">;
  lt(other: Matrix<R, C, RealDType>): Matrix<R, C, "bool">;
  lt(other: unknown): unknown {
    return apply("lt", this, other);
  }

  /**
   * `S <= x`: a mask, which is sparse unless `x` is dense. A comparison that is true of zero is a `TypeError`.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).le(-1)
   */
  le(other: number): SparseMatrix<R, C, "bool">;
  le(other: Matrix<R, C, RealDType>): Matrix<R, C, "bool">;
  le(other: unknown): unknown {
    return apply("le", this, other);
  }

  /**
   * `S > x`: a mask, which is sparse unless `x` is dense. A comparison that is true of zero is a `TypeError`.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).gt(2)
   */
  gt(other: SparseMatrix<R, C, RealDType> | number): SparseMatrix<R, C, "bool">;
  gt(other: Matrix<R, C, RealDType>): Matrix<R, C, "bool">;
  gt(other: unknown): unknown {
    return apply("gt", this, other);
  }

  /**
   * `S >= x`: a mask, which is sparse unless `x` is dense. A comparison that is true of zero is a `TypeError`.
   *
   * @example sparse(2, 2, [[0, 1, 5]]).ge(2)
   */
  ge(other: number): SparseMatrix<R, C, "bool">;
  ge(other: Matrix<R, C, RealDType>): Matrix<R, C, "bool">;
  ge(other: unknown): unknown {
    return apply("ge", this, other);
  }

  declare readonly "+": SparseMatrix<R, C, D>["add"];
  declare readonly "-": SparseMatrix<R, C, D>["sub"];
  declare readonly "*": SparseMatrix<R, C, D>["mul"];
  declare readonly "/": SparseMatrix<R, C, D>["div"];
  declare readonly "%": SparseMatrix<R, C, D>["rem"];
  declare readonly ".+": SparseDotted<R, C, D>["add"];
  declare readonly ".-": SparseDotted<R, C, D>["sub"];
  declare readonly ".*": SparseDotted<R, C, D>["mul"];
  declare readonly "./": SparseDotted<R, C, D>["div"];
  declare readonly ".**": SparseDotted<R, C, D>["pow"];
  declare readonly "r.*": SparseMatrix<R, C, D>["r*"];
  declare readonly "**": SparseMatrix<R, C, D>["pow"];
  declare readonly "u-": SparseMatrix<R, C, D>["neg"];
  declare readonly "<": SparseMatrix<R, C, D>["lt"];
  declare readonly "<=": SparseMatrix<R, C, D>["le"];
  declare readonly ">": SparseMatrix<R, C, D>["gt"];
  declare readonly ">=": SparseMatrix<R, C, D>["ge"];

  // With a dense left operand, it is that operand's signature that gives the type.
  declare readonly "r*": {
    (left: number): SparseMatrix<R, C, Floating<D>>;
    (left: Complex): SparseMatrix<R, C, ComplexOf<D>>;
  };
  declare readonly "r<": (left: number) => SparseMatrix<R, C, "bool">;
  declare readonly "r<=": (left: number) => SparseMatrix<R, C, "bool">;
  declare readonly "r>": (left: number) => SparseMatrix<R, C, "bool">;
  declare readonly "r>=": (left: number) => SparseMatrix<R, C, "bool">;

  /** @internal The same pattern with other values, in the order of `storedValues`. */
  withValues<E extends DType>(values: Vector<number, E>): SparseMatrix<R, C, E> {
    return SparseMatrix.over(withValues(this.compressed(), values));
  }

  /** @internal This matrix, with each dimension of 1 repeated to the given size. */
  stretchedTo(rows: number, cols: number): AnySparse {
    const repeated = (size: number, wanted: number): Indices => (size === wanted ? {} : new Int32Array(wanted));
    return rows === this.rows && cols === this.cols
      ? this
      : this.get(repeated(this.rows, rows), repeated(this.cols, cols));
  }

  /** @internal */
  protected part(count: number, a: unknown, b: unknown): unknown {
    const mask = count === 1 ? maskEntries(this, a) : undefined;
    if (mask) return Vector.over(elementsUnder(this, mask));
    const part = partOf(this, 2, count, a, b) ?? refuseIndices(describe(this), count, a, b);
    const { down, across } = part;
    if (down.isSingle && isWhole(across, this.cols)) return this.row(down.start);
    if (across.isSingle && isWhole(down, this.rows)) return this.col(across.start);
    const copy = SparseMatrix.over(entriesOf(this, part));
    // A write to it would be lost, where on a dense matrix it would go through.
    const result = down.positions || across.positions ? copy : copy.readonly();
    return down.isSingle ? result.row(0) : across.isSingle ? result.col(0) : result;
  }

  /** @internal */
  protected assignPart(count: number, a: unknown, b: unknown, value: unknown): void {
    const mask = count === 1 ? maskEntries(this, a) : undefined;
    if (mask) return assignUnder(this, mask, value);
    const part = partOf(this, 2, count, a, b) ?? refuseIndices(describe(this), count, a, b);
    const entries = assignEntries(this, part, value);
    if (entries) this.store.replace(this.isTransposed ? transposeCompressed(entries) : entries);
  }

  /** @internal The parts, each above the next. `hstack` and `vstack` lie below this class, and reach it through a part. */
  stackOf(parts: readonly (AnySparse | AnyMatrix)[]): AnySparse {
    // Transposes, one above the next, are their originals side by side.
    if (parts.every((part) => part instanceof SparseMatrix && part.isTransposed)) {
      return SparseMatrix.over(
        stacked(
          parts.map((part) => compressedOf(part.T)),
          true,
        ),
      ).T;
    }
    return SparseMatrix.over(stacked(parts.map(compressedOf), false));
  }

  /** @internal The sum of each row or column over `divisor`, in double precision. */
  totals(per: "row" | "col", divisor: number = 1): AnyVector {
    return Vector.over(
      ((per === "row") === this.isTransposed ? columnTotals : rowTotals)(this.store.compressed(), divisor),
    );
  }
}
aliasOperators(SparseMatrix.prototype);
defineDottedOperators(SparseMatrix.prototype);

for (const [method, operator] of Object.entries(OPERATORS)) {
  const value = function (this: AnySparse, left: unknown): unknown {
    return apply(method as Method, left, this);
  };
  Object.defineProperty(SparseMatrix.prototype, `r${operator}`, { value, writable: true, configurable: true });
}

function apply(method: Method, left: unknown, right: unknown): never {
  return combine(method, left, right, SparseMatrix.over) as never;
}

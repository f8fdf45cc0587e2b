import { Complex } from "../core/complex";
import type { ComplexOf, DType, Floating, Promote, Scalar, ScalarInput, Signed } from "../core/dtype";
import { isIndex, readSlot } from "../core/element";
import { aliasOperators, textOnly } from "../core/protocol";
import type { Size } from "../core/size";
import { relaid, transposed } from "../core/strided";
import { isSparse } from "../dense/dense";
import { defineDottedOperators } from "../dense/dotted";
import type { AnyMatrix, VectorInput } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { type Indices, refuseIndices, selectionOf } from "../dense/selection";
import { Vector } from "../dense/vector";
import { enforce } from "../rules";
import { describe } from "../rules/describe";
import { align } from "./align";
import { type Compressed, gatherRows } from "./compressed";
import { expand, sample, valuesOf } from "./convert";
import type { SparseElements } from "./sparse-elements";
import type { AnySparse, SparseMatrix } from "./sparse-matrix";
import { entriesText } from "./text";

/** A row or column of a sparse matrix, as a live view. For anything not offered here, convert it with `toDense()`. */
export class SparseVector<N extends number = number, D extends DType = "f64"> {
  /** The number of elements, absent ones included. */
  readonly size: Size<N>;
  /** The element type. */
  readonly dtype: D;

  /** @internal A column is a row of the transpose. */
  constructor(
    private readonly matrix: SparseElements<number, N, D>,
    private readonly row: number,
  ) {
    this.size = matrix.cols;
    this.dtype = matrix.dtype;
  }

  /** @internal */
  get kind(): "sparse line" {
    return "sparse line";
  }

  /** @internal As for a dense vector: untyped code loops up to this. */
  get length(): number {
    return this.size;
  }

  /** `[size]`. */
  get shape(): [size: Size<N>] {
    return [this.size];
  }

  /** The number of elements that are not zero. */
  get nnz(): number {
    const { rowStarts } = this.matrix.compressed();
    return rowStarts[this.row + 1] - rowStarts[this.row];
  }

  /** `v[a]`: one element, or a copy of several. Reading an absent one gives zero and stores nothing. */
  get(k: number): Scalar<D>;
  get(indices: Indices): SparseVector<number, D>;
  get(k: number | Indices): unknown {
    this.checkIndex(arguments.length, k);
    return this.matrix.get(this.row, k as number);
  }

  /** `v[a] = x`: writes elements of the matrix. */
  set(k: number, value: ScalarInput<D>): void;
  set(indices: Indices, value: VectorInput<number, D>): void;
  set(k: number | Indices, value: unknown): void {
    this.checkIndex(arguments.length - 1, k);
    this.matrix.set(this.row, k as number, value as ScalarInput<D>);
  }

  /** One element, where a negative index counts from the end. */
  at(k: number): Scalar<D> {
    enforce(".at", this.asOperand(), k);
    return this.get(k < 0 ? k + this.size : k);
  }

  /** `u + v`, which is sparse if `v` is. */
  add<E extends DType>(other: SparseVector<N, E>): SparseVector<N, Promote<D, E>>;
  add<E extends DType>(other: Vector<N, E>): Vector<N, Promote<D, E>>;
  add(other: unknown): unknown {
    return this.elementWise("add", other);
  }

  /** `u - v`, which is sparse if `v` is. */
  sub<E extends DType>(other: SparseVector<N, E>): SparseVector<N, Signed<Promote<D, E>>>;
  sub<E extends DType>(other: Vector<N, E>): Vector<N, Signed<Promote<D, E>>>;
  sub(other: unknown): unknown {
    return this.elementWise("sub", other);
  }

  /** `-u`. */
  neg(): SparseVector<N, Signed<D>> {
    return this.asMatrix().neg().row(0) as never;
  }

  /** `u * v` is the dot product, without conjugation; `u * A` takes `u` as a row, and is sparse if `A` is; a scalar scales. */
  mul<E extends DType>(other: Vector<N, E> | SparseVector<N, E>): Scalar<Promote<D, E>>;
  mul<M extends number, E extends DType>(other: Matrix<N, M, E>): Vector<M, Promote<D, E>>;
  mul<M extends number, E extends DType>(other: SparseMatrix<N, M, E>): SparseVector<M, Promote<D, E>>;
  mul(other: number): SparseVector<N, Floating<D>>;
  mul(other: Complex): SparseVector<N, ComplexOf<D>>;
  mul(other: unknown): unknown {
    if (typeof other === "number" || other instanceof Complex)
      return this.asMatrix()
        .mulEach(other as number)
        .row(0);
    if (other instanceof Matrix || isSparse(other)) {
      enforce(".mul", this.asOperand(), other);
      return this.asMatrix()
        .mul(other as AnySparse)
        .row(0);
    }
    if (!(other instanceof Vector || other instanceof SparseVector)) {
      throw new TypeError("A sparse row or column multiplies only a scalar, a vector or a matrix.");
    }
    enforce(".mul", this.asOperand(), other instanceof Vector ? other : other.asOperand());
    const own = this.compressed();
    const [a, b] =
      other instanceof Vector ? [own, sample(transposed(other), own)] : align(own, other.compressed(), "both");
    return valuesOf(a).mul(valuesOf(b));
  }

  /** `u / k`: each stored entry over a scalar. */
  div(divisor: number): SparseVector<N, Floating<D>>;
  div(divisor: Complex): SparseVector<N, ComplexOf<D>>;
  div(divisor: unknown): unknown {
    return this.asMatrix()
      .div(divisor as number)
      .row(0);
  }

  "r+"<E extends DType>(left: Vector<N, E>): Vector<N, Promote<E, D>> {
    return this.add(left) as never;
  }

  "r-"<E extends DType>(left: Vector<N, E>): Vector<N, Signed<Promote<E, D>>> {
    if (!(left instanceof Vector)) throw onlyVectors();
    return left.sub(this.toDense()) as never;
  }

  "r*"<E extends DType>(left: Vector<N, E>): Scalar<Promote<D, E>>;
  "r*"<R extends number, E extends DType>(left: Matrix<R, N, E> | SparseMatrix<R, N, E>): Vector<R, Promote<E, D>>;
  "r*"(left: number): SparseVector<N, Floating<D>>;
  "r*"(left: Complex): SparseVector<N, ComplexOf<D>>;
  "r*"(left: unknown): unknown {
    return left instanceof Matrix || isSparse(left)
      ? (left as AnyMatrix).mul(this.toDense() as never)
      : this.mul(left as number);
  }

  /** Each element that is not zero, as `[index, value]`, in order. */
  *entries(): IterableIterator<[index: number, value: Scalar<D>]> {
    const { columns, values } = this.compressed();
    for (let k = 0; k < columns.length; k++) yield [columns[k], readSlot(values, this.dtype, k) as Scalar<D>];
  }

  /** A dense copy. */
  toDense(): Vector<N, D> {
    return Vector.over(relaid(expand(this.compressed()), 0, 0, this.size, 1, 1, 1));
  }

  /** All the elements, zeros included, as a plain array. */
  toArray(): Scalar<D>[] {
    return this.toDense().toArray();
  }

  /** All the elements, zeros included, as a plain array. */
  toJSON(): Scalar<D>[] {
    return this.toArray();
  }

  /** All the elements, zeros included. */
  *[Symbol.iterator](): IterableIterator<Scalar<D>> {
    for (let k = 0; k < this.size; k++) yield this.get(k);
  }

  /** The size, the element type and the first entries. */
  toString(): string {
    return entriesText(`SparseVector ${this.size}`, this.compressed(), (_, k) => `[${k}]`);
  }

  declare readonly "+": SparseVector<N, D>["add"];
  declare readonly "-": SparseVector<N, D>["sub"];
  declare readonly "/": SparseVector<N, D>["div"];
  declare readonly "u-": SparseVector<N, D>["neg"];
  declare readonly "*": SparseVector<N, D>["mul"];
  // The dotted operators take it for a dense vector.
  declare readonly ".+": Vector<N, D>[".+"];
  declare readonly ".-": Vector<N, D>[".-"];
  declare readonly ".*": Vector<N, D>[".*"];
  declare readonly "./": Vector<N, D>["./"];
  declare readonly ".**": Vector<N, D>[".**"];
  declare readonly "r.+": Vector<N, D>[".+"];
  declare readonly "r.-": Vector<N, D>[".-"];
  declare readonly "r.*": Vector<N, D>[".*"];
  declare readonly "r./": Vector<N, D>["./"];
  declare readonly "r.**": Vector<N, D>[".**"];
  declare readonly "[]": SparseVector<N, D>["get"];
  declare readonly "[]=": SparseVector<N, D>["set"];

  /** @internal */
  [Symbol.toPrimitive](hint: string): string {
    return textOnly(this, hint, "a sparse row or column");
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  /** @internal A copy, as a matrix of one row. */
  asMatrix(): AnySparse {
    return (this.matrix as unknown as AnySparse).takeRows([this.row] as number[]);
  }

  private checkIndex(count: number, index: unknown): void {
    if (count === 1 && (isIndex(index, this.size) || selectionOf(index, this.size))) return;
    refuseIndices(describe(this.asOperand()), count, index);
  }

  private elementWise(method: "add" | "sub", other: unknown): unknown {
    if (other instanceof Vector) return Reflect.apply(Vector.prototype[method], this.toDense(), [other]);
    if (!(other instanceof SparseVector)) throw onlyVectors();
    enforce(`.${method}`, this.asOperand(), other.asOperand());
    const matrix = this.asMatrix();
    return (method === "add" ? matrix.add(other.asMatrix()) : matrix.sub(other.asMatrix())).row(0);
  }

  private compressed(): Compressed {
    return gatherRows(this.matrix.compressed(), [this.row]);
  }

  /** Errors speak of it as they would of a vector. */
  private asOperand(): object {
    return { kind: "vector", shape: this.shape, dtype: this.dtype };
  }
}
aliasOperators(SparseVector.prototype);
defineDottedOperators(SparseVector.prototype);

function onlyVectors(): TypeError {
  return new TypeError("A sparse row or column adds and subtracts only vectors. Convert it with toDense().");
}

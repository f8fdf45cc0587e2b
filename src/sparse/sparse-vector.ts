import type { DType, Promote, Scalar, ScalarInput } from "../core/dtype";
import { isIndex, readElement, readSlot } from "../core/element";
import { aliasOperators, textOnly } from "../core/protocol";
import type { Size } from "../core/size";
import { relaid } from "../core/strided";
import { Vector } from "../dense/vector";
import { enforce, refuse } from "../rules";
import { type Compressed, gatherRows } from "./compressed";
import { expand } from "./convert";
import { multiplyDense } from "./dense-product";
import type { SparseElements } from "./sparse-elements";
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

  /** `[size]`. */
  get shape(): [size: Size<N>] {
    return [this.size];
  }

  /** The number of elements that are not zero. */
  get nnz(): number {
    const { rowStarts } = this.matrix.compressed();
    return rowStarts[this.row + 1] - rowStarts[this.row];
  }

  /** `v[k]`: one element. Reading an absent one gives zero and stores nothing. */
  get(k: number): Scalar<D> {
    if (arguments.length > 1) refuse(".get", this.asOperand(), k, undefined);
    if (!isIndex(k, this.size)) refuse(".get", this.asOperand(), k);
    return this.matrix.get(this.row, k);
  }

  /** `v[k] = x`: writes one element of the matrix. */
  set(k: number, value: ScalarInput<D>): void {
    if (arguments.length > 2) refuse(".set", this.asOperand(), k, value, undefined);
    if (!isIndex(k, this.size)) refuse(".set", this.asOperand(), k, value);
    this.matrix.set(this.row, k, value);
  }

  /** One element, where a negative index counts from the end. */
  at(k: number): Scalar<D> {
    enforce(".at", this.asOperand(), k);
    return this.get(k < 0 ? k + this.size : k);
  }

  /** `S[i] * x`: the dot product with a vector, without conjugation, in time that follows the number of entries. */
  mul<E extends DType>(other: Vector<N, E>): Scalar<Promote<D, E>>;
  mul(other: Vector<N, DType>): unknown {
    if (!(other instanceof Vector))
      throw new TypeError("A sparse row or column multiplies only a vector. Convert it with toDense().");
    enforce(".mul", this.asOperand(), other);
    return readElement(multiplyDense(this.compressed(), other), 0, 0);
  }

  /** `x * S.col(j)`: the dot product. */
  "r*"<E extends DType>(left: Vector<N, E>): Scalar<Promote<D, E>> {
    return this.mul(left);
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

  declare readonly "*": SparseVector<N, D>["mul"];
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

  private compressed(): Compressed {
    return gatherRows(this.matrix.compressed(), [this.row]);
  }

  /** Errors speak of it as they would of a vector. */
  private asOperand(): object {
    return { kind: "vector", shape: this.shape, dtype: this.dtype };
  }
}
aliasOperators(SparseVector.prototype);

import { Determinant } from "../../backend/solver/determinant";
import { NATIVE } from "../native/kernels";
import type { Front } from "./front";
import { copyRun, subtractProduct, subtractTransposedProduct } from "./kernels";
import { permutationSign } from "./permutation";
import { withRoom } from "./room";

/**
 * The factors L and U of a sparse matrix, as the dense pieces that its fronts left. A front of `size` with `pivots`
 * leaves its first `pivots` rows whole, and then the first `pivots` columns of its other rows.
 */
export class Factors {
  readonly sizes: Int32Array;
  readonly pivotCounts: Int32Array;
  /** Where each front's indices start in `rowIds` and `colIds`. */
  readonly idStarts: Int32Array;
  rowIds: Int32Array = new Int32Array(0);
  colIds: Int32Array = new Int32Array(0);
  private readonly valueStarts: Int32Array;
  private values: Float64Array;
  private readonly work: Float64Array;
  private count = 0;

  constructor(
    readonly order: number,
    frontCount: number,
    expectedSize: number,
  ) {
    this.sizes = new Int32Array(frontCount);
    this.pivotCounts = new Int32Array(frontCount);
    this.idStarts = new Int32Array(frontCount + 1);
    this.valueStarts = new Int32Array(frontCount + 1);
    this.values = withRoom<Float64Array>(new Float64Array(0), expectedSize, 0);
    this.work = new Float64Array(order);
  }

  append(front: Front, pivots: number): void {
    const { size, values: source } = front;
    const firstId = this.idStarts[this.count];
    this.rowIds = withRoom(this.rowIds, firstId + size, firstId);
    this.colIds = withRoom(this.colIds, firstId + size, firstId);
    let to = this.valueStarts[this.count];
    const values = (this.values = withRoom(this.values, to + pivots * (2 * size - pivots), to));
    for (let i = 0; i < size; i++) {
      this.rowIds[firstId + i] = front.rowIds[i];
      this.colIds[firstId + i] = front.colIds[i];
      to = copyRun(source, i * size, i < pivots ? size : pivots, values, to);
    }
    this.sizes[this.count] = size;
    this.pivotCounts[this.count++] = pivots;
    this.idStarts[this.count] = firstId + size;
    this.valueStarts[this.count] = to;
  }

  /** The `x` with `L · U · x = b`. Overwrites `b`. */
  solve(b: Float64Array): Float64Array {
    const x = new Float64Array(this.order);
    const compiled = b.length === this.order && NATIVE.solveFronts("f64", 4 * this.valueStarts[this.count]);
    if (compiled) {
      const { count, sizes, pivotCounts, idStarts, valueStarts, rowIds, colIds, values, work } = this;
      compiled(count, sizes, pivotCounts, idStarts, valueStarts, rowIds, colIds, values, work, b, x);
      return x;
    }
    for (let front = 0; front < this.count; front++) this.solveLower(front, b);
    for (let front = this.count - 1; front >= 0; front--) this.solveUpper(front, b, x);
    return x;
  }

  /** The `x` with `(L · U)ᵀ · x = b`. Overwrites `b`. */
  solveTransposed(b: Float64Array): Float64Array {
    const x = new Float64Array(this.order);
    for (let front = 0; front < this.count; front++) this.solveUpperTransposed(front, b);
    for (let front = this.count - 1; front >= 0; front--) this.solveLowerTransposed(front, b, x);
    return x;
  }

  determinant(): Determinant {
    const product = new Determinant();
    const columnOf = new Int32Array(this.order);
    for (let front = 0; front < this.count; front++) {
      for (let k = 0, first = this.idStarts[front]; k < this.pivotCounts[front]; k++) {
        product.times(this.values[this.valueStarts[front] + k * (this.sizes[front] + 1)]);
        columnOf[this.rowIds[first + k]] = this.colIds[first + k];
      }
    }
    return product.times(permutationSign(columnOf));
  }

  private solveLower(front: number, b: Float64Array): void {
    const { values, work } = this;
    const size = this.sizes[front];
    const pivots = this.pivotCounts[front];
    const start = this.valueStarts[front];
    this.gather(b, this.rowIds, front, 0, size);
    for (let i = 1, row = start + size; i < pivots; i++, row += size) {
      let rest = work[i];
      for (let j = 0; j < i; j++) rest -= values[row + j] * work[j];
      work[i] = rest;
    }
    subtractProduct(values, start + pivots * size, pivots, size - pivots, pivots, work, 0, pivots);
    this.scatter(b, this.rowIds, front, size);
  }

  private solveUpper(front: number, b: Float64Array, x: Float64Array): void {
    const { values, work } = this;
    const size = this.sizes[front];
    const pivots = this.pivotCounts[front];
    const start = this.valueStarts[front];
    this.gather(b, this.rowIds, front, 0, pivots);
    this.gather(x, this.colIds, front, pivots, size);
    subtractProduct(values, start + pivots, size, pivots, size - pivots, work, pivots, 0);
    for (let i = pivots - 1, row = start + i * size; i >= 0; i--, row -= size) {
      let rest = work[i];
      for (let j = pivots - 1; j > i; j--) rest -= values[row + j] * work[j];
      work[i] = rest / values[row + i];
    }
    this.scatter(x, this.colIds, front, pivots);
  }

  private solveUpperTransposed(front: number, b: Float64Array): void {
    const { values, work } = this;
    const size = this.sizes[front];
    const pivots = this.pivotCounts[front];
    const start = this.valueStarts[front];
    this.gather(b, this.colIds, front, 0, size);
    for (let i = 0, row = start; i < pivots; i++, row += size) {
      const known = (work[i] /= values[row + i]);
      for (let j = i + 1; j < pivots; j++) work[j] -= values[row + j] * known;
    }
    subtractTransposedProduct(values, start + pivots, size, pivots, size - pivots, work, 0, pivots);
    this.scatter(b, this.colIds, front, size);
  }

  private solveLowerTransposed(front: number, b: Float64Array, x: Float64Array): void {
    const { values, work } = this;
    const size = this.sizes[front];
    const pivots = this.pivotCounts[front];
    const start = this.valueStarts[front];
    this.gather(b, this.colIds, front, 0, pivots);
    this.gather(x, this.rowIds, front, pivots, size);
    subtractTransposedProduct(values, start + pivots * size, pivots, size - pivots, pivots, work, pivots, 0);
    for (let i = pivots - 1, row = start + i * size; i > 0; i--, row -= size) {
      const known = work[i];
      for (let j = 0; j < i; j++) work[j] -= values[row + j] * known;
    }
    this.scatter(x, this.rowIds, front, pivots);
  }

  private gather(source: Float64Array, ids: Int32Array, front: number, from: number, to: number): void {
    const { work } = this;
    for (let k = from, first = this.idStarts[front]; k < to; k++) work[k] = source[ids[first + k]];
  }

  private scatter(target: Float64Array, ids: Int32Array, front: number, count: number): void {
    const { work } = this;
    for (let k = 0, first = this.idStarts[front]; k < count; k++) target[ids[first + k]] = work[k];
  }
}

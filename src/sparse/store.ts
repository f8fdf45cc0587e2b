import { Complex } from "../core/complex";
import { type DType, type ElementArray, slotsOf } from "../core/dtype";
import { type AnyScalar, readSlot, writeSlot } from "../core/element";
import { RevokedError } from "../core/errors";
import {
  checkEntryCount,
  type Compressed,
  entryRows,
  findEntry,
  isZeroAt,
  transposeCompressed,
  withoutZeros,
} from "./compressed";
import { NewEntries } from "./new-entries";
import { compressTriplets } from "./triplets";

const ZERO = new Float64Array(2);

/**
 * The entries that a sparse matrix shares with its views. Inserting into compressed rows moves all later entries, so
 * new ones wait in a hash table, and are merged in one pass when the rows are next needed as a whole.
 */
export class SparseStore {
  readonly rows: number;
  readonly cols: number;
  readonly dtype: DType;
  /** Moves on with each change. */
  writes = 0;
  private base: Compressed | undefined;
  private added: NewEntries | undefined;
  private transpose: Compressed | undefined;
  private nonZeros: number;

  /** Takes ownership of the values of `compressed`. */
  constructor(compressed: Compressed) {
    this.base = withoutZeros(compressed);
    this.rows = compressed.rows;
    this.cols = compressed.cols;
    this.dtype = compressed.dtype;
    this.nonZeros = this.base.columns.length;
  }

  get disposed(): boolean {
    return this.base === undefined;
  }

  get count(): number {
    this.live();
    return this.nonZeros;
  }

  get(row: number, col: number): AnyScalar {
    const base = this.live();
    const stored = findEntry(base, row, col);
    if (stored >= 0) return readSlot(base.values, this.dtype, stored);
    const waiting = this.added?.find(row, col) ?? -1;
    return this.added && waiting >= 0
      ? readSlot(this.added.values, this.dtype, waiting)
      : readSlot(ZERO, this.dtype, 0);
  }

  set(row: number, col: number, value: AnyScalar): void {
    const base = this.live();
    const stored = findEntry(base, row, col);
    if (stored >= 0) return this.overwrite(base.values, stored, value);
    const waiting = this.added?.find(row, col) ?? -1;
    if (this.added && waiting >= 0) return this.overwrite(this.added.values, waiting, value);
    if (value instanceof Complex ? value.equals(0) : Number(value) === 0) return;
    checkEntryCount(base.rows, base.cols, base.columns.length + (this.added?.count ?? 0) + 1);
    this.added = this.added?.withRoom() ?? new NewEntries(this.dtype);
    this.overwrite(this.added.values, this.added.add(row, col), value);
  }

  /** All the entries, with no zeros among them. Valid until the next write. */
  compressed(): Compressed {
    const base = this.live();
    if (!this.added && base.columns.length === this.nonZeros) return base;
    const settled = this.added ? merged(base, this.added) : withoutZeros(base);
    this.base = settled;
    this.added = undefined;
    this.nonZeros = settled.columns.length;
    return settled;
  }

  /** As `compressed`, for the transpose. Kept, so that `S.T * v` in a loop transposes once. */
  transposed(): Compressed {
    return (this.transpose ??= transposeCompressed(this.compressed()));
  }

  /** Replaces all the entries, with ones of the same shape and element type. */
  replace(compressed: Compressed): void {
    this.live();
    this.reset(withoutZeros(compressed));
  }

  dispose(): void {
    this.reset(undefined);
  }

  private reset(base: Compressed | undefined): void {
    this.base = base;
    this.added = this.transpose = undefined;
    this.nonZeros = base?.columns.length ?? 0;
    this.writes++;
  }

  private live(): Compressed {
    if (this.base) return this.base;
    throw new RevokedError("This sparse matrix was freed by dispose() or `using`. Take a copy() first to keep it.");
  }

  private overwrite(values: ElementArray, k: number, value: AnyScalar): void {
    const slots = slotsOf(this.dtype);
    const wasZero = isZeroAt(values, slots, k);
    this.transpose = undefined;
    this.writes++;
    writeSlot(values, this.dtype, k, value);
    this.nonZeros += Number(wasZero) - Number(isZeroAt(values, slots, k));
  }
}

function merged(base: Compressed, added: NewEntries): Compressed {
  const joined = <Target extends ElementArray>(target: Target, first: ElementArray, second: ElementArray): Target => {
    target.set(first);
    target.set(second.subarray(0, target.length - first.length), first.length);
    return target;
  };
  const count = base.columns.length + added.count;
  return compressTriplets({
    rows: base.rows,
    cols: base.cols,
    dtype: base.dtype,
    rowIndices: joined(new Int32Array(count), entryRows(base), added.rowIndices),
    colIndices: joined(new Int32Array(count), base.columns, added.colIndices),
    values: joined(new Float64Array(count * slotsOf(base.dtype)), base.values, added.values),
  });
}

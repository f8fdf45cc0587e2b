/** `S[a, b]` beyond one element. A few elements are read and written one by one, so that assembly stays linear. */
import { isComplex, slotsOf } from "../core/dtype";
import { type AnyScalar, fits, readElement, readSlot, writeSlot } from "../core/element";
import type { Strided } from "../core/storage";
import { allocate, transposed } from "../core/strided";
import { isSparse } from "../dense/dense";
import { type Part, shapeOf, sourceFor, wholeMask } from "../dense/indexing";
import { positionAt, positionsIn, type Selection } from "../dense/selection";
import { raise } from "../rules";
import { describe } from "../rules/describe";
import { assignableToPart } from "../rules/indexing";
import { type Compressed, entryRows, gatherColumns, gatherRows, newIndices, rowsFrom } from "./compressed";
import { compress, compressedOf, doublesOf, valuesOf } from "./convert";
import type { AnySparse } from "./sparse-matrix";
import { compressTriplets } from "./triplets";

/** Reading one element costs about as much as copying this many entries. */
const ENTRIES_PER_ELEMENT = 8;

const isSmall = ({ nnz, rows }: AnySparse, { down, across }: Part): boolean =>
  down.count * across.count * ENTRIES_PER_ELEMENT <= nnz + rows;
export const isWhole = ({ positions, start, step, count }: Selection, size: number): boolean =>
  !positions && start === 0 && step === 1 && count === size;

/** A copy of the entries of a part. */
export function entriesOf(matrix: AnySparse, part: Part): Compressed {
  const { down, across } = part;
  if (isSmall(matrix, part)) {
    const block = allocate(matrix.dtype, down.count, across.count, false);
    for (let i = 0, k = block.offset; i < down.count; i++) {
      for (let j = 0; j < across.count; j++) {
        writeSlot(block.storage.data, block.dtype, k++, matrix.get(positionAt(down, i), positionAt(across, j)));
      }
    }
    return compress(block);
  }
  if (isWhole(across, matrix.cols)) return gatherRows(matrix.compressed(), positionsIn(down));
  const all = matrix.compressed();
  const isRun = !down.positions && down.step === 1 && down.count > 0;
  const rows = isRun ? rowsFrom(all, down.start, down.count) : gatherRows(all, positionsIn(down));
  return gatherColumns(rows, positionsIn(across));
}

/** Writes a part of a writable matrix, and gives its new entries if they are to replace the old ones. */
export function assignEntries(matrix: AnySparse, part: Part, value: unknown): Compressed | undefined {
  const { down, across } = part;
  const dense = (): Strided => {
    const source = sourceFor(matrix, shapeOf(part), value);
    return down.isSingle ? transposed(source) : source;
  };
  if (isSmall(matrix, part)) {
    const source = dense();
    for (let i = 0; i < down.count; i++) {
      for (let j = 0; j < across.count; j++) {
        matrix.set(positionAt(down, i), positionAt(across, j), readElement(source, i, j));
      }
    }
    return undefined;
  }
  if (isSparse(value)) raise(assignableToPart(describe(matrix), shapeOf(part), describe(value), 0));
  // Zero only removes entries, however large the part is.
  const isZero = fits(matrix.dtype, value) && (value === 0 || value === false);
  return replaced(matrix.compressed(), part, isZero ? undefined : compressedOf(isSparse(value) ? value : dense()));
}

/** For each position along an axis, 1 + the last place at which the selection lists it, or 0. */
function placesIn(selection: Selection, size: number): Int32Array {
  const places = newIndices(size);
  for (let k = 0; k < selection.count; k++) places[positionAt(selection, k)] = k + 1;
  return places;
}

function replaced(old: Compressed, { down, across }: Part, source: Compressed | undefined): Compressed {
  const { rows, cols, dtype } = old;
  const [rowPlaces, colPlaces] = [placesIn(down, rows), placesIn(across, cols)];
  const room = old.columns.length + (source?.columns.length ?? 0);
  const [rowIndices, colIndices] = [newIndices(room), newIndices(room)];
  const values = new Float64Array(room * slotsOf(dtype));
  let count = 0;
  const add = (row: number, col: number, from: Float64Array, k: number): void => {
    rowIndices[count] = row;
    colIndices[count] = col;
    if (isComplex(dtype)) values[2 * count + 1] = from[2 * k + 1];
    values[count++ * slotsOf(dtype)] = from[k * slotsOf(dtype)];
  };
  const [oldRows, oldValues] = [entryRows(old), doublesOf(valuesOf(old), dtype)];
  for (let k = 0; k < oldRows.length; k++) {
    if (rowPlaces[oldRows[k]] === 0 || colPlaces[old.columns[k]] === 0) add(oldRows[k], old.columns[k], oldValues, k);
  }
  if (source) {
    const [newRows, newValues] = [entryRows(source), doublesOf(valuesOf(source), dtype)];
    for (let k = 0; k < newRows.length; k++) {
      const row = positionAt(down, newRows[k]);
      const col = positionAt(across, source.columns[k]);
      if (rowPlaces[row] === newRows[k] + 1 && colPlaces[col] === source.columns[k] + 1) add(row, col, newValues, k);
    }
  }
  return compressTriplets({
    rows,
    cols,
    dtype,
    rowIndices: rowIndices.subarray(0, count),
    colIndices: colIndices.subarray(0, count),
    values,
  });
}

/** The true elements of the index, if it is a mask of the matrix's own shape. */
export function maskEntries(matrix: AnySparse, index: unknown): Compressed | undefined {
  if (!isSparse(index)) {
    const mask = wholeMask(matrix, 2, index);
    return mask && compress(mask);
  }
  const fitsMatrix = index.dtype === "bool" && index.rows === matrix.rows && index.cols === matrix.cols;
  return fitsMatrix ? index.compressed() : undefined;
}

/** The elements at the entries of a mask, row by row. */
export function elementsUnder(matrix: AnySparse, mask: Compressed): Strided {
  const rows = entryRows(mask);
  const result = allocate(matrix.dtype, rows.length, 1, false);
  for (let k = 0; k < rows.length; k++) {
    writeSlot(result.storage.data, result.dtype, result.offset + k, matrix.get(rows[k], mask.columns[k]));
  }
  return result;
}

export function assignUnder(matrix: AnySparse, mask: Compressed, value: unknown): void {
  const rows = entryRows(mask);
  const { storage, dtype, offset, rowStride } = sourceFor(matrix, [rows.length], value);
  const valueAt = (k: number): AnyScalar => readSlot(storage.data, dtype, offset + k * rowStride);
  for (let k = 0; k < rows.length; k++) matrix.set(rows[k], mask.columns[k], valueAt(k));
}

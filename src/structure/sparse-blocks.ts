import { type DType, slotsOf } from "../core/dtype";
import { flatArray } from "../functions/flat";
import type { Part } from "../functions/stack";
import { checkEntryCount, checkSparseShape, type Compressed, newIndices, newValues } from "../sparse/compressed";
import { compressedOf, valuesOf } from "../sparse/convert";

/** A sparse matrix of blocks that do not overlap. Those that share rows come from left to right. */
export function placedBlocks(
  rows: number,
  cols: number,
  dtype: DType,
  placed: readonly { block: Part; row: number; col: number }[],
): Compressed {
  const parts = placed.map(({ block, row, col }) => ({ part: compressedOf(block), row, col }));
  const count = parts.reduce((total, { part }) => total + part.columns.length, 0);
  checkSparseShape(rows, cols);
  checkEntryCount(rows, cols, count);
  const [rowStarts, columns, values] = [newIndices(rows + 1), newIndices(count), newValues(dtype, count)];
  for (const { part, row } of parts) {
    for (let i = 0; i < part.rows; i++) rowStarts[row + i + 1] += part.rowStarts[i + 1] - part.rowStarts[i];
  }
  for (let i = 0; i < rows; i++) rowStarts[i + 1] += rowStarts[i];
  const next = rowStarts.slice();
  const slots = slotsOf(dtype);
  for (const { part, row, col } of parts) {
    const entries = flatArray(valuesOf(part), dtype);
    for (let i = 0; i < part.rows; i++) {
      let to = next[row + i];
      for (let k = part.rowStarts[i]; k < part.rowStarts[i + 1]; k++, to++) {
        columns[to] = col + part.columns[k];
        for (let slot = 0; slot < slots; slot++) values[to * slots + slot] = entries[k * slots + slot];
      }
      next[row + i] = to;
    }
  }
  return { rows, cols, dtype, rowStarts, columns, values };
}

import { isAllFinite } from "../backend/overflow";
import { promote, slotsOf } from "../core/dtype";
import type { Strided } from "../core/storage";
import { allocate } from "../core/strided";
import { type Compressed, transposeCompressed } from "./compressed";
import { NATIVE } from "./native/kernels";

/** The sum of each row over `divisor`, in double precision. Like a dense mean, it overflows only if the result does. */
export function rowTotals({ rows, rowStarts, values, dtype }: Compressed, divisor: number): Strided {
  const slots = slotsOf(dtype);
  const result = allocate(promote(dtype, "f64"), rows, 1, false);
  const { data } = result.storage;
  const compiled = result.dtype === dtype && NATIVE.sumRows(dtype, values.length);
  if (compiled) compiled(rows, divisor, rowStarts, values, data.subarray(result.offset * slots));
  for (let i = 0, to = result.offset * slots; i < rows && !compiled; i++) {
    const end = rowStarts[i + 1] * slots;
    for (let part = 0; part < slots; part++) {
      const start = rowStarts[i] * slots + part;
      let total = 0;
      for (let k = start; k < end; k += slots) total += values[k];
      if (Number.isFinite(total)) {
        total /= divisor;
      } else {
        total = 0;
        for (let k = start; k < end; k += slots) total += values[k] / divisor;
      }
      data[to++] = total;
    }
  }
  return result;
}

/** As `rowTotals` of the transpose, without forming it. */
export function columnTotals(a: Compressed, divisor: number): Strided {
  const { columns, values, dtype } = a;
  const slots = slotsOf(dtype);
  const result = allocate(promote(dtype, "f64"), a.cols, 1, true);
  const sums = result.storage.data.subarray(result.offset * slots, (result.offset + a.cols) * slots);
  const compiled = result.dtype === dtype && NATIVE.sumColumns(dtype, values.length);
  if (compiled) compiled(columns.length, columns, values, sums);
  for (let part = 0; part < slots && !compiled; part++) {
    for (let k = 0; k < columns.length; k++) sums[columns[k] * slots + part] += values[k * slots + part];
  }
  if (divisor === 1) return result;
  if (!isAllFinite(result)) return rowTotals(transposeCompressed(a), divisor);
  for (let k = 0; k < sums.length; k++) sums[k] /= divisor;
  return result;
}

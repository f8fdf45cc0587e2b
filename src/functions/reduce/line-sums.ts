import type { Strided } from "../../core/storage";
import { allocate, liveData } from "../../core/strided";

/** The sum of each row of a real layout, as `f64`. Each is added from left to right, whichever way memory is read. */
export function rowSums(source: Strided): Strided {
  const { offset, rows, cols, rowStride, colStride } = source;
  const data = liveData(source);
  const result = allocate("f64", rows, 1);
  const sums = result.storage.data.subarray(result.offset, result.offset + rows);
  if (Math.abs(colStride) <= Math.abs(rowStride)) {
    for (let i = 0; i < rows; i++) {
      let sum = 0;
      for (let j = 0, at = offset + i * rowStride; j < cols; j++, at += colStride) sum += data[at];
      sums[i] = sum;
    }
  } else {
    for (let j = 0; j < cols; j++) {
      for (let i = 0, at = offset + j * colStride; i < rows; i++, at += rowStride) sums[i] += data[at];
    }
  }
  return result;
}

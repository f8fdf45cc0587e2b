import { floating, isComplex, promote } from "../core/dtype";
import { blankEntries, closeGaps, type Compressed, knownToHaveNoZeros, newIndices } from "./compressed";
import { valuesAs } from "./convert";
import { NATIVE, partsFor } from "./native/kernels";

/** The commonest element-wise operations in one compiled pass, where there is one and it pays. Otherwise `align` serves. */
export function merged(method: string, a: Compressed, b: Compressed): Compressed | undefined {
  const dtype = promote(a.dtype, b.dtype);
  if (method !== "add" && method !== "sub" && (method !== "mulEach" || isComplex(dtype))) return undefined;
  if (dtype !== floating(dtype) || a.columns === b.columns) return undefined;
  const work = a.columns.length + b.columns.length;
  const merge = NATIVE[method](dtype, 8 * work);
  if (!merge) return undefined;
  const { rows, cols } = a;
  const mostBefore = (row: number): number => a.rowStarts[row] + (method === "mulEach" ? 0 : b.rowStarts[row]);
  const { columns, values } = blankEntries(dtype, mostBefore(rows));
  const [counts, parts] = [newIndices(rows + 1), partsFor(work)];
  // prettier-ignore
  merge(
    rows, parts, a.rowStarts, a.columns, valuesAs(a, dtype), b.rowStarts, b.columns, valuesAs(b, dtype),
    counts, columns, values,
  );
  return knownToHaveNoZeros(closeGaps({ rows, cols, dtype, rowStarts: counts, columns, values }, parts, mostBefore));
}

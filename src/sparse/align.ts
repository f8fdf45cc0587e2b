import { slotsOf } from "../core/dtype";
import { checkEntryCount, type Compressed, newIndices, newValues, type Pattern } from "./compressed";

/** Two matrices of one shape, restated on one pattern: the places that `either` has, or that `both` have. */
export function align(a: Compressed, b: Compressed, places: "either" | "both"): [Compressed, Compressed] {
  if (a.columns === b.columns && a.rowStarts === b.rowStarts) return [a, b];
  const pattern = jointPattern(a, b, places === "either");
  return [restate(a, pattern), restate(b, pattern)];
}

function jointPattern(a: Pattern, b: Pattern, either: boolean): Pattern {
  const { rows, cols } = a;
  const rowStarts = newIndices(rows + 1);
  const columns = newIndices(a.columns.length + (either ? b.columns.length : 0));
  for (let i = 0, to = 0, p = 0, q = 0; i < rows; i++) {
    const endA = a.rowStarts[i + 1];
    const endB = b.rowStarts[i + 1];
    while (p < endA || q < endB) {
      const inA = p < endA ? a.columns[p] : cols;
      const inB = q < endB ? b.columns[q] : cols;
      if (either || inA === inB) columns[to++] = Math.min(inA, inB);
      if (inA <= inB) p++;
      if (inB <= inA) q++;
    }
    rowStarts[i + 1] = to;
  }
  checkEntryCount(rows, cols, rowStarts[rows]);
  return { rows, cols, rowStarts, columns: columns.slice(0, rowStarts[rows]) };
}

/** The elements of `a` at the places of `pattern`, zero where it has no entry. */
function restate(a: Compressed, pattern: Pattern): Compressed {
  const { rowStarts, columns } = pattern;
  const slots = slotsOf(a.dtype);
  const values = newValues(a.dtype, columns.length);
  for (let i = 0; i < a.rows; i++) {
    const end = a.rowStarts[i + 1];
    for (let to = rowStarts[i], k = a.rowStarts[i]; to < rowStarts[i + 1]; to++) {
      while (k < end && a.columns[k] < columns[to]) k++;
      if (k === end || a.columns[k] !== columns[to]) continue;
      for (let part = 0; part < slots; part++) values[to * slots + part] = a.values[k * slots + part];
    }
  }
  return { ...pattern, dtype: a.dtype, values };
}

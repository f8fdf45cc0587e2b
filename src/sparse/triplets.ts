import { type DType, isComplex, slotsOf } from "../core/dtype";
import {
  accumulate,
  blankEntries,
  checkEntryCount,
  checkSparseShape,
  closeGaps,
  type Compressed,
  groupStarts,
  narrowed,
  newIndices,
  transposeCompressed,
  withoutZeros,
} from "./compressed";
import { NATIVE, partsFor } from "./native/kernels";

/** Entries in any order. The indices must be inside the shape. */
export interface Triplets {
  readonly rows: number;
  readonly cols: number;
  readonly dtype: DType;
  readonly rowIndices: Int32Array;
  readonly colIndices: Int32Array;
  /** Two slots an entry if `dtype` is complex. */
  readonly values: Float64Array;
}

/** Sorts entries into compressed rows in linear time. Duplicates add, in the order given, and zeros are dropped. */
export function compressTriplets(triplets: Triplets): Compressed {
  checkSparseShape(triplets.rows, triplets.cols);
  checkEntryCount(triplets.rows, triplets.cols, triplets.rowIndices.length);
  return withoutZeros(sortedInC(triplets) ?? addDuplicates(transposeCompressed(groupedByColumn(triplets))));
}

/** Up to this length, sorting a row by insertion costs less than another trip through memory. */
const SHORT_ROW = 96;

function sortedInC({ rows, cols, dtype, rowIndices, colIndices, values }: Triplets): Compressed | undefined {
  const count = rowIndices.length;
  const wide = isComplex(dtype) ? "c128" : "f64";
  const group = NATIVE.groupByRow(wide, 16 * count);
  const sort = group && NATIVE.sortRows(wide, Infinity);
  if (!group || !sort) return undefined;
  if (colIndices.length < count || values.length < count * slotsOf(dtype))
    throw new RangeError("Triplets must be whole.");
  const [starts, entries] = [newIndices(rows + 2), blankEntries(wide, count)];
  const longest = group(rows, count, rowIndices, colIndices, values, starts, entries.columns, entries.values) as number;
  let grouped: Compressed = { rows, cols, dtype: wide, rowStarts: starts.subarray(0, rows + 1), ...entries };
  if (longest > SHORT_ROW) grouped = transposeCompressed(transposeCompressed(grouped));
  const [counts, parts] = [newIndices(rows + 1), partsFor(count)];
  sort(rows, parts, grouped.rowStarts, grouped.columns, grouped.values, counts);
  const sorted = closeGaps({ ...grouped, rowStarts: counts }, parts, (row) => starts[row]);
  return { ...sorted, dtype, values: narrowed(sorted.values as Float64Array, dtype) };
}

/** The transpose, with each row still unsorted. */
function groupedByColumn(triplets: Triplets): Compressed<Float64Array> {
  const { rowIndices, colIndices, dtype } = triplets;
  const slots = slotsOf(dtype);
  const rowStarts = groupStarts(colIndices, triplets.cols);
  const next = newIndices(rowStarts.length);
  next.set(rowStarts);
  const columns = newIndices(rowIndices.length);
  const values = new Float64Array(rowIndices.length * slots);
  for (let k = 0; k < rowIndices.length; k++) {
    const to = next[colIndices[k]]++;
    columns[to] = rowIndices[k];
    for (let part = 0; part < slots; part++) values[to * slots + part] = triplets.values[k * slots + part];
  }
  return { rows: triplets.cols, cols: triplets.rows, dtype, rowStarts, columns, values };
}

/** Merges neighbours in the same column, using the arrays of `sorted` as workspace. */
function addDuplicates(sorted: Compressed<Float64Array>): Compressed {
  const { rows, dtype, columns, values } = sorted;
  const slots = slotsOf(dtype);
  const counts = newIndices(rows + 1);
  let last = -1;
  for (let i = 0; i < rows; i++) {
    for (let k = sorted.rowStarts[i]; k < sorted.rowStarts[i + 1]; k++) {
      if (counts[i + 1] > 0 && columns[last] === columns[k]) {
        for (let part = 0; part < slots; part++) values[last * slots + part] += values[k * slots + part];
      } else {
        counts[i + 1]++;
        columns[++last] = columns[k];
        for (let part = 0; part < slots; part++) values[last * slots + part] = values[k * slots + part];
      }
    }
  }
  return {
    ...sorted,
    rowStarts: accumulate(counts),
    columns: columns.slice(0, last + 1),
    values: narrowed(values.slice(0, (last + 1) * slots), dtype),
  };
}

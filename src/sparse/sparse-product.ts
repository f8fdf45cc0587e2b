import { isComplex, slotsOf } from "../core/dtype";
import { allocateArray } from "../core/memory";
import {
  blankEntries,
  checkEntryCount,
  type Compressed,
  narrowed,
  newIndices,
  newValues,
  type Pattern,
  startsFromCounts,
} from "./compressed";
import { NATIVE, partsFor } from "./native/kernels";

/** Sparse times sparse, a row at a time (Gustavson's method). Both have one element type, and their values in doubles. */
export function multiplySparse(a: Compressed<Float64Array>, b: Compressed<Float64Array>): Compressed {
  const { dtype } = a;
  const compiled = dtype === "i32" ? undefined : compiledProduct(a, b);
  if (compiled) return compiled;
  const pattern = productPattern(a, b);
  const { rowStarts, columns } = pattern;
  const values = allocateArray("f64", columns.length * slotsOf(dtype), true) as Float64Array;
  const entryOf = newIndices(b.cols);
  const [complex, wraps] = [isComplex(dtype), dtype === "i32"];
  const [x, y] = [a.values, b.values];
  for (let i = 0; i < a.rows; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) entryOf[columns[k]] = k;
    for (let p = a.rowStarts[i]; p < a.rowStarts[i + 1]; p++) {
      for (let q = b.rowStarts[a.columns[p]], end = b.rowStarts[a.columns[p] + 1]; q < end; q++) {
        const k = entryOf[b.columns[q]];
        if (complex) {
          values[2 * k] += x[2 * p] * y[2 * q] - x[2 * p + 1] * y[2 * q + 1];
          values[2 * k + 1] += x[2 * p] * y[2 * q + 1] + x[2 * p + 1] * y[2 * q];
        } else if (wraps) values[k] = (values[k] + Math.imul(x[p], y[q])) | 0;
        else values[k] += x[p] * y[q];
      }
    }
  }
  return { ...pattern, dtype, values: narrowed(values, dtype) };
}

function compiledProduct(a: Compressed<Float64Array>, b: Compressed<Float64Array>): Compressed | undefined {
  const { rows, dtype } = a;
  const { cols } = b;
  const wide = isComplex(dtype) ? "c128" : "f64";
  const terms = (a.columns.length * b.columns.length) / Math.max(b.rows, 1);
  const count = NATIVE.countProduct(wide, 16 * terms);
  const fill = count && NATIVE.fillProduct(wide, Infinity);
  if (!count || !fill) return undefined;
  const parts = terms < 4 * cols ? 1 : partsFor(terms);
  const counts = newIndices(rows + 1);
  count(rows, cols, parts, a.rowStarts, a.columns, b.rowStarts, b.columns, newIndices(parts * cols), counts);
  const rowStarts = startsFromCounts(cols, counts);
  const { columns, values } = blankEntries(wide, rowStarts[rows]);
  const [sums, bits] = [newValues(wide, parts * cols), newValues("f64", parts * 3 * ((cols >> 6) + 8))];
  // prettier-ignore
  fill(
    rows, cols, parts, a.rowStarts, a.columns, a.values, b.rowStarts, b.columns, b.values,
    sums, bits, rowStarts, columns, values,
  );
  return { rows, cols, dtype, rowStarts, columns, values: narrowed(values as Float64Array, dtype) };
}

/** Counts first, so that a product too large to hold is refused before anything is allocated. */
function productPattern(a: Pattern, b: Pattern): Pattern {
  const rowStarts = newIndices(a.rows + 1);
  const seenBy = newIndices(b.cols);
  for (let i = 0; i < a.rows; i++) {
    rowStarts[i + 1] = listColumns(a, b, i, seenBy, i + 1, rowStarts[i], undefined);
    checkEntryCount(a.rows, b.cols, rowStarts[i + 1]);
  }
  const columns = newIndices(rowStarts[a.rows]);
  for (let i = 0; i < a.rows; i++) {
    listColumns(a, b, i, seenBy, -i - 1, rowStarts[i], columns);
    sortRange(columns, rowStarts[i], rowStarts[i + 1]);
  }
  return { rows: a.rows, cols: b.cols, rowStarts, columns };
}

/** Lists the columns of one row of the product from place `to` on, marking each with `mark`. Returns where they end. */
function listColumns(
  a: Pattern,
  b: Pattern,
  row: number,
  seenBy: Int32Array,
  mark: number,
  to: number,
  columns: Int32Array | undefined,
): number {
  for (let p = a.rowStarts[row]; p < a.rowStarts[row + 1]; p++) {
    for (let q = b.rowStarts[a.columns[p]], end = b.rowStarts[a.columns[p] + 1]; q < end; q++) {
      const column = b.columns[q];
      if (seenBy[column] === mark) continue;
      seenBy[column] = mark;
      if (columns) columns[to] = column;
      to++;
    }
  }
  return to;
}

/** Short rows are sorted by insertion, which costs less than making a subarray. */
function sortRange(columns: Int32Array, start: number, end: number): void {
  if (end - start > 32) return void columns.subarray(start, end).sort();
  for (let k = start + 1; k < end; k++) {
    const column = columns[k];
    let to = k;
    for (; to > start && columns[to - 1] > column; to--) columns[to] = columns[to - 1];
    columns[to] = column;
  }
}

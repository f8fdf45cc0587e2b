import type { Area } from "../grid";
import type { RowOrder } from "./order";
import {
  type Cell,
  type DenseSheet,
  firstEntryFrom,
  NUMBER_ARRAYS,
  type Sheet,
  slotsOf,
  type SparseSheet,
  tableOf,
  type TableSheet,
} from "./sheet";

/** A packed copy of `area`, which lies inside the sheet and whose rows are positions in `order`. */
export function cut(sheet: Sheet, area: Area, order?: RowOrder): Sheet {
  const rowAt = (i: number): number => (order ? order[area.top + i] : area.top + i);
  const names = sheet.names?.slice(area.left, area.left + area.cols);
  switch (sheet.layout) {
    case "dense":
      return { ...cutDense(sheet, area, rowAt), names };
    case "sparse":
      return { ...cutSparse(sheet, area, rowAt), names };
    case "table":
      return { ...cutTable(sheet, area, rowAt), names };
  }
}

/** The index in the value of each row of `area`. */
export function rowIndices(area: Area, order?: RowOrder): Float64Array {
  return new Float64Array(area.rows).map((_, i) => (order ? order[area.top + i] : area.top + i));
}

type RowAt = (i: number) => number;

const SHORTEST_BULK_COPY = 64;

function cutDense(sheet: DenseSheet, { left, rows, cols }: Area, rowAt: RowAt): DenseSheet {
  const { dtype, values: source } = sheet;
  const slots = slotsOf(dtype);
  const step = sheet.colStride * slots;
  const values = new NUMBER_ARRAYS[dtype](rows * cols * slots);
  for (let i = 0; i < rows && cols > 0; i++) {
    let from = (sheet.offset + rowAt(i) * sheet.rowStride + left * sheet.colStride) * slots;
    let to = i * cols * slots;
    if (step === slots && cols >= SHORTEST_BULK_COPY) {
      values.set(source.subarray(from, from + cols * slots), to);
      continue;
    }
    for (let j = 0; j < cols; j++, from += step) {
      values[to++] = source[from];
      if (slots === 2) values[to++] = source[from + 1];
    }
  }
  return { layout: "dense", dtype, rows, cols, values, offset: 0, rowStride: cols, colStride: 1 };
}

function cutSparse(sheet: SparseSheet, { left, rows, cols }: Area, rowAt: RowAt): SparseSheet {
  const slots = slotsOf(sheet.dtype);
  const firstEntries = new Int32Array(rows);
  const rowStarts = new Int32Array(rows + 1);
  for (let i = 0; i < rows; i++) {
    firstEntries[i] = firstEntryFrom(sheet, rowAt(i), left);
    rowStarts[i + 1] = rowStarts[i] + firstEntryFrom(sheet, rowAt(i), left + cols) - firstEntries[i];
  }
  const columns = new Int32Array(rowStarts[rows]);
  const values = new NUMBER_ARRAYS[sheet.dtype](columns.length * slots);
  for (let i = 0; i < rows; i++) {
    for (let to = rowStarts[i], from = firstEntries[i]; to < rowStarts[i + 1]; to++, from++) {
      columns[to] = sheet.columns[from] - left;
      for (let slot = 0; slot < slots; slot++) values[to * slots + slot] = sheet.values[from * slots + slot];
    }
  }
  return { layout: "sparse", dtype: sheet.dtype, rows, cols, rowStarts, columns, values };
}

function cutTable(sheet: TableSheet, { left, rows, cols }: Area, rowAt: RowAt): TableSheet {
  const cells: Cell[] = [];
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) cells.push(sheet.at(rowAt(i), left + j));
  }
  return tableOf(rows, cols, cells);
}

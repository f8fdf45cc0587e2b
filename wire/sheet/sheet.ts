import type { Area, ElementType } from "../grid";

export type Numbers = Uint8Array | Int32Array | Float32Array | Float64Array;

export interface ComplexCell {
  readonly re: number;
  readonly im: number;
}

/** A value that a table holds and a grid can only describe, such as a date or `null`. */
export interface DescribedCell {
  readonly text: string;
  /** Where it sorts among numbers, if it does. */
  readonly approximately?: number;
}

/** `undefined` is an entry that a sparse matrix does not store. */
export type Cell = number | boolean | string | ComplexCell | DescribedCell | undefined;

interface SheetBase {
  readonly rows: number;
  readonly cols: number;
  readonly names?: readonly string[];
}

/** Element (i, j) is number `offset + i * rowStride + j * colStride`; a complex one takes two slots. */
export interface DenseSheet extends SheetBase {
  readonly layout: "dense";
  readonly dtype: ElementType;
  readonly values: Numbers;
  readonly offset: number;
  readonly rowStride: number;
  readonly colStride: number;
}

/** Compressed rows, with ascending columns in each. */
export interface SparseSheet extends SheetBase {
  readonly layout: "sparse";
  readonly dtype: ElementType;
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Numbers;
}

export interface TableSheet extends SheetBase {
  readonly layout: "table";
  readonly dtype?: undefined;
  at(row: number, col: number): Cell;
}

/** Rows and columns of cells: a whole value, or a piece cut from one. */
export type Sheet = DenseSheet | SparseSheet | TableSheet;

export const NUMBER_ARRAYS = {
  bool: Uint8Array,
  i32: Int32Array,
  f32: Float32Array,
  f64: Float64Array,
  c64: Float32Array,
  c128: Float64Array,
} as const;

/** How many slots of the typed array one element takes. */
export function slotsOf(dtype: ElementType | undefined): 1 | 2 {
  return dtype === "c64" || dtype === "c128" ? 2 : 1;
}

export function isComplexCell(cell: Cell): cell is ComplexCell {
  return typeof cell === "object" && "re" in cell;
}

/** A table of `cells`, which are given row by row. */
export function tableOf(rows: number, cols: number, cells: readonly Cell[]): TableSheet {
  return { layout: "table", rows, cols, at: (row, col) => cells[row * cols + col] };
}

export function wholeArea({ rows, cols }: SheetBase): Area {
  return { top: 0, left: 0, rows, cols };
}

/** The part of `area` that lies inside `rows` × `cols`. */
export function clipArea(area: Area, rows: number, cols: number): Area {
  const top = Math.min(area.top, rows);
  const left = Math.min(area.left, cols);
  return { top, left, rows: Math.min(area.rows, rows - top), cols: Math.min(area.cols, cols - left) };
}

export function cellAt(sheet: Sheet, row: number, col: number): Cell {
  switch (sheet.layout) {
    case "dense":
      return elementAt(sheet, sheet.offset + row * sheet.rowStride + col * sheet.colStride);
    case "sparse": {
      const entry = firstEntryFrom(sheet, row, col);
      return entry < sheet.rowStarts[row + 1] && sheet.columns[entry] === col ? elementAt(sheet, entry) : undefined;
    }
    case "table":
      return sheet.at(row, col);
  }
}

/** Element number `index` of the sheet's typed array. */
export function elementAt({ dtype, values }: DenseSheet | SparseSheet, index: number): Cell {
  if (slotsOf(dtype) === 2) return { re: values[2 * index], im: values[2 * index + 1] };
  return dtype === "bool" ? values[index] !== 0 : values[index];
}

/** The number of the first entry of `row` whose column is at least `col`, or the end of the row. */
export function firstEntryFrom({ rowStarts, columns }: SparseSheet, row: number, col: number): number {
  let low = rowStarts[row];
  let high = rowStarts[row + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (columns[middle] < col) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The number by which a cell is sorted, filtered and coloured: a complex one's modulus. Text has none. */
export function measureOf(cell: Cell): number | undefined {
  switch (typeof cell) {
    case "number":
      return cell;
    case "boolean":
      return Number(cell);
    case "undefined":
      return 0;
    case "string":
      return undefined;
    default:
      if (!isComplexCell(cell)) return cell.approximately;
      return Number.isNaN(cell.re) || Number.isNaN(cell.im) ? NaN : Math.hypot(cell.re, cell.im);
  }
}

/** The first and last indices of an axis, with `undefined` for the gap between them. */
export function shownIndices(count: number, limit: number): (number | undefined)[] {
  const run = (start: number, length: number): number[] => Array.from({ length }, (_, k) => start + k);
  const half = Math.floor(limit / 2);
  return count <= limit ? run(0, count) : [...run(0, half), undefined, ...run(count - half, half)];
}

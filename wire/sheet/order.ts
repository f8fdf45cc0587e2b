import type { Arrangement, Condition, Filter, Location } from "../grid";
import { fullText } from "./cell-text";
import { type Cell, cellAt, elementAt, measureOf, type Sheet } from "./sheet";
import { sortByKeys } from "./sort-by-keys";

/** The indices of the rows that are shown, in the order they are shown. */
export type RowOrder = Uint32Array;

/** Sorting takes 24 bytes a row. */
export const MAX_ARRANGED_ROWS = 50_000_000;

/** The rows that pass every filter, in a stable order with NaN last; `undefined` for all rows as they are. */
export function arrangeRows(sheet: Sheet, { sort, filters }: Arrangement): RowOrder | undefined {
  if (!sort && filters.length === 0) return undefined;
  if (sheet.rows > MAX_ARRANGED_ROWS) {
    throw new RangeError(`A grid sorts and filters at most ${MAX_ARRANGED_ROWS.toLocaleString("en-US")} rows.`);
  }
  const tests = filters.map((filter) => rowTest(sheet, filter));
  const passing = new Uint32Array(sheet.rows);
  let count = 0;
  for (let row = 0; row < sheet.rows; row++) {
    if (tests.every((test) => test(row))) passing[count++] = row;
  }
  const rows = count === sheet.rows ? passing : passing.slice(0, count);
  return sort ? sortRows(sheet, rows, sort.col, sort.descending) : rows;
}

export function locate(sheet: Sheet, order: RowOrder | undefined, row: number, name?: string): Location {
  const namedCol = name === undefined ? -1 : (sheet.names?.indexOf(name) ?? -1);
  return { position: order ? order.indexOf(row) : row, namedCol };
}

function rowTest(sheet: Sheet, { col, condition }: Filter): (row: number) => boolean {
  if (condition.kind === "not-nan") {
    const hasNaN = rowTest(sheet, { col, condition: { kind: "nan" } });
    return (row) => !hasNaN(row);
  }
  const test = cellTest(sheet, condition);
  return col === undefined ? (row) => someCell(sheet, row, test) : (row) => test(cellAt(sheet, row, col));
}

function cellTest(sheet: Sheet, condition: Condition): (cell: Cell) => boolean {
  if (condition.kind === "contains") {
    const wanted = condition.text.toLowerCase();
    return (cell) => fullText(cell, sheet.dtype).toLowerCase().includes(wanted);
  }
  if (condition.kind !== "range") return (cell) => Number.isNaN(measureOf(cell));
  // A bound typed as 0.1 must include the f32 that is shown as 0.1.
  const rounded = sheet.dtype === "f32" ? Math.fround : Number;
  const min = rounded(condition.min ?? -Infinity);
  const max = rounded(condition.max ?? Infinity);
  return (cell) => {
    const measure = measureOf(cell) ?? NaN;
    return measure >= min && measure <= max;
  };
}

function someCell(sheet: Sheet, row: number, test: (cell: Cell) => boolean): boolean {
  if (sheet.layout === "sparse") {
    const start = sheet.rowStarts[row];
    const end = sheet.rowStarts[row + 1];
    for (let entry = start; entry < end; entry++) if (test(elementAt(sheet, entry))) return true;
    return end - start < sheet.cols && test(undefined);
  }
  for (let col = 0; col < sheet.cols; col++) if (test(cellAt(sheet, row, col))) return true;
  return false;
}

/** Numbers, then text, then NaN, in either direction. */
function sortRows(sheet: Sheet, rows: RowOrder, col: number, descending: boolean): RowOrder {
  const sign = descending ? -1 : 1;
  const keys = new Float64Array(rows.length);
  const numberRows = new Uint32Array(rows.length);
  const texts: { row: number; text: string }[] = [];
  const nanRows: number[] = [];
  let count = 0;
  let hasRoundedKeys = false;
  for (const row of rows) {
    const cell = cellAt(sheet, row, col);
    const measure = measureOf(cell);
    if (measure === undefined) texts.push({ row, text: fullText(cell) });
    else if (Number.isNaN(measure)) nanRows.push(row);
    else {
      keys[count] = sign * measure + 0; // Adding zero makes −0 tie with 0.
      numberRows[count++] = row;
      hasRoundedKeys ||= typeof cell === "object" && "text" in cell && !Number.isSafeInteger(measure);
    }
  }
  const { compare } = new Intl.Collator("en", { numeric: true });
  texts.sort((a, b) => sign * compare(a.text, b.text));
  const numbers = numberRows.subarray(0, count);
  rows.set(hasRoundedKeys ? sortExactly(sheet, numbers, col, sign) : sortByKeys(numbers, keys.subarray(0, count)));
  for (const { row } of texts) rows[count++] = row;
  rows.set(nanRows, count);
  return rows;
}

/** For bigints, of which many may round to one double. */
function sortExactly(sheet: Sheet, rows: RowOrder, col: number, sign: number): number[] {
  const keyed = Array.from(rows, (row) => {
    const cell = cellAt(sheet, row, col);
    const isBigint = typeof cell === "object" && "text" in cell && /^-?\d+$/.test(cell.text);
    return { row, key: isBigint ? BigInt(cell.text) : measureOf(cell)! };
  });
  return keyed.sort((a, b) => sign * (Number(a.key > b.key) - Number(a.key < b.key))).map(({ row }) => row);
}

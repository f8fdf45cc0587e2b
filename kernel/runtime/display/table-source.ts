import { inspect, types } from "node:util";
import { Complex } from "../../../src/core/complex";
import type { Array2D } from "../../../src/table";
import type { Refusal } from "../../../wire/grid";
import { clipText, wellFormed } from "../../../wire/sheet/cell-text";
import { type Cell, tableOf, type TableSheet } from "../../../wire/sheet/sheet";
import { type Copy, type GridSource, MAX_COPIED_BYTES, type Reader, shapeText, type Watch } from "./source";

const BYTES_A_CELL = 8;
const MAX_COPIED_CELLS = 2 ** 24;
/** Describing this many objects takes about a second. */
const MAX_DESCRIBED_OBJECTS = 250_000;
const MAX_DESCRIPTION_LENGTH = 500;

type Table = Array2D<unknown>;

/** Stands in a cell for a key that its record lacks. */
export const NO_VALUE = Symbol("no value");

export function tableSource(table: Table, givenNames: readonly string[] | undefined = table.columnNames): GridSource {
  const names = givenNames?.map(wellFormed);
  const types = new Set<string>();
  forEachValue(table, (value) => void types.add(typeName(value)));
  const elementType = types.size > 3 ? "mixed values" : [...types].join(" | ");
  return {
    title: `${shapeText(table.rows, table.cols)} table${elementType && ` of ${elementType}`}`,
    isVector: false,
    sheet: liveSheet(table, names),
    // An object can change with no write to the table, so a table that holds one cannot be watched.
    preserve: () =>
      table.size * BYTES_A_CELL <= MAX_COPIED_BYTES || types.has("object") || types.has("Date")
        ? copyOf(table, names)
        : watchOf(table),
  };
}

function typeName(value: unknown): string {
  if (value === null) return "null";
  if (typeof value !== "object" && typeof value !== "function") return typeof value;
  return value instanceof Complex ? "Complex" : value instanceof Date ? "Date" : "object";
}

function forEachValue(table: Table, visit: (value: unknown) => void): void {
  for (let row = 0; row < table.rows; row++) for (let col = 0; col < table.cols; col++) visit(table.get(row, col));
}

function liveSheet(table: Table, names: readonly string[] | undefined): TableSheet {
  return { layout: "table", rows: table.rows, cols: table.cols, names, at: (row, col) => toCell(table.get(row, col)) };
}

function toCell(value: unknown): Cell {
  if (typeof value === "number" || typeof value === "string" || typeof value === "boolean") return value;
  if (value === NO_VALUE) return { text: "" };
  if (typeof value === "bigint") return { text: String(value), approximately: Number(value) };
  if (value instanceof Complex) return { re: value.re, im: value.im };
  if (types.isDate(value) && !Number.isNaN(value.getTime()))
    return { text: value.toISOString().replace("T00:00:00.000Z", "") };
  const text = inspect(value, { depth: 1, breakLength: Infinity, compact: true }).replace(/\s*\n\s*/g, " ");
  return { text: clipText(text, MAX_DESCRIPTION_LENGTH) };
}

function copyOf(table: Table, names: readonly string[] | undefined): Copy | undefined {
  if (table.size > MAX_COPIED_CELLS) return undefined;
  const described = new Map<unknown, Cell>();
  const cells: Cell[] = [];
  let bytes = table.size * BYTES_A_CELL;
  forEachValue(table, (value) => {
    if (described.size > MAX_DESCRIBED_OBJECTS) return;
    const isCostly = value === null || value === undefined || typeName(value) === "object";
    const known = isCostly ? described.get(value) : undefined;
    const cell = known ?? toCell(value);
    if (isCostly) described.set(value, cell);
    if (!known) bytes += roughBytes(cell);
    cells.push(cell);
  });
  return cells.length < table.size ? undefined : { bytes, sheet: { ...tableOf(table.rows, table.cols, cells), names } };
}

function roughBytes(cell: Cell): number {
  if (typeof cell === "string") return cell.length;
  return typeof cell === "object" ? 32 + ("text" in cell ? cell.text.length : 0) : 0;
}

function watchOf(table: Table): Watch<Table> {
  return { bytes: table.capacity * BYTES_A_CELL, target: table, reader: new TableReader(table.writeCount) };
}

class TableReader implements Reader<Table> {
  constructor(private readonly writeCount: number) {}

  open(table: Table): TableSheet | Refusal {
    return table.writeCount === this.writeCount ? liveSheet(table, table.columnNames?.map(wellFormed)) : "changed";
  }
}

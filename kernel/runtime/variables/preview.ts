/** Short texts of values. Their cost does not grow with the value, and they run none of the user's code. */
import { types } from "node:util";
import type { Complex } from "../../../src/core/complex";
import type { Array2D } from "../../../src/table";
import { clipText, shownText } from "../../../wire/sheet/cell-text";
import { cellAt } from "../../../wire/sheet/sheet";
import { gridSourceOf } from "../display/grid-values";
import { classNameOf, GETTER, isObject, lengthOf, libraryClassOf, membersOf, nameOf, ownValue } from "./members";

const LINE_LENGTH = 100;
const PRECISION = { line: 4, block: 5 };
const ITEMS_IN_LINE = 8;
const BLOCK = { rows: 6, cols: 6, cellLength: 20, textLength: 400 };

/** The rows and columns of a matrix, a vector or a table, as text. */
interface Cells {
  readonly rows: number;
  readonly cols: number;
  readonly isVector: boolean;
  readonly names?: readonly string[] | undefined;
  text(row: number, col: number, precision: number): string;
}

/** One line. */
export function previewOf(value: unknown): string {
  return clipText(textOf(value, 0).replace(/\s*\n\s*/g, " "), LINE_LENGTH);
}

/** A few lines: the corner of a matrix in columns, or an object's members one to a line. */
export function blockPreviewOf(value: unknown): string {
  const cells = cellsOf(value);
  if (cells && !cells.isVector && cells.rows * cells.cols > 0) return cornerOf(cells);
  if (typeof value === "string") return JSON.stringify(clipText(value, BLOCK.textLength));
  const line = previewOf(value);
  const { members, count } = membersOf(value, BLOCK.rows);
  if (count === 0 || !line.includes("…") || members.every(([, member]) => typeof member === "number")) return line;
  const lines = members.map(([name, member]) => clipText(`${name}: ${previewOf(member)}`, LINE_LENGTH));
  return [...lines, ...(count > lines.length ? [`… and ${count - lines.length} more`] : [])].join("\n");
}

function textOf(value: unknown, depth: number): string {
  switch (typeof value) {
    case "string":
      return JSON.stringify(clipText(value, LINE_LENGTH));
    case "number":
      return depth > 0 ? shownText(value, "f64", PRECISION.line) : Object.is(value, -0) ? "-0" : String(value);
    case "bigint":
      // Writing out millions of digits takes seconds.
      return BigInt.asIntN(4096, value) === value ? `${value}n` : "a very large bigint";
    case "function":
      return nameOf(value) === "" ? "function" : `${nameOf(value)}()`;
    case "object":
      return isObject(value) ? objectText(value, depth) : value === null ? "null" : "Proxy";
    default:
      return value === GETTER ? "(getter)" : String(value);
  }
}

function objectText(value: object, depth: number): string {
  const made = libraryClassOf(value);
  if (made === "Complex") return shownText(value as Complex, "c128", depth > 0 ? PRECISION.line : 2 * PRECISION.block);
  if (made) {
    const cells = cellsOf(value);
    if (!cells) return "disposed";
    return depth === 0 ? lineOf(cells) : cells.isVector ? `${made}<${cells.rows}>` : `${cells.rows}×${cells.cols}`;
  }
  if (types.isDate(value)) {
    const time = Date.prototype.getTime.call(value);
    return Number.isNaN(time) ? "Invalid Date" : new Date(time).toISOString();
  }
  if (types.isRegExp(value)) return `/${String(Reflect.get(RegExp.prototype, "source", value))}/`;
  if (types.isNativeError(value)) return `${classNameOf(value)} ${textOf(ownValue(value, "message") ?? "", 1)}`;
  const isList = lengthOf(value) !== undefined && !types.isMap(value);
  if (depth > 1) return isList ? "[…]" : "{…}";
  const { members, count } = membersOf(value, ITEMS_IN_LINE);
  const texts = members.map(([name, member]) => (isList ? "" : `${name}: `) + textOf(member, depth + 1));
  const inside = [...texts, ...(count > texts.length ? ["…"] : [])].join(", ");
  if (isList) return `[${inside}]`;
  return count > 0 ? `{ ${inside} }` : classNameOf(value) === "Object" ? "{}" : classNameOf(value);
}

function cellsOf(value: unknown): Cells | undefined {
  const made = libraryClassOf(value);
  if (made === "Array2D") {
    const table = value as Array2D<unknown>;
    const { rows, cols, columnNames: names } = table;
    return { rows, cols, names, isVector: false, text: (row, col) => textOf(table.get(row, col), 2) };
  }
  const source = made && gridSourceOf(value);
  if (!source) return undefined;
  const { sheet, isVector } = source;
  const { rows, cols, names } = sheet;
  return {
    rows,
    cols,
    names,
    isVector,
    text: (row, col, digits) => shownText(cellAt(sheet, row, col), sheet.dtype, digits),
  };
}

/** The first `most` of `count` texts, and then an ellipsis if that is not all. */
function firstOf(count: number, most: number, text: (k: number) => string, ellipsis = "…"): string[] {
  return [...Array.from({ length: Math.min(count, most) }, (_, k) => text(k)), ...(count > most ? [ellipsis] : [])];
}

function lineOf({ rows, cols, isVector, text }: Cells): string {
  const list = (count: number, item: (k: number) => string): string =>
    `[${firstOf(count, ITEMS_IN_LINE, item).join(", ")}]`;
  if (isVector) return list(rows, (row) => text(row, 0, PRECISION.line));
  return `[${firstOf(rows, 3, (row) => list(cols, (col) => text(row, col, PRECISION.line))).join(", ")}]`;
}

function cornerOf({ rows, cols, names, text }: Cells): string {
  const line = (cell: (col: number) => string): string[] =>
    firstOf(cols, BLOCK.cols, (col) => clipText(cell(col).replace(/\s+/g, " "), BLOCK.cellLength));
  const body = Array.from({ length: Math.min(rows, BLOCK.rows) }, (_, row) =>
    line((col) => text(row, col, PRECISION.block)),
  );
  const lines = [...(names ? [line((col) => names[col])] : []), ...body, ...(rows > BLOCK.rows ? [["⋮"]] : [])];
  const widths = body[0].map((_, col) => Math.max(...lines.map((cells) => cells[col]?.length ?? 0)));
  return lines.map((cells) => cells.map((cell, col) => cell.padStart(widths[col])).join("  ")).join("\n");
}

import type { SheetHeader } from "../grid";
import { type Cell, NUMBER_ARRAYS, type Numbers, type Sheet, slotsOf, tableOf } from "./sheet";

export interface EncodedSheet {
  readonly header: SheetHeader;
  readonly buffers: readonly Uint8Array[];
}

/** The header and buffers of a sheet that `cut` has packed. Every number keeps its exact value. */
export function encodeSheet(sheet: Sheet): EncodedSheet {
  const { layout, dtype, rows, cols, names } = sheet;
  const header = { layout, ...(dtype && { dtype }), rows, cols, ...(names && { names }) };
  switch (sheet.layout) {
    case "dense":
      return { header, buffers: [bytesOf(sheet.values)] };
    case "sparse":
      return { header, buffers: [sheet.rowStarts, sheet.columns, sheet.values].map(bytesOf) };
    case "table": {
      const cells = Array.from({ length: rows * cols }, (_, k) => sheet.at(Math.floor(k / cols), k % cols));
      return { header, buffers: [new TextEncoder().encode(JSON.stringify(cells, spellOddNumber))] };
    }
  }
}

/** The inverse of `encodeSheet`. Notebooks can be edited by hand, so it throws unless the parts fit each other. */
export function decodeSheet({ header, buffers }: EncodedSheet): Sheet {
  const { layout, dtype, rows, cols, names } = header;
  check(isCount(rows) && isCount(cols), "shape");
  check(!names || (names.length === cols && names.every((name) => typeof name === "string")), "column names");
  if (layout === "table") {
    const cells: unknown = JSON.parse(new TextDecoder().decode(buffers[0]), readOddNumber);
    check(Array.isArray(cells) && cells.length === rows * cols && cells.every(isTableCell), "cells");
    return { ...tableOf(rows, cols, cells), names };
  }
  check(dtype !== undefined && Object.hasOwn(NUMBER_ARRAYS, dtype), "element type");
  const elements = (bytes: Uint8Array, count: number): Numbers =>
    numbersIn<Numbers>(bytes, NUMBER_ARRAYS[dtype], count * slotsOf(dtype));
  if (layout === "dense") {
    const values = elements(buffers[0], rows * cols);
    return { layout, dtype, rows, cols, names, values, offset: 0, rowStride: cols, colStride: 1 };
  }
  check(layout === "sparse", "layout");
  const rowStarts = numbersIn(buffers[0], Int32Array, rows + 1);
  check(rowStarts[0] === 0 && rowStarts.every((start, i) => i === 0 || start >= rowStarts[i - 1]), "rows");
  const columns = numbersIn(buffers[1], Int32Array, rowStarts[rows]);
  return { layout, dtype, rows, cols, names, rowStarts, columns, values: elements(buffers[2], columns.length) };
}

export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

interface NumberArrayClass<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer): T;
}

/** Reads `count` numbers from a copy of `bytes`, which need not be aligned. */
export function numbersIn<T>(bytes: Uint8Array | undefined, ArrayClass: NumberArrayClass<T>, count: number): T {
  check(bytes?.length === count * ArrayClass.BYTES_PER_ELEMENT, "length");
  return new ArrayClass(new Uint8Array(bytes).buffer);
}

export function fromBase64(text: string): Uint8Array {
  const characters = atob(text);
  return new Uint8Array(characters.length).map((_, i) => characters.charCodeAt(i));
}

export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

function check(condition: boolean, what: string): asserts condition {
  if (!condition) throw new Error(`The grid's data is damaged: wrong ${what}.`);
}

function isTableCell(cell: unknown): cell is Cell {
  if (typeof cell !== "object") return true;
  const { re, im, text } = (cell ?? {}) as Record<string, unknown>;
  return re === undefined ? typeof text === "string" : typeof re === "number" && typeof im === "number";
}

/** JSON has no NaN, infinity or −0. */
function spellOddNumber(_key: string, value: unknown): unknown {
  if (Object.is(value, -0)) return { number: "-0" };
  return typeof value === "number" && !Number.isFinite(value) ? { number: String(value) } : value;
}

function readOddNumber(_key: string, value: unknown): unknown {
  return typeof value === "object" && value !== null && "number" in value ? Number(value.number) : value;
}

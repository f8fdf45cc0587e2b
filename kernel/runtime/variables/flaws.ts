/** Counts NaN and infinities, a stretch of a value at a time. */
import { types } from "node:util";
import type { Complex } from "../../../src/core/complex";
import type { Array2D } from "../../../src/table";
import { type DenseSheet, type Numbers, slotsOf } from "../../../wire/sheet/sheet";
import { gridSourceOf } from "../display/grid-values";
import { isObject, lengthOf, libraryClassOf, ownValue } from "./members";

export interface Tally {
  nan: number;
  infinite: number;
}

/** A value's elements, in some order. */
export interface Elements {
  readonly count: number;
  /** How many can be searched in a few microseconds. */
  readonly stretch: number;
  /** Adds the flaws of the elements from `from` up to `to`. */
  search(from: number, to: number, tally: Tally): void;
}

const STRETCH = { packed: 8192, boxed: 256 };

/** There are none unless the value can hold a number that is not finite. */
export function elementsOf(value: unknown): Elements | undefined {
  const made = libraryClassOf(value);
  if (typeof value === "number" || made === "Complex") return boxed(1, () => value);
  if (made === "Array2D") {
    const table = value as Array2D<unknown>;
    return boxed(table.size, (k) => table.get(Math.floor(k / table.cols), k % table.cols));
  }
  const sheet = made && gridSourceOf(value)?.sheet;
  if (sheet && sheet.layout !== "table") {
    if (sheet.dtype === "bool" || sheet.dtype === "i32") return undefined;
    if (sheet.layout === "dense") return strided(sheet);
    return packed(sheet.values, sheet.rowStarts[sheet.rows], slotsOf(sheet.dtype));
  }
  if (!isObject(value)) return undefined;
  if (types.isFloat64Array(value) || types.isFloat32Array(value)) return packed(value, lengthOf(value)!, 1);
  return Array.isArray(value) ? boxed(value.length, (k) => ownValue(value, k)) : undefined;
}

function add(tally: Tally, re: number, im: number): void {
  if (Number.isNaN(re) || Number.isNaN(im)) tally.nan++;
  else if (!Number.isFinite(re) || !Number.isFinite(im)) tally.infinite++;
}

function searchRun(values: Numbers, first: number, step: number, count: number, slots: number, tally: Tally): void {
  for (let k = 0, at = first * slots; k < count; k++, at += step * slots) {
    const re = values[at];
    const im = values[at + slots - 1];
    // Only a finite number gives zero.
    if (re * 0 + im * 0 !== 0) add(tally, re, im);
  }
}

function packed(values: Numbers, count: number, slots: number): Elements {
  return {
    count,
    stretch: STRETCH.packed,
    search: (from, to, tally) => searchRun(values, from, 1, to - from, slots, tally),
  };
}

/** Goes the way that the memory does. */
function strided({ values, dtype, offset, rows, cols, rowStride, colStride }: DenseSheet): Elements {
  const isByColumn = cols === 1 || (rows > 1 && Math.abs(rowStride) < Math.abs(colStride));
  const [length, step, jump] = isByColumn ? [rows, rowStride, colStride] : [cols, colStride, rowStride];
  return {
    count: rows * cols,
    stretch: STRETCH.packed,
    search(from, to, tally): void {
      for (let k = from; k < to;) {
        const place = k % length;
        const count = Math.min(length - place, to - k);
        searchRun(values, offset + ((k - place) / length) * jump + place * step, step, count, slotsOf(dtype), tally);
        k += count;
      }
    },
  };
}

function boxed(count: number, at: (k: number) => unknown): Elements {
  return {
    count,
    stretch: STRETCH.boxed,
    search(from, to, tally): void {
      for (let k = from; k < to; k++) {
        const item = at(k);
        if (typeof item === "number") add(tally, item, 0);
        else if (libraryClassOf(item) === "Complex") add(tally, (item as Complex).re, (item as Complex).im);
      }
    },
  };
}

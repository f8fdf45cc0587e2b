/** Sorting each row of a real layout: in C when that is worth it, and otherwise in JavaScript, with the same result. */
import type { Strided } from "../../core/storage";
import { allocate } from "../../core/strided";
import { copyOf } from "../../loops/copy";
import { compiledKernel } from "../../loops/native/kernel";
import { flatArray, slotsIn, written } from "../flat";

const FILE = "functions/order/sort.c";
const sorter = compiledKernel(FILE, "int sort_lines(double *, int, int, const double *, int)");
const orderer = compiledKernel(FILE, "void order_lines(const double *, int, int, double *, int *)");

/** JavaScript takes about this many times as long to sort an element as to add one. */
const EFFORT = 32;
/** Up to this length, insertion beats a call of the built-in sort. */
const SHORT = 24;
const MOST_FRACTIONS = 8;
const LONGEST_ORDERED = 2 ** 30 - 1;

/** Whether `a` must come after `b`. */
const follows = (a: number, b: number): boolean => a > b || (a !== a && b === b);

function insertionSort(values: Float64Array, start: number, end: number): void {
  for (let k = start + 1; k < end; k++) {
    const value = values[k];
    let at = k;
    for (; at > start && follows(values[at - 1], value); at--) values[at] = values[at - 1];
    values[at] = value;
  }
}

/** Sorts in place. Tells whether the zeros may have lost their order. */
function sortInPlace(values: Float64Array, length: number, fractions: Float64Array | null): boolean {
  const lines = values.length / length;
  const native = values.length > SHORT ? sorter.whenWorthIt(values.length * EFFORT) : undefined;
  if (native) return native(values, lines, length, fractions, fractions?.length ?? 0) !== 0;
  for (let start = 0; start < values.length; start += length) {
    if (length <= SHORT) insertionSort(values, start, start + length);
    else values.subarray(start, start + length).sort();
  }
  return length > SHORT && values.includes(0);
}

/** 0 and −0 are equal, so they keep the order that they had. */
function restoreZeros(sorted: Float64Array, original: Float64Array, length: number): void {
  for (let start = 0; start < sorted.length; start += length) {
    let at = start;
    while (at < start + length && sorted[at] < 0) at++;
    for (let k = start; k < start + length; k++) if (original[k] === 0) sorted[at++] = original[k];
  }
}

/** An `f64` copy with each row ascending, and NaN last. */
export function sortedLines(lines: Strided): Strided {
  const sorted = copyOf(lines, "f64");
  const values = slotsIn(sorted);
  if (sortInPlace(values, lines.cols, null)) restoreZeros(values, flatArray(lines), lines.cols);
  return sorted;
}

/**
 * A copy in runs of `length`, each with NaN last, and in order at least where these quantiles of its other elements
 * lie.
 */
export function selectedLines(source: Strided, length: number, fractions: Float64Array): Float64Array {
  const values = slotsIn(copyOf(source, "f64"));
  sortInPlace(values, length, fractions.length <= MOST_FRACTIONS ? fractions : null);
  return values;
}

function orderLine(keys: Float64Array, start: number, order: Int32Array, length: number): void {
  for (let k = 0; k < length; k++) {
    let at = start + k;
    for (; length <= SHORT && at > start && follows(keys[start + order[at - 1]], keys[start + k]); at--) {
      order[at] = order[at - 1];
    }
    order[at] = k;
  }
  if (length <= SHORT) return;
  const compare = (i: number, j: number): number =>
    follows(keys[start + i], keys[start + j]) ? 1 : follows(keys[start + j], keys[start + i]) ? -1 : i - j;
  order.subarray(start, start + length).sort(compare);
}

/** For each row, the indices that sort it stably, with NaN last. */
export function orderOfLines(lines: Strided): Strided {
  const { rows, cols } = lines;
  const keys = flatArray(lines);
  const suits = keys.length > SHORT && cols <= LONGEST_ORDERED;
  const native = suits ? orderer.whenWorthIt(keys.length * 4 * EFFORT) : undefined;
  return written("i32", rows, cols, (order) => {
    if (!native) {
      for (let start = 0; start < keys.length; start += cols) orderLine(keys, start, order, cols);
      return;
    }
    const scratch = allocate("f64", rows, cols, false);
    native(keys, rows, cols, slotsIn(scratch), order);
    scratch.storage.dispose();
  });
}

import type { Strided } from "../core/storage";
import { allocate, relaid, stridedOver } from "../core/strided";
import { loopFor } from "./loop";
import { apply, arrayInput, cast, scalarInput } from "./term";

/** A long progression is computed in squares of this side, whose indices come from one short list, down and across. */
const SIDE = 1024;
const [DOWN, ACROSS] = [0, 1].map((operand) => arrayInput(operand, "f64"));
const [FIRST, START, STEP, WIDTH] = [2, 3, 4, 5].map((operand) => scalarInput(operand, false));
const INDEX = apply("add", apply("add", apply("mulEach", DOWN, WIDTH), FIRST), ACROSS);
const STEPPED = apply("add", START, apply("mulEach", INDEX, STEP));
const LOOPS = { f64: loopFor(STEPPED), i32: loopFor(cast(STEPPED, "i32")) };
let shortList: Strided | undefined;

/** Fills a column with `start + i * step`. An `i32` one must have room for them. */
function fillProgression(column: Strided, start: number, step: number): void {
  const count = column.rows;
  let done = 0;
  while (count - done > 4 * SIDE) {
    const list = (shortList ??= progressionOf("f64", 0, 1, SIDE));
    const rows = Math.min(Math.floor((count - done) / SIDE), SIDE);
    const indices = [relaid(list, 0, 0, rows, SIDE, 1, 0), relaid(list, 0, 0, rows, SIDE, 0, 1)];
    const square = relaid(column, done, 0, rows, SIDE, SIDE, 1);
    LOOPS[column.dtype as "f64" | "i32"].write(square, [...indices, done, start, step, SIDE]);
    done += rows * SIDE;
  }
  const { data } = column.storage;
  for (let i = done, at = column.offset + i; i < count; i++) data[at++] = start + i * step;
}

/** A new column of `start + i * step`. */
export function progressionOf(dtype: "f64" | "i32", start: number, step: number, count: number): Strided {
  const column = allocate(dtype, count, 1, false);
  fillProgression(column, start, step);
  return column;
}

/** Fills a list of indices with `start + i * step`, and gives it. */
export function counted(indices: Int32Array, start: number = 0, step: number = 1): Int32Array {
  fillProgression(stridedOver(indices, "i32", indices.length, 1), start, step);
  return indices;
}

/** What an index picks along one axis. Dense and sparse arrays and tables all go by this. */
import { isIndex } from "../core/element";
import { isComplex } from "../core/dtype";
import { IndexError } from "../core/errors";
import { type IndexRange, isRange, type Progression, progressionOf } from "../core/range";
import type { SubtractSizes } from "../core/size";
import type { Strided } from "../core/storage";
import { allocate, liveData, relaid, stridedOver } from "../core/strided";
import { loopFor } from "../loops/loop";
import { counted } from "../loops/progression";
import { allOf } from "../loops/reduce";
import { apply, arrayInput, scalarInput } from "../loops/term";
import { diagnose, type Operand, raise } from "../rules";
import { describe } from "../rules/describe";
import { positionsWhere } from "./masks";
import type { Vector } from "./vector";

/** `[start, stop]` or `[start, stop, step]`. `stop` is left out; with a negative step it may be −1. */
export type Range = readonly [start: number, stop: number, step?: number];

/** The number of indices in a range of literals with a step of 1; otherwise `number`. */
export type RangeSize<T extends Range> = T extends readonly [number, number] | readonly [number, number, 1]
  ? SubtractSizes<T[1], T[0]>
  : number;

/** Positions to pick, or a mask that is true at them. */
export type Picks =
  readonly number[] | readonly boolean[] | Int32Array | Vector<number, "i32" | "f64" | "f32" | "bool">;

/** How many positions `P` picks, where its type tells. */
export type PickCount<P extends Picks> = P extends readonly number[]
  ? P["length"]
  : P extends Vector<infer N, "i32" | "f64" | "f32">
    ? N
    : number;

/** An index that keeps its dimension: a range, a list or a mask. */
export type Indices = IndexRange | Picks;
/** The same for columns, which may also go by name. */
export type ColumnIndices = Indices | readonly (string | number)[];

/** Checked indices along one axis: the `positions` if it has them, and otherwise evenly spaced ones. */
export interface Selection extends Progression {
  readonly positions: Int32Array | undefined;
  /** Whether one number was given, which drops the dimension. */
  readonly isSingle: boolean;
}

const spaced = (start: number, count: number, step: number, isSingle: boolean): Selection => ({
  start,
  count,
  step,
  positions: undefined,
  isSingle,
});

export const listed = (positions: Int32Array): Selection => ({
  start: 0,
  count: positions.length,
  step: 1,
  positions,
  isSingle: false,
});

export const everything = (size: number): Selection => spaced(0, size, 1, false);

export const positionAt = ({ start, step, positions }: Selection, k: number): number =>
  positions ? positions[k] : start + k * step;

export function positionsIn({ start, count, step, positions }: Selection): Int32Array {
  return positions ?? counted(newPositions(count), start, step);
}

/** The selection of a checked `[start, stop, step]`. */
export function between([start, stop, step = 1]: Range): Selection {
  const count = Math.max(0, Math.ceil((stop - start) / step));
  return spaced(start, count, count > 1 ? step : 1, false);
}

/** What `index` picks out of `size`, or `undefined` if it is no valid index. Only columns have `names`, or `null`. */
export function selectionOf(index: unknown, size: number, names?: readonly string[] | null): Selection | undefined {
  if (typeof index === "number") return isIndex(index, size) ? spaced(index, 1, 1, true) : undefined;
  if (isRange(index)) {
    const range = progressionOf(index, size);
    return range && spaced(range.start, range.count, range.step, false);
  }
  if (typeof index === "string") return names === undefined ? undefined : spaced(columnNamed(index, names), 1, 1, true);
  const positions = Array.isArray(index) ? positionsOfList(index, size, names) : positionsOfVector(index, size);
  return positions && listed(positions);
}

export function columnNamed(name: string, names: readonly string[] | null | undefined): number {
  const index = names?.indexOf(name) ?? -1;
  if (index >= 0) return index;
  const known = names ? `The names are ${names.slice(0, 20).join(", ")}` : "The columns have no names";
  throw new IndexError(`There is no column named ${JSON.stringify(name)}. ${known}.`);
}

export function namesAt(names: readonly string[] | undefined, columns: Selection): readonly string[] | undefined {
  return names && Object.freeze(Array.from({ length: columns.count }, (_, k) => names[positionAt(columns, k)]));
}

/** V8 keeps a very short array on its heap. For any other, a slab is quicker than a buffer of its own. */
function newPositions(count: number): Int32Array {
  if (count <= 16) return new Int32Array(count);
  const { storage, offset } = allocate("i32", count, 1, false);
  return (storage.data as Int32Array).subarray(offset, offset + count);
}

function positionsOfList(list: unknown[], size: number, names?: readonly string[] | null): Int32Array | undefined {
  const positions = newPositions(list.length);
  if (typeof list[0] === "boolean") {
    let count = 0;
    for (let k = 0; k < list.length; k++) {
      if (typeof list[k] !== "boolean") return undefined;
      if (list[k]) positions[count++] = k;
    }
    return list.length === size ? positions.subarray(0, count) : undefined;
  }
  for (let k = 0; k < list.length; k++) {
    const item = list[k];
    const position = typeof item === "string" && names !== undefined ? columnNamed(item, names) : item;
    if (!isIndex(position, size)) return undefined;
    positions[k] = position;
  }
  return positions;
}

const isVector = (value: unknown): value is Vector<number, never> =>
  (value as { kind?: unknown } | undefined)?.kind === "vector" && "storage" in (value as object);

const MANY_INDICES = 4096;
const INDEX = arrayInput(0, "i32");
const IS_INSIDE = loopFor(
  apply("and", apply("ge", INDEX, scalarInput(1, false)), apply("lt", INDEX, scalarInput(2, false))),
);

/** An index outside makes one of the two terms negative. With no branch, four at a time, it costs little beside the pick. */
function areInside(data: Int32Array, start: number, end: number, size: number): boolean {
  if (end - start >= MANY_INDICES) {
    return allOf(IS_INSIDE, [relaid(stridedOver(data, "i32", end, 1), start, 0, end - start, 1), 0, size]);
  }
  const last = size - 1;
  let signs = 0;
  let k = start;
  for (; k + 3 < end; k += 4) {
    const a = data[k];
    const b = data[k + 1];
    const c = data[k + 2];
    const d = data[k + 3];
    signs |= a | b | c | d | (last - a) | (last - b) | (last - c) | (last - d);
  }
  for (; k < end; k++) signs |= data[k] | (last - data[k]);
  return signs >= 0;
}

/** The result may be the index's own memory. */
function positionsOfVector(index: unknown, size: number): Int32Array | undefined {
  const vector: Strided | undefined =
    index instanceof Int32Array ? stridedOver(index, "i32", index.length, 1) : isVector(index) ? index : undefined;
  if (!vector || isComplex(vector.dtype)) return undefined;
  const { rows: count, offset, rowStride } = vector;
  if (vector.dtype === "bool") return count === size ? positionsWhere(vector) : undefined;
  const data = liveData(vector);
  if (data instanceof Int32Array && rowStride === 1) {
    if (!areInside(data, offset, offset + count, size)) return undefined;
    return count === data.length ? data : data.subarray(offset, offset + count);
  }
  const positions = newPositions(count);
  for (let k = 0, at = offset; k < count; k++, at += rowStride) {
    const position = data[at];
    if ((position | 0) !== position || position >>> 0 >= size) return undefined;
    positions[k] = position;
  }
  return positions;
}

/** Throws what is wrong with the indices of `array`. The rules see inside a vector of them only as a list. */
export function refuseIndices(array: Operand, count: number, a: unknown, b?: unknown, operation = ".get"): never {
  const indices = [a, b, undefined].slice(0, count);
  const asList = (index: unknown): unknown =>
    index instanceof Int32Array || (isVector(index) && index.dtype !== "bool") ? [...(index as Int32Array)] : index;
  raise(diagnose(operation, [array, ...indices.map(describe)]));
  raise(diagnose(operation, [array, ...indices.map(asList).map(describe)]));
  throw new IndexError("An index is a number, a range, a list or a mask.");
}

/** What the argument of `take` or its kin picks. `operation` names the method of `receiver` in errors. */
export function taken(picks: Picks, size: number, operation: string, receiver: object): Selection {
  const isOther = !Array.isArray(picks) && !isVector(picks) && !(picks instanceof Int32Array);
  if (isOther) raise(diagnose(operation, [receiver, picks].map(describe)));
  if (isOther && typeof picks?.[Symbol.iterator] !== "function") {
    throw new TypeError(`${operation.slice(1)} needs a vector or array of indices, or a mask.`);
  }
  const index = isOther ? [...picks] : picks;
  return selectionOf(index, size) ?? refuseIndices(describe(receiver), 1, index, undefined, operation);
}

/** The view of evenly spaced rows and columns. Along an axis with a list, it has all of them. */
export function spanned(source: Strided, down: Selection, across: Selection): Strided {
  return relaid(
    source,
    down.start,
    across.start,
    down.positions ? source.rows : down.count,
    across.positions ? source.cols : across.count,
    (down.step * source.rowStride) | 0,
    (across.step * source.colStride) | 0,
  );
}

export { gathered } from "./gather";

import { slotsOf } from "../core/dtype";
import { isIndex } from "../core/element";
import type { SubtractSizes } from "../core/size";
import type { Strided } from "../core/storage";
import { allocate, liveData, relaid } from "../core/strided";
import { enforce, refuse } from "../rules";
import type { Vector } from "./vector";

/** `[start, stop]` or `[start, stop, step]`. `stop` is left out; with a negative step it may be −1. */
export type Range = readonly [start: number, stop: number, step?: number];

/** The number of indices in a range of literals with a step of 1; otherwise `number`. */
export type RangeSize<T extends Range> = T extends readonly [number, number] | readonly [number, number, 1]
  ? SubtractSizes<T[1], T[0]>
  : number;

/** Positions to pick, or a mask that is true at them. */
export type Picks = readonly number[] | Int32Array | Vector<number, "i32" | "f64" | "f32" | "bool">;

export function indicesOf([start, stop, step = 1]: Range): { start: number; count: number; step: number } {
  const count = Math.max(0, Math.ceil((stop - start) / step));
  return { start, count, step: count > 1 ? step : 1 };
}

/** The view of checked ranges. */
export function sliced(source: Strided, rows: Range, cols: Range = [0, source.cols]): Strided {
  const [down, across] = [indicesOf(rows), indicesOf(cols)];
  return relaid(
    source,
    down.start,
    across.start,
    down.count,
    across.count,
    down.step * source.rowStride,
    across.step * source.colStride,
  );
}

/** The checked positions that `picks` selects out of `size`. `operation` names the method of `receiver` in errors. */
export function positionsOf(picks: Picks, size: number, operation: string, receiver: object): number[] {
  if (!Array.isArray(picks)) enforce(operation, receiver, picks);
  if (typeof picks?.[Symbol.iterator] !== "function") {
    throw new TypeError(`${operation.slice(1)} needs a vector or array of indices, or a mask.`);
  }
  const values: unknown[] = [...picks];
  if ("dtype" in picks && picks.dtype === "bool") return values.flatMap((chosen, k) => (chosen ? [k] : []));
  for (const value of values) if (!isIndex(value, size)) refuse(operation, receiver, [value]);
  return values as number[];
}

/** A copy of the elements at the given rows and columns; all of them where a list is absent. */
export function gathered(source: Strided, rows?: ArrayLike<number>, cols?: ArrayLike<number>): Strided {
  const from = liveData(source);
  const result = allocate(source.dtype, rows?.length ?? source.rows, cols?.length ?? source.cols, false);
  const to = result.storage.data;
  const slots = slotsOf(source.dtype);
  for (let i = 0, k = result.offset * slots; i < result.rows; i++) {
    const start = source.offset + (rows ? rows[i] : i) * source.rowStride;
    for (let j = 0; j < result.cols; j++) {
      const element = (start + (cols ? cols[j] : j) * source.colStride) * slots;
      to[k++] = from[element];
      if (slots === 2) to[k++] = from[element + 1];
    }
  }
  return result;
}

/** How many positions `P` picks, where its type tells. */
export type PickCount<P extends Picks> = P extends readonly number[]
  ? P["length"]
  : P extends Vector<infer N, "i32" | "f64" | "f32">
    ? N
    : number;

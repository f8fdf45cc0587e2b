/** Reads and writes the elements at listed rows and columns. Every position has been checked. */
import { bytesOf, slotsOf } from "../core/dtype";
import { elementAt } from "../core/element";
import type { Strided } from "../core/storage";
import { allocate, isLive, liveData, relaid, transposed } from "../core/strided";
import { mover, placing } from "./movers";

/** A longer line does not stay in the cache, and it pays to ask for its elements ahead. */
const CACHED_BYTES = 2 ** 19;

const native = mover(
  "dense/gather.c",
  "void move_listed(int, int, void *, int, int, int, const int *, const int *, void *, int, int, int, int, int)",
  { BAND: 16, BANDS: 4 },
);

const typed = (list?: ArrayLike<number>): Int32Array | undefined =>
  list && (list instanceof Int32Array ? list : Int32Array.from(list));

/** A copy of the elements at the given rows and columns; all of them where a list is absent. */
export function gathered(source: Strided, rows?: ArrayLike<number>, cols?: ArrayLike<number>): Strided {
  const result = allocate(source.dtype, rows?.length ?? source.rows, cols?.length ?? source.cols, false);
  move(false, source, typed(rows), typed(cols), result);
  return result;
}

/** Up to this many elements, one loop that checks and copies is quicker than compiled code. */
const FEW = 512;

/** The commonest short pick from a vector, by indices or a mask. It gives `undefined` for any other, and for a mistake. */
export function fewDoublesAt(source: Strided, index: Strided): Strided | undefined {
  const { rows: count, dtype, rowStride: indexStep } = index;
  if (count > FEW || source.dtype !== "f64" || !isLive(source) || !isLive(index)) return undefined;
  const { rows: size, offset, rowStride } = source;
  if (dtype === "bool" ? count !== size : dtype !== "i32") return undefined;
  const result = allocate("f64", count, 1, false);
  const [from, to, picks] = [source.storage.data, result.storage.data, index.storage.data];
  let next = result.offset;
  if (dtype === "bool") {
    for (let k = 0, at = index.offset; k < count; k++, at = (at + indexStep) | 0) {
      to[next] = from[(offset + Math.imul(k, rowStride)) | 0];
      next = (next + Number(picks[at] !== 0)) | 0;
    }
    return relaid(result, 0, 0, next - result.offset, 1);
  }
  for (let k = 0, at = index.offset; k < count; k++, at = (at + indexStep) | 0) {
    const position = picks[at];
    if (position >>> 0 >= size) return undefined;
    to[(next + k) | 0] = from[(offset + Math.imul(position, rowStride)) | 0];
  }
  return result;
}

/**
 * Writes `source` to the given rows and columns. Where a position is listed twice, the later value stays. The source
 * has the target's element type, and neither it nor a list shares the target's memory.
 */
export function scatter(
  target: Strided,
  rows: Int32Array | undefined,
  cols: Int32Array | undefined,
  source: Strided,
): void {
  move(true, target, rows, cols, source);
}

function move(
  scatters: boolean,
  listed: Strided,
  rows: Int32Array | undefined,
  cols: Int32Array | undefined,
  whole: Strided,
): void {
  // The inner loop runs along a row, so one column is walked as one row.
  if (whole.cols === 1 && whole.rows > 1) return move(scatters, transposed(listed), cols, rows, transposed(whole));
  const [many, few] = [liveData(listed), liveData(whole)];
  const { rows: height, cols: width, dtype } = whole;
  if (height * width === 0) return;
  const compiled = native(dtype, height * width);
  if (compiled) {
    const isFar = listed.cols * Math.abs(listed.colStride) * bytesOf(dtype) > CACHED_BYTES;
    compiled(
      Number(scatters),
      Number(isFar),
      many,
      ...placing(listed),
      rows ?? null,
      cols ?? null,
      few,
      ...placing(whole),
      height,
      width,
    );
    return;
  }
  const slots = slotsOf(dtype);
  const [across, step] = [listed.colStride * slots, whole.colStride * slots];
  for (let i = 0; i < height; i++) {
    // The parts of complex elements are moved in turn.
    for (let part = 0; part < slots; part++) {
      const line = elementAt(listed, rows ? rows[i] : i, 0) * slots + part;
      let k = elementAt(whole, i, 0) * slots + part;
      if (cols && scatters) for (let j = 0; j < width; j++, k += step) many[line + Math.imul(cols[j], across)] = few[k];
      else if (cols) for (let j = 0; j < width; j++, k += step) few[k] = many[line + Math.imul(cols[j], across)];
      else if (scatters) for (let j = 0, at = line; j < width; j++, k += step, at += across) many[at] = few[k];
      else for (let j = 0, at = line; j < width; j++, k += step, at += across) few[k] = many[at];
    }
  }
}

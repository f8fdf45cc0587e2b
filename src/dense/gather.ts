/** Reads and writes the elements at listed rows and columns. Every position has been checked. */
import { slotsOf } from "../core/dtype";
import type { Strided } from "../core/storage";
import { allocate, liveData, transposed } from "../core/strided";
import { mover } from "./movers";

const native = mover(
  "dense/gather.c",
  "void move_listed(int, void *, int, int, int, const int *, const int *, void *, int, int, int, int, int)",
  { BAND: 16, BANDS: 4 },
);

/** A copy of the elements at the given rows and columns; all of them where a list is absent. */
export function gathered(source: Strided, rows?: ArrayLike<number>, cols?: ArrayLike<number>): Strided {
  const typed = (list?: ArrayLike<number>): Int32Array | undefined =>
    list && (list instanceof Int32Array ? list : Int32Array.from(list));
  const result = allocate(source.dtype, rows?.length ?? source.rows, cols?.length ?? source.cols, false);
  move(false, source, typed(rows), typed(cols), result);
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
    const at = (layout: Strided): number[] => [layout.offset, layout.rowStride, layout.colStride];
    compiled(Number(scatters), many, ...at(listed), rows ?? null, cols ?? null, few, ...at(whole), height, width);
    return;
  }
  const slots = slotsOf(dtype);
  const [across, step] = [listed.colStride * slots, whole.colStride * slots];
  for (let i = 0; i < height; i++) {
    const line = (listed.offset + (rows ? rows[i] : i) * listed.rowStride) * slots;
    for (let j = 0, k = (whole.offset + i * whole.rowStride) * slots; j < width; j++, k += step) {
      const at = line + (cols ? cols[j] : j) * across;
      if (scatters) {
        many[at] = few[k];
        if (slots === 2) many[at + 1] = few[k + 1];
      } else {
        few[k] = many[at];
        if (slots === 2) few[k + 1] = many[at + 1];
      }
    }
  }
}

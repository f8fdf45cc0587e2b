import type { ElementArray } from "../core/dtype";
import { BLOCK, type Frame, Header, Lane, Mode } from "./frame";
import type { Run } from "./generate-js";

/** The portable twin of the C driver in native/runtime-source.ts. Their folds must add in the same order. */

const block = new Float64Array(BLOCK);
let at = new Int32Array(16);
let step = new Int32Array(16);

function seek({ numbers }: Frame, lanes: number, outer: number, inner: number): void {
  for (let k = 0, lane: number = Header.length; k < lanes; k++, lane += Lane.length) {
    step[k] = numbers[lane + Lane.innerStride];
    at[k] = numbers[lane + Lane.offset] + outer * numbers[lane + Lane.outerStride] + inner * step[k];
  }
}

/** Eight running sums, as a vector unit keeps them, then their pairwise total. */
function sumBlock(values: Float64Array, start: number, end: number): number {
  let [s0, s1, s2, s3, s4, s5, s6, s7] = [0, 0, 0, 0, 0, 0, 0, 0];
  let k = start;
  for (; k + 8 <= end; k += 8) {
    s0 += values[k];
    s1 += values[k + 1];
    s2 += values[k + 2];
    s3 += values[k + 3];
    s4 += values[k + 4];
    s5 += values[k + 5];
    s6 += values[k + 6];
    s7 += values[k + 7];
  }
  let total = s0 + s1 + (s2 + s3) + (s4 + s5 + (s6 + s7));
  for (; k < end; k++) total += values[k];
  return total;
}

function foldBlock(mode: number, values: Float64Array, start: number, end: number): number {
  if (mode === Mode.sum) return sumBlock(values, start, end);
  let best = values[start];
  for (let k = start + 1; k < end; k++) {
    const value = values[k];
    if ((mode === Mode.min ? value < best : value > best) || value !== value) best = value;
  }
  // Which zero wins would depend on the order.
  return best + 0;
}

/** Folds the blocks' results, in blocks again, down to one. */
export function foldPartials(mode: number, partials: Float64Array, count: number): number {
  for (; count > 1; count = Math.ceil(count / BLOCK)) {
    for (let start = 0; start < count; start += BLOCK) {
      partials[start / BLOCK] = foldBlock(mode, partials, start, Math.min(start + BLOCK, count));
    }
  }
  return partials[0];
}

function write(run: Run, frame: Frame, data: ElementArray[]): void {
  const { numbers, scalars } = frame;
  const [outer, inner] = [numbers[Header.outer], numbers[Header.inner]];
  const [tileOuter, tileInner] = [numbers[Header.tileOuter], numbers[Header.tileInner]];
  for (let top = 0; top < outer; top += tileOuter) {
    for (let left = 0; left < inner; left += tileInner) {
      for (let line = top; line < Math.min(top + tileOuter, outer); line++) {
        seek(frame, data.length, line, left);
        run(Math.min(tileInner, inner - left) | 0, data, at, step, scalars);
      }
    }
  }
}

function fold(run: Run, frame: Frame, data: ElementArray[]): void {
  const { numbers, scalars } = frame;
  const inner = numbers[Header.inner];
  const total = numbers[Header.outer] * inner;
  const partials = data[0];
  data[0] = block;
  for (let start = 0; start < total; start += BLOCK) {
    const length = Math.min(BLOCK, total - start) | 0;
    for (let filled = 0; filled < length;) {
      const line = Math.floor((start + filled) / inner);
      const position = start + filled - line * inner;
      const count = Math.min(length - filled, inner - position) | 0;
      seek(frame, data.length, line, position);
      at[0] = filled;
      step[0] = 1;
      run(count, data, at, step, scalars);
      filled += count;
    }
    partials[start / BLOCK] = foldBlock(numbers[Header.mode], block, 0, length);
  }
}

/** Walks the frame. `data[0]` receives the elements or, for a fold, one result for each block. */
export function drive(run: Run, frame: Frame, data: ElementArray[]): void {
  if (at.length < data.length) [at, step] = [new Int32Array(data.length), new Int32Array(data.length)];
  (frame.numbers[Header.mode] === Mode.write ? write : fold)(run, frame, data);
}

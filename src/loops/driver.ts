/** The portable twin of native/walker.c. Their folds must meet the elements in the same order. */
import type { ElementArray } from "../core/dtype";
import { Header } from "./frame";
import type { Accumulators, Place, Run } from "./generate-js";

const place: Place = {
  state: new Float64Array(0),
  base: 0,
  slot: 0,
  slotDown: 0,
  mask: 0,
  index: 0,
  indexDown: 0,
  indexAcross: 0,
};
const lanes = new Float64Array(2 * 512);
let running = new Float64Array(0);

/** Merges `groups` runs of `count` accumulators into the first, in pairs. */
export function collapse({ merge }: Accumulators, state: Float64Array, groups: number, count: number): void {
  while (groups > 1) {
    const half = groups >> 1;
    groups -= half;
    merge(state, groups * count, half * count);
  }
}

export function driveWrite(run: Run, frame: Float64Array, data: readonly ElementArray[]): void {
  const rows = frame[Header.rows];
  const cols = frame[Header.cols];
  const chunkRows = frame[Header.chunkRows];
  const chunkCols = frame[Header.chunkCols];
  for (let top = 0; top < rows; top += chunkRows) {
    for (let left = 0; left < cols; left += chunkCols) {
      run(frame, data, top, left, Math.min(chunkRows, rows - top), Math.min(chunkCols, cols - left), place);
    }
  }
}

function foldColumns(
  run: Run,
  { start }: Accumulators,
  frame: Float64Array,
  data: readonly ElementArray[],
  results: Float64Array,
): void {
  const rows = frame[Header.rows];
  const cols = frame[Header.cols];
  const parts = frame[Header.parts];
  const chunkRows = frame[Header.chunkRows];
  const packed = frame[Header.packed];
  const tileRows = packed ? frame[Header.tileRows] : chunkRows;
  const count = packed ? tileRows * cols : cols;
  if (frame[Header.writes] && running.length < count * parts) running = new Float64Array(count * parts);
  place.state = frame[Header.writes] ? running : results;
  place.slot = 0;
  place.slotDown = packed * cols;
  place.mask = -1;
  place.indexDown = packed ? cols : 1;
  place.indexAcross = packed;
  for (let first = 0, base = frame[Header.resultsAt] / parts; first < rows; first += chunkRows, base += count) {
    place.base = base;
    start(place.state, base, count);
    for (let top = first, bottom = Math.min(first + chunkRows, rows); top < bottom; top += tileRows) {
      place.index = top * place.indexDown;
      run(frame, data, top, 0, Math.min(tileRows, bottom - top), cols, place);
    }
  }
}

function foldLines(
  run: Run,
  accumulators: Accumulators,
  frame: Float64Array,
  data: readonly ElementArray[],
  results: Float64Array,
): void {
  const cols = frame[Header.cols];
  const lines = frame[Header.lines];
  const length = frame[Header.lineLength];
  const width = frame[Header.width];
  const parts = frame[Header.parts];
  const block = frame[Header.chunkCols];
  let isDecided = false;
  place.state = lanes;
  place.base = 0;
  place.mask = width - 1;
  place.slotDown = place.indexDown = cols;
  place.indexAcross = 1;
  for (let start = 0, result = frame[Header.resultsAt]; start < length; start += block) {
    const end: number = isDecided ? start : Math.min(start + block, length);
    for (let line = 0; line < lines; line++, result += parts) {
      accumulators.start(lanes, 0, width);
      for (let position = start; position < end;) {
        const row = Math.floor(position / cols);
        const col = position - row * cols;
        const count = Math.min(end - position, cols - col);
        const rows = count === cols ? Math.floor((end - position) / cols) : 1;
        place.slot = place.index = position | 0;
        run(frame, data, line + row, col, rows, count, place);
        position += rows * count;
      }
      if (frame[Header.writes]) continue;
      collapse(accumulators, lanes, width, 1);
      for (let part = 0; part < parts; part++) results[result + part] = lanes[part];
      isDecided ||= frame[Header.decisive] >= 0 && lanes[0] === frame[Header.decisive];
    }
  }
}

/** Leaves the frame's groups of partial results in `results`, or the running results in `data[0]`. */
export function driveFold(
  run: Run,
  accumulators: Accumulators,
  frame: Float64Array,
  data: readonly ElementArray[],
  results: Float64Array,
): void {
  (frame[Header.lines] === 0 ? foldColumns : foldLines)(run, accumulators, frame, data, results);
  place.state = lanes;
}

import type { Area } from "../../grid";
import { isDrawable } from "../scale";
import type { Elements, Reduction, Size } from "../scene";

/** Gives `visit` each stored element of an area, with its row and column counted from the area's corner. */
export type Walk = (area: Area, visit: (row: number, col: number, value: number) => void) => void;

export function walkOf({ cols: stride, values, rowStarts, columns }: Elements): Walk {
  return ({ top, left, rows, cols }, visit) => {
    for (let i = 0; i < rows; i++) {
      if (!rowStarts || !columns) {
        for (let j = 0, k = (top + i) * stride + left; j < cols; j++, k++) visit(i, j, values[k]);
        continue;
      }
      for (let k = rowStarts[top + i]; k < rowStarts[top + i + 1]; k++) {
        if (columns[k] >= left && columns[k] < left + cols) visit(i, columns[k] - left, values[k]);
      }
    }
  };
}

export interface Reducing {
  readonly reduce: Reduction;
  readonly centre?: number;
  /** Leaves out values that are not positive, and takes the highest for the most extreme. */
  readonly log?: boolean;
}

/** As `reduceBlocks`, for stored elements. Where each block is one dense element, they need only be copied. */
export function blocksOf(elements: Elements, area: Area, size: Size, how: Reducing): Float64Array {
  const { top, left, rows, cols } = area;
  if (elements.rowStarts || how.reduce === "share" || how.log || rows !== size.height || cols !== size.width) {
    return reduceBlocks(walkOf(elements), area, size, how);
  }
  const shown = new Float64Array(rows * cols);
  for (let i = 0, start = top * elements.cols + left; i < rows; i++, start += elements.cols) {
    shown.set(elements.values.subarray(start, start + cols), i * cols);
  }
  return shown;
}

/** Cuts an area into a grid of blocks, and gives one value for each. An infinity stands for its whole block. */
export function reduceBlocks(walk: Walk, area: Area, { width, height }: Size, how: Reducing): Float64Array {
  const { reduce, centre = 0, log } = how;
  const [shown, counts, stored, infinities] = [0, 1, 2, 3].map(() => new Float64Array(width * height));
  const add = (block: number, value: number, times: number): void => {
    if (reduce === "share") shown[block] += value === 0 ? 0 : 1;
    else if (!isDrawable(value, log)) {
      if (value === Infinity || (value === -Infinity && !log)) infinities[block] = value;
      return;
    } else if (reduce === "mean") shown[block] += value;
    else if (counts[block] === 0) shown[block] = value;
    else {
      const [low, high] = [Math.min(value, shown[block]), Math.max(value, shown[block])];
      shown[block] = centre - low > high - centre && !log ? low : high;
    }
    counts[block] += times;
  };
  walk(area, (row, col, value) => {
    const block = Math.floor((row * height) / area.rows) * width + Math.floor((col * width) / area.cols);
    stored[block]++;
    add(block, value, 1);
  });
  const extent = (index: number, blocks: number, size: number): number =>
    Math.ceil(((index + 1) * size) / blocks) - Math.ceil((index * size) / blocks);
  for (let block = 0; block < shown.length; block++) {
    const size = extent(Math.floor(block / width), height, area.rows) * extent(block % width, width, area.cols);
    if (size > stored[block]) add(block, 0, size - stored[block]);
    if (infinities[block] !== 0 || counts[block] === 0) shown[block] = infinities[block] || NaN;
    else if (reduce !== "extreme") shown[block] /= counts[block];
  }
  return shown;
}

import { type DType, Matrix, matrix, SparseMatrix, Vector } from "../../../src";
import { slotsOf } from "../../../src/core/dtype";
import { liveData } from "../../../src/core/strided";
import type { Area } from "./figure";
import { oneLine } from "../markup";
import type { PictureOptions } from "./options";
import { multipleOf, roundStep, type Tick } from "./scale";
import { describeValue } from "./series";

/** What `heatmap` and `spy` draw. */
export type Table =
  | Matrix<number, number, DType>
  | SparseMatrix<number, number, DType>
  | Vector<number, DType>
  | readonly (readonly number[])[];

type Elements = Exclude<Table, readonly unknown[]>;

/** A matrix cut into a grid of blocks, one for each pixel of its picture. */
export class Blocks {
  readonly source: Elements;
  readonly rows: number;
  readonly cols: number;
  /** The number of blocks down and across. */
  readonly height: number;
  readonly width: number;
  readonly area: Area;

  /** There are at most `limit` blocks each way. */
  constructor(data: unknown, caller: string, options: PictureOptions, limit: number) {
    const source: unknown = Array.isArray(data) && Array.isArray(data[0]) ? matrix(data as number[][]) : data;
    if (!(source instanceof Matrix || source instanceof SparseMatrix || source instanceof Vector)) {
      throw new TypeError(`${caller} needs a matrix, dense or sparse, not ${describeValue(source)}.`);
    }
    this.source = source;
    this.rows = source.rows;
    this.cols = source.cols;
    if (this.rows * this.cols === 0)
      throw new RangeError(`${caller} has nothing to draw: the matrix is ${this.shape}.`);
    this.area = areaFor(this.rows, this.cols, options);
    // A block thinner than a pixel of the page might not be drawn at all.
    this.height = Math.min(this.rows, limit, this.area.height);
    this.width = Math.min(this.cols, limit, this.area.width);
  }

  get shape(): string {
    return `${this.rows}×${this.cols}`;
  }

  get count(): number {
    return this.height * this.width;
  }

  /** "4×4", the size of the largest block, if any holds several elements. */
  get blockShape(): string | undefined {
    const { rows, cols, height, width } = this;
    return rows * cols > this.count ? `${Math.ceil(rows / height)}×${Math.ceil(cols / width)}` : undefined;
  }

  /** How many elements a block covers, stored or not. */
  sizeOf(block: number): number {
    const extent = (index: number, blocks: number, size: number): number =>
      Math.ceil(((index + 1) * size) / blocks) - Math.ceil((index * size) / blocks);
    return (
      extent(Math.floor(block / this.width), this.height, this.rows) * extent(block % this.width, this.width, this.cols)
    );
  }

  /** Visits each stored element, without copying the matrix. A complex one is given as its modulus. */
  forEach(visit: (block: number, value: number) => void): void {
    const { source, rows, cols, height, width } = this;
    const complex = slotsOf(source.dtype) === 2;
    const firstBlockOf = (i: number): number => Math.floor((i * height) / rows) * width;
    if (source instanceof SparseMatrix) {
      const { rowStarts, columns, values } = source.compressed();
      for (let i = 0; i < rows; i++) {
        for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
          const value = complex ? Math.hypot(values[2 * k], values[2 * k + 1]) : values[k];
          visit(firstBlockOf(i) + Math.floor((columns[k] * width) / cols), value);
        }
      }
      return;
    }
    const values = liveData(source);
    const { offset, rowStride, colStride } = source;
    const across = new Uint16Array(cols).map((_, j) => Math.floor((j * width) / cols));
    for (let i = 0; i < rows; i++) {
      const first = firstBlockOf(i);
      for (let j = 0, k = offset + i * rowStride; j < cols; j++, k += colStride) {
        visit(first + across[j], complex ? Math.hypot(values[2 * k], values[2 * k + 1]) : values[k]);
      }
    }
  }

  /** Indices at the middles of their rows and columns, with row 0 at the top; column names where they fit. */
  ticks(): { xTicks: Tick[]; yTicks: Tick[] } {
    const { source, rows, cols, area } = this;
    const room = Math.floor(area.width / cols / 7.5) - 1;
    const names = source instanceof Matrix && room >= 4 ? source.columnNames : undefined;
    return {
      xTicks:
        names?.map((name, j) => ({ at: (j + 0.5) / cols, label: oneLine(name, room) })) ??
        indexTicks(cols, area.width / (24 + 10 * String(cols).length)),
      yTicks: indexTicks(rows, area.height / 40).map(({ at, label }) => ({ at: 1 - at, label })),
    };
  }
}

/** Elements are square, unless that would leave only a sliver. */
function areaFor(rows: number, cols: number, { width, height }: PictureOptions): Area {
  const aspect = cols / rows;
  const fit = (pixels: number, most: number): number => Math.round(Math.min(Math.max(pixels, 100), most));
  if (height !== undefined) return { width: width ?? fit(height * aspect, 1600), height };
  const across = width ?? fit(Math.min(360 * aspect, 80 * cols), 560);
  return { width: across, height: fit(across / aspect, width === undefined ? 360 : 1600) };
}

function indexTicks(size: number, room: number): Tick[] {
  const step = Math.max(1, roundStep(size / Math.max(room, 1)));
  return Array.from({ length: Math.ceil(size / step) }, (_, k) => {
    const index = multipleOf(step, k);
    return { at: (index + 0.5) / size, label: String(index) };
  });
}

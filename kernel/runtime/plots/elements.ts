/** Takes the copy of a matrix that `heatmap`, `spy` and `imshow` draw. */
import { type DType, Matrix, matrix, SparseMatrix, Vector } from "../../../src/basics";
import { slotsOf } from "../../../src/core/dtype";
import { liveData } from "../../../src/core/strided";
import { reduceBlocks, type Reducing, type Walk } from "../../../wire/drawing/marks/blocks";
import type { Elements } from "../../../wire/drawing/scene";
import { describeValue } from "./series";

/** What `heatmap` and `spy` draw. */
export type Table =
  | Matrix<number, number, DType>
  | SparseMatrix<number, number, DType>
  | Vector<number, DType>
  | readonly (readonly number[])[];

type Source = Exclude<Table, readonly unknown[]>;

/** A dense matrix with more elements than this is not copied, but reduced. */
const MAX_COPIED = 2 ** 22;

export function toSource(data: unknown, caller: string): Source {
  const source: unknown = Array.isArray(data) && Array.isArray(data[0]) ? matrix(data as number[][]) : data;
  if (!(source instanceof Matrix || source instanceof SparseMatrix || source instanceof Vector)) {
    throw new TypeError(`${caller} needs a matrix, dense or sparse, not ${describeValue(source)}.`);
  }
  if (source.rows * source.cols === 0)
    throw new RangeError(`${caller} has nothing to draw: the matrix is ${shapeOf(source)}.`);
  return source;
}

export function shapeOf({ rows, cols }: Source): string {
  return `${rows}×${cols}`;
}

/** Visits each stored element, row by row, without copying the matrix. A complex one is given as its modulus. */
export function forEachElement(source: Source, visit: Parameters<Walk>[1]): void {
  const { rows, cols } = source;
  const complex = slotsOf(source.dtype) === 2;
  if (source instanceof SparseMatrix) {
    const { rowStarts, columns, values } = source.compressed();
    for (let i = 0; i < rows; i++) {
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        visit(i, columns[k], complex ? Math.hypot(values[2 * k], values[2 * k + 1]) : values[k]);
      }
    }
    return;
  }
  const values = liveData(source);
  const { offset, rowStride, colStride } = source;
  for (let i = 0; i < rows; i++) {
    for (let j = 0, k = offset + i * rowStride; j < cols; j++, k += colStride) {
      visit(i, j, complex ? Math.hypot(values[2 * k], values[2 * k + 1]) : values[k]);
    }
  }
}

export function copyElements(source: Source, how: Reducing): Elements {
  const { rows, cols } = source;
  const copied = (count: number): Float64Array => {
    const values = new Float64Array(count);
    let k = 0;
    forEachElement(source, (_row, _col, value) => (values[k++] = value));
    return values;
  };
  if (source instanceof SparseMatrix) {
    const { rowStarts, columns } = source.compressed();
    const count = rowStarts[rows];
    return {
      rows,
      cols,
      rowStarts: rowStarts.slice(0, rows + 1),
      columns: columns.slice(0, count),
      values: copied(count),
    };
  }
  if (rows * cols <= MAX_COPIED) {
    const values = source.dtype === "f64" ? (source.toTypedArray() as Float64Array) : copied(rows * cols);
    return { rows, cols, values };
  }
  // A multiple of 256, so that the blocks of the whole picture are made of whole stored ones.
  const size = { width: Math.min(cols, 1024), height: Math.min(rows, 1024) };
  const values = reduceBlocks((_, visit) => forEachElement(source, visit), { top: 0, left: 0, rows, cols }, size, how);
  return { rows: size.height, cols: size.width, values };
}

export function columnNamesOf(source: Source): readonly string[] | undefined {
  return source instanceof Matrix ? source.columnNames : undefined;
}

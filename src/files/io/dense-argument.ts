import type { DType, ElementArray } from "../../core/dtype";
import type { Strided } from "../../core/storage";
import { liveData, relaid } from "../../core/strided";
import { Matrix } from "../../dense/matrix";
import { Vector } from "../../dense/vector";
import { packedArray } from "../../loops/copy";
import { inspect } from "../../platform";
import { SparseMatrix } from "../../sparse/sparse-matrix";
import { Array2D } from "../../table";

const BLOCK_ELEMENTS = 2 ** 17;

/** What the writers take. */
export type Dense = Matrix<number, number, DType> | Vector<number, DType>;

/** The layout of a writer's second argument, which must be a live matrix or vector. */
export function denseArgument(value: unknown, caller: string): Strided {
  if (value instanceof Matrix || value instanceof Vector) {
    liveData(value);
    return value;
  }
  throw new TypeError(`${caller} takes a matrix or a vector as its second argument, not ${describeArgument(value)}`);
}

/** A value that a writer does not take, and what to do about it, as the end of a sentence. */
export function describeArgument(value: unknown): string {
  if (value instanceof SparseMatrix) return "a sparse matrix. Use writeMatrixMarket, or toDense() first.";
  if (value instanceof Array2D) return "an Array2D. Use toMatrix() first.";
  if (Array.isArray(value)) return "an array. Use matrix(rows) or vector(values) first.";
  return `${inspect(value, { depth: 0, maxArrayLength: 3, maxStringLength: 20 })}.`;
}

/** The elements in row-major order, as fresh copies of a few whole rows each, so that no view is copied at once. */
export function* rowBlocks(source: Strided): Generator<ElementArray> {
  if (source.cols === 0) return;
  const step = Math.ceil(BLOCK_ELEMENTS / source.cols);
  for (let row = 0; row < source.rows; row += step) {
    yield packedArray(relaid(source, row, 0, Math.min(step, source.rows - row), source.cols), source.dtype);
  }
}

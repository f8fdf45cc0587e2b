import type { DType } from "../core/dtype";
import { allocate, relaid } from "../core/strided";
import { isSparse } from "../dense/dense";
import type { AnyDense } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { asDense } from "../dense/plain";
import { type DTypeOfParts, dtypeOfParts, isNumeral, type Loose, type Part, type Piece } from "../functions/stack";
import { copyInto, fillWith, zerosOf } from "../loops/copy";
import { enforce } from "../rules";
import { describe } from "../rules/describe";
import { blockSizes } from "../rules/structure";
import { assembledFrom } from "../sparse/blocks";
import { compressedOf } from "../sparse/convert";
import { type AnySparse, SparseMatrix } from "../sparse/sparse-matrix";

/** Sparse if any block is. */
type Assembled<T> = [Extract<T, AnySparse>] extends [never]
  ? Matrix<number, number, DTypeOfParts<T>>
  : SparseMatrix<number, number, DTypeOfParts<T>>;

interface Placed {
  readonly block: Piece;
  readonly row: number;
  readonly col: number;
}

function assembled(rows: number, cols: number, placed: readonly Placed[], dtype: DType): unknown {
  const dense = (block: Piece): Part => {
    if (!isNumeral(block)) return block;
    const element = allocate(dtype, 1, 1, false);
    fillWith(element, block);
    return Matrix.over(element);
  };
  const parts = placed.filter(({ block }) => block !== 0).map((at) => ({ ...at, block: dense(at.block) }));
  if (parts.some(({ block }) => isSparse(block))) {
    const compressed = parts.map(({ block, row, col }) => ({ part: compressedOf(block), row, col }));
    return SparseMatrix.over(assembledFrom(rows, cols, dtype, compressed));
  }
  const covered = parts.reduce((count, { block }) => count + block.rows * block.cols, 0);
  const result = covered < rows * cols ? zerosOf(dtype, rows, cols) : allocate(dtype, rows, cols, false);
  for (const { block, row, col } of parts)
    copyInto(relaid(result, row, col, block.rows, block.cols), block as AnyDense);
  return Matrix.over(result);
}

/**
 * One matrix from rows of blocks. A `0` is a block of zeros of whatever size fits, any other number is 1×1, and a
 * vector is a column. It is sparse if any block is.
 *
 * @example blocks([[eye(2), ones(2)], [0, 5]])
 */
export function blocks<T extends readonly (readonly (Part | Loose)[])[]>(rows: T): Assembled<T[number][number]>;
export function blocks(rows: readonly (readonly (Part | Loose)[])[]): unknown {
  enforce("blocks", rows);
  const grid = rows.map((row) => row.map(asDense) as Piece[]);
  const sizes = blockSizes(grid.map((row) => row.map(describe))) as { heights: number[]; widths: number[][] };
  const placed: Placed[] = [];
  let [row, col] = [0, 0];
  grid.forEach((line, i) => {
    col = 0;
    line.forEach((block, j) => {
      placed.push({ block, row, col });
      col += sizes.widths[i][j];
    });
    row += sizes.heights[i];
  });
  return assembled(row, col, placed, dtypeOfParts(grid.flat()));
}

/**
 * The matrix with these blocks along its diagonal, and zeros elsewhere. It is sparse if any block is.
 *
 * @example blockDiag(ones(2, 2), 5)
 */
export function blockDiag<T extends readonly (Part | Loose)[]>(...parts: T): Assembled<T[number]>;
export function blockDiag(...given: (Part | Loose)[]): unknown {
  const parts = given.map(asDense) as Piece[];
  enforce("blockDiag", ...parts);
  let [row, col] = [0, 0];
  const placed = parts.map((block): Placed => {
    const at = { block, row, col };
    row += isNumeral(block) ? 1 : block.rows;
    col += isNumeral(block) ? 1 : block.cols;
    return at;
  });
  return assembled(row, col, placed, parts.length > 0 ? dtypeOfParts(parts) : "f64");
}

import { type ListCallback, mappable } from "../core/callback";
import { type DType, slotsOf } from "../core/dtype";
import type { Strided } from "../core/storage";
import { isSparse } from "../dense/dense";
import type { AnyMatrix } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { asDense, type MatrixLike } from "../dense/plain";
import { gathered } from "../dense/selection";
import { slotsIn } from "../functions/flat";
import { copyOf } from "../loops/copy";
import { enforce } from "../rules";
import { type Compressed, newIndices } from "../sparse/compressed";
import { compressedOf, valuesOf, withValues } from "../sparse/convert";
import { type AnySparse, SparseMatrix } from "../sparse/sparse-matrix";

export interface Triangle extends ListCallback<Matrix, Matrix> {
  <R extends number, C extends number, D extends DType = "f64">(A: MatrixLike<R, C, D>, k?: number): Matrix<R, C, D>;
  <R extends number, C extends number, D extends DType>(A: SparseMatrix<R, C, D>, k?: number): SparseMatrix<R, C, D>;
}

/** Keeps the diagonals from `lowest` to `highest`. */
function denseBand(source: Strided, lowest: number, highest: number): Strided {
  const band = copyOf(source);
  const data = slotsIn<DType>(band);
  const { rows, cols } = band;
  const slots = slotsOf(band.dtype);
  const slotAt = (i: number, j: number): number => (i * cols + Math.min(Math.max(j, 0), cols)) * slots;
  for (let i = 0; i < rows; i++) {
    if (i + lowest > 0) data.fill(0, slotAt(i, 0), slotAt(i, i + lowest));
    if (i + highest + 1 < cols) data.fill(0, slotAt(i, i + highest + 1), slotAt(i, cols));
  }
  return band;
}

function sparseBand(source: Compressed, lowest: number, highest: number): Compressed {
  const { rows, cols, rowStarts: starts, columns: all } = source;
  const [rowStarts, columns, entries] = [newIndices(rows + 1), newIndices(all.length), newIndices(all.length)];
  let count = 0;
  for (let i = 0; i < rows; rowStarts[++i] = count) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      if (all[k] - i < lowest || all[k] - i > highest) continue;
      columns[count] = all[k];
      entries[count++] = k;
    }
  }
  const pattern = { rows, cols, rowStarts, columns: columns.slice(0, count) };
  return withValues(pattern, gathered(valuesOf(source), entries.subarray(0, count)));
}

function triangle(name: string, isUpper: boolean): Triangle {
  return mappable((given: AnyMatrix | AnySparse, k: number = 0): unknown => {
    const A = asDense(given);
    enforce(name, A, k);
    const [lowest, highest] = isUpper ? [k, A.cols] : [-A.rows, k];
    if (isSparse(A)) return SparseMatrix.over(sparseBand(compressedOf(A), lowest, highest));
    return Matrix.over(denseBand(A, lowest, highest));
  }, name) as Triangle;
}

/**
 * The upper triangle: a copy with zeros below the diagonal, or below the one `k` places above it.
 *
 * @example triu(ones(3, 3))
 */
export const triu: Triangle = triangle("triu", true);

/**
 * The lower triangle: a copy with zeros above the diagonal, or above the one `k` places above it. `tril(A, -1)` leaves
 * out the diagonal.
 *
 * @example tril(ones(3, 3))
 */
export const tril: Triangle = triangle("tril", false);

import type { DType } from "../core/dtype";
import type { Strided } from "../core/storage";
import { allocate, relaid, transposed } from "../core/strided";
import type { AnyDense } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { asDense, type MatrixLike, type VectorLike } from "../dense/plain";
import type { Vector } from "../dense/vector";
import { flattened } from "../functions/flat";
import { type Along, alongLines } from "../functions/lines";
import { copyInto, copyOf } from "../loops/copy";
import { enforce } from "../rules";

/** Room for the lines that lies as they do, so that copying goes with the grain of both. */
function roomFor(lines: Strided): Strided {
  const { dtype, rows, cols, rowStride, colStride } = lines;
  const areColumns = Math.abs(colStride) > Math.abs(rowStride) && rows > 1;
  return areColumns ? transposed(allocate(dtype, cols, rows, false)) : allocate(dtype, rows, cols, false);
}

function reversed(lines: Strided): Strided {
  const result = roomFor(lines);
  copyInto(result, relaid(lines, 0, lines.cols - 1, lines.rows, lines.cols, lines.rowStride, -lines.colStride));
  return result;
}

/**
 * A copy in reverse order. `v[::-1]` is the same as a view.
 *
 * @example flip([1, 2, 3])
 */
export function flip<N extends number, D extends DType = "f64">(x: VectorLike<N, D>): Vector<N, D>;
/** A copy with each row or each column reversed, or without `{ per }` both. */
export function flip<R extends number, C extends number, D extends DType = "f64">(
  x: MatrixLike<R, C, D>,
  options?: Along,
): Matrix<R, C, D>;
export function flip(given: unknown, options?: Along): unknown {
  const x = asDense(given) as AnyDense;
  enforce("flip", x);
  if (!(x instanceof Matrix) || options !== undefined) return alongLines("flip", x, options, reversed);
  return Matrix.over(copyOf(relaid(x, x.rows - 1, x.cols - 1, x.rows, x.cols, -x.rowStride, -x.colStride)));
}

function rotated(lines: Strided, shift: number): Strided {
  const { rows, cols } = lines;
  const result = roomFor(lines);
  const wrapped = cols && ((shift % cols) + cols) % cols;
  copyInto(relaid(result, 0, wrapped, rows, cols - wrapped), relaid(lines, 0, 0, rows, cols - wrapped));
  copyInto(relaid(result, 0, 0, rows, wrapped), relaid(lines, 0, cols - wrapped, rows, wrapped));
  return result;
}

/**
 * A copy with each element moved `shift` places on. Those that pass the end come back at the start.
 *
 * @example roll([1, 2, 3, 4], 1)
 */
export function roll<N extends number, D extends DType = "f64">(x: VectorLike<N, D>, shift: number): Vector<N, D>;
/** A copy with each row or each column rolled. Without `{ per }`, the elements roll row by row as one sequence. */
export function roll<R extends number, C extends number, D extends DType = "f64">(
  x: MatrixLike<R, C, D>,
  shift: number,
  options?: Along,
): Matrix<R, C, D>;
export function roll(given: unknown, shift: number, options?: Along): unknown {
  const x = asDense(given) as AnyDense;
  enforce("roll", x, shift ?? null);
  if (!(x instanceof Matrix) || options !== undefined) {
    return alongLines("roll", x, options, (lines) => rotated(lines, shift));
  }
  return Matrix.over(relaid(rotated(transposed(flattened(x)), shift), 0, 0, x.rows, x.cols, x.cols, 1));
}

import { doubleOf } from "../../backend/algebra";
import type { Block } from "../../backend/block";
import { clear, divide, largestRow, swap } from "../../backend/elementary";
import { workingCopy } from "../../backend/input";
import { gemm } from "../../backend/kernels";
import { mappable } from "../../core/callback";
import { type DType, floating, type Floating } from "../../core/dtype";
import type { Strided } from "../../core/storage";
import { stridedOver } from "../../core/strided";
import type { Matrix } from "../../dense/matrix";
import type { MatrixLike } from "../../dense/plain";
import type { Vector } from "../../dense/vector";
import { copyOf } from "../../loops/copy";
import { euclideanNorm } from "../../loops/reduce";
import { matrixArgument } from "../arguments";
import { exactEchelon, wholeNumbersOf } from "../exact";
import { indexVector, toMatrix } from "../results";
import { type RankOptions, toleranceOf } from "../svd";

export interface Rref {
  <R extends number, C extends number, D extends DType = "f64">(
    A: MatrixLike<R, C, D>,
    options?: RankOptions,
  ): { R: Matrix<R, C, Floating<D>>; pivots: Vector<number, "i32"> };
  <R extends number, C extends number, D extends DType = "f64">(
    A: MatrixLike<R, C, D>,
  ): { R: Matrix<R, C, Floating<D>>; pivots: Vector<number, "i32"> };
}

/**
 * The reduced row echelon form R, and the columns that hold its pivots. Those columns of A are a basis for all of
 * them: `A = A[:, pivots] * R[:pivots.size]`. Up to 16,384 whole numbers are reduced exactly. Otherwise a column has
 * no pivot if it depends on earlier ones to within `{ tolerance }`, which is that of `rank`.
 *
 * @throws NonFiniteError if A holds NaN or Infinity.
 * @example rref(matrix([[1, 2, 3], [4, 5, 6]]))
 */
export const rref = mappable(function rref(given: unknown, options?: RankOptions): unknown {
  const A = matrixArgument("rref", given);
  const tolerance = toleranceOf("rref", A, options);
  const whole = options?.tolerance === undefined ? wholeNumbersOf(A) : undefined;
  const finish = (R: Strided, pivots: number[]): unknown => ({
    R: toMatrix(copyOf(R, floating(A.dtype))),
    pivots: indexVector(pivots),
  });
  if (whole) {
    const { values, pivots } = exactEchelon(whole);
    return finish(stridedOver(values, "f64", A.rows, A.cols), pivots);
  }
  const { block, norm } = workingCopy("rref", A, doubleOf(A.dtype));
  return finish(block, reduce(block, tolerance * norm));
}) as Rref;

/** Gauss–Jordan elimination with partial pivoting, in place. Gives the pivot columns. */
function reduce(a: Block, negligible: number): number[] {
  const pivots: number[] = [];
  for (let j = 0; j < a.cols && pivots.length < a.rows; j++) {
    const rank = pivots.length;
    const rest = a.col(j, rank);
    // Above `rest` are the weights of the earlier columns in this one, and their rounding errors grow with them.
    if (euclideanNorm(rest) <= negligible * Math.hypot(1, euclideanNorm(a.sub(0, j, rank, 1)))) {
      clear(rest);
      continue;
    }
    swap(a.row(rank, j), a.row(rank + largestRow(rest), j));
    const top = a.sub(rank, j + 1, 1, a.cols - j - 1);
    divide(top.T, a.re(rank, j), a.im(rank, j));
    gemm(-1, a.sub(0, j, rank, 1), top, 1, a.sub(0, j + 1, rank, top.cols));
    gemm(-1, a.col(j, rank + 1), top, 1, a.corner(rank + 1, j + 1));
    clear(a.col(j));
    a.set(rank, j, 1, 0);
    pivots.push(j);
  }
  return pivots;
}

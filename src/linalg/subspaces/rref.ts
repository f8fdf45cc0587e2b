import { addToDiagonal, copy, doubleOf } from "../../backend/algebra";
import type { Block } from "../../backend/block";
import { estimateOneNorm, type LinearMap } from "../../backend/condition";
import { clear, divide, largestRow, swap } from "../../backend/elementary";
import { workingCopy } from "../../backend/input";
import { gemm, getrf, trsm } from "../../backend/kernels";
import { mappable } from "../../core/callback";
import { type DType, floating, type Floating } from "../../core/dtype";
import type { Strided } from "../../core/storage";
import { stridedOver } from "../../core/strided";
import type { Matrix } from "../../dense/matrix";
import type { MatrixLike } from "../../dense/plain";
import type { Vector } from "../../dense/vector";
import { copyOf, elementsOf, storeInto } from "../../loops/copy";
import type { Loop } from "../../loops/loop";
import { euclideanNorm } from "../../loops/reduce";
import { apply, scalarInput } from "../../loops/term";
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
  const quick = reducedByLu(block, tolerance * norm);
  return quick ? finish(quick, [...Array(A.rows).keys()]) : finish(block, reduce(block, tolerance * norm));
}) as Rref;

/** An estimate of a norm is rarely this far below it. */
const MARGIN = 100;

/**
 * The form `[I, X]` of a matrix whose first columns are clearly a basis, from LAPACK's elimination. `reduce` takes a column
 * as a pivot if that column of U⁻¹ is shorter than 1 / `negligible`, which the 1-norm of U⁻¹ settles for them all.
 */
function reducedByLu(a: Block, negligible: number): Block | undefined {
  const { dtype, rows, cols } = a;
  if (rows === 0 || rows > cols) return undefined;
  const result = copy(a);
  getrf(result);
  const upper = result.sub(0, 0, rows, rows);
  for (let k = 0; k < rows; k++) if (!(upper.abs(k, k) > MARGIN * negligible)) return undefined;
  const divideByUpper: LinearMap = (x, adjoint) =>
    adjoint ? trsm("lower", "stored", upper.H, x) : trsm("upper", "stored", upper, x);
  if (!(estimateOneNorm(divideByUpper, dtype, rows) * MARGIN * negligible < 1)) return undefined;
  const rest = result.corner(0, rows);
  divideByUpper(rest, false);
  // A zero has no sign here.
  storeInto(rest, withoutNegativeZeros(rest), [rest, 0]);
  clear(upper);
  addToDiagonal(upper, 1);
  return result;
}

const withoutNegativeZeros = (x: Block): Loop =>
  elementsOf(x).derive("plus a number", (term) => apply("add", term, scalarInput(1, false)));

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

import type { Completeness, QrFactors } from "../backend/backend";
import { Block } from "../backend/block";
import { scale, scaleRows } from "../backend/elementary";
import { workingCopy } from "../backend/input";
import { factorizerFor } from "../backend/kernels";
import { newDoubles } from "../backend/workspace";
import { mappable } from "../core/callback";
import type { DType, Floating } from "../core/dtype";
import { BOOLEAN_RULE, checkOptions } from "../core/options";
import type { Matrix } from "../dense/matrix";
import type { MatrixLike } from "../dense/plain";
import type { Vector } from "../dense/vector";
import { matrixArgument } from "./arguments";
import { indexVector, type InnerSize, permutationMatrix, type ThinSize, toMatrix } from "./results";

export interface Qr {
  <R extends number, C extends number, D extends DType = "f64", Full extends boolean = false>(
    A: MatrixLike<R, C, D>,
    options: { readonly pivot: true; readonly full?: Full },
  ): {
    Q: Matrix<R, InnerSize<Full, R, R, C>, Floating<D>>;
    R: Matrix<InnerSize<Full, R, R, C>, C, Floating<D>>;
    P: Matrix<C, C, Floating<D>>;
    pivots: Vector<C, "i32">;
  };
  <R extends number, C extends number, D extends DType = "f64", Full extends boolean = false>(
    A: MatrixLike<R, C, D>,
    options: { readonly full?: Full; readonly pivot?: boolean } | undefined,
  ): { Q: Matrix<R, InnerSize<Full, R, R, C>, Floating<D>>; R: Matrix<InnerSize<Full, R, R, C>, C, Floating<D>> };
  <R extends number, C extends number, D extends DType = "f64">(
    A: MatrixLike<R, C, D>,
  ): { Q: Matrix<R, ThinSize<R, C>, Floating<D>>; R: Matrix<ThinSize<R, C>, C, Floating<D>> };
}

/**
 * The QR decomposition `A = Q * R`. For an m×n A and k = min(m, n), Q is m×k with orthonormal columns, and R is k×n and
 * upper triangular, with a real diagonal that is not negative.
 *
 * With `{ full: true }`, Q is m×m and R is m×n. With `{ pivot: true }`, the columns are reordered so that R's diagonal
 * descends: `A * P = Q * R`, where `A * P` has the columns `pivots` of A.
 *
 * @throws NonFiniteError if A holds NaN or Infinity.
 * @example qr(matrix([[3, 1], [4, 2]]))
 */
export const qr = mappable(function qr(given: unknown, options?: { full?: boolean; pivot?: boolean }): unknown {
  const A = matrixArgument("qr", given);
  if (options !== undefined) checkOptions("qr", options, { full: BOOLEAN_RULE, pivot: BOOLEAN_RULE });
  const { block, unit } = workingCopy("qr", A);
  const { q, r, order } = decompose(block, options?.full ? "full" : "thin", options?.pivot ?? false);
  makeDiagonalPositive(q, r);
  if (unit !== 1) scale(r, unit);
  const factors = { Q: toMatrix(q), R: toMatrix(r) };
  if (!options?.pivot) return factors;
  const pivots = order ?? new Int32Array(A.cols).map((_, j) => j);
  return { ...factors, P: toMatrix(permutationMatrix(pivots, q.dtype).T), pivots: indexVector(pivots) };
}) as Qr;

function makeDiagonalPositive(q: Block, r: Block): void {
  const { data, slots } = r;
  const signs = newDoubles(Math.min(r.rows, r.cols));
  for (let k = 0; k < signs.length; k++) signs[k] = r.re(k, k) < 0 ? -1 : 1;
  scaleRows(q.sub(0, 0, q.rows, signs.length).T, signs);
  for (let j = 0; j < r.cols; j++) {
    for (let i = 0, at = r.slot(0, j); i <= j && i < signs.length; i++, at += slots) {
      data[at] = data[at] * signs[i] + 0;
      if (slots === 2) data[at + 1] = data[at + 1] * signs[i] + 0;
    }
  }
}

function decompose(a: Block, completeness: Completeness, pivot: boolean): QrFactors & { order?: Int32Array } {
  if (!a.isEmpty) return factorizerFor(a)[pivot ? "pivotedQr" : "qr"](a, completeness);
  const size = completeness === "full" ? a.rows : 0;
  return { q: Block.identity(a.dtype, a.rows, size), r: Block.blank(a.dtype, size, a.cols) };
}

import { doubleOf, product } from "../../backend/algebra";
import { Block } from "../../backend/block";
import { type DType, floating, type Floating, isComplex, type RealOf } from "../../core/dtype";
import { ConvergenceError } from "../../core/errors";
import { checkOptions } from "../../core/options";
import { withProgress } from "../../core/progress";
import type { Size } from "../../core/size";
import { isSparse } from "../../dense/dense";
import type { Matrix } from "../../dense/matrix";
import type { MatrixLike } from "../../dense/plain";
import type { Vector } from "../../dense/vector";
import type { Compressed } from "../../sparse/compressed";
import type { AnySparse, SparseMatrix } from "../../sparse/sparse-matrix";
import { denseArguments } from "../arguments";
import { hermitianEigen } from "../eigenproblems/eigh";
import { fixPhases, realColumn, toMatrix, toVector } from "../results";
import { factorsOf } from "../svd";
import { combine } from "./columns";
import { isForDenseMethod, LIMIT_RULES, type Outcome, Searcher, type SearchOptions } from "./extremes";
import { type AnyOperand, applyToColumns, moderated, type Operator, operatorOf } from "./operator";

/** `Aᴴ·A` is formed, to be factorised, only if it has at most this many terms for each entry of A. */
const MOST_TERMS_PER_ENTRY = 32;
/** Forming it costs about as much as this many products. */
const PATIENCE = 300;
/** A sparse matrix with few columns is made dense if that takes at most this many elements. */
const MOST_DENSE_ELEMENTS = 2 ** 22;

/**
 * The k largest singular values of a large matrix, with their vectors: `S * V = U * diag(s)`, and `U * diag(s) * V.H` is
 * the nearest matrix of rank k. As for `svd`, s descends and U and V have orthonormal columns.
 *
 * @throws NonFiniteError if S holds NaN or Infinity.
 * @throws ConvergenceError at `maxIterations`. `error.reached` holds `{ U, s, V, iterations, residual }`.
 * @example svds(sparseDiags(500, { 0: arange(500), 1: 1 }), 3)
 */
export function svds<R extends number, C extends number, K extends number, D extends DType = "f64">(
  S: SparseMatrix<R, C, D> | MatrixLike<R, C, D>,
  k: K | Size<K>,
  options?: SearchOptions,
): { U: Matrix<R, K, Floating<D>>; s: Vector<K, RealOf<Floating<D>>>; V: Matrix<C, K, Floating<D>> };
export function svds(given: unknown, count: number, options: SearchOptions = {}): unknown {
  const [S] = denseArguments<AnyOperand>("svds", given, count);
  checkOptions("svds", options, LIMIT_RULES);
  const dtype = doubleOf(S.dtype);
  const { matrix, unit } = moderated("svds", S);
  const adjoint = isComplex(dtype) ? matrix.H : matrix.T;
  const isWide = S.rows < S.cols;
  const [tall, wide] = isWide ? [adjoint, matrix] : [matrix, adjoint];
  const { vectors, steps, error } = rightVectors(tall, wide, count, options);

  // A small decomposition within the space of those vectors gives the others, and the values without squaring.
  const small = factorsOf("svds", applyToColumns(operatorOf(tall, dtype), vectors, tall.rows), "thin");
  const [left, right] = [small.u, product(vectors, small.v)].map((block) => Block.as(block, floating(S.dtype)));
  const [u, v] = isWide ? [right, left] : [left, right];
  fixPhases(u, v);
  const result = { U: toMatrix(u), s: toVector(realColumn(small.values, small.unit * unit, u.dtype)), V: toMatrix(v) };
  if (error === undefined) return result;
  throw new ConvergenceError(
    `svds stopped after ${steps} iterations at a relative residual of ${error.toExponential(1)}. Raise maxIterations ` +
      "or tolerance. error.reached holds U, s and V so far.",
    { reached: { ...result, iterations: steps, residual: error } },
  );
}

/** The dominant eigenvectors of `Aᴴ·A`, for A with no more columns than rows. */
function rightVectors(A: AnyOperand, adjoint: AnyOperand, count: number, options: SearchOptions): Outcome {
  const dtype = doubleOf(A.dtype);
  const order = A.cols;
  if (count === 0) return { vectors: Block.blank(dtype, order, 0), steps: 0 };
  if (isForDenseMethod(order, count)) {
    if (isSparse(A) && A.size > Math.max(MOST_DENSE_ELEMENTS, 4 * A.rows * count)) {
      const { vectors } = hermitianEigen("svds", gramOf(A, adjoint).toDense());
      return { vectors: vectors.corner(0, order - count), steps: 0 };
    }
    const { v } = factorsOf("svds", Block.as(isSparse(A) ? A.toDense() : A, dtype), "thin");
    return { vectors: Block.copyOf(v.sub(0, 0, order, count), dtype), steps: 0 };
  }

  const [forth, back] = [operatorOf(A, dtype), operatorOf(adjoint, dtype)];
  const image = Block.blank(dtype, A.rows, 1);
  const negatedGram: Operator = (x, y) => {
    forth(x, image);
    back(image, y);
    combine(y, -1, y);
  };
  const entries = (): Compressed | undefined => {
    if (!isSparse(A)) return undefined;
    const { rowStarts } = A.compressed();
    const terms = rowStarts.reduce((total, start, i) => (i === 0 ? 0 : total + (start - rowStarts[i - 1]) ** 2), 0);
    return terms <= MOST_TERMS_PER_ENTRY * A.nnz ? gramOf(A, adjoint).neg().compressed() : undefined;
  };
  return withProgress("svds", (report) =>
    new Searcher({ order, dtype, count }, options, report).lowest(
      negatedGram,
      "dominant",
      isSparse(A) ? 2 * A.nnz : 0,
      entries,
      PATIENCE,
    ),
  );
}

function gramOf(A: AnySparse, adjoint: AnyOperand): AnySparse {
  return (adjoint as AnySparse).mul(A.astype(doubleOf(A.dtype)));
}

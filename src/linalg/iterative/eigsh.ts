import { doubleOf, makeHermitian, product } from "../../backend/algebra";
import { Block } from "../../backend/block";
import { sortedIndices, takeColumns } from "../../backend/elementary";
import { type DType, epsilonOf, floating, type Floating, type RealOf } from "../../core/dtype";
import { ConvergenceError } from "../../core/errors";
import { checkOptions, oneOf } from "../../core/options";
import { withProgress } from "../../core/progress";
import type { Size } from "../../core/size";
import { isSparse } from "../../dense/dense";
import type { AnyMatrix } from "../../dense/kinds";
import type { Matrix } from "../../dense/matrix";
import type { MatrixLike } from "../../dense/plain";
import type { Vector } from "../../dense/vector";
import { entryRows } from "../../sparse/compressed";
import { compressedOf } from "../../sparse/convert";
import type { SparseMatrix } from "../../sparse/sparse-matrix";
import { denseArguments } from "../arguments";
import { hermitianEigen } from "../eigenproblems/eigh";
import { mismatchText } from "../hermitian";
import { fixPhases, realColumn, toMatrix, toVector } from "../results";
import { combine } from "./columns";
import { isForDenseMethod, LIMIT_RULES, Searcher, type SearchOptions } from "./extremes";
import { type AnyOperand, applyToColumns, finiteNorm, moderated, type Operator, operatorOf } from "./operator";

export interface EigshOptions extends SearchOptions {
  /** Which end of the number line: −5 is smaller than 1. The default is `"largest"`. */
  readonly which?: "largest" | "smallest";
  /** Asks instead for the eigenvalues nearest to this number. */
  readonly near?: number;
}

/**
 * The k largest eigenvalues of a large symmetric or Hermitian matrix, with their vectors:
 * `S * vectors = vectors * diag(values)`. `{ which: "smallest" }` gives the lowest, and `{ near: x }` those nearest to x.
 * As for `eigh`, the values ascend, a repeated one is repeated, and the vectors are orthonormal columns.
 *
 * @throws RangeError if S is not symmetric (Hermitian, if complex).
 * @throws NonFiniteError if S holds NaN or Infinity.
 * @throws ConvergenceError at `maxIterations`. `error.reached` holds `{ values, vectors, iterations, residual }`.
 * @example eigsh(sparseDiags(500, { "-1": -1, 0: 2, 1: -1 }), 3, { which: "smallest" })
 */
export function eigsh<N extends number, K extends number, D extends DType = "f64">(
  S: SparseMatrix<N, NoInfer<N>, D> | MatrixLike<N, NoInfer<N>, D>,
  k: K | Size<K>,
  options?: EigshOptions,
): { values: Vector<K, RealOf<Floating<D>>>; vectors: Matrix<N, K, Floating<D>> };
export function eigsh(given: unknown, count: number, options: EigshOptions = {}): unknown {
  const [S] = denseArguments<AnyOperand>("eigsh", given, count);
  checkOptions("eigsh", options, {
    which: oneOf(["largest", "smallest"]),
    near: ["a finite number", Number.isFinite],
    ...LIMIT_RULES,
  });
  const dtype = doubleOf(S.dtype);
  const { matrix, unit } = moderated("eigsh", S);
  const A = hermitianPart(matrix);
  const order = A.rows;
  const near = options.near === undefined ? undefined : options.near / unit;
  const sign = options.which === "smallest" ? 1 : -1;
  const finish = (values: Float64Array, vectors: Block): object => {
    const result = Block.as(vectors, floating(S.dtype));
    fixPhases(result);
    return { values: toVector(realColumn(values, unit, result.dtype)), vectors: toMatrix(result) };
  };

  if (count === 0) return finish(new Float64Array(0), Block.blank(dtype, order, 0));
  if (isForDenseMethod(order, count)) {
    const { values, vectors } = hermitianEigen("eigsh", Block.as(isSparse(A) ? A.toDense() : A, dtype));
    const distance = (k: number): number => (near === undefined ? sign * k : Math.abs(values[k] - near));
    const picks = sortedIndices(order, (i, j) => distance(i) - distance(j))
      .slice(0, count)
      .sort((i, j) => i - j);
    return finish(
      Float64Array.from(picks, (k) => values[k]),
      takeColumns(vectors, picks),
    );
  }

  const apply = operatorOf(A, dtype);
  const negated: Operator = (x, y) => {
    apply(x, y);
    combine(y, -1, y);
  };
  const { vectors, steps, error } = withProgress("eigsh", (report) => {
    const searcher = new Searcher({ order, dtype, count }, options, report);
    if (near !== undefined) return searcher.nearest(compressedOf(A), near);
    const entries = (): ReturnType<typeof compressedOf> =>
      compressedOf(sign === 1 ? A : (A.astype(dtype) as AnyMatrix).neg());
    return searcher.lowest(sign === 1 ? apply : negated, "lowest", isSparse(A) ? A.nnz : A.size / 4, entries);
  });
  // The best that the space of those vectors holds, whatever operator found them.
  const small = hermitianEigen("eigsh", makeHermitian(product(vectors.H, applyToColumns(apply, vectors, order))));
  const result = finish(
    small.values.map((value) => value * small.unit),
    product(vectors, small.vectors),
  );
  if (error === undefined) return result;
  throw new ConvergenceError(
    `eigsh stopped after ${steps} iterations at a relative residual of ${error.toExponential(1)}. Raise maxIterations ` +
      "or tolerance, or give { near }. error.reached holds the values and vectors so far.",
    { reached: { ...result, iterations: steps, residual: error } },
  );
}

/** `(A + Aᴴ) / 2`, if they differ only by rounding. */
function hermitianPart(given: AnyOperand): AnyOperand {
  const A = (given.dtype === floating(given.dtype) ? given : given.astype("f64")) as AnyMatrix;
  const difference = A.sub(A.dtype === "c64" || A.dtype === "c128" ? A.H : A.T);
  const size = finiteNorm("eigsh", difference);
  if (size === 0) return A;
  if (size <= Math.sqrt(epsilonOf(A.dtype)) * finiteNorm("eigsh", A)) return A.add(A.H).div(2);
  const entries = compressedOf(difference);
  const parts = entries.values;
  let worst = 0;
  for (let k = 0; k < parts.length; k++) if (Math.abs(parts[k]) > Math.abs(parts[worst])) worst = k;
  const isReal = parts.length === entries.columns.length;
  const [i, j] = [entryRows(entries), entries.columns].map((indices) => indices[isReal ? worst : worst >> 1]);
  throw new RangeError(
    `eigsh needs ${mismatchText(isReal, j, i)}. Use svds for singular values, or eig for a dense matrix.`,
  );
}

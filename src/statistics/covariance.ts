import { Block } from "../backend/block";
import { herk } from "../backend/kernels";
import { mirrorLower } from "../backend/passes";
import { type DType, floating, type Floating, isComplex, promote } from "../core/dtype";
import { checkOptions, COUNT_RULE } from "../core/options";
import { fuse } from "../dense/fuse";
import type { AnyMatrix } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { asDense, type MatrixLike } from "../dense/plain";
import type { Vector } from "../dense/vector";
import { sqrt } from "../functions/each-element";
import { inType, partOf } from "../functions/flat";
import { mean } from "../functions/reduce";
import { storeInto } from "../loops/copy";
import { singleOperation } from "../loops/expression";
import { loopFor } from "../loops/loop";
import { apply, arrayInput, scalarInput } from "../loops/term";
import { enforce } from "../rules";

/** Σ (x − mean x) · conj(y − mean y) for each pair of columns, in double precision, and Hermitian to the last bit. */
function scatterOf(X: AnyMatrix): AnyMatrix {
  const wide = Matrix.over(inType(X, promote(X.dtype, "f64")));
  const centred = wide.sub(mean(wide, { per: "col" }).repeatRows(X.rows));
  // One triangle by columns, of the conjugate, is the other by rows.
  const scatter = Block.blank(wide.dtype as "f64" | "c128", X.cols, X.cols);
  herk(1, Block.of(centred).H, 0, scatter);
  centred.storage.release();
  mirrorLower(scatter);
  return Matrix.over(scatter.T);
}

const [SCATTER, ACROSS, DOWN] = [0, 1, 2].map((operand) => arrayInput(operand, "f64"));
const RATIO = apply("divEach", SCATTER, apply("mulEach", ACROSS, DOWN));
const CORRELATING = loopFor(apply("clip", RATIO, scalarInput(3, false), scalarInput(4, false)));

const divideInPlace = fuse(singleOperation("div", 2), "assign");

function named(result: AnyMatrix, X: AnyMatrix): AnyMatrix {
  const typed = Matrix.over(inType(result, floating(X.dtype)));
  return X.columnNames ? typed.withColumnNames(X.columnNames) : typed;
}

/**
 * The covariance matrix of the columns of X: Σ (x − mean x)(y − mean y) / (n − 1) for each pair. With `{ ddof: 0 }` it
 * divides by n.
 *
 * @example cov([[1, 2], [2, 1], [3, 6]])
 */
export function cov<C extends number, D extends DType = "f64">(
  X: MatrixLike<number, C, D>,
  options?: { ddof?: number },
): Matrix<C, C, Floating<D>>;
export function cov(given: unknown, options: { ddof?: number } = {}): unknown {
  const X = asDense(given) as AnyMatrix;
  enforce("cov", X, options);
  checkOptions("cov", options, { ddof: COUNT_RULE });
  const freedom = X.rows - (options.ddof ?? 1);
  const result = scatterOf(X);
  divideInPlace(result, freedom > 0 ? freedom : NaN);
  return named(result, X);
}

/**
 * Pearson's correlation of each pair of columns of X: cov(x, y) / (std x · std y). That of a constant column is NaN.
 *
 * @example corr([[1, 2], [2, 1], [3, 6]])
 */
export function corr<C extends number, D extends DType = "f64">(X: MatrixLike<number, C, D>): Matrix<C, C, Floating<D>>;
export function corr(given: unknown, second?: unknown): unknown {
  const X = asDense(given) as AnyMatrix;
  enforce("corr", X, asDense(second));
  const result = scatterOf(X);
  const n: number = X.cols;
  const variances = result.diag().real() as Vector;
  const spreads = sqrt(variances);
  for (const part of isComplex(X.dtype) ? [partOf(result, 0), partOf(result, 1)] : [result]) {
    storeInto(part, CORRELATING, [part, spreads.repeatRows(n), spreads.repeatCols(n), -1, 1]);
  }
  // Exactly 1, where the roots would round.
  result.diag().assign(variances.divEach(variances));
  return named(result, X);
}

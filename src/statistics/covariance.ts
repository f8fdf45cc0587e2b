import { type DType, floating, type Floating, isComplex, promote, slotsOf } from "../core/dtype";
import { checkOptions, COUNT_RULE } from "../core/options";
import type { AnyMatrix } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { asDense, type MatrixLike } from "../dense/plain";
import { flatArray, inType } from "../functions/flat";
import { mean } from "../functions/reduce";
import { enforce } from "../rules";

/** Σ (x − mean x) · conj(y − mean y) for each pair of columns, in double precision, and Hermitian to the last bit. */
function scatterOf(X: AnyMatrix): AnyMatrix {
  const wide = Matrix.over(inType(X, promote(X.dtype, "f64")));
  const centred = wide.sub(mean(wide, { per: "col" }).repeatRows(X.rows));
  const scatter = centred.T.mul(isComplex(X.dtype) ? centred.conj() : centred);
  return scatter.add(scatter.H).div(2);
}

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
  return named(scatterOf(X).div(freedom > 0 ? freedom : NaN), X);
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
  const [values, slots, n] = [flatArray(result, result.dtype), slotsOf(result.dtype), X.cols];
  const spreads = Float64Array.from({ length: n }, (_, k) => Math.sqrt(values[k * (n + 1) * slots]));
  for (let i = 0, at = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      for (let slot = 0; slot < slots; slot++, at++) {
        const ratio = i === j && slot === 0 ? values[at] / values[at] : values[at] / (spreads[i] * spreads[j]);
        values[at] = Math.min(Math.max(ratio, -1), 1);
      }
    }
  }
  return named(Matrix.wrap(values, n, n, result.dtype), X);
}

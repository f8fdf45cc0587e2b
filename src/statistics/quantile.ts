import { floating, type Floating, type RealDType } from "../core/dtype";
import { readElement } from "../core/element";
import { BOOLEAN_RULE, checkOptions } from "../core/options";
import { transposed } from "../core/strided";
import type { AnyDense, AnyVector } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { asDense, type MatrixLike, type VectorLike } from "../dense/plain";
import { Vector } from "../dense/vector";
import { flatArray, inType } from "../functions/flat";
import { directionOf, type Per, PER_RULE } from "../functions/lines";
import { quantilesOf } from "../functions/order/quantiles";
import { enforce } from "../rules";

interface Skipping {
  /** Leaves NaN out. Otherwise any NaN makes the quantile NaN. */
  readonly skipNaN?: boolean;
}
type Values<D extends RealDType> = VectorLike<number, D> | MatrixLike<number, number, D>;
type LineCount<P extends Per, R, C> = P extends "row" ? R : C;

/**
 * The value below which a share `q` of the elements lie: 0.5 gives the median. It is interpolated linearly, at position
 * q · (n − 1) among the sorted elements.
 *
 * @example quantile([1, 2, 3, 4], 0.25)
 */
export function quantile(x: Values<RealDType>, q: number, options?: Skipping & { per?: undefined }): number;
export function quantile<K extends number, D extends RealDType = "f64">(
  x: Values<D>,
  q: VectorLike<K, RealDType>,
  options?: Skipping & { per?: undefined },
): Vector<K, Floating<D>>;
/** The quantile of each row or column. With several shares, a row for each share. */
export function quantile<R extends number, C extends number, P extends Per, D extends RealDType = "f64">(
  x: MatrixLike<R, C, D>,
  q: number,
  options: Skipping & { per: P },
): Vector<LineCount<P, R, C>, Floating<D>>;
export function quantile<
  R extends number,
  C extends number,
  K extends number,
  P extends Per,
  D extends RealDType = "f64",
>(
  x: MatrixLike<R, C, D>,
  q: VectorLike<K, RealDType>,
  options: Skipping & { per: P },
): Matrix<K, LineCount<P, R, C>, Floating<D>>;
export function quantile(given: unknown, shares: unknown, options: Skipping & { per?: Per } = {}): unknown {
  const [x, q] = [asDense(given) as AnyDense, asDense(shares) as AnyVector | number];
  enforce("quantile", x, q);
  checkOptions("quantile", options, { per: PER_RULE, skipNaN: BOOLEAN_RULE });
  const fractions = typeof q === "number" ? Float64Array.of(q) : flatArray(q);
  const odd = fractions.find((fraction) => !(fraction >= 0 && fraction <= 1));
  if (odd !== undefined) throw new RangeError(`quantile needs shares from 0 to 1, not ${odd}. For 25%, write 0.25.`);
  const per = directionOf("quantile", x, options);
  const lines = per === "col" ? transposed(x) : x;
  const found = quantilesOf(lines, per ? lines.rows : 1, fractions, options.skipNaN ?? false);
  if (typeof q === "number" && !per) return readElement(found, 0, 0);
  const result = inType(found, floating(x.dtype));
  if (typeof q === "number") return Vector.over(transposed(result));
  return per ? Matrix.over(result) : Vector.over(result);
}

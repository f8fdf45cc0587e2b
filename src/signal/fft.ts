import { type ListCallback, mappable } from "../core/callback";
import type { Complex } from "../core/complex";
import { complexOf, type ComplexOf, type DType } from "../core/dtype";
import type { Size } from "../core/size";
import { transposed } from "../core/strided";
import type { AnyDense } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { asDense, type ListOf, type MatrixLike, type VectorLike } from "../dense/plain";
import { Vector } from "../dense/vector";
import { inType } from "../functions/flat";
import { type Along, alongLines } from "../functions/lines";
import { arange } from "../functions/spacing";
import { storeInto } from "../loops/copy";
import { loopFor } from "../loops/loop";
import { apply, arrayInput, scalarInput } from "../loops/term";
import { enforce } from "../rules";
import { transformColumns, transformOwnColumns } from "./transform";

export interface Transform extends ListCallback<VectorLike<number, DType>, Vector<number, "c128">> {
  <N extends number, D extends DType = "f64">(
    x: VectorLike<N, D> | ListOf<number | Complex, N>,
  ): Vector<N, ComplexOf<D>>;
  <R extends number, C extends number, D extends DType = "f64">(
    x: MatrixLike<R, C, D>,
    options: Along,
  ): Matrix<R, C, ComplexOf<D>>;
}

function lineTransform(name: string, inverse: boolean): Transform {
  return mappable((given: unknown, options?: Along): unknown => {
    const x = asDense(given) as AnyDense;
    enforce(name, x, options);
    return alongLines(name, x, options, (lines) =>
      transposed(inType(transformColumns(transposed(lines), inverse), complexOf(x.dtype))),
    );
  }, name) as Transform;
}

/**
 * The discrete Fourier transform X[k] = Σ x[j] · e^(−2πijk/n), of a vector or with `{ per }` of each row or column. Any
 * length takes time n log n.
 *
 * @example fft([1, 0, -1, 0])
 */
export const fft: Transform = lineTransform("fft", false);

/**
 * The inverse of `fft`: x[j] = Σ X[k] · e^(2πijk/n) / n. It is complex, so take `.real()` of a real signal.
 *
 * @example ifft(fft([1, 2, 3])).real()
 */
export const ifft: Transform = lineTransform("ifft", true);

function planeTransform<R extends number, C extends number, D extends DType>(
  name: string,
  given: unknown,
  inverse: boolean,
): Matrix<R, C, D> {
  const X = asDense(given) as AnyDense;
  enforce(name, X);
  const result = transformOwnColumns(transposed(transformColumns(transposed(X), inverse)), inverse);
  return Matrix.over(inType(result, complexOf(X.dtype)));
}

/**
 * The two-dimensional Fourier transform: `fft` of each row, then of each column.
 *
 * @example fft2(eye(2))
 */
export function fft2<R extends number, C extends number, D extends DType = "f64">(
  X: MatrixLike<R, C, D>,
): Matrix<R, C, ComplexOf<D>> {
  return planeTransform("fft2", X, false);
}

/**
 * The inverse of `fft2`.
 *
 * @example ifft2(fft2(eye(2))).real()
 */
export function ifft2<R extends number, C extends number, D extends DType = "f64">(
  X: MatrixLike<R, C, D>,
): Matrix<R, C, ComplexOf<D>> {
  return planeTransform("ifft2", X, true);
}

const [LOWERING, SCALING] = ["sub", "divEach"].map((op) =>
  loopFor(apply(op, arrayInput(0, "f64"), scalarInput(1, false))),
);

/**
 * The frequency of each element of `fft`, for `n` samples that are `spacing` apart: 0, 1, 2, … and then … −2, −1, over
 * n · spacing.
 *
 * @example fftFrequencies(8, 0.1)
 */
export function fftFrequencies<N extends number>(n: N | Size<N>, spacing: number = 1): Vector<N> {
  enforce("fftFrequencies", n);
  if (!Number.isFinite(spacing) || spacing === 0) {
    throw new RangeError(`fftFrequencies needs a finite spacing that is not 0, not ${String(spacing)}.`);
  }
  const count: number = n;
  const frequencies = arange(count);
  const negative = frequencies.get({ start: Math.ceil(count / 2) });
  storeInto(negative, LOWERING, [negative, count]);
  storeInto(frequencies, SCALING, [frequencies, count * spacing]);
  return Vector.over(frequencies);
}

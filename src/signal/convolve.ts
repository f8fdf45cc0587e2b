import { isAllFinite } from "../backend/overflow";
import { type DType, floating, type Floating, isComplex, promote, type Promote } from "../core/dtype";
import { DimensionError } from "../core/errors";
import { checkOptions, oneOf } from "../core/options";
import type { Strided } from "../core/storage";
import { allocate, relaid, transposed } from "../core/strided";
import type { AnyDense } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { asDense, type MatrixLike, type VectorLike } from "../dense/plain";
import { Vector } from "../dense/vector";
import { round } from "../functions/each-element";
import { flatArray, inType, partOf, written } from "../functions/flat";
import { copyInto, copyOf } from "../loops/copy";
import { compiledKernel } from "../loops/native/kernel";
import { euclideanNorm } from "../loops/reduce";
import { enforce } from "../rules";
import { smoothLength, transformColumns } from "./transform";

type Mode = "full" | "same" | "valid";

/** The part of the full convolution that is wanted. */
interface Window {
  readonly top: number;
  readonly left: number;
  readonly rows: number;
  readonly cols: number;
}

const kernel = compiledKernel(
  "signal/convolve.c",
  "void convolve(const int *, const double *, const double *, double *)",
);
/** The transforms cost about as much as this many products for each element of the full result. */
const TRANSFORM_COST = 1000;

function windowFor(a: Strided, b: Strided, mode: Mode): Window {
  if (mode === "valid" && (a.rows - b.rows) * (a.cols - b.cols) < 0) {
    const shapes = `${a.rows}×${a.cols} and ${b.rows}×${b.cols}`;
    throw new DimensionError(`A "valid" convolution needs one matrix to fit inside the other, not ${shapes}.`);
  }
  const span = (m: number, n: number): number[] =>
    mode === "full" ? [0, m + n - 1] : mode === "same" ? [(n - 1) >> 1, m] : [Math.min(m, n) - 1, Math.abs(m - n) + 1];
  const [[top, rows], [left, cols]] = [span(a.rows, b.rows), span(a.cols, b.cols)];
  return { top, left, rows, cols };
}

function realSum(first: Strided, second: Strided, { top, left, rows, cols }: Window): Matrix {
  const [a, b] = [flatArray(first), flatArray(second)];
  const [height, width, down, across] = [first.rows, first.cols, second.rows, second.cols];
  const native = kernel.whenWorthIt(rows * cols * b.length);
  const layout = written("f64", rows, cols, (out) => {
    if (native) return void native(Int32Array.of(height, width, down, across, rows, cols, top, left), a, b, out);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < cols; j++) {
        let total = 0;
        for (let k = Math.max(i + top - height + 1, 0); k < down && k <= i + top; k++) {
          const start = (i + top - k) * width + j + left;
          const end = Math.min(across, j + left + 1);
          for (let l = Math.max(j + left - width + 1, 0); l < end; l++) total += b[k * across + l] * a[start - l];
        }
        out[i * cols + j] = total;
      }
    }
  });
  return Matrix.over(layout);
}

function directSum(a: Strided, b: Strided, window: Window): Strided {
  if (!isComplex(a.dtype) && !isComplex(b.dtype)) return realSum(a, b, window);
  const partsOf = (x: Strided): Strided[] => (isComplex(x.dtype) ? [partOf(x, 0), partOf(x, 1)] : [x]);
  const [[rr, ri], [ir, ii] = []] = partsOf(a).map((x) =>
    partsOf(b).map((y): Matrix | undefined => realSum(x, y, window)),
  );
  const result = allocate("c128", window.rows, window.cols, false);
  copyInto(partOf(result, 0), (ii ? rr?.sub(ii) : rr) as Matrix);
  copyInto(partOf(result, 1), (ri && ir ? ri.add(ir) : (ri ?? ir)) as Matrix);
  return result;
}

function byTransform(a: Strided, b: Strided, { top, left, rows, cols }: Window): Strided {
  const [down, across] = [smoothLength(a.rows + b.rows - 1), smoothLength(a.cols + b.cols - 1)];
  const spectrumOf = (x: Strided, inverse: boolean): Strided => {
    const ofRows = transposed(transformColumns(transposed(x), inverse, across));
    return down === 1 ? ofRows : transformColumns(ofRows, inverse, down);
  };
  const product = Matrix.over(spectrumOf(a, false)).mulEach(Matrix.over(spectrumOf(b, false)));
  return relaid(spectrumOf(product, true), top, left, rows, cols);
}

const isWhole = (x: AnyDense): boolean => floating(x.dtype) !== x.dtype;
/** A transform's error is below this times the product of the two norms, with a margin. */
const TRANSFORM_ERROR = 200 * Number.EPSILON;

/** Transforms would spread a NaN everywhere, and whole numbers must come out near enough to be rounded. */
function suitsTransform([a, b]: AnyDense[]): boolean {
  if (isWhole(a) && isWhole(b)) return TRANSFORM_ERROR * euclideanNorm(a) * euclideanNorm(b) < 0.5;
  return isAllFinite(inType(a, floating(a.dtype))) && isAllFinite(inType(b, floating(b.dtype)));
}

const OPTIONS = { mode: oneOf(["full", "same", "valid"]) };

export interface ConvolveOptions {
  /** `"full"`, the default, has every overlap; `"same"` the middle, in the shape of `a`; `"valid"` only whole overlaps. */
  readonly mode?: Mode;
}

/**
 * The convolution c[n] = Σ a[k] · b[n − k] of two vectors or two matrices. It also multiplies polynomials.
 *
 * @example convolve([1, 2, 3], [1, 1])
 */
export function convolve<N extends number, D extends DType = "f64", E extends DType = "f64">(
  a: VectorLike<N, D>,
  b: VectorLike<number, E>,
  options: { mode: "same" },
): Vector<N, Floating<Promote<D, E>>>;
export function convolve<D extends DType = "f64", E extends DType = "f64">(
  a: VectorLike<number, D>,
  b: VectorLike<number, E>,
  options?: ConvolveOptions,
): Vector<number, Floating<Promote<D, E>>>;
export function convolve<R extends number, C extends number, D extends DType = "f64", E extends DType = "f64">(
  a: MatrixLike<R, C, D>,
  b: MatrixLike<number, number, E>,
  options: { mode: "same" },
): Matrix<R, C, Floating<Promote<D, E>>>;
export function convolve<D extends DType = "f64", E extends DType = "f64">(
  a: MatrixLike<number, number, D>,
  b: MatrixLike<number, number, E>,
  options?: ConvolveOptions,
): Matrix<number, number, Floating<Promote<D, E>>>;
export function convolve(first: unknown, second: unknown, options: ConvolveOptions = {}): unknown {
  const given = [asDense(first), asDense(second)] as AnyDense[];
  enforce("convolve", ...given);
  checkOptions("convolve", options, OPTIONS);
  if (given.some(({ size }) => size === 0))
    throw new DimensionError("convolve needs at least 1 element in each array.");
  const [a, b] = given.map((x) => (x instanceof Vector ? x.T : x));
  const window = windowFor(a, b, options.mode ?? "full");
  const [large, small] = a.size >= b.size ? [a, b] : [b, a];
  const dtype = floating(promote(a.dtype, b.dtype));
  const isLong =
    window.rows * window.cols * small.size > TRANSFORM_COST * (a.rows + b.rows - 1) * (a.cols + b.cols - 1);
  const isTransformed = isLong && suitsTransform(given);
  const found = isTransformed
    ? copyOf(byTransform(a, b, window), dtype)
    : inType(directSum(large, small, window), dtype);
  // Adding 0 leaves no −0.
  const result =
    isTransformed && given.every(isWhole) ? round(Matrix.over<number, number, "f64">(found)).add(0) : found;
  return given[0] instanceof Vector ? Vector.over(transposed(result)) : Matrix.over(result);
}

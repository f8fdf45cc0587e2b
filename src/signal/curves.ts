/** Curves that are given by their points. */
import { type ListCallback, mappable } from "../core/callback";
import {
  type DType,
  floating,
  type Floating,
  promote,
  type Promote,
  type RealDType,
  type Scalar,
  slotsOf,
} from "../core/dtype";
import { readElement } from "../core/element";
import { DimensionError } from "../core/errors";
import { allocate, liveData, relaid, stridedOver } from "../core/strided";
import { fuse } from "../dense/fuse";
import type { AnyDense, AnyVector } from "../dense/kinds";
import type { Matrix } from "../dense/matrix";
import { asDense, type MatrixLike, type VectorLike } from "../dense/plain";
import { Vector } from "../dense/vector";
import { flatArray, inType, shapedLike, slotsIn, written } from "../functions/flat";
import { countEachBefore } from "../functions/order/search";
import type { Expression } from "../loops/expression";
import { enforce } from "../rules";

const BATCH = 2 ** 14;
type Knots = VectorLike<number, RealDType>;

function requireAscending(xs: Float64Array): void {
  if (xs.length === 0) throw new DimensionError("interp needs at least 1 point.");
  for (let k = 0; k < xs.length; k++) {
    if (xs[k] >= xs[Math.max(k - 1, 0)]) continue;
    throw new RangeError(`interp needs xs to ascend, but element ${k} is ${xs[k]}. Order both with argsort(xs).`);
  }
}

function interpolate(x: Float64Array, xs: Float64Array, ys: Float64Array, slots: number, out: Float64Array): void {
  const places = slotsIn<"i32">(allocate("i32", Math.min(x.length, BATCH), 1, false));
  const last = xs.length - 1;
  for (let start = 0; start < x.length; start += BATCH) {
    const batch = x.subarray(start, start + BATCH);
    countEachBefore(xs, batch, true, places);
    for (let slot = 0; slot < slots; slot++) {
      for (let k = 0; k < batch.length; k++) {
        const at = batch[k];
        const left = places[k] > 0 ? places[k] - 1 : 0;
        const y = ys[left * slots + slot];
        const isFlat = left === last || at <= xs[left] || y === ys[(left + 1) * slots + slot];
        out[(start + k) * slots + slot] =
          at !== at
            ? NaN
            : isFlat
              ? y
              : y + ((ys[(left + 1) * slots + slot] - y) / (xs[left + 1] - xs[left])) * (at - xs[left]);
      }
    }
  }
}

/**
 * The value at `x` of the straight lines that join the points (xs, ys), where xs ascend. Beyond the ends it is the
 * value at the nearer end.
 *
 * @example interp(1.5, [1, 2], [10, 20])
 */
export function interp<D extends DType = "f64">(x: number, xs: Knots, ys: VectorLike<number, D>): Scalar<Floating<D>>;
export function interp<N extends number, D extends DType = "f64">(
  x: VectorLike<N, RealDType>,
  xs: Knots,
  ys: VectorLike<number, D>,
): Vector<N, Floating<D>>;
export function interp<R extends number, C extends number, D extends DType = "f64">(
  x: MatrixLike<R, C, RealDType>,
  xs: Knots,
  ys: VectorLike<number, D>,
): Matrix<R, C, Floating<D>>;
export function interp(given: unknown, knots: unknown, values: unknown): unknown {
  const [x, xs, ys] = [asDense(given) as AnyDense | number, asDense(knots) as AnyVector, asDense(values) as AnyVector];
  enforce("interp", x, xs, ys);
  const points = flatArray(xs);
  requireAscending(points);
  const where = typeof x === "number" ? stridedOver(Float64Array.of(x), "f64", 1, 1) : x;
  const wide = promote(ys.dtype, "f64") as "f64" | "c128";
  const result = written(wide, where.rows, where.cols, (out) =>
    interpolate(flatArray(where), points, flatArray(ys, wide), slotsOf(wide), out),
  );
  return typeof x === "number" ? readElement(result, 0, 0) : shapedLike(x, inType(result, floating(ys.dtype)));
}

export interface Integral extends ListCallback<VectorLike<number, RealDType>, number> {
  <D extends DType = "f64">(y: VectorLike<number, D>, spacing?: number): Scalar<Floating<D>>;
  <N extends number, D extends DType = "f64", E extends DType = "f64">(
    y: VectorLike<N, D>,
    x: VectorLike<NoInfer<N>, E>,
  ): Scalar<Floating<Promote<D, E>>>;
}

const pair = (op: string, first: number): Expression => ({ op, args: [{ operand: first }, { operand: first + 1 }] });
const scaledSums: Expression = { op: "mul", args: [pair("add", 0), { operand: 2 }] };
const evenArea = fuse(scaledSums, "sum");
const unevenArea = fuse({ op: "mulEach", args: [scaledSums, pair("sub", 3)] }, "sum");

/**
 * The integral of y by the trapezoidal rule, Σ (x[i + 1] − x[i]) · (y[i] + y[i + 1]) / 2. In place of the points `x`,
 * it takes their spacing, which is 1 by default.
 *
 * @example trapezoid([0, 1, 4], [0, 1, 2])
 */
export const trapezoid = mappable(function trapezoid(values: unknown, points: unknown = 1): unknown {
  const [y, x] = [asDense(values) as AnyVector, asDense(points) as AnyVector | number];
  enforce("trapezoid", y, x);
  const endsOf = (v: AnyVector): AnyVector[] => {
    liveData(v);
    const wide = inType(v, promote(v.dtype, "f64"));
    return [1, 0].map((start) => Vector.over(relaid(wide, start, 0, Math.max(v.rows - 1, 0), 1)));
  };
  return typeof x === "number" ? evenArea(...endsOf(y), x / 2) : unevenArea(...endsOf(y), 0.5, ...endsOf(x));
}) as Integral;

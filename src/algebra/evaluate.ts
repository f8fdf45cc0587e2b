/** The cheap routes to a deferred matrix, to its product with a vector, to its sum with another, and to its diagonal. */
import { Block } from "../backend/block";
import { gemm } from "../backend/kernels";
import { Complex } from "../core/complex";
import { isComplex } from "../core/dtype";
import { allocate, relaid } from "../core/strided";
import { isSparse } from "../dense/dense";
import { fuse, type FusedLoop } from "../dense/fuse";
import type { AnyDense, AnyMatrix, AnyVector } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { Vector } from "../dense/vector";
import { diag, vector } from "../functions/build";
import { sum } from "../functions/reduce";
import { Deferred, type Formed, type Operand, type Scalar, stepByStep } from "./deferred";
import { areAdjoints, asColumn, type Chain, chainOf, type Factor, multiplyFactors, productIn, sizeOf } from "./factors";
import { halvesOf, orderOf } from "./order";

const [X, Y, Z, W] = [0, 1, 2, 3].map((operand) => ({ operand }));
const inPlace = (op: string): FusedLoop => fuse({ op, args: [X, Y] }, "assign");
const IN_PLACE = { mul: inPlace("mul"), div: inPlace("div") };
const addScaled = fuse({ op: "add", args: [X, { op: "mul", args: [Y, Z] }] }, "assign");
const addOuter = fuse(
  {
    op: "add",
    args: [
      { op: "mul", args: [X, Y] },
      { op: "mulEach", args: [Z, W] },
    ],
  },
  "new",
);
const sumOfProducts = fuse({ op: "mulEach", args: [X, Y] }, "sum");
const rowSumsOfProducts = fuse({ op: "mulEach", args: [X, Y] }, "sum", { per: "row" });

/** An infinity or NaN spreads differently by another route, since `0 * Infinity` is NaN. It is then done as written. */
function isFinite(value: AnyDense): boolean {
  const total = sum(value);
  return Number.isFinite(typeof total === "number" ? total : total.re + total.im);
}

/** BLAS skips a product whose scalar is zero, and scalars that are far from 1 may overflow in one order only. */
function isTame({ alpha, scalings }: Chain): boolean {
  const sizes = [alpha, ...scalings.map(({ by }) => (by instanceof Complex ? by.abs() : by))].map(Math.abs);
  return sizes.every((size) => size > 1e-18 && size < 1e18);
}

/** Applies the chain's scalars to an array that nothing else holds. */
function scaled<T extends AnyDense>(own: T, { alpha, scalings }: Chain): T {
  const apply = (value: AnyDense, { op, by }: Chain["scalings"][number]): AnyDense =>
    (IN_PLACE[op](value, by) as AnyDense | undefined) ?? (value as Vector)[op](by as number);
  return scalings.reduce(apply, alpha === 1 ? own : apply(own, { op: "mul", by: alpha })) as T;
}

/** Whether BLAS can take the pair with scalars. `X.T * X` has a better route, which keeps it exactly symmetric. */
function isPlainPair(left: Factor, right: Factor): boolean {
  if (!(left instanceof Matrix && right instanceof Matrix) || left.dtype !== right.dtype) return false;
  return (
    left.rows > 1 &&
    right.cols > 1 &&
    !(left.storage === right.storage && left.rows === right.cols) &&
    !areAdjoints(left, right)
  );
}

/** The two factors of the last product, or nothing if the chain is best done as written. */
function lastPairOf(chain: Chain): { left: Factor; right: Factor; isExact: boolean } | undefined {
  const { factors } = chain;
  if (factors.length < 2 || factors.every(isSparse) || !isTame(chain)) return undefined;
  const { order, isAsWritten } = orderOf(factors.map(sizeOf));
  const [left, right] = order.parts!.map((part) => productIn(part, factors));
  return { left, right, isExact: isAsWritten && factors.every((factor) => factor instanceof Matrix) };
}

function product(left: Factor, right: Factor, chain: Chain): AnyMatrix {
  if (chain.alpha === 1 || !isPlainPair(left, right)) {
    const result = multiplyFactors(left, right) as AnyDense;
    return scaled(result instanceof Vector ? diag(result) : result, chain);
  }
  const result = Matrix.over(allocate(left.dtype, left.rows, right.cols, false));
  gemm(chain.alpha, Block.of(left as AnyMatrix), Block.of(right as AnyMatrix), 0, Block.of(result));
  return scaled(result, { ...chain, alpha: 1 });
}

function evaluateChain(chain: Chain): AnyMatrix | undefined {
  const pair = lastPairOf(chain);
  const result = pair && product(pair.left, pair.right, chain);
  return result && (pair.isExact || isFinite(result)) ? result : undefined;
}

/** Whether there is a product in it, and so a choice of routes. */
export function hasProduct(value: Operand): value is Deferred {
  if (!(value instanceof Deferred) || value.op === "power" || value.op === "kron") return false;
  return value.op === "product" || value.op === "outer" || hasProduct(value.args[0]);
}

export function evaluate(value: Deferred): Formed {
  const isPlain = !hasProduct(value) || value.args.every((arg) => !(arg instanceof Deferred));
  return (isPlain ? undefined : evaluateChain(chainOf(value))) ?? (stepByStep(value) as Formed);
}

/** Multiplying by a vector reads the whole matrix, so for each multiplication it is this much slower than BLAS. */
const VECTOR_SLOWDOWN = 16;

/** `value * x`, or with `isLeft`, `x * value`. */
export function timesVector(value: Deferred, x: AnyVector, isLeft: boolean): AnyVector {
  const times = (A: Operand, v: AnyVector): AnyVector => (isLeft ? v["*"](A as AnyMatrix) : (A as AnyMatrix)["*"](v));
  let result: AnyVector | undefined;
  if (value.op === "kron") {
    const [A, B] = (value.args as AnyMatrix[]).map((factor) => (isLeft ? factor.T : factor));
    const factors = [A, x.reshape(A.cols, B.cols), B.T];
    result = evaluateChain(chainOf(...factors))?.reshape(A.rows * B.rows);
  } else if (value.op === "adjoint") {
    result = times((value.args[0] as AnyMatrix).T, x.conj()).conj();
  } else if (value.op === "power") {
    const [A, exponent] = value.args as [Formed, number];
    if (exponent * VECTOR_SLOWDOWN * sizeOf(A).density < value.rows * Math.log2(exponent)) {
      result = x;
      for (let k = 0; k < exponent; k++) result = times(A, result);
    }
  } else {
    const whole = evaluateChain(isLeft ? chainOf(asColumn(x).T, value) : chainOf(value, asColumn(x)));
    result = whole && Vector.over(isLeft ? whole.T : whole);
  }
  return result && isFinite(result) ? result : times(stepByStep(value), x);
}

/** `term + sign·addend`, or with `sign` on the term. The product is added into a copy of the addend, and never formed. */
export function sumWith(
  term: Deferred,
  termSign: number,
  addend: Deferred | AnyMatrix,
  addendSign: number,
): AnyMatrix | undefined {
  const chain = chainOf(term, termSign);
  const pair = lastPairOf(chain);
  if (!pair) return undefined;
  const { left, right, isExact } = pair;
  const isScaled = addend instanceof Deferred && addend.op === "scale" && typeof addend.args[1] === "number";
  const [unscaled, beta] = isScaled ? [addend.args[0], addendSign * (addend.args[1] as number)] : [addend, addendSign];
  const other = unscaled instanceof Deferred ? evaluate(unscaled) : (unscaled as Formed);
  if (isSparse(other)) return undefined;
  let result: AnyMatrix;
  if (left.cols === 1 && left instanceof Matrix && right instanceof Matrix) {
    const { rows, cols } = other;
    const column = scaled(left.copy(), chain);
    const spread = [relaid(column, 0, 0, rows, cols, column.rowStride, 0), relaid(right, 0, 0, rows, cols, 0)];
    result = addOuter(beta, other, ...spread.map((layout) => Matrix.over(layout))) as AnyMatrix;
  } else if (chain.scalings.length === 0 && isPlainPair(left, right) && other.dtype === left.dtype) {
    result = unscaled instanceof Deferred ? other : other.copy();
    if (beta !== 1) IN_PLACE.mul(result, beta);
    gemm(chain.alpha, Block.of(left as AnyMatrix), Block.of(right as AnyMatrix), 1, Block.of(result));
  } else {
    result = product(left, right, chain);
    const isWider = isComplex(other.dtype) && !isComplex(result.dtype);
    if (isWider) result = result.astype(other.dtype);
    if (!addScaled(result, beta, other)) return undefined;
  }
  return isExact || isFinite(result) ? Matrix.over(result) : undefined;
}

/** The diagonal of a square product, or its sum, from the rows of one half and the columns of the other. */
function contracted(value: Deferred, sums: (rows: AnyMatrix, columns: AnyMatrix) => AnyVector): AnyVector | undefined {
  const chain = chainOf(value);
  const { factors } = chain;
  if (!isTame(chain) || factors.some(isSparse)) return undefined;
  const [left, right] = halvesOf(factors.map(sizeOf)).map((half) => productIn(half, factors));
  if (!(left instanceof Matrix && right instanceof Matrix)) return undefined;
  const result = scaled(sums(left, right.T), chain);
  return isFinite(result) ? result : undefined;
}

export function diagonalOf(value: Deferred): AnyVector {
  const sums = (a: AnyMatrix, b: AnyMatrix): AnyVector =>
    (rowSumsOfProducts(a, b) as AnyVector | undefined) ?? sum(a.mulEach(b), { per: "row" });
  return contracted(value, sums) ?? (evaluate(value).diag() as AnyVector);
}

export function traceOf(value: Deferred): Scalar {
  const total = (a: AnyMatrix, b: AnyMatrix): AnyVector => vector([sumOfProducts(a, b) as Complex]);
  return sum(contracted(value, total) ?? (evaluate(value).diag() as AnyVector));
}

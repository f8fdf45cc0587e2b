/**
 * What compiled code calls for each operation in an expression with matrix products. An operation that is large and
 * certain to succeed is put off, or takes a cheaper route. Any other gives `undefined`, and is then done as written, so
 * it fails when and where it always would.
 */
import { Complex } from "../core/complex";
import { isSingle } from "../core/dtype";
import { isLive } from "../core/strided";
import type { AnyMatrix, AnyVector } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { Vector } from "../dense/vector";
import { eig, eigh } from "../linalg/eigenproblems";
import { svd } from "../linalg/svd";
import { eighValues, eigValues, svdValues } from "../linalg/values-only";
import { type AnySparse, SparseMatrix } from "../sparse/sparse-matrix";
import { Deferred, type Formed, type Operand, type Scalar } from "./deferred";
import { diagonalOf, evaluate, hasProduct, sumWith, timesVector, traceOf } from "./evaluate";

/** Up to these sizes, planning takes as long as the work: the multiplications of a product, and the elements of the rest. */
const [SMALL_PRODUCT, SMALL_MATRIX] = [2 ** 18, 2 ** 12];
/** Operands are copied only if that is less than a part of the work that it puts off. */
const COPY_COST = 64;

type MatrixLike = Formed | Deferred;

/** Integers wrap and single precision rounds at each step, so only floats of one precision may change their order. */
function isFloat({ dtype, rows, cols }: MatrixLike | AnyVector): boolean {
  return dtype !== "i32" && dtype !== "bool" && rows > 0 && cols > 0;
}

const isAlike = (a: MatrixLike | AnyVector, b: MatrixLike | AnyVector): boolean =>
  isSingle(a.dtype) === isSingle(b.dtype);
const isScalar = (value: unknown): value is Scalar => typeof value === "number" || value instanceof Complex;
const isVector = (value: unknown): value is AnyVector => value instanceof Vector && isFloat(value) && isLive(value);
const isDense = (value: unknown): value is AnyMatrix => value instanceof Matrix && isFloat(value) && isLive(value);

function isMatrix(value: unknown): value is MatrixLike {
  return (
    value instanceof Deferred ||
    isDense(value) ||
    (value instanceof SparseMatrix && isFloat(value) && hasEntries(value))
  );
}

/** Not once it has been disposed of. */
function hasEntries(matrix: AnySparse): boolean {
  try {
    return matrix.nnz > 0;
  } catch {
    return false;
  }
}

function isLarge(value: unknown): value is MatrixLike {
  if (value instanceof Matrix && value.rows * value.cols <= SMALL_MATRIX) return false;
  return isMatrix(value);
}

function alike(op: Deferred["op"], matrix: MatrixLike, ...rest: Operand[]): Deferred {
  return new Deferred(op, [matrix, ...rest], matrix.rows, matrix.cols, matrix.dtype);
}

function multiply(a: unknown, b: unknown): Deferred | AnyVector | undefined {
  if (a instanceof Matrix && b instanceof Matrix && a.rows * a.cols * b.cols <= SMALL_PRODUCT) return undefined;
  if (isScalar(a)) return isLarge(b) ? alike("scale", b, a) : undefined;
  if (isScalar(b)) return isLarge(a) ? alike("scale", a, b) : undefined;
  if (a instanceof Vector) {
    return b instanceof Deferred && isVector(a) && a.rows === b.rows && isAlike(a, b)
      ? timesVector(b, a, true)
      : undefined;
  }
  if (b instanceof Vector) {
    return a instanceof Deferred && isVector(b) && a.cols === b.rows && isAlike(a, b)
      ? timesVector(a, b, false)
      : undefined;
  }
  const agree = isMatrix(a) && isMatrix(b) && a.cols === b.rows && isAlike(a, b);
  return agree ? new Deferred("product", [a, b], a.rows, b.cols, a.dtype) : undefined;
}

function addition(sign: number): (a: unknown, b: unknown) => AnyMatrix | undefined {
  const isAddend = (value: unknown): value is Deferred | AnyMatrix =>
    value instanceof Deferred || (isDense(value) && !value.columnNames);
  return (a, b) => {
    if (!(a instanceof Deferred || b instanceof Deferred) || !isAddend(a) || !isAddend(b)) return undefined;
    if (a.rows !== b.rows || a.cols !== b.cols || !isAlike(a, b)) return undefined;
    return hasProduct(b) ? sumWith(b, sign, a, 1) : hasProduct(a) ? sumWith(a, 1, b, sign) : undefined;
  };
}

const isSquareProduct = (value: unknown): value is Deferred =>
  value instanceof Deferred && hasProduct(value) && value.rows === value.cols;

function deferredIfLarge(
  op: Deferred["op"],
  args: readonly (AnyMatrix | AnyVector)[],
  rows: number,
  cols: number,
): Deferred | undefined {
  const suits = rows * cols > SMALL_MATRIX && args.every((arg) => isAlike(arg, args[0]));
  return suits ? new Deferred(op, args, rows, cols, args[0].dtype) : undefined;
}

export const ALGEBRA = {
  "*": multiply,
  "+": addition(1),
  "-": addition(-1),
  "/": (a: unknown, b: unknown): Deferred | undefined =>
    isScalar(b) && isLarge(a) ? alike("divide", a, b) : undefined,
  "**"(a: unknown, exponent: unknown): Deferred | undefined {
    const isPower = Number.isInteger(exponent) && (exponent as number) > 1 && isLarge(a) && a.rows === a.cols;
    return isPower && !(a instanceof Deferred) ? alike("power", a, exponent as number) : undefined;
  },
  negate: (a: unknown): Deferred | undefined => (isLarge(a) ? alike("negate", a) : undefined),
  adjoint: (A: unknown): Deferred | undefined =>
    isDense(A) ? deferredIfLarge("adjoint", [A], A.cols, A.rows) : undefined,
  diag: (v: unknown): Deferred | undefined => (isVector(v) ? deferredIfLarge("diag", [v], v.rows, v.rows) : undefined),
  outer: (u: unknown, v: unknown): Deferred | undefined =>
    isVector(u) && isVector(v) ? deferredIfLarge("outer", [u, v], u.rows, v.rows) : undefined,
  kron: (A: unknown, B: unknown): Deferred | undefined =>
    isDense(A) && isDense(B) ? deferredIfLarge("kron", [A, B], A.rows * B.rows, A.cols * B.cols) : undefined,
  trace: (A: unknown): Scalar | undefined => (isSquareProduct(A) ? traceOf(A) : undefined),
  diagonal: (A: unknown): AnyVector | undefined => (isSquareProduct(A) ? diagonalOf(A) : undefined),

  /** Forms what was put off, and passes any other value on. */
  settle: (value: unknown): unknown => (value instanceof Deferred ? evaluate(value) : value),
  /** Makes a value safe from code that is about to run and may write to its operands. */
  protect(value: unknown): unknown {
    if (!(value instanceof Deferred)) return value;
    return value.heldElements * COPY_COST < value.work ? value.copy() : evaluate(value);
  },

  svd: (A: AnyMatrix): { s: unknown } => (A instanceof Matrix ? { s: svdValues(A) } : svd(A)),
  eigh: (A: AnyMatrix): { values: unknown } => (A instanceof Matrix ? { values: eighValues(A) } : eigh(A)),
  eig: (A: AnyMatrix): { values: unknown } => (A instanceof Matrix ? { values: eigValues(A) } : eig(A)),
};

/** The binary operations in which one operand, or both, is sparse. A sparse result comes back as compressed rows. */
import { Complex } from "../core/complex";
import { floating, promote } from "../core/dtype";
import { reflectedMethod } from "../core/protocol";
import { transposed } from "../core/strided";
import { isSparse } from "../dense/dense";
import { fuse, type FusedLoop } from "../dense/fuse";
import type { AnyDense, AnyVector } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { repeatedProduct } from "../dense/power";
import { Vector } from "../dense/vector";
import { copyOf } from "../loops/copy";
import { enforce, refuse } from "../rules";
import { align } from "./align";
import { type Compressed, identityOf, withoutZeros } from "./compressed";
import { sample, valuesOf, widened, withValues } from "./convert";
import { multiplyDense } from "./dense-product";
import { merged } from "./merge";
import type { AnySparse } from "./sparse-matrix";
import { multiplySparse } from "./sparse-product";

/** How to make the result into a sparse matrix, whose class this module cannot import. */
type Wrap = (result: Compressed) => AnySparse;

export const OPERATORS = {
  add: "+",
  sub: "-",
  mul: "*",
  div: "/",
  pow: "**",
  lt: "<",
  le: "<=",
  gt: ">",
  ge: ">=",
} as const;
const MIRRORED = { lt: "gt", le: "ge", gt: "lt", ge: "le" } as const;

export type Method = keyof typeof OPERATORS | "mulEach" | "divEach" | "powEach";

const overFirst = (op: string): FusedLoop => fuse({ op, args: [{ operand: 0, isSpent: true }, { operand: 1 }] }, "new");
/** These write over the dense copy of a sparse operand. */
const OVER_FIRST: Partial<Record<Method, FusedLoop>> = { add: overFirst("add"), sub: overFirst("sub") };

const isScalar = (value: unknown): value is number | Complex => typeof value === "number" || value instanceof Complex;
const isDense = (value: unknown): value is AnyDense => value instanceof Matrix || value instanceof Vector;

/** The dense method of the same name, on operands that the rules have passed. */
const applyDense = (method: Method, left: AnyDense, right: unknown): AnyVector =>
  Reflect.apply(left[method], left, [right]);

/** `left.method(right)`. A right operand of a user's class gets its turn through its reflected method. */
export function combine(method: Method, left: unknown, right: unknown, wrap: Wrap): unknown {
  if (method in OPERATORS && isSparse(left) && !isSparse(right) && !isDense(right) && !isScalar(right)) {
    const reflected = reflectedMethod(right, OPERATORS[method as keyof typeof OPERATORS]);
    if (reflected) return reflected(left);
  }
  enforce(`.${method}`, left, right);
  if (isSparse(left) && isSparse(right)) return wrap(withSparse(method, left.compressed(), right.compressed()));
  if (isSparse(left) && isScalar(right)) return wrap(withScalar(method, left.compressed(), right));
  if (isScalar(left) && isSparse(right)) {
    const mirrored = method in MIRRORED ? MIRRORED[method as keyof typeof MIRRORED] : method;
    return wrap(withScalar(mirrored, right.compressed(), left));
  }
  if (isSparse(left) && isDense(right)) return withDense(method, left, right, wrap);
  if (isDense(left) && isSparse(right)) {
    return method === "mul" ? denseTimesSparse(left, right) : applyDense(method, left, right.toDense());
  }
  return refuse(`.${method}`, left, right);
}

function withSparse(method: Method, left: Compressed, right: Compressed): Compressed {
  if (method === "mul") return productOf(left, right);
  const quick = merged(method, left, right);
  if (quick) return quick;
  const [a, b] = align(left, right, method === "mulEach" ? "both" : "either");
  return withValues(a, applyDense(method, valuesOf(a), valuesOf(b)));
}

function withScalar(method: Method, a: Compressed, scalar: number | Complex): Compressed {
  return method === "pow" ? powerOf(a, scalar as number) : withValues(a, applyDense(method, valuesOf(a), scalar));
}

function withDense(method: Method, left: AnySparse, right: AnyDense, wrap: Wrap): unknown {
  if (method === "mul") {
    const product = multiplyDense(left.compressed(), right);
    return right instanceof Vector ? Vector.over(product) : Matrix.over(product);
  }
  if (method !== "mulEach" && method !== "divEach") {
    const dense = left.toDense();
    return OVER_FIRST[method]?.(dense, right) ?? applyDense(method, dense, right);
  }
  const a = left.compressed();
  return wrap(withValues(a, applyDense(method, valuesOf(a), valuesOf(sample(right, a)))));
}

function denseTimesSparse(left: AnyDense, right: AnySparse): AnyDense {
  const columns = right.T.compressed();
  if (left instanceof Vector) return Vector.over(multiplyDense(columns, left));
  return Matrix.over(transposed(multiplyDense(columns, transposed(left))));
}

function productOf(a: Compressed, b: Compressed): Compressed {
  const dtype = promote(a.dtype, b.dtype);
  return withoutZeros(multiplySparse(widened(a, dtype), widened(b, dtype)));
}

/** A square matrix to a whole power from 0. */
function powerOf(a: Compressed, exponent: number): Compressed {
  const dtype = floating(a.dtype);
  if (exponent === 0) return identityOf(a.rows, dtype);
  const base = exponent > 1 && dtype === a.dtype ? a : withValues(a, copyOf(valuesOf(a), dtype));
  return repeatedProduct(base, exponent, productOf);
}

/** A deferred matrix as a chain of factors and scalars, and the products of those factors. */
import { Block } from "../backend/block";
import { herk } from "../backend/kernels";
import { mirrorLower } from "../backend/passes";
import { Complex } from "../core/complex";
import { type FloatDType, isComplex } from "../core/dtype";
import { relaid } from "../core/strided";
import { isSparse } from "../dense/dense";
import { fuse } from "../dense/fuse";
import type { AnyMatrix, AnyVector } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { Vector } from "../dense/vector";
import { Deferred, type Formed, type Operand, type Scalar, stepByStep } from "./deferred";
import type { Order, Size } from "./order";

/** A vector stands for the diagonal matrix that holds it. */
export type Factor = Formed | AnyVector;

export interface Chain {
  readonly factors: Factor[];
  /** The product of the real scalars that multiply it. */
  alpha: number;
  /** The other scalars. A division stays one, since a reciprocal would spoil a quotient that is exact. */
  readonly scalings: { readonly op: "mul" | "div"; readonly by: Scalar }[];
}

export function chainOf(...operands: readonly Operand[]): Chain {
  const chain: Chain = { factors: [], alpha: 1, scalings: [] };
  const add = (operand: Operand): unknown => {
    if (typeof operand === "number") return (chain.alpha *= operand);
    if (operand instanceof Complex) return chain.scalings.push({ op: "mul", by: operand });
    if (!(operand instanceof Deferred)) return chain.factors.push(operand);
    const [first, second] = operand.args;
    switch (operand.op) {
      case "product":
      case "scale":
      case "diag":
        return operand.args.forEach(add);
      case "negate":
        return [first, -1].forEach(add);
      case "divide":
        add(first);
        return chain.scalings.push({ op: "div", by: second as Scalar });
      case "adjoint":
        return chain.factors.push(adjointOf(first as AnyMatrix));
      case "outer":
        return chain.factors.push(asColumn(first as AnyVector), asColumn(second as AnyVector).T);
      default:
        return chain.factors.push(stepByStep(operand) as Formed);
    }
  };
  operands.forEach(add);
  return chain;
}

/** The matrix that each complex adjoint among the factors was made from. */
const sources = new WeakMap<Factor, AnyMatrix>();

function adjointOf(source: AnyMatrix): AnyMatrix {
  if (!isComplex(source.dtype)) return source.T;
  const adjoint = source.H;
  sources.set(adjoint, source);
  return adjoint;
}

export function areAdjoints(left: Factor, right: Factor): boolean {
  return sources.get(left) === right || sources.get(right) === left;
}

/** `left * left.H`, from one triangle. */
function gramOf(left: AnyMatrix): AnyMatrix {
  const result = Block.blank(left.dtype as FloatDType, left.rows, left.rows);
  herk(1, Block.of(left), 0, result);
  mirrorLower(result);
  return Matrix.over(result);
}

export function asColumn(vector: AnyVector): AnyMatrix {
  return Matrix.over(vector);
}

export function sizeOf(factor: Factor): Size {
  const { rows, cols } = factor;
  if (factor instanceof Vector) return { rows, cols: rows, density: 1 / rows };
  return { rows, cols, density: isSparse(factor) ? factor.nnz / (rows * cols) : 1 };
}

/** Adding zero turns −0 into the 0 that a product's sum gives. */
const scaleEach = fuse(
  { op: "add", args: [{ op: "mulEach", args: [{ operand: 0 }, { operand: 1 }] }, { operand: 2 }] },
  "new",
);

/** A new array, whatever the factors. */
export function multiplyFactors(left: Factor, right: Factor): Factor {
  if (areAdjoints(left, right)) return gramOf(left as AnyMatrix);
  if (!(left instanceof Vector || right instanceof Vector)) return (left as AnyMatrix)["*"](right as AnyMatrix);
  if (left instanceof Vector && right instanceof Vector) return scaleEach(left, right, 0) as AnyVector;
  const [diagonal, other] = (left instanceof Vector ? [left, right] : [right, left]) as [AnyVector, Formed];
  const [down, across] = left instanceof Vector ? [diagonal.rowStride, 0] : [0, diagonal.rowStride];
  const spread = Matrix.over(relaid(diagonal, 0, 0, other.rows, other.cols, down, across));
  // A product has no column names.
  return Matrix.over(scaleEach(spread, isSparse(other) ? other.toDense() : other, 0) as AnyMatrix);
}

export function productIn({ parts, first }: Order, factors: readonly Factor[]): Factor {
  return parts ? multiplyFactors(productIn(parts[0], factors), productIn(parts[1], factors)) : factors[first];
}

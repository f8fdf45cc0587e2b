/** A matrix that an expression has asked for and that has not been formed, since what follows may not need it. */
import type { Complex } from "../core/complex";
import type { DType } from "../core/dtype";
import { Dense } from "../dense/dense";
import type { AnyMatrix, AnyVector } from "../dense/kinds";
import { diag } from "../functions/build";
import { kron, outer } from "../linalg/products";
import type { AnySparse } from "../sparse/sparse-matrix";

export type Scalar = number | Complex;
export type Formed = AnyMatrix | AnySparse;
export type Operand = Formed | AnyVector | Scalar | Deferred;

/** Operators as they are in a cell, which gives each pair of operands its own types. */
type Operators = Record<"*" | "r*" | "/" | "**" | "u-", (other?: unknown) => unknown>;

/** How each operation is carried out as it was written. */
const STEPS = {
  product: (a: Operators, b: unknown): unknown => a["*"](b),
  scale: (a: Operators, scalar: unknown): unknown => a["*"](scalar),
  divide: (a: Operators, scalar: unknown): unknown => a["/"](scalar),
  negate: (a: Operators): unknown => a["u-"](),
  power: (a: Operators, exponent: unknown): unknown => a["**"](exponent),
  adjoint: (a: AnyMatrix): unknown => a.H,
  diag,
  outer,
  kron,
};

/** Its operands have been checked, so forming it cannot fail. It never outlives the expression that made it. */
export class Deferred {
  /** Compiled code offers an operation only if an operand is large, and this one must always be seen again. */
  readonly size = Infinity;

  constructor(
    readonly op: keyof typeof STEPS,
    readonly args: readonly Operand[],
    readonly rows: number,
    readonly cols: number,
    /** The element type of one of its arrays. They all have the same precision. */
    readonly dtype: DType,
  ) {}

  /** The same, over copies of its arrays. */
  copy(): Deferred {
    const args = this.args.map((arg) => (typeof arg === "object" && "copy" in arg ? arg.copy() : arg));
    return new Deferred(this.op, args, this.rows, this.cols, this.dtype);
  }

  /** How many elements its dense arrays hold. */
  get heldElements(): number {
    const held = (arg: Operand): number =>
      arg instanceof Deferred ? arg.heldElements : arg instanceof Dense ? arg.size : 0;
    return this.args.reduce((total: number, arg) => total + held(arg), 0);
  }

  /** About how many multiplications forming it takes, step by step. */
  get work(): number {
    const [first] = this.args as Formed[];
    const own = this.rows * this.cols * (this.op === "product" || this.op === "power" ? first.cols : 1);
    return this.args.reduce((total: number, arg) => total + (arg instanceof Deferred ? arg.work : 0), own);
  }
}

/** The value, with every operation carried out as it was written. */
export function stepByStep(value: Operand): Exclude<Operand, Deferred> {
  if (!(value instanceof Deferred)) return value;
  return Reflect.apply(STEPS[value.op], undefined, value.args.map(stepByStep)) as Formed;
}

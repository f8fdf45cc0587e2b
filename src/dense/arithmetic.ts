import type { Complex } from "../core/complex";
import {
  type ComplexOf,
  type DType,
  type Floating,
  promote,
  type Promote,
  type RealDType,
  type RealOf,
  signed,
  type Signed,
} from "../core/dtype";
import { DTypeError } from "../core/errors";
import { aliasOperators } from "../core/protocol";
import { loopFor } from "../loops/loop";
import { minOf, reduceArray } from "../loops/reduce";
import { apply, arrayInput } from "../loops/term";
import { Dense, densePartner, isSparse, type SomeDense } from "./dense";
import type { ArrayOf, Kind, PartnerOf, SparseOf } from "./kinds";
import { binaryMethod, operation } from "./operation";

const add = binaryMethod("add", "+");
const subtract = binaryMethod("sub", "-");
export const scale = binaryMethod("mul", "*");
export const divide = binaryMethod("div", "/");
export const raiseEach = binaryMethod("pow", "**");
const remainder = binaryMethod("rem", "%");
const [mulEach, divEach, powEach, eq, ne] = ["mulEach", "divEach", "powEach", "eq", "ne"].map((method) =>
  binaryMethod(method),
);
const [lt, le, gt, ge, and, or, xor] = Object.entries({
  lt: "<",
  le: "<=",
  gt: ">",
  ge: ">=",
  and: "&",
  or: "|",
  xor: "^",
}).map(([method, operator]) => binaryMethod(method, operator));
const [neg, not, conj, real, imag] = ["neg", "not", "conj", "real", "imag"].map((method) =>
  operation(method, 1, `.${method}`),
);

/** The element-by-element methods and operators, which matrices and vectors share. */
export abstract class ElementWise<K extends Kind, R extends number, C extends number, D extends DType> extends Dense<
  K,
  R,
  C,
  D
> {
  /**
   * `a + b`, element by element. The shapes must be equal, or `b` a scalar.
   *
   * @example vector([1, 2, 3]).add(ones(3))
   */
  add<E extends DType>(other: PartnerOf<K, R, C, E>): ArrayOf<K, R, C, Promote<D, E>>;
  add(other: number): ArrayOf<K, R, C, Floating<D>>;
  add(other: Complex): ArrayOf<K, R, C, ComplexOf<D>>;
  add(other: unknown): unknown {
    return add(this, other);
  }

  /**
   * `a - b`, element by element. The shapes must be equal, or `b` a scalar. Two masks give `i32`.
   *
   * @example vector([1, 2, 3]).sub(ones(3))
   */
  sub<E extends DType>(other: PartnerOf<K, R, C, E>): ArrayOf<K, R, C, Signed<Promote<D, E>>>;
  sub(other: number): ArrayOf<K, R, C, Floating<D>>;
  sub(other: Complex): ArrayOf<K, R, C, ComplexOf<D>>;
  sub(other: unknown): unknown {
    return subtract(this, other);
  }

  /**
   * `-a`, element by element.
   *
   * @example vector([1, 2, 3]).neg()
   */
  neg(): ArrayOf<K, R, C, Signed<D>> {
    return neg(this);
  }

  /**
   * `a / k`, for a scalar `k`. For two arrays, see `./` and `solve`.
   *
   * @example vector([1, 2, 3]).div(2)
   */
  div(divisor: number): ArrayOf<K, R, C, Floating<D>>;
  div(divisor: Complex): ArrayOf<K, R, C, ComplexOf<D>>;
  div(divisor: unknown): unknown {
    return divide(this, divisor);
  }

  /**
   * `a % b`: the remainder of each element, with its own sign, as in JavaScript. For the divisor's sign, see `mod`.
   * @example vector([5, -5]).rem(3)
   */
  rem<E extends RealDType>(divisor: ArrayOf<K, R, C, E>): ArrayOf<K, R, C, Floating<Promote<D, E>>>;
  rem(divisor: number): ArrayOf<K, R, C, Floating<D>>;
  rem(divisor: unknown): unknown {
    return remainder(this, divisor);
  }

  /**
   * The product of each pair of elements. The shapes must be equal, or `other` a scalar.
   *
   * @example vector([1, 2, 3]).mulEach(ones(3))
   */
  mulEach<E extends DType>(other: ArrayOf<K, R, C, E>): ArrayOf<K, R, C, Promote<D, E>>;
  mulEach<E extends DType>(other: SparseOf<K, R, C, E>): SparseOf<K, R, C, Promote<D, E>>;
  mulEach(other: number): ArrayOf<K, R, C, Floating<D>>;
  mulEach(other: Complex): ArrayOf<K, R, C, ComplexOf<D>>;
  mulEach(other: unknown): unknown {
    return this.kind === "matrix" && isSparse(other) ? other.mulEach(this as never) : mulEach(this, other);
  }

  /**
   * The quotient of each pair of elements. The shapes must be equal, or `other` a scalar. Integers give `f64`.
   *
   * @example vector([1, 2, 3]).divEach(ones(3))
   */
  divEach<E extends DType>(other: ArrayOf<K, R, C, E>): ArrayOf<K, R, C, Floating<Promote<D, E>>>;
  divEach(other: number): ArrayOf<K, R, C, Floating<D>>;
  divEach(other: Complex): ArrayOf<K, R, C, ComplexOf<D>>;
  divEach(other: unknown): unknown {
    return divEach(this, other);
  }

  /**
   * Each element to a power. Between two `i32` arrays it wraps, and a negative exponent is a `DTypeError`.
   *
   * @example vector([1, 2, 3]).powEach(2)
   */
  powEach<E extends DType>(exponent: ArrayOf<K, R, C, E>): ArrayOf<K, R, C, Signed<Promote<D, E>>>;
  powEach(exponent: number): ArrayOf<K, R, C, Floating<D>>;
  powEach(exponent: Complex): ArrayOf<K, R, C, ComplexOf<D>>;
  powEach(exponent: unknown): unknown {
    if (!this.hasShapeOf(exponent) || signed(promote(this.dtype, exponent.dtype)) !== "i32")
      return powEach(this, exponent);
    requireWholeResults(exponent);
    const term = apply("powEach", arrayInput(0, this.dtype), arrayInput(1, exponent.dtype));
    return this.alike(loopFor(term).evaluate([this, exponent]), false);
  }

  /**
   * `a < b`: a mask, true where the element is less.
   *
   * @example vector([1, 2, 3]).lt(2)
   */
  lt(other: PartnerOf<K, R, C, RealDType> | number): ArrayOf<K, R, C, "bool"> {
    return lt(this, other);
  }

  /**
   * `a <= b`: a mask, true where the element is less or equal.
   *
   * @example vector([1, 2, 3]).le(2)
   */
  le(other: PartnerOf<K, R, C, RealDType> | number): ArrayOf<K, R, C, "bool"> {
    return le(this, other);
  }

  /**
   * `a > b`: a mask, true where the element is greater.
   *
   * @example vector([1, 2, 3]).gt(2)
   */
  gt(other: PartnerOf<K, R, C, RealDType> | number): ArrayOf<K, R, C, "bool"> {
    return gt(this, other);
  }

  /**
   * `a >= b`: a mask, true where the element is greater or equal.
   *
   * @example vector([1, 2, 3]).ge(2)
   */
  ge(other: PartnerOf<K, R, C, RealDType> | number): ArrayOf<K, R, C, "bool"> {
    return ge(this, other);
  }

  /**
   * A mask, true where the elements are equal. For one answer about the whole, see `equals`.
   *
   * @example vector([1, 2, 3]).eq(2)
   */
  eq(other: PartnerOf<K, R, C, DType> | number | Complex): ArrayOf<K, R, C, "bool"> {
    return eq(this, densePartner(".eq", this, other));
  }

  /**
   * A mask, true where the elements differ.
   *
   * @example vector([1, 2, 3]).ne(2)
   */
  ne(other: PartnerOf<K, R, C, DType> | number | Complex): ArrayOf<K, R, C, "bool"> {
    return ne(this, densePartner(".ne", this, other));
  }

  /**
   * `a & b`: true where both masks are.
   *
   * @example vector([true, false]).and(vector([true, true]))
   */
  and(other: ArrayOf<K, R, C, "bool">): ArrayOf<K, R, C, "bool"> {
    return and(this, other);
  }

  /**
   * `a | b`: true where either mask is.
   *
   * @example vector([true, false]).or(vector([true, true]))
   */
  or(other: ArrayOf<K, R, C, "bool">): ArrayOf<K, R, C, "bool"> {
    return or(this, other);
  }

  /**
   * `a ^ b`: true where exactly one of the masks is.
   *
   * @example vector([true, false]).xor(vector([true, true]))
   */
  xor(other: ArrayOf<K, R, C, "bool">): ArrayOf<K, R, C, "bool"> {
    return xor(this, other);
  }

  /**
   * True where this mask is false.
   *
   * @example vector([true, false]).not()
   */
  not(): ArrayOf<K, R, C, "bool"> {
    return not(this);
  }

  /**
   * A copy with each element conjugated.
   *
   * @example vector([complex(1, 2), complex(0, -1)]).conj()
   */
  conj(): ArrayOf<K, R, C, D> {
    return conj(this);
  }

  /**
   * A copy of the real parts.
   *
   * @example vector([complex(1, 2), complex(0, -1)]).real()
   */
  real(): ArrayOf<K, R, C, RealOf<D>> {
    return real(this);
  }

  /**
   * A copy of the imaginary parts.
   *
   * @example vector([complex(1, 2), complex(0, -1)]).imag()
   */
  imag(): ArrayOf<K, R, C, RealOf<D>> {
    return imag(this);
  }

  declare readonly "+": ElementWise<K, R, C, D>["add"];
  declare readonly "-": ElementWise<K, R, C, D>["sub"];
  declare readonly "/": ElementWise<K, R, C, D>["div"];
  declare readonly "%": ElementWise<K, R, C, D>["rem"];
  declare readonly "u-": ElementWise<K, R, C, D>["neg"];
  declare readonly "<": ElementWise<K, R, C, D>["lt"];
  declare readonly "<=": ElementWise<K, R, C, D>["le"];
  declare readonly ">": ElementWise<K, R, C, D>["gt"];
  declare readonly ">=": ElementWise<K, R, C, D>["ge"];
  declare readonly "&": ElementWise<K, R, C, D>["and"];
  declare readonly "|": ElementWise<K, R, C, D>["or"];
  declare readonly "^": ElementWise<K, R, C, D>["xor"];

  "r+"(left: number): ArrayOf<K, R, C, Floating<D>>;
  "r+"(left: Complex): ArrayOf<K, R, C, ComplexOf<D>>;
  "r+"(left: unknown): unknown {
    return add(left, this);
  }

  "r-"(left: number): ArrayOf<K, R, C, Floating<D>>;
  "r-"(left: Complex): ArrayOf<K, R, C, ComplexOf<D>>;
  "r-"(left: unknown): unknown {
    return subtract(left, this);
  }

  "r*"(left: number): ArrayOf<K, R, C, Floating<D>>;
  "r*"(left: Complex): ArrayOf<K, R, C, ComplexOf<D>>;
  "r*"(left: unknown): unknown {
    return scale(left, this);
  }

  "r%"(left: number): ArrayOf<K, R, C, Floating<D>> {
    return remainder(left, this);
  }

  "r<"(left: number): ArrayOf<K, R, C, "bool"> {
    return lt(left, this);
  }

  "r<="(left: number): ArrayOf<K, R, C, "bool"> {
    return le(left, this);
  }

  "r>"(left: number): ArrayOf<K, R, C, "bool"> {
    return gt(left, this);
  }

  "r>="(left: number): ArrayOf<K, R, C, "bool"> {
    return ge(left, this);
  }
}
aliasOperators(ElementWise.prototype);

function requireWholeResults(exponents: SomeDense): void {
  const least = exponents.rows * exponents.cols === 0 ? 0 : Number(reduceArray(minOf, exponents));
  if (least < 0)
    throw new DTypeError(
      `Cannot raise i32 to the power of ${least}: the result is a fraction. Convert it with astype("f64").`,
    );
}

import * as math from "./complex-math";
import { formatComplex } from "./format-number";
import { aliasOperators, defineMethod, DOTTED_OPERATORS, reflectedMethod, textOnly } from "./protocol";

declare const ELEMENT_TYPE: unique symbol;

/** Exists only in types, so that a plain array with a `Complex` in it is inferred to be of `"c128"`. */
export interface ElementOfType<D> {
  readonly [ELEMENT_TYPE]: D;
}

/** An immutable complex number. Make one with `complex(re, im)`. */
export class Complex {
  declare readonly [ELEMENT_TYPE]: "c128";

  /** The same as `complex(re, im)`. */
  constructor(
    /** The real part. */
    readonly re: number,
    /** The imaginary part. */
    readonly im: number = 0,
  ) {}

  /** `z + w`. */
  add(other: Complex | number): Complex {
    return combine(this, "+", other, (w) => new Complex(this.re + w.re, this.im + w.im));
  }

  /** `z - w`. */
  sub(other: Complex | number): Complex {
    return combine(this, "-", other, (w) => new Complex(this.re - w.re, this.im - w.im));
  }

  /** `z * w`. */
  mul(other: Complex | number): Complex {
    const { re, im } = this;
    if (typeof other === "number") return new Complex(re * other, im * other);
    return combine(this, "*", other, (w) => new Complex(re * w.re - im * w.im, re * w.im + im * w.re));
  }

  /** `z / w`, without overflow in between. */
  div(other: Complex | number): Complex {
    return combine(this, "/", other, (w) => computed(math.div, this, w));
  }

  /** `z ** w`, the principal value. */
  pow(exponent: Complex | number): Complex {
    return combine(this, "**", exponent, (w) => computed(math.pow, this, w));
  }

  /** `-z`. */
  neg(): Complex {
    return new Complex(-this.re, -this.im);
  }

  /** The complex conjugate. */
  conj(): Complex {
    return new Complex(this.re, -this.im);
  }

  /** The modulus |z|. */
  abs(): number {
    return Math.hypot(this.re, this.im);
  }

  /** The argument, in radians from −π to π. */
  angle(): number {
    return Math.atan2(this.im, this.re);
  }

  /** Whether both parts are exactly equal. */
  equals(other: Complex | number): boolean {
    const { re, im } = toComplex(other);
    return this.re === re && this.im === im;
  }

  /** The number as text, such as `1 - 2i`. */
  toString(): string {
    return formatComplex(this.re, this.im, String);
  }

  declare readonly "+": Complex["add"];
  declare readonly "-": Complex["sub"];
  declare readonly "*": Complex["mul"];
  declare readonly "/": Complex["div"];
  declare readonly "**": Complex["pow"];
  declare readonly "u-": Complex["neg"];
  declare readonly ".+": Complex["add"];
  declare readonly ".-": Complex["sub"];
  declare readonly ".*": Complex["mul"];
  declare readonly "./": Complex["div"];
  declare readonly ".**": Complex["pow"];
  declare readonly "r.+": Complex["r+"];
  declare readonly "r.-": Complex["r-"];
  declare readonly "r.*": Complex["r*"];
  declare readonly "r./": Complex["r/"];
  declare readonly "r.**": Complex["r**"];

  "r+"(left: number): Complex {
    return this.add(left);
  }

  "r-"(left: number): Complex {
    return toComplex(left).sub(this);
  }

  "r*"(left: number): Complex {
    return this.mul(left);
  }

  "r/"(left: number): Complex {
    return toComplex(left).div(this);
  }

  "r**"(left: number): Complex {
    return toComplex(left).pow(this);
  }

  /** @internal */
  [Symbol.toPrimitive](hint: string): string {
    return textOnly(this, hint, "a complex number");
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
aliasOperators(Complex.prototype);

// Between scalars, a dotted operator is the plain one.
for (const dotted of Object.keys(DOTTED_OPERATORS)) {
  const plain = dotted.slice(1) as "+";
  defineMethod(Complex.prototype, `r${dotted}`, Reflect.get(Complex.prototype, `r${plain}`));
  defineMethod(Complex.prototype, dotted, function (this: Complex, right: Complex | number) {
    const reflected = right instanceof Complex ? undefined : reflectedMethod(right, dotted);
    return reflected ? reflected(this) : this[plain](typeof right === "number" ? right : toComplex(right));
  });
}

export function toComplex(value: Complex | number): Complex {
  if (value instanceof Complex) return value;
  if (typeof value === "number") return new Complex(value, 0);
  throw new TypeError(`Expected a number or a complex number, not ${value === null ? "null" : typeof value}.`);
}

function combine(left: Complex, operator: string, right: Complex | number, work: (w: Complex) => Complex): Complex {
  const reflected = right instanceof Complex ? undefined : reflectedMethod(right, operator);
  return reflected ? (reflected(left) as Complex) : work(toComplex(right));
}

function computed(work: typeof math.div, z: Complex, w: Complex): Complex {
  work(z.re, z.im, w.re, w.im);
  return new Complex(math.result[0], math.result[1]);
}

/**
 * The complex number `re + im·i`.
 *
 * @example complex(1, 2) * complex(0, 1)
 */
export function complex(re: number, im?: number): Complex;
export function complex(re: number, im: number = 0, more?: unknown): Complex {
  // As the callback of a `map`, it gets an index and more, and the index is no imaginary part.
  if (more !== undefined) return complex(re);
  if (typeof re !== "number" || typeof im !== "number") throw new TypeError("complex(re, im) takes two numbers.");
  return new Complex(re, im);
}

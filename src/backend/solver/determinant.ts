import { Complex } from "../../core/complex";
import type { Block } from "../block";
import { exponentOf, powerOfTwo, timesPowerOfTwo } from "../exponent";

/** A product of pivots. Its exponent is kept apart, so only a determinant that is itself out of range overflows. */
export class Determinant {
  private re = 1;
  private im = 0;
  private exponent = 0;

  times(re: number, im: number = 0): this {
    const excess = exponentOf(Math.max(Math.abs(re), Math.abs(im)));
    const [x, y] = [re * powerOfTwo(-excess), im * powerOfTwo(-excess)];
    [this.re, this.im] = [this.re * x - this.im * y, this.re * y + this.im * x];
    const drift = exponentOf(Math.abs(this.re) + Math.abs(this.im));
    this.re *= powerOfTwo(-drift);
    this.im *= powerOfTwo(-drift);
    this.exponent += excess + drift;
    return this;
  }

  timesDiagonal(a: Block): this {
    for (let k = 0; k < a.rows; k++) this.times(a.re(k, k), a.im(k, k));
    return this;
  }

  /** Changes sign for each step that swapped row k with another row `pivots[k]`. */
  timesSwaps(pivots: Int32Array): this {
    for (let k = 0; k < pivots.length; k++) if (pivots[k] !== k) [this.re, this.im] = [-this.re, -this.im];
    return this;
  }

  timesPowerOfTwo(exponent: number): this {
    this.exponent += exponent;
    return this;
  }

  /** Undoes the scaling of rows or columns by these powers of two. */
  overScales(scales: ArrayLike<number>): this {
    for (let k = 0; k < scales.length; k++) this.exponent -= exponentOf(scales[k]);
    return this;
  }

  get value(): Complex {
    // Adding 0 turns −0 into 0.
    return new Complex(timesPowerOfTwo(this.re, this.exponent) + 0, timesPowerOfTwo(this.im, this.exponent) + 0);
  }

  /** The value over its modulus, or 0. */
  get sign(): Complex {
    const size = Math.hypot(this.re, this.im) || 1;
    return new Complex(this.re / size + 0, this.im / size + 0);
  }

  /** The natural logarithm of the modulus. */
  get log(): number {
    const size = Math.hypot(this.re, this.im);
    // In range, one logarithm keeps the digits of a determinant near 1.
    if (Math.abs(this.exponent) < 1000) return Math.log(size * powerOfTwo(this.exponent));
    return Math.log(size) + this.exponent * Math.LN2;
  }
}

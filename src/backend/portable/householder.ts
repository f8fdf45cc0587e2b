import { euclideanNorm } from "../../loops/reduce";
import { Block } from "../block";
import { divide, scale, swap } from "../elementary";
import { gemv, ger } from "./matrix-vector";

/** A column shorter than this is scaled up first, lest subnormal numbers make the reflector inexact. */
const TINY = 2 ** -900;

/** The unitary `H = I − tau·v·vᴴ` for which `Hᴴ·x` is zero but for a real first element. Double precision only. */
export class Reflector {
  private constructor(
    readonly v: Block,
    readonly tauRe: number,
    readonly tauIm: number,
    /** The first element of `Hᴴ·x`. */
    readonly beta: number,
  ) {}

  /** The reflector for the column `x`, which it leaves as it is. */
  static of(x: Block): Reflector {
    const v = Block.copyOf(x, x.dtype);
    const tail = v.col(0, 1);
    let tailNorm = euclideanNorm(tail);
    if (tailNorm === 0 && v.im(0, 0) === 0) return new Reflector(v, 0, 0, v.re(0, 0));

    const unit = tailNorm + v.abs1(0, 0) < TINY ? TINY : 1;
    if (unit !== 1) {
      scale(v, 1 / unit);
      tailNorm = euclideanNorm(tail);
    }
    const re = v.re(0, 0);
    const im = v.im(0, 0);
    // The sign opposite to the first element's avoids cancellation in `re - beta`.
    const beta = (re < 0 ? 1 : -1) * Math.hypot(re, im, tailNorm);
    divide(tail, re - beta, im);
    v.set(0, 0, 1, 0);
    return new Reflector(v, (beta - re) / beta, -im / beta, beta * unit);
  }

  get isIdentity(): boolean {
    return this.tauRe === 0 && this.tauIm === 0;
  }

  /** `A = H·A`. */
  applyLeft(a: Block): void {
    if (!this.isIdentity) reflect(this.v, this.tauRe, this.tauIm, a);
  }

  /** `A = Hᴴ·A`. */
  applyAdjointLeft(a: Block): void {
    if (!this.isIdentity) reflect(this.v, this.tauRe, -this.tauIm, a);
  }

  /** `A = A·H`. */
  applyRight(a: Block): void {
    if (!this.isIdentity) reflect(this.v.conj(), this.tauRe, this.tauIm, a.T);
  }
}

/** The first `cols` columns of the product of reflectors, each of which acts on as many last rows as it is long. */
export function accumulate(reflectors: readonly Reflector[], like: Block, rows: number, cols: number): Block {
  const q = Block.identity(like.dtype, rows, cols);
  for (const reflector of reflectors.toReversed()) {
    const start = rows - reflector.v.rows;
    reflector.applyLeft(q.corner(start, start));
  }
  return q;
}

/**
 * Leaves R in the upper triangle of A, and gives the reflectors whose product is Q. With `order`, each step first swaps
 * the longest remaining column into place, there and in A.
 */
export function reduceToTriangle(a: Block, order?: Int32Array): Reflector[] {
  return Array.from({ length: Math.min(a.rows, a.cols) }, (_, k) => {
    if (order) {
      const longest = k + longestColumn(a.corner(k, k));
      swap(a.col(k), a.col(longest));
      [order[k], order[longest]] = [order[longest], order[k]];
    }
    const reflector = Reflector.of(a.col(k, k));
    a.set(k, k, reflector.beta, 0);
    reflector.applyAdjointLeft(a.corner(k, k + 1));
    return reflector;
  });
}

function longestColumn(a: Block): number {
  let best = 0;
  for (let j = 0, longest = 0; j < a.cols; j++) {
    const length = euclideanNorm(a.col(j));
    if (length > longest) [best, longest] = [j, length];
  }
  return best;
}

/** `A −= tau·v·vᴴ·A`. */
function reflect(v: Block, tauRe: number, tauIm: number, a: Block): void {
  if (a.slots === 1 && a.rows === 3) return reflectThreeRealRows(v, tauRe, a);
  const products = Block.blank(a.dtype, a.cols, 1);
  gemv(1, a.T, v.conj(), 0, products);
  ger(-tauRe, -tauIm, v, products, a);
}

/** Where the QR iteration for real eigenvalues spends its time. */
function reflectThreeRealRows(v: Block, tau: number, a: Block): void {
  const { data, cols, rowStride, colStride } = a;
  const v1 = v.re(1, 0);
  const v2 = v.re(2, 0);
  for (let j = 0, at = a.offset; j < cols; j++, at += colStride) {
    const product = tau * (data[at] + v1 * data[at + rowStride] + v2 * data[at + 2 * rowStride]);
    data[at] -= product;
    data[at + rowStride] -= product * v1;
    data[at + 2 * rowStride] -= product * v2;
  }
}

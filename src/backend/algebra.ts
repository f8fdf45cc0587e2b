/** Whole-matrix steps that give a new block, for methods that are written as formulas. */
import { type DType, type FloatDType, isComplex } from "../core/dtype";
import { Block } from "./block";
import { addColumn } from "./elementary";
import { gemm } from "./kernels";

/** The double-precision type that holds elements of `dtype`. */
export const doubleOf = (dtype: DType): FloatDType => (isComplex(dtype) ? "c128" : "f64");

/** The product of the factors, from the left. */
export function product(first: Block, ...others: Block[]): Block {
  return others.reduce((a, b) => {
    const result = Block.blank(a.dtype, a.rows, b.cols);
    gemm(1, a, b, 0, result);
    return result;
  }, first);
}

/** `Y += weight·X`, in place. Gives Y. */
export function addTo(y: Block, weight: number, x: Block): Block {
  for (let j = 0; j < y.cols; j++) addColumn(weight, 0, x, j, y, j);
  return y;
}

/** `A += amount·I`, in place. Gives A. */
export function addToDiagonal(a: Block, amount: number): Block {
  for (let k = 0; k < a.rows; k++) a.set(k, k, a.re(k, k) + amount, a.im(k, k));
  return a;
}

export const copy = (a: Block): Block => Block.copyOf(a, a.dtype);

/** Replaces a square block by `(A + Aᴴ) / 2`. Gives A. */
export function makeHermitian(a: Block): Block {
  for (let j = 0; j < a.cols; j++) {
    for (let i = j; i < a.rows; i++) {
      const [re, im] = [a.re(i, j) / 2 + a.re(j, i) / 2, a.im(i, j) / 2 - a.im(j, i) / 2];
      a.set(j, i, re, 0 - im);
      a.set(i, j, re, im);
    }
  }
  return a;
}

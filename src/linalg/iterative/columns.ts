/** Arithmetic on long columns, through the compiled and threaded loops. */
import { Block } from "../../backend/block";
import { gemm } from "../../backend/kernels";
import type { Strided } from "../../core/storage";
import { type Loop, loopFor } from "../../loops/loop";
import { euclideanNorm, sumOfProducts } from "../../loops/reduce";
import { apply, arrayInput, scalarInput, type Term } from "../../loops/term";

/** An unbroken column's real and imaginary parts, as one real column. */
function partsOf(x: Block): Strided {
  return x.slots === 1 ? x : Block.over(x.data, "f64", 2 * x.offset, 2 * x.rows, 1, 2 * x.rows);
}

const weighted = (k: number): Term => apply("mulEach", arrayInput(k, "f64"), scalarInput(k + 2, false));
let combination: Loop | undefined;

/** `target = a·x + b·y`. The target may be x or y. */
export function combine(target: Block, a: number, x: Block, b: number = 0, y: Block = x): void {
  combination ??= loopFor(apply("add", weighted(0), weighted(1)));
  combination.write(partsOf(target), [partsOf(x), partsOf(y), a, b]);
}

/** The real part of `xᴴ·y`. */
export const realProduct = (x: Block, y: Block): number => sumOfProducts(partsOf(x), partsOf(y)) as number;

export const lengthOf = (x: Block): number => euclideanNorm(partsOf(x));

/**
 * Takes from w its parts along the orthonormal columns of `basis`, adds their sizes to `weights`, and gives the length
 * that is left, or 0 if that is only rounding. A pass that cancels much is repeated, after Daniel, Gragg, Kaufman and Stewart.
 */
export function orthogonalize(w: Block, basis: Block, weights: Block = Block.zeros(w.dtype, basis.cols, 1)): number {
  const parts = Block.blank(w.dtype, basis.cols, 1);
  for (let pass = 0; pass < 3; pass++) {
    gemm(1, basis.H, w, 0, parts);
    gemm(-1, basis, parts, 1, w);
    combine(weights, 1, weights, 1, parts);
    const length = lengthOf(w);
    if (!(length <= lengthOf(parts))) return length;
  }
  return 0;
}

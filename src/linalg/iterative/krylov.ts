/** Conjugate gradients and GMRES, each as one run that improves x from its residual. */
import { product } from "../../backend/algebra";
import { Block } from "../../backend/block";
import { trsm } from "../../backend/kernels";
import { elementOf } from "../../backend/portable/schur";
import { Complex } from "../../core/complex";
import { combine, lengthOf, orthogonalize, realProduct } from "./columns";
import type { Operator } from "./operator";

export interface System {
  readonly apply: Operator;
  /** Something near the inverse. */
  readonly precondition: Operator | undefined;
  /** Counts an iteration that left a residual of this length, and says whether to go on. */
  proceed(residual: number): boolean;
}

/** Adds to x an estimate of the error whose residual is r, and may overwrite r. */
export type Run = (x: Block, r: Block) => void;

/** After Hestenes and Stiefel. */
export function conjugateGradients({ apply, precondition, proceed }: System): Run {
  return (x, r) => {
    const [direction, image] = [Block.zeros(r.dtype, r.rows, 1), Block.blank(r.dtype, r.rows, 1)];
    for (let previous = Infinity, square = realProduct(r, r); ;) {
      precondition?.(r, image);
      const weight = precondition ? realProduct(r, image) : square;
      combine(direction, 1, precondition ? image : r, weight / previous, direction);
      apply(direction, image);
      const step = weight / realProduct(direction, image);
      if (!Number.isFinite(step) || step === 0) return;
      combine(x, 1, x, step, direction);
      combine(r, 1, r, -step, image);
      square = realProduct(r, r);
      if (!proceed(Math.sqrt(square))) return;
      previous = weight;
    }
  };
}

/** After Saad and Schultz, with at most `size` directions. Preconditioned on the right, it minimises the true residual. */
export function minimalResiduals({ apply, precondition, proceed }: System, size: number): Run {
  let room: Block | undefined;
  return (x, r) => {
    const { dtype, rows } = r;
    const basis = (room ??= Block.blank(dtype, rows, size + 1));
    const [triangle, side] = [Block.zeros(dtype, size + 1, size), Block.zeros(dtype, size + 1, 1)];
    const rotations: { c: Complex; s: number }[] = [];
    const rotate = (column: Block, k: number): void => {
      const { c, s } = rotations[k];
      const [upper, lower] = [elementOf(column, k, 0), elementOf(column, k + 1, 0)];
      const [first, second] = [c.conj().mul(upper).add(lower.mul(s)), c.mul(lower).sub(upper.mul(s))];
      column.set(k, 0, first.re, first.im);
      column.set(k + 1, 0, second.re, second.im);
    };
    side.set(0, 0, lengthOf(r), 0);
    combine(basis.col(0), 1 / side.re(0, 0), r);

    for (let j = 0, largest = 0; j < size; j++) {
      const [next, column] = [basis.col(j + 1), triangle.col(j)];
      precondition?.(basis.col(j), r);
      apply(precondition ? r : basis.col(j), next);
      const length = orthogonalize(next, basis.sub(0, 0, rows, j + 1), column.sub(0, 0, j + 1, 1));
      column.set(j + 1, 0, length, 0);
      largest = Math.max(largest, lengthOf(column));
      for (let k = 0; k < j; k++) rotate(column, k);
      const pivot = Math.hypot(column.abs(j, 0), length);
      // The matrix is singular, and this direction adds nothing.
      if (!(pivot > Number.EPSILON * largest)) break;
      rotations.push({ c: new Complex(column.re(j, 0), column.im(j, 0)).div(pivot), s: length / pivot });
      for (const target of [column, side]) rotate(target, j);
      if (!proceed(side.abs(j + 1, 0)) || length === 0) break;
      combine(next, 1 / length, next);
    }

    const count = rotations.length;
    trsm("upper", "stored", triangle.sub(0, 0, count, count), side.sub(0, 0, count, 1));
    const change = product(basis.sub(0, 0, rows, count), side.sub(0, 0, count, 1));
    precondition?.(change, r);
    combine(x, 1, x, 1, precondition ? r : change);
  };
}

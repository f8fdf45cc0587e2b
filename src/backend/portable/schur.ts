/** Francis's double-shift QR iteration. It keeps a real matrix real, and serves a complex one unchanged. */
import { Complex } from "../../core/complex";
import * as complexMath from "../../core/complex-math";
import { Block } from "../block";
import { clear, largestPart } from "../elementary";
import { exponentOf, powerOfTwo } from "../exponent";
import { accumulate, Reflector } from "./householder";
import { ROUNDOFF } from "./rotation";

export const STEPS_PER_VALUE = 30;
/** After this many steps without progress, an arbitrary shift breaks the cycle. */
export const PATIENCE = 10;

export const elementOf = (a: Block, i: number, j: number): Complex => new Complex(a.re(i, j), a.im(i, j));

/** Overwrites A with `T = Zᴴ·A·Z`, upper triangular but for 2×2 blocks on the diagonal, and gives the unitary Z. */
export function schur(a: Block, wantVectors: boolean = true): Block | undefined {
  const n = a.rows;
  const z = reduceToHessenberg(a, wantVectors);
  let stepsLeft = STEPS_PER_VALUE * Math.max(n, 10);
  for (let last = n - 1, stalled = 0; last > 0;) {
    const first = splitAbove(a, last, stalled > 2 * PATIENCE);
    if (last - first < 2) {
      last = first - 1;
      stalled = 0;
    } else if (stepsLeft-- === 0) {
      return undefined;
    } else {
      chaseBulge(a, z, first, last, chooseShifts(a, last, ++stalled % PATIENCE === 0));
    }
  }
  return z;
}

/** The eigenvalues of the 2×2 block at (k, k), less its last diagonal element. The one of larger modulus is first. */
export function eigenvalueOffsets(a: Block, k: number): [Complex, Complex] {
  const gap = elementOf(a, k, k)
    .sub(elementOf(a, k + 1, k + 1))
    .mul(0.5);
  if (a.abs1(k, k + 1) === 0) return [gap.mul(2), new Complex(0)];
  const unit = powerOfTwo(exponentOf(gap.abs() + Math.sqrt(a.abs(k, k + 1)) * Math.sqrt(a.abs(k + 1, k))));
  const half = gap.div(unit);
  const cross = elementOf(a, k, k + 1)
    .div(unit)
    .mul(elementOf(a, k + 1, k).div(unit));
  const square = half.mul(half).add(cross);
  complexMath.sqrt(square.re, square.im);
  const root = new Complex(complexMath.result[0], complexMath.result[1]);
  const far = half.re * root.re + half.im * root.im < 0 ? half.sub(root) : half.add(root);
  const isConjugatePair = half.im === 0 && cross.im === 0 && square.re < 0;
  const near = isConjugatePair ? far.conj() : cross.neg().div(far);
  return [far.mul(unit), near.mul(unit)];
}

function reduceToHessenberg(a: Block, wantVectors: boolean): Block {
  const reflectors = Array.from({ length: Math.max(a.rows - 2, 0) }, (_, k) => {
    const column = a.col(k, k + 1);
    const reflector = Reflector.of(column);
    clear(column);
    column.set(0, 0, reflector.beta, 0);
    reflector.applyAdjointLeft(a.corner(k + 1, k + 1));
    reflector.applyRight(a.corner(0, k + 1));
    return reflector;
  });
  return wantVectors ? accumulate(reflectors, a, a.rows, a.rows) : Block.blank(a.dtype, 0, a.rows);
}

/**
 * The first row of the unreduced block that ends at `last`. An element is negligible beside its neighbours on the
 * diagonal, which preserves small eigenvalues, or if that `isStuck`, beside the whole matrix, which is still stable.
 */
export function splitAbove(a: Block, last: number, isStuck: boolean): number {
  const floor = isStuck ? largestPart(a) : 0;
  for (let k = last; k > 0; k--) {
    const diagonal = a.abs1(k - 1, k - 1) + a.abs1(k, k);
    const nearby = diagonal || (k > 1 ? a.abs1(k - 1, k - 2) : 0) + (k < last ? a.abs1(k + 1, k) : 0);
    if (a.abs1(k, k - 1) <= ROUNDOFF * Math.max(nearby, floor)) {
      a.set(k, k - 1, 0, 0);
      return k;
    }
  }
  return 0;
}

export function chooseShifts(a: Block, last: number, arbitrary: boolean): [Complex, Complex] {
  const corner = elementOf(a, last, last);
  if (arbitrary) {
    const offset = new Complex(0.8, 0.6).mul(a.abs1(last, last - 1) + a.abs1(last - 1, last - 2));
    return [corner.add(offset), corner.add(offset.conj())];
  }
  const [far, near] = eigenvalueOffsets(a, last - 1);
  // A real matrix stays real only if a complex shift comes with its conjugate.
  return [corner.add(near), corner.add(a.slots === 1 && near.im !== 0 ? far : near)];
}

/** A multiple of the first column of `(A − s)·(A − t)`, which has three elements. */
export function shiftedColumn(a: Block, k: number, [s, t]: [Complex, Complex]): Block {
  const head = elementOf(a, k, k);
  const unit = head.sub(t).abs() + a.abs1(k + 1, k);
  const below = elementOf(a, k + 1, k).div(unit);
  const elements = [
    head
      .sub(s)
      .mul(head.sub(t).div(unit))
      .add(below.mul(elementOf(a, k, k + 1))),
    below.mul(head.sub(s).add(elementOf(a, k + 1, k + 1).sub(t))),
    below.mul(elementOf(a, k + 2, k + 1)),
  ];
  const column = Block.blank(a.dtype, 3, 1);
  elements.forEach(({ re, im }, i) => column.set(i, 0, re, im));
  return column;
}

function chaseBulge(a: Block, z: Block, first: number, last: number, shifts: [Complex, Complex]): void {
  const n = a.rows;
  for (let k = first; k < last; k++) {
    const size = Math.min(3, last - k + 1);
    const column = k === first ? shiftedColumn(a, k, shifts) : a.sub(k, k - 1, size, 1);
    const reflector = Reflector.of(column);
    clear(column);
    column.set(0, 0, reflector.beta, 0);
    reflector.applyAdjointLeft(a.sub(k, k, size, n - k));
    reflector.applyRight(a.sub(0, k, Math.min(k + 3, last) + 1, size));
    reflector.applyRight(z.sub(0, k, z.rows, size));
  }
}

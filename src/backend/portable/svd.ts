/** Singular values, after Golub and Kahan: reflect to a real bidiagonal matrix, then iterate with implicit QR steps. */
import type { SingularFactors } from "../backend";
import { Block } from "../block";
import { scale, sortedIndices, takeColumns, upperTriangle } from "../elementary";
import { gemm } from "./gemm";
import { accumulate, reduceToTriangle, Reflector } from "./householder";
import { rotateColumns } from "./matrix-vector";
import { negligibleTest, rotationOf, ROUNDOFF, wilkinsonShift } from "./rotation";

const STEPS_PER_VALUE = 40;

/** `U·B·Vᴴ`, where B has `d` on its diagonal and `e` above it. U and V have no rows if only values are wanted. */
interface Bidiagonal {
  readonly d: Float64Array;
  readonly e: Float64Array;
  readonly u: Block;
  readonly v: Block;
}

export function svd(a: Block, wantVectors: boolean): SingularFactors | undefined {
  const { rows, cols, dtype } = a;
  if (rows < cols) {
    const adjoint = svd(Block.copyOf(a.H, dtype), wantVectors);
    return adjoint && { u: adjoint.v, values: adjoint.values, v: adjoint.u };
  }
  if (rows >= 2 * cols) return svdOfTall(a, wantVectors);

  const bidiagonal = bidiagonalize(a, wantVectors);
  if (!diagonalize(bidiagonal)) return undefined;
  const { d, u, v } = bidiagonal;
  d.forEach((value, k) => {
    if (value < 0) scale(v.col(k), -1);
    d[k] = Math.abs(value);
  });
  const order = sortedIndices(cols, (i, j) => d[j] - d[i]);
  return { u: takeColumns(u, order), values: Float64Array.from(order, (k) => d[k]), v: takeColumns(v, order) };
}

/** Iterating on the triangle of a QR factorisation spares rotating long columns. */
function svdOfTall(a: Block, wantVectors: boolean): SingularFactors | undefined {
  const reflectors = reduceToTriangle(a);
  const inner = svd(upperTriangle(a, a.cols), wantVectors);
  if (!inner || !wantVectors) return inner;
  gemm(1, accumulate(reflectors, a, a.rows, a.cols), inner.u, 0, a);
  return { ...inner, u: a };
}

function bidiagonalize(a: Block, wantVectors: boolean): Bidiagonal {
  const { rows, cols, dtype } = a;
  const left: Reflector[] = [];
  const right: Reflector[] = [];
  for (let k = 0; k < cols; k++) {
    left.push(Reflector.of(a.col(k, k)));
    if (k + 1 === cols) break;
    left[k].applyAdjointLeft(a.corner(k, k + 1));
    right.push(Reflector.of(a.row(k, k + 1).conj()));
    right[k].applyRight(a.corner(k + 1, k + 1));
  }
  return {
    d: Float64Array.from(left, (reflector) => reflector.beta),
    e: Float64Array.from(right, (reflector) => reflector.beta),
    u: wantVectors ? accumulate(left, a, rows, cols) : Block.blank(dtype, 0, cols),
    v: wantVectors ? accumulate(right, a, cols, cols) : Block.blank(dtype, 0, cols),
  };
}

function diagonalize(b: Bidiagonal): boolean {
  const { d, e } = b;
  const negligible = negligibleTest(d, e);
  let stepsLeft = STEPS_PER_VALUE * d.length;
  for (let last = d.length - 1; last > 0;) {
    let first = last;
    while (first > 0 && !negligible(first - 1)) first--;
    if (first > 0) e[first - 1] = 0;
    if (first === last) {
      last--;
      continue;
    }
    if (stepsLeft-- === 0) return false;
    // A QR step stalls at a zero on the diagonal, so the block is split there instead.
    const zero = findNegligibleDiagonal(b, first, last);
    if (zero < 0) chaseBulge(b, first, last);
    else if (zero < last) clearRow(b, zero, last);
    else clearLastColumn(b, first, last);
  }
  return true;
}

function findNegligibleDiagonal({ d, e }: Bidiagonal, first: number, last: number): number {
  for (let k = last; k >= first; k--) {
    const neighbours = (k > first ? Math.abs(e[k - 1]) : 0) + (k < last ? Math.abs(e[k]) : 0);
    if (Math.abs(d[k]) <= ROUNDOFF * neighbours) return k;
  }
  return -1;
}

function clearRow({ d, e, u }: Bidiagonal, row: number, last: number): void {
  let bulge = e[row];
  d[row] = e[row] = 0;
  for (let k = row + 1; k <= last; k++) {
    const { c, s, r } = rotationOf(d[k], bulge);
    d[k] = r;
    rotateColumns(u, k, row, c, s);
    if (k === last) break;
    bulge = -s * e[k];
    e[k] *= c;
  }
}

function clearLastColumn({ d, e, v }: Bidiagonal, first: number, last: number): void {
  let bulge = e[last - 1];
  d[last] = e[last - 1] = 0;
  for (let k = last - 1; k >= first; k--) {
    const { c, s, r } = rotationOf(d[k], bulge);
    d[k] = r;
    rotateColumns(v, k, last, c, s);
    if (k === first) break;
    bulge = -s * e[k - 1];
    e[k - 1] *= c;
  }
}

function chaseBulge({ d, e, u, v }: Bidiagonal, first: number, last: number): void {
  // The first rotation is that of a shifted step on Bᵀ·B, in units that keep the squares in range.
  const unit = Math.abs(d[first]) + Math.abs(e[last - 1]);
  const [head, above, corner, beside, end] = [
    d[first],
    last - 1 > first ? e[last - 2] : 0,
    d[last - 1],
    e[last - 1],
    d[last],
  ].map((x) => x / unit);
  const shift = wilkinsonShift(corner * corner + above * above, corner * beside, end * end + beside * beside);
  let lead = head * head - shift;
  let bulge = head * (e[first] / unit);
  for (let k = first; k < last; k++) {
    const right = rotationOf(lead, bulge);
    if (k > first) e[k - 1] = right.r;
    const upper = right.c * e[k] - right.s * d[k];
    const lower = right.c * d[k + 1];
    const left = rotationOf(right.c * d[k] + right.s * e[k], right.s * d[k + 1]);
    d[k] = left.r;
    d[k + 1] = left.c * lower - left.s * upper;
    lead = e[k] = left.c * upper + left.s * lower;
    if (k + 1 < last) {
      bulge = left.s * e[k + 1];
      e[k + 1] *= left.c;
    }
    rotateColumns(v, k, k + 1, right.c, right.s);
    rotateColumns(u, k, k + 1, left.c, left.s);
  }
}

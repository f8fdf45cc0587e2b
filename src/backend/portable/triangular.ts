/** Triangular solves, LU and Cholesky. Each halves its problem, which leaves nearly all the work to `gemm`. */
import type { Diagonal, Triangle } from "../backend";
import type { Block } from "../block";
import { divide, largestRow, swap, swapRows } from "../elementary";
import { gemm, herk } from "./gemm";
import { gemv, ger } from "./matrix-vector";

/** The size from which halving pays. */
const LEAF = 8;

/** A split near the middle that fills `gemm`'s tiles. */
const halfOf = (n: number): number => ((n + 4) >> 3) << 2;

export function trsm(triangle: Triangle, diagonal: Diagonal, a: Block, b: Block): void {
  const n = a.rows;
  if (n <= LEAF) return (a.slots === 1 ? substituteReal : substitute)(triangle, diagonal, a, b);
  const half = halfOf(n);
  const top = b.sub(0, 0, half, b.cols);
  const bottom = b.corner(half, 0);
  if (triangle === "lower") {
    trsm(triangle, diagonal, a.sub(0, 0, half, half), top);
    gemm(-1, a.sub(half, 0, n - half, half), top, 1, bottom);
    trsm(triangle, diagonal, a.corner(half, half), bottom);
  } else {
    trsm(triangle, diagonal, a.corner(half, half), bottom);
    gemm(-1, a.sub(0, half, half, n - half), bottom, 1, top);
    trsm(triangle, diagonal, a.sub(0, 0, half, half), top);
  }
}

function substitute(triangle: Triangle, diagonal: Diagonal, a: Block, b: Block): void {
  const n = a.rows;
  for (let step = 0; step < n; step++) {
    const i = triangle === "lower" ? step : n - 1 - step;
    const first = triangle === "lower" ? 0 : i + 1;
    const row = b.row(i);
    gemv(-1, b.sub(first, 0, step, b.cols).T, a.sub(i, first, 1, step).T, 1, row);
    if (diagonal === "stored") divide(row, a.re(i, i), a.im(i, i));
  }
}

/** `substitute` without its views, which would be most of the cost of a small real solve. */
function substituteReal(triangle: Triangle, diagonal: Diagonal, a: Block, b: Block): void {
  const n = a.rows;
  const lower = triangle === "lower";
  const unit = diagonal === "unit";
  const { data: factor, colStride: across } = a;
  const { data, rowStride: down } = b;
  for (let j = 0; j < b.cols; j++) {
    for (let step = 0; step < n; step++) {
      const i = lower ? step : n - 1 - step;
      const first = lower ? 0 : i + 1;
      let sum = b.re(i, j);
      for (let k = 0, p = a.slot(i, first), q = b.slot(first, j); k < step; k++, p += across, q += down) {
        sum -= factor[p] * data[q];
      }
      data[b.slot(i, j)] = unit ? sum : sum / a.re(i, i) + 0;
    }
  }
}

export function getrf(a: Block): Int32Array {
  const pivots = new Int32Array(Math.min(a.rows, a.cols));
  factorColumns(a, pivots);
  return pivots;
}

function factorColumns(a: Block, pivots: Int32Array): void {
  const steps = pivots.length;
  if (steps <= LEAF) return eliminate(a, pivots);
  const half = halfOf(steps);
  const early = pivots.subarray(0, half);
  const late = pivots.subarray(half);
  const upperRight = a.sub(0, half, half, a.cols - half);
  const lowerLeft = a.sub(half, 0, a.rows - half, half);

  factorColumns(a.sub(0, 0, a.rows, half), early);
  swapRows(a.corner(0, half), early, "forward");
  trsm("lower", "unit", a.sub(0, 0, half, half), upperRight);
  gemm(-1, lowerLeft, upperRight, 1, a.corner(half, half));
  factorColumns(a.corner(half, half), late);
  swapRows(lowerLeft, late, "forward");
  for (let k = half; k < steps; k++) pivots[k] += half;
}

function eliminate(a: Block, pivots: Int32Array): void {
  for (let k = 0; k < pivots.length; k++) {
    pivots[k] = k + largestRow(a.col(k, k));
    if (pivots[k] !== k) swap(a.row(k), a.row(pivots[k]));
    if (a.abs1(k, k) === 0) continue;
    const multipliers = a.col(k, k + 1);
    divide(multipliers, a.re(k, k), a.im(k, k));
    ger(-1, 0, multipliers, a.row(k, k + 1), a.corner(k + 1, k + 1));
  }
}

export function potrf(a: Block): number {
  const n = a.rows;
  if (n <= LEAF) return potrfByColumns(a);
  const half = halfOf(n);
  const head = a.sub(0, 0, half, half);
  const below = a.sub(half, 0, n - half, half);
  const failedEarly = potrf(head);
  if (failedEarly >= 0) return failedEarly;
  trsm("lower", "stored", head.conj(), below.T);
  herk(-1, below, 1, a.corner(half, half));
  const failedLate = potrf(a.corner(half, half));
  return failedLate >= 0 ? half + failedLate : -1;
}

function potrfByColumns(a: Block): number {
  for (let j = 0; j < a.rows; j++) {
    gemv(-1, a.sub(j, 0, a.rows - j, j), a.sub(j, 0, 1, j).H, 1, a.col(j, j));
    if (!(a.re(j, j) > 0)) return j;
    const pivot = Math.sqrt(a.re(j, j));
    a.set(j, j, pivot, 0);
    divide(a.col(j, j + 1), pivot);
  }
  return -1;
}

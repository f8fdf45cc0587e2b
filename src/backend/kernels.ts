/**
 * BLAS-like operations in place on blocks, on whichever back end suits the size. Each checks that its blocks agree and
 * lie inside their arrays, and accepts empty ones. A block that is written to must overlap no other.
 */
import type { Backend, Diagonal, Triangle } from "./backend";
import type { Block } from "./block";
import { clear, scale } from "./elementary";
import { backendFor, decomposerFor } from "./select";

/** `C = alpha·A·B + beta·C`. With `beta` 0, C is not read. Pass `a.T` or `a.H` for a transpose or an adjoint. */
export function gemm(alpha: number, a: Block, b: Block, beta: number, c: Block): void {
  expectWritable(c);
  a.expect(c.dtype, c.rows, a.cols);
  b.expect(c.dtype, a.cols, c.cols);
  if (c.isEmpty) return;
  if (a.cols === 0) rescale(c, beta);
  else backendFor(c.rows * c.cols * a.cols).gemm(alpha, a, b, beta, c);
}

/** The lower triangle of `C = alpha·A·Aᴴ + beta·C`, which for real blocks is BLAS's `syrk`. */
export function herk(alpha: number, a: Block, beta: number, c: Block): void {
  expectWritable(c);
  c.expect(c.dtype, c.rows, c.rows);
  a.expect(c.dtype, c.rows, a.cols);
  if (a.isEmpty) for (let j = 0; j < c.cols; j++) rescale(c.col(j, j), beta);
  else backendFor(c.rows * c.rows * a.cols).herk(alpha, a, beta, c);
}

/** `B = A⁻¹·B`, reading one triangle of A. For `B = B·A⁻¹`, pass `a.T` with the other triangle, and `b.T`. */
export function trsm(triangle: Triangle, diagonal: Diagonal, a: Block, b: Block): void {
  expectWritable(b);
  a.expect(b.dtype, b.rows, b.rows);
  if (!b.isEmpty) backendFor(b.rows * b.rows * b.cols).trsm(triangle, diagonal, a, b);
}

/** `P·A = L·U` in a column-major block. Step k swapped rows k and `pivots[k]`. A zero pivot stays on the diagonal. */
export function getrf(a: Block): Int32Array {
  const backend = backendFor(workOn(a));
  return a.isEmpty ? new Int32Array(0) : backend.getrf(a);
}

/** `A = L·Lᴴ` in the lower triangle of a column-major block. Gives the first pivot that is not positive, or −1. */
export function potrf(a: Block): number {
  a.expect(a.dtype, a.rows, a.rows);
  const backend = backendFor(workOn(a));
  return a.isEmpty ? -1 : backend.potrf(a);
}

/** The back end for an orthogonal or iterative decomposition of a column-major block, in place. */
export function factorizerFor(a: Block): Backend {
  return decomposerFor(workOn(a));
}

function workOn(a: Block): number {
  expectWritable(a);
  if (!a.isEmpty && !a.leading) throw new RangeError("A block to factorise must be column-major.");
  return a.rows * a.cols * Math.min(a.rows, a.cols);
}

function expectWritable(block: Block): void {
  block.expect(block.dtype, block.rows, block.cols);
  if (block.conjugated) throw new RangeError("A conjugated block cannot be written to.");
}

function rescale(block: Block, beta: number): void {
  if (beta === 0) clear(block);
  else scale(block, beta);
}

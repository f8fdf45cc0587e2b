/**
 * The portable matrix product. Panels of both operands are packed to fit the caches, and one real kernel keeps a 4×2
 * tile of the result in registers. A complex product runs on that kernel too: each element of A is packed as the real
 * 2×2 matrix that multiplies by it, and each element of B and C counts as two rows.
 */
import { copyInto } from "../../loops/copy";
import { Block } from "../block";
import { clear, scale } from "../elementary";
import { gemv } from "./matrix-vector";

const TILE_ROWS = 4;
const TILE_COLS = 2;
const PANEL_ROWS = 128;
const PANEL_DEPTH = 256;
const PANEL_COLS = 512;
/** Below this many multiplications, packing costs more than it saves. */
const SMALL_PRODUCT = 128;

// Masking an index into a constant array lets V8 drop the bounds check, given room for the offsets added after it.
const LEFT_MASK = PANEL_ROWS * PANEL_DEPTH - 1;
const RIGHT_MASK = PANEL_DEPTH * PANEL_COLS - 1;
const left = new Float64Array(LEFT_MASK + TILE_ROWS);
const right = new Float64Array(RIGHT_MASK + TILE_COLS);
const tile = new Float64Array(TILE_ROWS * TILE_COLS);

export function gemm(alpha: number, a: Block, b: Block, beta: number, c: Block): void {
  if (c.rows === 1) return gemv(alpha, b.T, a.T, beta, c.T);
  if (c.cols === 1 || c.rows * c.cols * a.cols < SMALL_PRODUCT) {
    for (let j = 0; j < c.cols; j++) gemv(alpha, a, b.col(j), beta, c.col(j));
    return;
  }
  if (Math.abs(c.rowStride) > Math.abs(c.colStride)) [a, b, c] = [b.T, a.T, c.T];
  if (beta === 0) clear(c);
  else if (beta !== 1) scale(c, beta);

  const panelRows = PANEL_ROWS / c.slots;
  const panelDepth = PANEL_DEPTH / c.slots;
  for (let col = 0; col < c.cols; col += PANEL_COLS) {
    const cols = Math.min(PANEL_COLS, c.cols - col);
    for (let inner = 0; inner < a.cols; inner += panelDepth) {
      const depth = Math.min(panelDepth, a.cols - inner);
      packRight(b.sub(inner, col, depth, cols));
      for (let row = 0; row < c.rows; row += panelRows) {
        const rows = Math.min(panelRows, c.rows - row);
        if (c.slots === 1) packLeft(a.sub(row, inner, rows, depth));
        else packComplexLeft(a.sub(row, inner, rows, depth));
        addPanelProduct(alpha, depth * c.slots, c.sub(row, col, rows, cols));
      }
    }
  }
}

/** Halves C until its diagonal blocks are small, so that nearly all the work is in `gemm`. */
export function herk(alpha: number, a: Block, beta: number, c: Block): void {
  const n = c.rows;
  if (n > 16) {
    const half = n >> 1;
    const top = a.sub(0, 0, half, a.cols);
    const bottom = a.corner(half, 0);
    herk(alpha, top, beta, c.sub(0, 0, half, half));
    gemm(alpha, bottom, top.H, beta, c.sub(half, 0, n - half, half));
    herk(alpha, bottom, beta, c.corner(half, half));
    return;
  }
  const square = Block.blank(c.dtype, n, n);
  if (beta !== 0) copyInto(square, c);
  gemm(alpha, a, a.H, beta, square);
  for (let j = 0; j < n; j++) {
    for (let i = j; i < n; i++) c.set(i, j, square.re(i, j), i === j ? 0 : square.im(i, j));
  }
}

// The last tile of a panel may be partly stale. That only reaches sums which `addPanelProduct` discards.

function packLeft(a: Block): void {
  const { data, cols, colStride } = a;
  for (let i = 0; i < a.rows; i++) {
    const lane = i % TILE_ROWS;
    let to = (i - lane) * cols + lane;
    for (let k = 0, from = a.slot(i, 0); k < cols; k++, from += colStride, to += TILE_ROWS) left[to] = data[from];
  }
}

function packComplexLeft(a: Block): void {
  const { data, cols, imaginarySign } = a;
  const step = 2 * a.colStride;
  for (let i = 0; i < a.rows; i++) {
    const lane = (2 * i) % TILE_ROWS;
    let to = (2 * i - lane) * 2 * cols + lane;
    for (let k = 0, from = a.slot(i, 0); k < cols; k++, from += step, to += 2 * TILE_ROWS) {
      const im = imaginarySign * data[from + 1];
      left[to] = left[to + TILE_ROWS + 1] = data[from];
      left[to + 1] = im;
      left[to + TILE_ROWS] = -im;
    }
  }
}

function packRight(b: Block): void {
  const { data, rows, slots, imaginarySign } = b;
  const step = b.rowStride * slots;
  for (let j = 0; j < b.cols; j++) {
    const lane = j % TILE_COLS;
    let to = (j - lane) * rows * slots + lane;
    for (let k = 0, from = b.slot(0, j); k < rows; k++, from += step, to += TILE_COLS * slots) {
      right[to] = data[from];
      if (slots === 2) right[to + TILE_COLS] = imaginarySign * data[from + 1];
    }
  }
}

function addPanelProduct(alpha: number, depth: number, c: Block): void {
  const { data, cols, slots } = c;
  const rows = c.rows * slots;
  // In a real block the next row is a stride away. In a complex one it alternates with the imaginary part.
  const oneDown = slots === 1 ? c.rowStride : 1;
  const twoDown = 2 * c.rowStride;
  const across = c.colStride * slots;
  for (let col = 0; col < cols; col += TILE_COLS) {
    const width = Math.min(TILE_COLS, cols - col);
    for (let row = 0, corner = c.slot(0, col); row < rows; row += TILE_ROWS, corner += 2 * twoDown) {
      multiplyTile(row * depth, col * depth, depth);
      const height = rows - row;
      for (let j = 0, at = corner; j < width; j++, at += across) {
        data[at] += alpha * tile[TILE_ROWS * j];
        if (height > 1) data[at + oneDown] += alpha * tile[TILE_ROWS * j + 1];
        if (height > 2) data[at + twoDown] += alpha * tile[TILE_ROWS * j + 2];
        if (height > 3) data[at + twoDown + oneDown] += alpha * tile[TILE_ROWS * j + 3];
      }
    }
  }
}

// prettier-ignore
function multiplyTile(p: number, q: number, depth: number): void {
  let c00 = 0, c10 = 0, c20 = 0, c30 = 0;
  let c01 = 0, c11 = 0, c21 = 0, c31 = 0;
  for (let k = 0; k < depth; k++, p += TILE_ROWS, q += TILE_COLS) {
    p &= LEFT_MASK;
    q &= RIGHT_MASK;
    const b0 = right[q], b1 = right[q + 1];
    const a0 = left[p];     c00 += a0 * b0; c01 += a0 * b1;
    const a1 = left[p + 1]; c10 += a1 * b0; c11 += a1 * b1;
    const a2 = left[p + 2]; c20 += a2 * b0; c21 += a2 * b1;
    const a3 = left[p + 3]; c30 += a3 * b0; c31 += a3 * b1;
  }
  tile[0] = c00; tile[1] = c10; tile[2] = c20; tile[3] = c30;
  tile[4] = c01; tile[5] = c11; tile[6] = c21; tile[7] = c31;
}

/**
 * Jacobi's rotations for tiny real matrices, such as inertia tensors and deformations, where a few sweeps cost less than
 * reducing the matrix or calling LAPACK. Each function leaves its argument alone, and gives `undefined` if it does not suit.
 */
import type { HermitianEigen, SingularFactors } from "../backend";
import { Block } from "../block";

const LARGEST = 6;
const MOST_SWEEPS = 20;
/** Squares of numbers below this may lose digits to underflow. */
const TINY = 2 ** -480;

// Column-major, each with room for LARGEST rows.
const [matrix, rotations] = [0, 1].map(() => new Float64Array(LARGEST * LARGEST));
const keys = new Float64Array(LARGEST);
const order = new Int32Array(LARGEST);

const suits = (a: Block): boolean => a.slots === 1 && a.rows <= LARGEST && a.cols <= LARGEST && !a.isEmpty;

function startRotations(n: number): void {
  for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) rotations[j * LARGEST + i] = i === j ? 1 : 0;
}

/** Replaces two lines, whose elements are `step` apart, by `c·p + s·q` and `c·q − s·p`. */
function rotate(data: Float64Array, p: number, q: number, count: number, step: number, c: number, s: number): void {
  for (let k = 0; k < count; k++, p += step, q += step) {
    const x = data[p];
    const y = data[q];
    data[p] = c * x + s * y;
    data[q] = c * y - s * x;
  }
}

/** The tangent of the smaller rotation that makes [[first, beside], [beside, second]] diagonal. */
function tangentFor(first: number, beside: number, second: number): number {
  const ratio = (first - second) / (2 * beside);
  const size = Math.abs(ratio);
  return (ratio < 0 ? -1 : 1) / (size + (size > 1e9 ? size : Math.sqrt(1 + size * size)));
}

/** Fills `order` with the places of the first n `keys`, ascending. */
function sortKeys(n: number): void {
  for (let k = 0; k < n; k++) {
    let at = k;
    for (; at > 0 && keys[order[at - 1]] > keys[k]; at--) order[at] = order[at - 1];
    order[at] = k;
  }
}

function sortedColumns(source: Float64Array, like: Block, rows: number, cols: number): Block {
  const block = Block.blank(like.dtype, rows, cols);
  const { data } = block;
  for (let j = 0, to = block.offset; j < cols; j++)
    for (let i = 0; i < rows; i++) data[to++] = source[order[j] * LARGEST + i] + 0;
  return block;
}

/** Reads the lower triangle. */
export function smallEigh(a: Block): HermitianEigen | undefined {
  if (!suits(a)) return undefined;
  const n = a.rows;
  for (let j = 0; j < n; j++)
    for (let i = j; i < n; i++) matrix[j * LARGEST + i] = matrix[i * LARGEST + j] = a.re(i, j);
  startRotations(n);
  for (let sweep = 0, moved = true; moved; sweep++) {
    if (sweep === MOST_SWEEPS) return undefined;
    moved = false;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        const first = matrix[p * LARGEST + p];
        const second = matrix[q * LARGEST + q];
        const beside = matrix[p * LARGEST + q];
        if (Math.abs(beside) <= (Number.EPSILON / 2) * Math.sqrt(Math.abs(first * second))) continue;
        const tangent = tangentFor(first, beside, second);
        const c = 1 / Math.sqrt(1 + tangent * tangent);
        rotate(matrix, p * LARGEST, q * LARGEST, n, 1, c, c * tangent);
        rotate(matrix, p, q, n, LARGEST, c, c * tangent);
        rotate(rotations, p * LARGEST, q * LARGEST, n, 1, c, c * tangent);
        matrix[p * LARGEST + p] = first + tangent * beside;
        matrix[q * LARGEST + q] = second - tangent * beside;
        matrix[p * LARGEST + q] = matrix[q * LARGEST + p] = 0;
        moved = true;
      }
    }
  }
  for (let k = 0; k < n; k++) keys[k] = matrix[k * LARGEST + k];
  sortKeys(n);
  const values = new Float64Array(n);
  for (let k = 0; k < n; k++) values[k] = keys[order[k]];
  return { values, vectors: sortedColumns(rotations, a, n, n) };
}

/** The thin factors, by rotating pairs of columns until all are orthogonal, after Hestenes. */
export function smallSvd(a: Block): SingularFactors | undefined {
  if (!suits(a)) return undefined;
  if (a.rows < a.cols) {
    const transposed = smallSvd(a.T);
    return transposed && { u: transposed.v, values: transposed.values, v: transposed.u };
  }
  const { rows, cols } = a;
  for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) matrix[j * LARGEST + i] = a.re(i, j);
  startRotations(cols);
  for (let sweep = 0, moved = true; moved; sweep++) {
    if (sweep === MOST_SWEEPS) return undefined;
    moved = false;
    for (let p = 0; p < cols * LARGEST; p += LARGEST) {
      for (let q = p + LARGEST; q < cols * LARGEST; q += LARGEST) {
        let first = 0;
        let second = 0;
        let beside = 0;
        for (let i = 0; i < rows; i++) {
          first += matrix[p + i] * matrix[p + i];
          second += matrix[q + i] * matrix[q + i];
          beside += matrix[p + i] * matrix[q + i];
        }
        if (Math.abs(beside) <= Number.EPSILON * Math.sqrt(first) * Math.sqrt(second)) continue;
        const tangent = tangentFor(first, beside, second);
        const c = 1 / Math.sqrt(1 + tangent * tangent);
        rotate(matrix, p, q, rows, 1, c, c * tangent);
        rotate(rotations, p, q, cols, 1, c, c * tangent);
        moved = true;
      }
    }
  }
  for (let j = 0; j < cols; j++) {
    let square = 0;
    for (let i = 0; i < rows; i++) square += matrix[j * LARGEST + i] ** 2;
    const length = Math.sqrt(square);
    // A column of zeros has no direction to give.
    if (!(length > TINY)) return undefined;
    for (let i = 0; i < rows; i++) matrix[j * LARGEST + i] /= length;
    keys[j] = -length;
  }
  sortKeys(cols);
  const values = new Float64Array(cols);
  for (let k = 0; k < cols; k++) values[k] = -keys[order[k]];
  return { u: sortedColumns(matrix, a, rows, cols), values, v: sortedColumns(rotations, a, cols, cols) };
}

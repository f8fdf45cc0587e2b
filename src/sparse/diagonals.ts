import { Complex } from "../core/complex";
import { type DType, isComplex, slotsOf } from "../core/dtype";
import { DimensionError, IndexError } from "../core/errors";
import type { Size } from "../core/size";
import type { Strided } from "../core/storage";
import { tabulate } from "../dense/tabulate";
import { asDense } from "../dense/plain";
import { Vector } from "../dense/vector";
import { enforce } from "../rules";
import { describe } from "../rules/describe";
import { nounText } from "../rules/wording";
import {
  accumulate,
  blankEntries,
  checkEntryCount,
  checkSparseShape,
  type Compressed,
  identityOf,
  newIndices,
} from "./compressed";
import { doublesOf } from "./convert";
import { NATIVE } from "./native/kernels";
import { SparseMatrix } from "./sparse-matrix";

type RealDiagonal = number | readonly number[] | Vector<number, "bool" | "i32" | "f32" | "f64">;
type AnyDiagonal = number | Complex | readonly (number | Complex)[] | Vector<number, DType>;

/**
 * The n×n identity as a sparse matrix.
 *
 * @example sparseEye(1000)
 */
export function sparseEye<N extends number, D extends DType = "f64">(n: N | Size<N>, dtype?: D): SparseMatrix<N, N, D>;
export function sparseEye(n: number, dtype: DType = "f64"): unknown {
  enforce("sparseEye", n, dtype);
  checkSparseShape(n, n);
  return SparseMatrix.over(identityOf(n, dtype));
}

/**
 * An n×n sparse matrix from its diagonals. The key 0 is the main diagonal, 1 the one above it and "-1" the one below.
 * Each is one number for all its elements, or a vector of its n − |key| elements. It is `f64`, or `c128` if any is complex.
 *
 * @example sparseDiags(5, { "-1": -1, 0: 2, 1: -1 })
 */
export function sparseDiags<N extends number>(
  n: N | Size<N>,
  diagonals: Readonly<Record<number, RealDiagonal>>,
): SparseMatrix<N, N>;
export function sparseDiags<N extends number>(
  n: N | Size<N>,
  diagonals: Readonly<Record<number, AnyDiagonal>>,
): SparseMatrix<N, N, "c128">;
export function sparseDiags(n: number, diagonals: Readonly<Record<number, unknown>>): unknown {
  enforce("sparseDiags", n, diagonals);
  checkSparseShape(n, n);
  const given = Object.entries(diagonals).map(([key, value]) => diagonalOf(n, key, value));
  return SparseMatrix.over(
    fromDiagonals(
      n,
      given.sort((a, b) => a.offset - b.offset),
    ),
  );
}

interface Diagonal {
  readonly offset: number;
  /** One element, or all of them. */
  readonly elements: Strided;
}

function diagonalOf(n: number, key: string, value: unknown): Diagonal {
  const offset = Number(key);
  if (!Number.isInteger(offset) || String(offset) !== key) {
    throw new TypeError(
      `The keys of sparseDiags are whole numbers, such as 0, 1 and "-1", not ${JSON.stringify(key)}.`,
    );
  }
  // A diagonal just outside is empty, so that a formula for any n holds for 1 too.
  if (Math.abs(offset) > Math.max(n, 1)) throw new IndexError(`A matrix of ${n}×${n} has no diagonal ${offset}.`);
  if (typeof value === "number" || value instanceof Complex) return { offset, elements: tabulate(1, 1, () => value) };
  const elements = asDense(value);
  if (!(elements instanceof Vector)) {
    throw new TypeError(`Diagonal ${offset} must be a number or a vector, not ${nounText(describe(elements))}.`);
  }
  const length = Math.max(n - Math.abs(offset), 0);
  if (elements.rows === length) return { offset, elements };
  throw new DimensionError(`Diagonal ${offset} of a matrix of ${n}×${n} has ${length} elements, not ${elements.rows}.`);
}

function fromDiagonals(n: number, diagonals: readonly Diagonal[]): Compressed {
  const dtype = diagonals.some(({ elements }) => isComplex(elements.dtype)) ? "c128" : "f64";
  const slots = slotsOf(dtype);
  const count = diagonals.reduce((total, { offset }) => total + Math.max(n - Math.abs(offset), 0), 0);
  checkEntryCount(n, n, count);
  const { columns, values } = blankEntries(dtype, count);
  const rowStarts = newIndices(n + 1);
  // A row is one longer than the last for each diagonal that starts there, and one shorter for each that has ended.
  for (const { offset } of diagonals.filter(({ offset }) => Math.abs(offset) < n)) {
    rowStarts[Math.max(-offset, 0) + 1]++;
    if (offset > 0) rowStarts[n - offset + 1]--;
  }
  const next = accumulate(accumulate(rowStarts)).slice();
  for (const { offset, elements } of diagonals) {
    const source = doublesOf(elements, dtype);
    const step = elements.rows === 1 ? 0 : slots;
    const [first, end] = [Math.max(-offset, 0), n - Math.max(offset, 0)];
    const place = first < end && NATIVE.placeDiagonal(dtype, 4 * (end - first));
    if (place) place(first, end, offset, step, source, next, columns, values);
    for (let i = first, from = 0; i < end && !place; i++, from += step) {
      const to = next[i]++;
      columns[to] = i + offset;
      values[to * slots] = source[from];
      if (slots === 2) values[2 * to + 1] = source[from + 1];
    }
  }
  return { rows: n, cols: n, dtype, rowStarts, columns, values };
}

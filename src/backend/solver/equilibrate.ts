/** Scaling of a square matrix's rows and columns by powers of two, which rounds nothing. */
import { Block, type FloatArray } from "../block";
import { largestPart } from "../elementary";
import { type FloatDType, isSingle } from "../../core/dtype";
import type { Strided } from "../../core/storage";
import { copyInto } from "../../loops/copy";
import { scaleFor, spreadOf } from "../scales";
import { workspace } from "../workspace";

/** Columns whose sizes are within this factor of each other are not worth another pass. */
const EVEN_ENOUGH = 4;

export interface Equilibrated {
  /** A row-major copy of `diag(rowScales)·A·diag(colScales)`, in the shared workspace. */
  readonly scaled: Block;
  readonly rowScales: number[];
  readonly colScales: number[];
  /** The largest column sum of |re| + |im|. */
  readonly norm: number;
  /** A column was so small beside the rows' other elements that it lost digits, or was zero. */
  readonly underflowed: boolean;
}

/**
 * Scales each row, and then each column, to a sum of magnitudes near 1. Gives `undefined` for NaN or Infinity.
 * The check, the copy, the scaling and the norm share one trip through memory, as a row is still in cache when reread.
 */
export function equilibrate(source: Strided, dtype: FloatDType): Equilibrated | undefined {
  const n = source.rows;
  const scaled = workspace(dtype, n, n).T;
  const isReadable = source.dtype === dtype && source.colStride === 1;
  if (!isReadable) copyInto(scaled, source);
  const a = isReadable ? Block.of(source) : scaled;
  const width = n * a.slots;
  const totals = Block.zeros("f64", width, 1);

  const rowScales: number[] = [];
  for (let i = 0; i < n; i++) {
    const sum = sumOfMagnitudes(a.data, a.slot(i, 0), width);
    const size = Number.isFinite(sum) ? sum : largestPart(a.row(i));
    if (Number.isNaN(size)) return undefined;
    rowScales.push(scaleFor(size));
    copyRow(a, i, rowScales[i], scaled, totals);
  }

  const sums = rowScales.map((_, j) =>
    a.slots === 1 ? totals.re(j, 0) : totals.re(2 * j, 0) + totals.re(2 * j + 1, 0),
  );
  const isEven = spreadOf(sums) <= EVEN_ENOUGH;
  const colScales = sums.map((sum) => (isEven ? 1 : scaleFor(sum)));
  if (!isEven) for (let i = 0; i < n; i++) scaleColumnsOfRow(scaled, i, colScales);
  const norm = sums.reduce((largest, sum, j) => Math.max(largest, sum * colScales[j]), 0);
  const underflowed = sums.some((sum) => sum < (isSingle(dtype) ? 2 ** -102 : 2 ** -969));
  return { scaled, rowScales, colScales, norm, underflowed };
}

function sumOfMagnitudes(data: FloatArray, start: number, count: number): number {
  const end = start + count;
  let even = 0;
  let odd = 0;
  let at = start;
  for (; at + 1 < end; at += 2) {
    even += Math.abs(data[at]);
    odd += Math.abs(data[at + 1]);
  }
  return even + odd + (at < end ? Math.abs(data[at]) : 0);
}

function copyRow(a: Block, i: number, factor: number, scaled: Block, totals: Block): void {
  const { data: source } = a;
  const { data: target } = scaled;
  const { data: sums, offset, rows: width } = totals;
  for (let k = offset, end = offset + width, from = a.slot(i, 0), to = scaled.slot(i, 0); k < end; k++) {
    const value = source[from++] * factor;
    target[to++] = value;
    sums[k] += Math.abs(value);
  }
}

function scaleColumnsOfRow(a: Block, i: number, factors: readonly number[]): void {
  const { data, cols, slots } = a;
  for (let j = 0, at = a.slot(i, 0); j < cols; j++) {
    data[at++] *= factors[j];
    if (slots === 2) data[at++] *= factors[j];
  }
}

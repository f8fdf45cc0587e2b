/** Scaling of a square matrix's rows and columns by powers of two, which rounds nothing. */
import { type FloatDType, isSingle } from "../../core/dtype";
import type { Strided } from "../../core/storage";
import { copyInto } from "../../loops/copy";
import { Block } from "../block";
import { scaleRows } from "../elementary";
import { copyScaled } from "../passes";
import { scaleFor, spreadOf } from "../scales";
import { newDoubles, workspace } from "../workspace";
import type { Lifetime } from "./square-solver";

/** Columns whose sizes are within this factor of each other are not worth another pass. */
const EVEN_ENOUGH = 4;

export interface Equilibrated {
  /** A row-major copy of `diag(rowScales)·A·diag(colScales)`. */
  readonly scaled: Block;
  readonly rowScales: Float64Array;
  readonly colScales: Float64Array;
  /** The largest column sum of |re| + |im|. */
  readonly norm: number;
  /** A column was so small beside the rows' other elements that it lost digits, or was zero. */
  readonly underflowed: boolean;
}

/** Scales each row, and then each column, to a sum of magnitudes near 1. Gives `undefined` for NaN or Infinity. */
export function equilibrate(source: Strided, dtype: FloatDType, lifetime: Lifetime): Equilibrated | undefined {
  const n = source.rows;
  const scaled = (lifetime === "kept" ? Block.blank : workspace)(dtype, n, n).T;
  const isReadable = source.dtype === dtype && source.colStride === 1;
  if (!isReadable) copyInto(scaled, source);
  const copied = copyScaled((isReadable ? Block.of(source) : scaled).T, scaled.T);
  if (!copied) return undefined;

  const { scales: rowScales, sums } = copied;
  const isEven = spreadOf(sums) <= EVEN_ENOUGH;
  const colScales = newDoubles(n);
  let norm = 0;
  let underflowed = false;
  for (let j = 0; j < n; j++) {
    colScales[j] = isEven ? 1 : scaleFor(sums[j]);
    norm = Math.max(norm, sums[j] * colScales[j]);
    underflowed ||= sums[j] < (isSingle(dtype) ? 2 ** -102 : 2 ** -969);
  }
  if (!isEven) scaleRows(scaled.T, colScales);
  return { scaled, rowScales, colScales, norm, underflowed };
}

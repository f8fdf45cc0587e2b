import type { Strided } from "../core/storage";
import { allocate } from "../core/strided";
import { copyOf } from "../loops/copy";
import { compiledKernel } from "../loops/native/kernel";
import { Block } from "./block";
import { pointerTo } from "./openblas/library";

const PROTOTYPE = "void kronecker(int, int, int, int, void *, void *, void *)";
const KERNELS = {
  f32: compiledKernel("backend/kron.c", PROTOTYPE, { REAL: "float" }),
  f64: compiledKernel("backend/kron.c", PROTOTYPE, { REAL: "double" }),
};

/** The Kronecker product of two real matrices, new and row-major, written in one pass along memory. */
export function realKronecker(left: Strided, right: Strided, dtype: "f32" | "f64"): Strided {
  const result = allocate(dtype, left.rows * right.rows, left.cols * right.cols, false);
  const [a, b, out] = [copyOf(left, dtype), copyOf(right, dtype), result].map(Block.of);
  const compiled = KERNELS[dtype].whenWorthIt(out.rows * out.cols);
  if (compiled) compiled(a.rows, a.cols, b.rows, b.cols, pointerTo(a), pointerTo(b), pointerTo(out));
  const [{ data: factors }, { data: block, cols }, { data }] = [a, b, out];
  for (let row = 0, to = out.offset; row < out.rows && !compiled && !out.isEmpty; row++) {
    const from = b.slot(row % b.rows, 0);
    for (let at = a.slot(Math.floor(row / b.rows), 0), end = at + a.cols; at < end; at++) {
      for (let k = 0, factor = factors[at]; k < cols; k++) data[to++] = factor * block[from + k];
    }
  }
  return result;
}

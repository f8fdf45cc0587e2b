import { type DType, type FloatDType, promote } from "../core/dtype";
import type { Strided } from "../core/storage";
import { allocate, liveData, transposed } from "../core/strided";
import { converted, copyOf, packedArray } from "../loops/copy";
import { Lines } from "../loops/lines";
import { entry, NO_OPTIONS } from "../loops/reduce";
import { norms } from "../loops/spread";
import { Block } from "./block";
import { gemm, herk } from "./kernels";
import { mirrorLower } from "./passes";

/** From this many terms in each sum, computing one triangle of `A * A.T` repays mirroring it. */
const SYMMETRIC_DEPTH = 64;

/** The matrix product, new and row-major, of any two views whose shapes agree. */
export function multiply(a: Strided, b: Strided): Strided {
  const dtype = promote(a.dtype, b.dtype);
  return dtype === "bool" || dtype === "i32" ? multiplyExactly(a, b, dtype) : multiplyAs(dtype, a, b);
}

function multiplyAs(dtype: FloatDType, a: Strided, b: Strided): Strided {
  const result = allocate(dtype, a.rows, b.cols, false);
  const c = Block.of(result);
  if (c.slots === 1 && a.rows > 1 && a.cols >= SYMMETRIC_DEPTH && isTransposeOf(a, b)) {
    herk(1, Block.as(a, dtype), 0, c.T);
    mirrorLower(c.T);
  } else {
    gemm(1, Block.as(a, dtype), Block.as(b, dtype), 0, c);
  }
  return result;
}

function isTransposeOf(a: Strided, b: Strided): boolean {
  const sameStart = a.storage === b.storage && a.offset === b.offset && a.dtype === b.dtype;
  return sameStart && a.rows === b.cols && a.rowStride === b.colStride && a.colStride === b.rowStride;
}

/** Integers wrap, and masks combine with "and" and "or". Doubles do the work wherever they hold every sum exactly. */
function multiplyExactly(a: Strided, b: Strided, dtype: DType): Strided {
  const [left, right] = [a, b].map((x) => converted(x, "f64"));
  const largest = (x: Strided): number => entry(norms(Lines.of(x), NO_OPTIONS, Infinity), 0);
  const bound = largest(left) * largest(right) * a.cols;
  if (bound > Number.MAX_SAFE_INTEGER) return multiplyWrapping(a, b);
  const sums = multiplyAs("f64", left, right);
  if (dtype === "bool" || bound < 2 ** 31) return copyOf(sums, dtype);
  // Storing in a typed array wraps, where a conversion in C would not.
  const result = allocate(dtype, a.rows, b.cols, false);
  liveData(result).set(liveData(sums).subarray(sums.offset, sums.offset + a.rows * b.cols), result.offset);
  return result;
}

function multiplyWrapping(a: Strided, b: Strided): Strided {
  const depth = a.cols;
  const rows = packedArray(a, "i32");
  const cols = packedArray(transposed(b), "i32");
  const result = allocate("i32", a.rows, b.cols, false);
  const data = liveData(result);
  for (let i = 0, at = result.offset; i < a.rows; i++) {
    for (let j = 0; j < b.cols; j++) {
      let sum = 0;
      for (let k = 0; k < depth; k++) sum = (sum + Math.imul(rows[i * depth + k], cols[j * depth + k])) | 0;
      data[at++] = sum;
    }
  }
  return result;
}

import { Block } from "../block";
import { floating } from "../../core/dtype";
import type { Strided } from "../../core/storage";
import { ScaledLu } from "./scaled-lu";

/** The inverse of a square matrix, new and row-major. It is apart from `inv` so that `Matrix` can use it for powers. */
export function invert(a: Strided, operation: string = "inv"): Strided {
  const dtype = floating(a.dtype);
  const lu = ScaledLu.ofRegular(operation, a, dtype);
  const inverse = Block.identity(dtype, a.rows).T;
  lu.solve(inverse);
  return inverse;
}

import { Block } from "../block";
import { floating } from "../../core/dtype";
import type { Strided } from "../../core/storage";
import { unlessOverflowed } from "../overflow";
import { ScaledLu } from "./scaled-lu";

/** The inverse of a square matrix, new and row-major. It is apart from `inv` so that `Matrix` can use it for powers. */
export function invert(a: Strided): Strided {
  const dtype = floating(a.dtype);
  const lu = ScaledLu.ofRegular("inv", a, dtype);
  const inverse = Block.identity(dtype, a.rows).T;
  lu.solve(inverse);
  return unlessOverflowed(inverse, "inverse of", a);
}

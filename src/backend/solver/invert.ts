import { floating } from "../../core/dtype";
import type { Strided } from "../../core/storage";
import { unlessOverflowed } from "../overflow";
import { smallInverse } from "../small/lu";
import { ScaledLu } from "./scaled-lu";

/** The inverse of a square matrix, new and row-major. It is apart from `inv` so that `Matrix` can use it for powers. */
export function invert(a: Strided): Strided {
  return (
    smallInverse(a) ?? unlessOverflowed(ScaledLu.ofRegular("inv", a, floating(a.dtype)).inverse(), "inverse of", a)
  );
}

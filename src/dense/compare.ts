import type { Strided } from "../core/storage";
import { liveData } from "../core/strided";
import { type Loop, loopFor } from "../loops/loop";
import { allOf } from "../loops/reduce";
import { apply, arrayInput, cast, scalarInput, type Term } from "../loops/term";
import { promote } from "../core/dtype";

/** How far apart elements may be: `|a - b| <= atol + rtol * |b|`. */
export interface Tolerance {
  /** Relative to the other value. The default is 1e-5. */
  readonly rtol?: number;
  /** Absolute. The default is 1e-8. */
  readonly atol?: number;
}

/** A test of each pair of elements, whose loop is made once for each pair of element types. */
function ofAllPairs(test: (x: Term, y: Term) => Term): (a: Strided, b: Strided, ...scalars: number[]) => boolean {
  const loops = new Map<string, Loop>();
  return (a, b, ...scalars) => {
    [a, b].forEach(liveData);
    if (a.rows !== b.rows || a.cols !== b.cols) return false;
    const key = a.dtype + b.dtype;
    if (!loops.has(key)) {
      const [x, y] = [a, b].map(({ dtype }, k) => cast(arrayInput(k, dtype), promote(dtype, "f64")));
      loops.set(key, loopFor(test(x, y)));
    }
    return allOf(loops.get(key)!, [a, b, ...scalars]);
  };
}

export const areEqual: (a: Strided, b: Strided) => boolean = ofAllPairs((x, y) => apply("eq", x, y));

const areWithin = ofAllPairs((x, y) => {
  const allowed = apply("add", scalarInput(2, false), apply("mulEach", scalarInput(3, false), apply("magnitude", y)));
  const near = apply("le", apply("magnitude", apply("sub", x, y)), allowed);
  return apply("or", apply("eq", x, y), apply("and", near, apply("finite", y)));
});

export function areClose(a: Strided, b: Strided, tolerance: Tolerance): boolean {
  const { rtol = 1e-5, atol = 1e-8 } = tolerance;
  if (typeof tolerance !== "object" || !(rtol >= 0 && atol >= 0)) {
    throw new TypeError("allClose takes its tolerance as { rtol, atol }, with numbers from 0.");
  }
  return areWithin(a, b, atol, rtol);
}

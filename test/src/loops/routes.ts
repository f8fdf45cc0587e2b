/** Runs library code on a chosen route, in this process. */
import { vi } from "vitest";
import { loopStatus } from "../../../src/loops/native/status";
import { Tiering } from "../../../src/loops/native/tiering";

function choosing(choose, work) {
  const usual = Tiering.prototype.whenWorthIt;
  Tiering.prototype.whenWorthIt = choose;
  try {
    return work();
  } finally {
    Tiering.prototype.whenWorthIt = usual;
  }
}

/** Every loop is compiled, however small. */
export const compiled = (work) =>
  choosing(function (this: Tiering<unknown>) {
    const loop = this.now();
    if (!loop) throw new Error(`A loop did not compile: ${loopStatus().detail}`);
    return loop;
  }, work);

/** Every loop runs in JavaScript. */
export function portable(work) {
  vi.stubEnv("GRAMIAN_NATIVE", "0");
  try {
    return choosing(() => undefined, work);
  } finally {
    vi.unstubAllEnvs();
  }
}

export const numbersOf = (value): ArrayLike<number> =>
  value.toTypedArray?.() ?? (typeof value === "object" ? [value.re, value.im] : [Number(value)]);

/** The first place where two results differ, in words. */
export function firstDifference(a, b, isClose: (x: number, y: number) => boolean = Object.is) {
  const [x, y] = [numbersOf(a), numbersOf(b)];
  if (a.dtype !== b.dtype || String(a.shape) !== String(b.shape)) return `${a.dtype} ${a.shape}, ${b.dtype} ${b.shape}`;
  for (let k = 0; k < x.length; k++)
    if (!Object.is(x[k], y[k]) && !isClose(x[k], y[k])) return `${x[k]}, ${y[k]} at ${k}`;
  return undefined;
}

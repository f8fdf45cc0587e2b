import { packedArray } from "../../loops/copy";
import { reducer } from "./declare";

/** The median of the elements, or of each row or column with `{ per }`. With any NaN, NaN. */
export const median = reducer({
  name: "median",
  gives: "float",
  realOnly: true,
  whole(loop, operands) {
    const sorted = packedArray(loop.evaluate(operands), "f64").sort();
    if (sorted.length === 0 || Number.isNaN(sorted.at(-1))) return NaN;
    const [low, high] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]];
    return Number.isFinite(low + high) ? (low + high) / 2 : low / 2 + high / 2;
  },
});

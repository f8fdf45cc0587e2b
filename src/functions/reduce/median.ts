import { transposed } from "../../core/strided";
import { quantilesOf } from "../order/quantiles";
import { reducer } from "./declare";

const HALF = Float64Array.of(0.5);

/**
 * The median of the elements, or of each row or column with `{ per }`. With any NaN, NaN, unless `{ skipNaN: true }`.
 *
 * @example median(vector([3, 1, 10]))
 */
export const median = reducer({
  name: "median",
  gives: "float",
  realOnly: true,
  ofLines({ loop, operands, per, count }, { skipNaN = false }) {
    const elements = loop.term.op === "array" ? loop.shapeOf(operands) : loop.evaluate(operands);
    return transposed(quantilesOf(per === "col" ? transposed(elements) : elements, count, HALF, skipNaN));
  },
});

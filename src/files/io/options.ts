import { type DType, DTYPES } from "../../core/dtype";
import { oneOf, type OptionRule } from "../../core/options";

export { BOOLEAN_RULE, checkOptions, COUNT_RULE, oneOf, type OptionRule } from "../../core/options";

/** What every reader takes. */
export interface ReadOptions<D extends DType = DType> {
  /** The element type of the result, `"f64"` by default. A value that it cannot hold is an error. */
  readonly dtype?: D;
}

export const DTYPE_RULE: OptionRule = oneOf(DTYPES);

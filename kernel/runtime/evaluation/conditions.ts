/** The checks of untyped values that are about to be taken for booleans. */
import { Dense, type SomeDense } from "../../../src/dense/dense";
import { describe } from "../../../src/rules/describe";
import { isArray, nounText } from "../../../src/rules/wording";
import { CHAINED_COMPARISON, MASK_ADVICE } from "../../common/mask-wording";
import { warn } from "../output";

/** For an operator's result, which cannot be missing. */
export function condition(value: unknown): unknown {
  if (typeof value !== "object") return value;
  const operand = describe(value);
  if (isArray(operand)) throw new TypeError(`Cannot use ${nounText(operand)} as a condition. ${MASK_ADVICE}`);
  return value;
}

/** For an array from anywhere else, which counts as present. Each place in the code warns of its first mask. */
export function maskWarning(written: string): (value: SomeDense) => void {
  let hasWarned = false;
  return (value) => {
    if (hasWarned || value.dtype !== "bool") return;
    hasWarned = true;
    warn(
      `${written} is a mask, which is always true as a condition. ${MASK_ADVICE} To ask if it is there, use != null.`,
    );
  };
}

/** For the left of `a < x < b`. */
export function chained(value: unknown): unknown {
  if (value instanceof Dense) throw new TypeError(CHAINED_COMPARISON);
  return value;
}

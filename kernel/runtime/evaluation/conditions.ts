/** The checks of untyped values that are about to be taken for booleans. Each passes its value on, or throws. */
import { Dense, type SomeDense } from "../../../src/dense/dense";
import { describe } from "../../../src/rules/describe";
import { isArray, nounText } from "../../../src/rules/wording";
import { CHAINED_COMPARISON, MASK_ADVICE } from "../../common/mask-wording";

/** For an operator's result, which cannot be missing. */
export function condition(value: unknown): unknown {
  if (typeof value !== "object") return value;
  const operand = describe(value);
  if (isArray(operand)) throw new TypeError(`Cannot use ${nounText(operand)} as a condition. ${MASK_ADVICE}`);
  return value;
}

/** For an array from anywhere else. It counts as present, unless it is a mask. */
export function presence(value: SomeDense): SomeDense {
  if (value.dtype !== "bool") return value;
  throw new TypeError(
    `Cannot use ${nounText(describe(value))} as a condition. ${MASK_ADVICE} To test for a missing value, use == null or ??.`,
  );
}

/** For the left of `a < x < b`. */
export function chained(value: unknown): unknown {
  if (value instanceof Dense) throw new TypeError(CHAINED_COMPARISON);
  return value;
}

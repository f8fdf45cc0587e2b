import { canStore, type DType, DTYPES, isComplex, isDType } from "../core/dtype";
import { fits } from "../core/element";
import type { Operand, Problem } from "./operand";
import { narrowingHint, nounText, problem } from "./wording";

/** Whether one element of `dtype` can hold the operand. */
export function storableScalar(
  dtype: DType | undefined,
  value: Operand | undefined,
  position: number,
): Problem | undefined {
  if (value === undefined || value.kind === "unknown" || value.kind === "boolean") return undefined;
  if (value.kind !== "number" && value.kind !== "complex") {
    return problem("TypeError", position, `An element must be a number, not ${nounText(value)}.`);
  }
  if (dtype === undefined || isComplex(dtype)) return undefined;
  if (value.kind === "complex") {
    const message = `Cannot store a complex number in ${dtype}. Store its re, or convert the array with astype("c128").`;
    return problem("DTypeError", position, message);
  }
  if (value.value === undefined || fits(dtype, value.value)) return undefined;
  const holds = dtype === "bool" ? "true and false" : "whole numbers from -2147483648 to 2147483647";
  const message = `Cannot store ${value.value} in ${dtype}, which holds ${holds}. Convert the array with astype("f64").`;
  return problem("DTypeError", position, message);
}

export function storableArray(
  target: DType | undefined,
  source: DType | undefined,
  position: number,
): Problem | undefined {
  if (target === undefined || source === undefined || canStore(target, source)) return undefined;
  const message = `Cannot store ${source} in ${target}: nothing narrows implicitly.${narrowingHint(source, target)}`;
  return problem("DTypeError", position, message);
}

export function knownDType(operand: Operand | undefined, position: number): Problem | undefined {
  if (operand === undefined || operand.kind === "unknown" || operand.typeName === "undefined") return undefined;
  if (operand.kind === "string" && (operand.value === undefined || isDType(operand.value))) return undefined;
  const found = operand.kind === "string" ? JSON.stringify(operand.value) : nounText(operand);
  const message = `The element type must be one of ${DTYPES.map((dtype) => `"${dtype}"`).join(", ")}, not ${found}.`;
  return problem("DTypeError", position, message);
}

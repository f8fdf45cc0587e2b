import { DimensionError, DTypeError, IndexError } from "../core/errors";
import { ACCESS_RULES } from "./access";
import { ANALYSIS_RULES } from "./analysis";
import { ARITHMETIC_RULES } from "./arithmetic";
import { BUILDING_RULES } from "./building";
import { describe } from "./describe";
import { LINALG_RULES } from "./linalg";
import type { Operand, Problem, Rule } from "./operand";
import { ORDERING_RULES } from "./ordering";
import { SPARSE_RULES } from "./sparse";
import { STRUCTURE_RULES } from "./structure";

export type { Extent, Operand, Problem } from "./operand";

/** Keyed by a function's name, or by a method's name after a dot. */
const RULES = new Map<string, Rule>(
  Object.entries({
    ...ARITHMETIC_RULES,
    ...ACCESS_RULES,
    ...BUILDING_RULES,
    ...LINALG_RULES,
    ...STRUCTURE_RULES,
    ...ORDERING_RULES,
    ...ANALYSIS_RULES,
  }),
);

const ERROR_CLASSES = { DimensionError, DTypeError, IndexError, TypeError } as const;

/** For a function whose rule follows from its descriptor. */
export function addRule(operation: string, rule: Rule): void {
  RULES.set(operation, rule);
}

export function hasRule(operation: string): boolean {
  return RULES.has(operation) || SPARSE_RULES.has(operation);
}

/** What is wrong with applying the operation to these operands, as far as they are known. */
export function diagnose(operation: string, operands: readonly Operand[]): Problem | undefined {
  return RULES.get(operation)?.(...operands) ?? SPARSE_RULES.get(operation)?.(...operands);
}

export function raise(problem: Problem | undefined): void {
  if (problem) throw new ERROR_CLASSES[problem.name](problem.message);
}

/** Throws what is wrong with applying the operation to these values, if anything is. */
export function enforce(operation: string, ...values: unknown[]): void {
  raise(diagnose(operation, values.map(describe)));
}

/** Throws the reason why a fast path turned these values down. */
export function refuse(operation: string, ...values: unknown[]): never {
  enforce(operation, ...values);
  throw new TypeError(`${operation.replace(".", "")} cannot be applied to these arguments.`);
}

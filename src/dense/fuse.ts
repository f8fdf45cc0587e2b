import { Complex } from "../core/complex";
import type { Expression, Sink } from "../loops/expression";
import type { OperandType } from "../loops/term";
import { Dense, type SomeDense } from "./dense";
import type { SinkOptions } from "./sinks";
import { MISMATCH, type Site, type Specialised, specialise } from "./specialise";

/**
 * Computes an element-wise expression in one pass. It gives `undefined`, having changed nothing, wherever evaluating
 * step by step would throw or mean something else; the caller then evaluates step by step.
 */
export interface FusedLoop {
  (...operands: unknown[]): unknown;
  /** Whether a call with these operands would give a result. */
  accepts(...operands: unknown[]): boolean;
}

const UNSPECIALISED: Specialised = { call: () => MISMATCH, accepts: () => false };
const MOST_CACHED = 2000;
const specialisations = new Map<string, Specialised | undefined>();

function exponentsOf(expression: Expression): number[] {
  if ("operand" in expression) return [];
  const { op, args } = expression;
  const own = (op === "pow" || op === "powEach" || op === ".**") && "operand" in args[1] ? [args[1].operand] : [];
  return [...own, ...args.flatMap(exponentsOf)];
}

function typeOf(operand: unknown, isExponent: boolean): OperandType | undefined {
  if (typeof operand === "number") return isExponent && operand === 2 ? "two" : "number";
  if (operand instanceof Dense) return (operand as SomeDense).dtype;
  return operand instanceof Complex ? "complex" : undefined;
}

/** Makes the loop for one place in a program. It keeps the code for the operand types that it saw last. */
export function fuse(expression: Expression, sink: Sink, options?: SinkOptions): FusedLoop {
  const exponents = exponentsOf(expression);
  const name = sink + JSON.stringify([expression, options]);
  let current = UNSPECIALISED;

  const select = (operands: readonly unknown[]): Specialised | undefined => {
    const types = operands.map((operand, k) => typeOf(operand, exponents.includes(k)));
    const sample = operands.find((operand): operand is SomeDense => operand instanceof Dense);
    if (!sample || !types.every((type) => type !== undefined)) return undefined;
    const key = `${sample.kind} ${types.join()} ${name}`;
    if (!specialisations.has(key)) {
      if (specialisations.size >= MOST_CACHED) specialisations.clear();
      const Class = sample.constructor as Site["Class"];
      specialisations.set(
        key,
        specialise({ expression, sink, options, types, exponents, Class, onVectors: sample.kind === "vector", fuse }),
      );
    }
    return specialisations.get(key);
  };

  const respecialise = (...operands: unknown[]): unknown => {
    current = select(operands) ?? UNSPECIALISED;
    const result = current.call(...operands);
    return result === MISMATCH ? undefined : result;
  };

  const loop = (...operands: unknown[]): unknown => {
    const result = current.call(...operands);
    return result === MISMATCH ? respecialise(...operands) : result;
  };
  loop.accepts = (...operands: unknown[]): boolean =>
    current.accepts(...operands) || (current = select(operands) ?? UNSPECIALISED).accepts(...operands);
  return loop;
}

import { Complex } from "../core/complex";
import { reflectedMethod } from "../core/protocol";
import { liveData } from "../core/strided";
import { singleOperation } from "../loops/expression";
import { enforce, refuse } from "../rules";
import { Dense, type SomeDense } from "./dense";
import { fuse } from "./fuse";

/** Throws the reason why a loop declined its operands. */
export function explain(rule: string, operands: readonly unknown[]): never {
  enforce(rule, ...operands);
  for (const operand of operands) if (operand instanceof Dense) liveData(operand as SomeDense);
  return refuse(rule, ...operands);
}

/** One element-wise operation on dense arrays and scalars. `rule` names its entry in the rule table. */
export function operation(op: string, arity: number, rule: string): (...operands: unknown[]) => never {
  const loop = fuse(singleOperation(op, arity), "new");
  return (...operands) => (loop(...operands) ?? explain(rule, operands)) as never;
}

/** A binary method. A right operand of another class gets its turn through its reflected method for `operator`. */
export function binaryMethod(method: string, operator?: string): (left: unknown, right: unknown) => never {
  const loop = fuse(singleOperation(method, 2), "new");
  const defer = (left: unknown, right: unknown): unknown => {
    const reflected =
      operator &&
      left instanceof Dense &&
      !(right instanceof Dense || right instanceof Complex) &&
      reflectedMethod(right, operator);
    return reflected ? reflected(left) : explain(`.${method}`, [left, right]);
  };
  return (left, right) => (loop(left, right) ?? defer(left, right)) as never;
}

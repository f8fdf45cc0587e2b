import type { DType } from "../core/dtype";
import type { Operand, Rule } from "./operand";

function dtypeOfItems(items: readonly Operand[] | undefined): DType | undefined {
  if (!items) return undefined;
  const kinds = new Set(items.map(({ kind }) => kind));
  if (kinds.has("complex")) return "c128";
  if (kinds.has("unknown")) return undefined;
  return kinds.has("boolean") && !kinds.has("number") ? "bool" : "f64";
}

/** What `asDense` will make of a plain array. One whose items are not known may be a vector or a matrix. */
export function asDenseOperand(operand: Operand): Operand {
  if (operand?.kind !== "list") return operand;
  const { items, shape = [undefined], text } = operand;
  const first = items?.[0];
  if (!items || first?.kind === "unknown") return { kind: "unknown", text };
  if (first?.kind === "matrix" || first?.kind === "vector" || first?.kind === "sparse") return operand;
  if (first?.kind !== "list") return { kind: "vector", shape, dtype: dtypeOfItems(items), text };
  const elements = items.every((row) => row.items) ? items.flatMap((row) => row.items ?? []) : undefined;
  return { kind: "matrix", shape: [shape[0], first.shape?.[0]], dtype: dtypeOfItems(elements), text };
}

/** The rule of a function that passes its arrays through `asDense`. */
export const takingPlain =
  (rule: Rule): Rule =>
  (...operands) =>
    rule(...operands.map(asDenseOperand));

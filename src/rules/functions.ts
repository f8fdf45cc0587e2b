import { BROADCASTING_FUNCTIONS } from "../core/protocol";
import { COMBINE, equalShapes, masksOnly, realOnly } from "./arithmetic";
import { stretchable } from "./broadcasting";
import type { Operand, Problem, Rule } from "./operand";
import { takingPlain } from "./plain";
import { requireKind } from "./wording";

const NUMERIC: readonly Operand["kind"][] = ["matrix", "vector", "number", "complex"];

const numeric = (name: string, operands: readonly Operand[], first: number = 0): Problem | undefined =>
  operands
    .map((operand, k) => requireKind(name, operand, first + k, NUMERIC, "a number, vector or matrix"))
    .find(Boolean);

/** The rule of an element-wise function. */
export function elementRule(
  name: string,
  { arity, takesComplex, takesSparse }: { arity: number; takesComplex: boolean; takesSparse: boolean },
): Rule {
  return takingPlain((...given) => {
    const operands = given.slice(0, arity);
    if (operands.length < arity || (takesSparse && operands[0].kind === "sparse")) return undefined;
    return numeric(name, operands) ?? (takesComplex ? undefined : realOnly(name, operands)) ?? oneShape(name, operands);
  });
}

/** The arrays among the operands must fit one another. */
function oneShape(name: string, operands: readonly Operand[]): Problem | undefined {
  const misfit = (j: number, k: number): Problem | undefined =>
    BROADCASTING_FUNCTIONS.has(name)
      ? stretchable(COMBINE, operands[j], operands[k], j, k)
      : equalShapes(COMBINE, operands[j], operands[k], k);
  return operands.flatMap((_, k) => operands.slice(0, k).map((_, j) => misfit(j, k))).find(Boolean);
}

export const whereRule: Rule = takingPlain(
  (mask, a, b) => b && (masksOnly("where", [mask]) ?? numeric("where", [a, b], 1) ?? oneShape("where", [mask, a, b])),
);

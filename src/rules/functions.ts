import { BROADCASTING_FUNCTIONS } from "../core/protocol";
import { COMBINE, equalShapes, masksOnly, realOnly } from "./arithmetic";
import { stretchable } from "./broadcasting";
import { isGiven } from "./needs";
import type { Operand, Problem, Rule } from "./operand";
import { takingPlain } from "./plain";
import { isArray, isMatrix, nounText, problem, requireKind } from "./wording";

const NUMERIC: readonly Operand["kind"][] = ["matrix", "vector", "number", "complex"];
const DENSE: readonly Operand["kind"][] = ["matrix", "vector"];

const numeric = (name: string, operands: readonly Operand[], first: number = 0): Problem | undefined =>
  operands
    .map((operand, k) => requireKind(name, operand, first + k, NUMERIC, "a number, vector or matrix"))
    .find(Boolean);
const dense = (name: string, operand: Operand): Problem | undefined =>
  requireKind(name, operand, 0, DENSE, "a vector or matrix");

/** As a whole, a sparse matrix is its entries and some zeros. */
function denseOrWhole(name: string, operand: Operand, options?: Operand): Problem | undefined {
  if (operand.kind !== "sparse") return dense(name, operand);
  return isGiven(options) ? requireKind(`${name} with { per }`, operand, 0, DENSE, "a dense matrix") : undefined;
}

/** One rule, under each of several names. It is asked only when there is an operand. */
const shared = (
  names: string,
  rule: (name: string, ...operands: Operand[]) => Problem | undefined,
): Record<string, Rule> =>
  Object.fromEntries(
    names.split(" ").map((name): [string, Rule] => [name, (...operands) => operands[0] && rule(name, ...operands)]),
  );

/** NumPy's axis, or the index that `list.map(sum)` passes, in place of a reducer's options. */
function perOption(name: string, x: Operand, options: Operand | undefined): Problem | undefined {
  if (!options || options.kind === "other" || options.kind === "unknown") return undefined;
  const wanted =
    x.kind === "vector"
      ? `${name} of a vector takes no second argument, but got`
      : `The second argument of ${name} is { per: "row" } or { per: "col" }, not`;
  return problem("TypeError", 1, `${wanted} ${nounText(options)}.`);
}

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

/** The rule of a reduction. `ofPair` names the function that a call with two values was meant to be. */
export function reductionRule(
  name: string,
  traits: { realOnly: boolean; takesSparse?: "whole" | "lines"; ofPair?: string },
): Rule {
  const { takesSparse, ofPair } = traits;
  return takingPlain((x, second) => {
    if (!x) return undefined;
    const found =
      (x.kind === "sparse" && takesSparse === "lines"
        ? undefined
        : takesSparse
          ? denseOrWhole(name, x, second)
          : dense(name, x)) ??
      (traits.realOnly ? realOnly(name, [x]) : undefined) ??
      perOption(name, x, second);
    const isPair = x.kind === "number" || (second && (isArray(second) || (second.kind === "number" && !isMatrix(x))));
    return found && ofPair && isPair
      ? { ...found, message: `${found.message} For two values, use ${ofPair}(a, b).` }
      : found;
  });
}

export const FUNCTION_RULES: Readonly<Record<string, Rule>> = {
  ...shared("cumsum", (name, x) => requireKind(name, x, 0, ["vector"], "a vector")),
};

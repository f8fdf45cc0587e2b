import { realOnly } from "./arithmetic";
import type { Operand, Problem, Rule } from "./operand";
import { takingPlain } from "./plain";
import { DENSE_HINT, isArray, isMatrix, nounText, problem, requireKind } from "./wording";

const dense = (name: string, operand: Operand): Problem | undefined =>
  requireKind(name, operand, 0, ["matrix", "vector"], "a vector or matrix");

/** NumPy's axis, or the index that `list.map(sum)` passes, in place of a reducer's options. */
function perOption(name: string, x: Operand, options: Operand | undefined): Problem | undefined {
  if (!options || options.kind === "other" || options.kind === "unknown") return undefined;
  const wanted =
    x.kind === "vector"
      ? `${name} of a vector takes no second argument, but got`
      : `The second argument of ${name} is { per: "row" } or { per: "col" }, not`;
  return problem(
    "TypeError",
    1,
    `${wanted} ${nounText(options)}.${x.kind === "vector" ? " Options, such as { skipNaN: true }, go in braces." : ""}`,
  );
}

export const needsDense = (name: string): Problem =>
  problem("TypeError", 0, `${name} with { per } needs a dense matrix.${DENSE_HINT}`);

/** The rule of a reduction. `ofPair` names the function that a call with two values was meant to be. */
export function reductionRule(
  name: string,
  traits: { realOnly: boolean; takesSparse?: "whole" | "lines"; ofPair?: string },
): Rule {
  const { takesSparse, ofPair } = traits;
  return takingPlain((x, second) => {
    if (!x) return undefined;
    const found =
      (x.kind === "sparse" && takesSparse ? undefined : dense(name, x)) ??
      (x.kind === "sparse" && takesSparse === "whole" && /\bper\b/.test(second?.text ?? "")
        ? needsDense(name)
        : undefined) ??
      (traits.realOnly ? realOnly(name, [x]) : undefined) ??
      perOption(name, x, second);
    const isPair = x.kind === "number" || (second && (isArray(second) || (second.kind === "number" && !isMatrix(x))));
    return found && ofPair && isPair
      ? { ...found, message: `${found.message} For two values, use ${ofPair}(a, b).` }
      : found;
  });
}

/** The rule of a running total, which on a matrix must be told its direction. */
export const scanRule = (name: string): Rule =>
  takingPlain((x, options) => {
    if (x?.kind !== "matrix" || options) return x && (dense(name, x) ?? perOption(name, x, options));
    const advice = `Add { per: "row" } or { per: "col" }, or flatten() it.`;
    return problem("DimensionError", 0, `${name} needs a vector, or a direction for ${nounText(x)}. ${advice}`);
  });

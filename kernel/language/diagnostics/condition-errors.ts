/** Finds the arrays and complex numbers that are asked whether they are truthy, which they always are. */
import ts from "typescript";
import { nounText } from "../../../src/rules/wording";
import type { CellDiagnostic } from "../../../wire/editor";
import { conditionOf, isLogical } from "../compiler/conditions";
import { spanOf, withoutParentheses } from "../compiler/tree";
import type { Lowering } from "../lowering/lowering";
import { certainArrayOf, isComplexType } from "../types/library";
import { isTruthTest, mayBeMissing, takesPredicate } from "../types/presence";
import { MASK_ADVICE } from "../../common/mask-wording";
import { error } from "../lowering/site-errors";

const PRESENCE_ADVICE = "or test for a missing value with !== undefined.";

/** What is wrong with the condition in `node`, which may be the argument of a call such as `assert(…)` or `filter(…)`. */
export function conditionError(checker: ts.TypeChecker, lowering: Lowering, node: ts.Node): CellDiagnostic | undefined {
  const call = ts.isCallExpression(node) ? node : undefined;
  const [argument] = call?.arguments ?? [];
  if (call && argument && takesPredicate(checker, call)) return predicateError(checker, lowering.current(argument));
  const predicates = { takesPredicate: (each: ts.CallExpression) => takesPredicate(checker, each) };
  const condition = call && argument && isTruthTest(checker, call) ? argument : conditionOf(node, predicates);
  if (!condition) return undefined;
  let value = withoutParentheses(condition);
  // The left of a logical operator is a condition in its own right.
  while (isLogical(value)) value = withoutParentheses(value.right);
  value = lowering.current(value);
  const type = checker.getTypeAtLocation(value);
  const array = certainArrayOf(checker, type);
  const isMask = array?.dtype === "bool";
  if (!(call ? isMask : (array ?? isComplexType(checker, type))) || mayBeMissing(checker, value, isMask))
    return undefined;
  const refusal = (noun: string, advice: string): CellDiagnostic =>
    error("TypeError", spanOf(value), `Cannot use ${noun} as a condition. ${advice}`);
  if (!array) return refusal("a complex number", `Compare it, as in abs(z) > 0, ${PRESENCE_ADVICE}`);
  if (!isMask)
    return refusal(nounText(array), `Compare its elements, as in all(x > 0) or any(x > 0), ${PRESENCE_ADVICE}`);
  const fix = { ...spanOf(value), title: "Wrap in all(…)", text: `all(${value.getText()})` };
  return { ...refusal(nounText(array), MASK_ADVICE), fix };
}

/** For a predicate that is passed by name. One that is written in place has its result for a condition. */
function predicateError(checker: ts.TypeChecker, predicate: ts.Expression): CellDiagnostic | undefined {
  if (ts.isFunctionLike(predicate)) return undefined;
  const [signature, ...others] = checker.getTypeAtLocation(predicate).getCallSignatures();
  const result = signature && others.length === 0 ? certainArrayOf(checker, signature.getReturnType()) : undefined;
  if (result?.dtype !== "bool") return undefined;
  return error(
    "TypeError",
    spanOf(predicate),
    `This function gives ${nounText(result)}, which cannot be a condition. ${MASK_ADVICE}`,
  );
}

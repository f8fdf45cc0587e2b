/** Keeps an array that the types did not foresee from passing for `true`. */
import ts from "typescript";
import { SUPPORT } from "../../common/compiled";
import { isCondition } from "../compiler/conditions";
import { spanOf } from "../compiler/tree";
import type { TypedSource } from "../typed-source";
import { blame, type Code, js, quote, sequence } from "./code";
import type { Decoration, Emitter } from "./emitter";
import { isAssignment, isPatternTarget, operatorOf } from "./syntax";

/** The result of an operator that was decided at run time, checked if it is about to be taken for a boolean. */
export function checkedResult(node: ts.BinaryExpression, result: Code, emitter: Emitter): Code {
  const isChained = isComparison(node) && isComparison(node.parent) && node.parent.left === node;
  const isTested = isCondition(node, emitter.typed) || (isComparison(node) && emitter.typed.expectsBoolean(node));
  if (!isChained && !isTested) return result;
  const [helper, blamed] = isChained ? ["chained", node.parent] : ["condition", node];
  return js`${blame(spanOf(blamed.operatorToken), `${emitter.helper(helper)}(`)}${result})`;
}

/** Any other array in a condition counts as present. With a mask that may not be what was meant, so it warns. */
export const guardCondition: Decoration = (node, code, emitter) => {
  if (!isGuarded(node, emitter.typed)) return undefined;
  const value = emitter.temporary();
  const warn = emitter.constant(`${SUPPORT}.maskWarning(${quote(node.getText().slice(0, 60))})`);
  const dense = emitter.helper("Dense");
  const isSuspect = js`typeof ${value} === "object" && typeof ${dense} === "function" && ${value} instanceof ${dense}`;
  return sequence(js`${value} = (${code()})`, js`${isSuspect} && ${warn}(${value})`, value);
};

/** Whether the node may turn out to be a mask, is taken for a boolean, and is not checked as an operator's result. */
function isGuarded(node: ts.Node, typed: TypedSource): boolean {
  const isOpen =
    ts.isIdentifier(node) ||
    ts.isPropertyAccessExpression(node) ||
    ts.isElementAccessExpression(node) ||
    ts.isCallExpression(node) ||
    ts.isAwaitExpression(node);
  if (!isCondition(node, typed))
    return isOpen && isHandedOver(node) && typed.mayHideMask(node) && typed.expectsBoolean(node);
  if (!ts.isExpression(node) || ts.isParenthesizedExpression(node) || ts.isPrefixUnaryExpression(node)) return false;
  if (ts.isBinaryExpression(node) && !isAssignment(node) && ![",", "??"].includes(operatorOf(node))) return false;
  return typed.mayHideMask(node);
}

/** Whether the value is an argument, a result, or what a variable is given. */
function isHandedOver(node: ts.Expression): boolean {
  const { parent } = node;
  if (ts.isCallExpression(parent)) return parent.expression !== node;
  if (ts.isVariableDeclaration(parent)) return parent.initializer === node;
  return (
    ts.isReturnStatement(parent) ||
    (ts.isArrowFunction(parent) && parent.body === node) ||
    (isAssignment(parent) && parent.right === node && !isPatternTarget(parent))
  );
}

function isComparison(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && /^[<>]=?$/.test(node.operatorToken.getText());
}

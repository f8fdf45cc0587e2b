/** Where a value is asked whether it is truthy. */
import ts from "typescript";
import { withParentheses } from "./tree";

const { SyntaxKind } = ts;
const LOGICAL = [SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken];

export const isLogical = (node: ts.Node): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) && LOGICAL.includes(node.operatorToken.kind);

export const isNot = (node: ts.Node): node is ts.PrefixUnaryExpression =>
  ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken;

/** Tells whether a call asks if what its callback returns is truthy, which takes types to know. */
export interface Predicates {
  takesPredicate(call: ts.CallExpression): boolean;
}

/** The part of `node` that is a condition, if it has one. */
export function conditionOf(node: ts.Node, predicates: Predicates): ts.Expression | undefined {
  const isPredicate = (callback: ts.Node | undefined): boolean =>
    callback !== undefined && ts.isCallExpression(callback.parent) && predicates.takesPredicate(callback.parent);
  if (ts.isIfStatement(node) || ts.isWhileStatement(node) || ts.isDoStatement(node)) return node.expression;
  if (ts.isForStatement(node) || ts.isConditionalExpression(node)) return node.condition;
  if (isNot(node)) return node.operand;
  if (ts.isArrowFunction(node) && !ts.isBlock(node.body) && isPredicate(node)) return node.body;
  if (ts.isReturnStatement(node) && isPredicate(ts.findAncestor(node, ts.isFunctionLike))) return node.expression;
  return isLogical(node) ? node.left : undefined;
}

/** Whether the value of `node` is asked whether it is truthy, at once or as the value of a `&&` or `||`. */
export function isCondition(node: ts.Node, predicates: Predicates): boolean {
  const value = withParentheses(node);
  const { parent } = value;
  return conditionOf(parent, predicates) === value || (isLogical(parent) && isCondition(parent, predicates));
}

/** Whether the method is named like one of an array's that take a predicate. */
export function isNamedLikeFilter({ expression }: ts.CallExpression): boolean {
  return (
    ts.isPropertyAccessExpression(expression) && /^(filter|some|every|find(Last)?(Index)?)$/.test(expression.name.text)
  );
}

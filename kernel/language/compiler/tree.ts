import ts from "typescript";
import type { Span } from "../../../wire/editor";

/** Every node of a tree, children before their parent and otherwise in the order written. Takes trees of any depth. */
export function nodesOf(root: ts.Node): ts.Node[] {
  const nodes: ts.Node[] = [];
  const pending = [root];
  const add = (child: ts.Node): void => void pending.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    ts.forEachChild(node, add);
  }
  return nodes.reverse();
}

/** A node's span, without the comments and spaces before it. */
export const spanOf = (node: ts.Node): Span => ({ start: node.getStart(), end: node.end });

export function withoutParentheses(expression: ts.Expression): ts.Expression {
  while (ts.isParenthesizedExpression(expression)) expression = expression.expression;
  return expression;
}

/** The expression together with the parentheses around it. */
export function withParentheses(node: ts.Node): ts.Node {
  while (ts.isParenthesizedExpression(node.parent)) node = node.parent;
  return node;
}

/** The name by which a call is known: `f` in `f(x)` and in `a.f(x)`. */
export function calleeName({ expression }: ts.CallExpression | ts.NewExpression): ts.Expression {
  return ts.isPropertyAccessExpression(expression) ? expression.name : expression;
}

export function isPlainAssignment(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}

/** Whether the expression is `null` or `undefined`, written out. */
export function isNothing(expression: ts.Expression): boolean {
  const bare = withoutParentheses(expression);
  return bare.kind === ts.SyntaxKind.NullKeyword || (ts.isIdentifier(bare) && bare.text === "undefined");
}

/** The span of `[i, j]` in `A[i, j]`. */
export function bracketsOf(node: ts.ElementAccessExpression): Span {
  return { start: node.argumentExpression.pos - 1, end: node.end };
}

/** `i` and `j` in `A[i, j]`. */
export function indicesOf(access: ts.ElementAccessExpression): ts.Expression[] {
  const indices: ts.Expression[] = [];
  let rest = access.argumentExpression;
  for (; ts.isBinaryExpression(rest) && rest.operatorToken.kind === ts.SyntaxKind.CommaToken; rest = rest.left) {
    indices.unshift(rest.right);
  }
  return [rest, ...indices];
}

/** What the user wrote, inside the casts by which lowering gives it another type. Those claim the same offsets. */
export function withoutRetyping(expression: ts.Expression): ts.Expression {
  while (ts.isAsExpression(expression) && expression.expression.end === expression.end) {
    expression = expression.expression;
  }
  return expression;
}

/** Finds code that TypeScript accepts but that cannot mean what it says of a matrix. */
import ts from "typescript";
import { nounText } from "../../../src/rules/wording";
import type { CellDiagnostic } from "../../../wire/editor";
import { spanOf, withoutParentheses } from "../compiler/tree";
import type { Lowering } from "../lowering/lowering";
import { type ArrayType, arrayTypeOf, constraintOf, isComplexType, unionMembers } from "../types/library";
import { error } from "./site-errors";

const { SyntaxKind } = ts;
const LOGICAL = [SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken];
const EQUALITY = [
  SyntaxKind.EqualsEqualsToken,
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
];

const isLogical = (node: ts.Node): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) && LOGICAL.includes(node.operatorToken.kind);

/** These take a callback that returns anything, and ask whether it is truthy. */
function isPredicate({ parent }: ts.ArrowFunction): boolean {
  const name =
    ts.isCallExpression(parent) && ts.isPropertyAccessExpression(parent.expression) && parent.expression.name.text;
  return /^(filter|some|every|find(Last)?(Index)?)$/.test(name || "");
}

function conditionOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isIfStatement(node) || ts.isWhileStatement(node) || ts.isDoStatement(node)) return node.expression;
  if (ts.isForStatement(node) || ts.isConditionalExpression(node)) return node.condition;
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken) return node.operand;
  if (ts.isArrowFunction(node) && !ts.isBlock(node.body) && isPredicate(node)) return node.body;
  return isLogical(node) ? node.left : undefined;
}

export class Misuses {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly lowering: Lowering,
  ) {}

  at(node: ts.Node): CellDiagnostic | undefined {
    const condition = conditionOf(node);
    if (condition) return this.asCondition(condition);
    if (ts.isPrefixUnaryExpression(node)) return this.asNumber(node);
    return ts.isBinaryExpression(node) && EQUALITY.includes(node.operatorToken.kind) ? this.compared(node) : undefined;
  }

  private asCondition(condition: ts.Expression): CellDiagnostic | undefined {
    let value = withoutParentheses(condition);
    // The left of a logical operator is a condition in its own right.
    while (isLogical(value)) value = withoutParentheses(value.right);
    const array = this.arrayAt(value);
    // `cache[key]` may well be absent, whatever its type says.
    if (!array || (ts.isElementAccessExpression(value) && array.dtype !== "bool")) return undefined;
    const advice =
      array.dtype === "bool"
        ? "Use all(…) to ask if every element is true, or any(…) if at least one is."
        : "Compare its elements, as in all(x > 0) or any(x > 0), or test for a missing value with !== undefined.";
    const found = error("TypeError", spanOf(value), `Cannot use ${nounText(array)} as a condition. ${advice}`);
    if (array.dtype !== "bool") return found;
    return { ...found, fix: { ...spanOf(value), title: "Wrap in all(…)", text: `all(${value.getText()})` } };
  }

  private asNumber(node: ts.PrefixUnaryExpression): CellDiagnostic | undefined {
    if (node.operator !== SyntaxKind.PlusToken && node.operator !== SyntaxKind.TildeToken) return undefined;
    const array = this.arrayAt(node.operand);
    const noun = array ? nounText(array) : this.isComplex(node.operand) && "a complex number";
    if (!noun) return undefined;
    const start = node.getStart();
    const advice = array?.dtype === "bool" ? " To invert a mask, use not()." : "";
    const message = `Unary ${ts.tokenToString(node.operator)} needs a plain number, not ${noun}.${advice}`;
    return error("TypeError", { start, end: start + 1 }, message);
  }

  private compared({ left, operatorToken, right }: ts.BinaryExpression): CellDiagnostic | undefined {
    const operator = operatorToken.getText();
    const span = spanOf(operatorToken);
    const arrays = [left, right].flatMap((operand) => this.arrayAt(operand) ?? []);
    if (arrays.length === 2 || (this.isComplex(left) && this.isComplex(right))) {
      const advice = arrays.length === 2 ? "a.equals(b), or a.allClose(b) to allow for rounding" : "a.equals(b)";
      const message = `${operator} compares references, not values. Use ${advice}.`;
      return { severity: "warning", name: "Warning", message, ...span };
    }
    const isNumber = (operand: ts.Expression): boolean => (this.typeAt(operand).flags & ts.TypeFlags.NumberLike) !== 0;
    if (arrays.length !== 1 || ![left, right].some(isNumber)) return undefined;
    const method = operator.startsWith("!") ? "ne" : "eq";
    const message = `${operator} cannot compare ${nounText(arrays[0])} with a number. Use a.${method}(b) for a mask.`;
    return error("TypeError", span, message);
  }

  /** The array that the expression certainly is. */
  private arrayAt(expression: ts.Expression): ArrayType | undefined {
    const arrays = unionMembers(this.typeAt(expression)).map((member) => arrayTypeOf(this.checker, member));
    return arrays.every(Boolean) ? arrays[0] : undefined;
  }

  private isComplex(expression: ts.Expression): boolean {
    return isComplexType(this.checker, this.typeAt(expression));
  }

  private typeAt(expression: ts.Expression): ts.Type {
    return constraintOf(this.checker, this.checker.getTypeAtLocation(this.lowering.current(expression)));
  }
}

/** Finds code that TypeScript accepts but that cannot mean what it says of a matrix. */
import ts from "typescript";
import { nounText } from "../../../src/rules/wording";
import type { CellDiagnostic } from "../../../wire/editor";
import { bracketsOf, isNothing, spanOf, withoutParentheses } from "../compiler/tree";
import type { Lowering } from "../lowering/lowering";
import { type ArrayType, certainArrayOf, constraintOf, isComplexType, libraryOperationOf } from "../types/library";
import { isAll } from "../types/operands";
import { isComparison, operatorMethod } from "../types/overloading";
import { conditionError } from "./condition-errors";
import { CHAINED_COMPARISON } from "../../common/mask-wording";
import { error, markOf, warning } from "../lowering/site-errors";

const { SyntaxKind } = ts;
const EQUALITY = [
  SyntaxKind.EqualsEqualsToken,
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
];

export class Misuses {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly lowering: Lowering,
  ) {}

  at(node: ts.Node): CellDiagnostic | undefined {
    const condition = conditionError(this.checker, this.lowering, node);
    if (condition) return condition;
    if (ts.isElementAccessExpression(node)) return this.indexedScalar(node);
    if (ts.isPrefixUnaryExpression(node)) return this.asNumber(node);
    if (ts.isForInStatement(node)) return this.enumerated(node.expression);
    if (ts.isVariableStatement(node)) return this.swappedThroughView(node);
    if (!ts.isBinaryExpression(node)) return undefined;
    return EQUALITY.includes(node.operatorToken.kind)
      ? this.compared(node)
      : (this.chained(node) ?? this.dotOfNumber(node));
  }

  private enumerated(value: ts.Expression): CellDiagnostic | undefined {
    const array = this.arrayAt(value);
    const message =
      array && `for…in gives the properties of ${nounText(array)}, not its indices. Use for…of, or count.`;
    return message ? warning(spanOf(value), message) : undefined;
  }

  /** In MATLAB, `A * 2.*B` multiplies element by element. To TypeScript, the dot is the number's. */
  private dotOfNumber(node: ts.BinaryExpression): CellDiagnostic | undefined {
    const site = this.lowering.siteOf(node);
    if (site?.operator !== "*" || !site.operands.every((operand) => this.arrayAt(operand))) return undefined;
    const { end } = site.mark;
    if (!/^\d\.\*$/.test(site.node.getSourceFile().text.slice(end - 3, end))) return undefined;
    const span = { start: end - 2, end };
    const message =
      "This dot ends the number, so * is the product. To multiply element by element, put a space before it.";
    return { ...warning(span, message), fix: { ...span, title: "Multiply element by element", text: " .* " } };
  }

  /** `0 < v < 1` would compare a mask with 1. */
  private chained(node: ts.BinaryExpression): CellDiagnostic | undefined {
    const site = this.lowering.siteOf(node);
    if (site?.kind !== "binary" || !isComparison(site.operator)) return undefined;
    const inner = this.lowering.siteOf(site.operands[0]);
    if (inner?.kind !== "binary" || !isComparison(inner.operator) || !this.arrayAt(inner.node)) return undefined;
    return error("TypeError", markOf(site), CHAINED_COMPARISON);
  }

  /** `const t = A[i]; A[i] = A[j]; A[j] = t` loses a row. */
  private swappedThroughView(statement: ts.VariableStatement): CellDiagnostic | undefined {
    const siblings = (statement.parent as Partial<ts.Block>).statements;
    const { name, initializer } = statement.declarationList.declarations.at(-1) ?? {};
    const read = initializer && this.lowering.siteOf(initializer);
    if (!siblings || !name || read?.kind !== "read" || read.operands.length !== 2) return undefined;
    if (!this.arrayAt(read.operands[0]) || !this.arrayAt(read.node)) return undefined;
    const position = siblings.indexOf(statement);
    const [first, second] = siblings
      .slice(position + 1, position + 3)
      .map((next) => (ts.isExpressionStatement(next) ? this.lowering.siteOf(next.expression) : undefined));
    const row = read.node.getText();
    if (first?.kind !== "store" || first.access.getText() !== row) return undefined;
    if (second?.kind !== "store" || second.operands.at(-1)!.getText() !== name.getText()) return undefined;
    const span = spanOf(read.node);
    const message = `${row} is a view, so the next line changes ${name.getText()} too. To swap rows, use ${row}.copy().`;
    return { ...warning(span, message), fix: { ...span, title: "Add .copy()", text: `${row}.copy()` } };
  }

  /** `v[i][j]` would be `undefined`, since TypeScript lets anything be indexed where implicit `any` is allowed. */
  private indexedScalar(node: ts.ElementAccessExpression): CellDiagnostic | undefined {
    const scalar = withoutParentheses(node.expression);
    const source = this.lowering.siteOf(scalar);
    if (!source || ts.isStringLiteralLike(node.argumentExpression)) return undefined;
    const isOurs =
      source.kind === "call"
        ? libraryOperationOf(this.checker, source.operands[0]) !== undefined
        : this.lowering.planOf(source).form === "left" && this.arrayAt(source.operands[0]) !== undefined;
    if (!isOurs || !(isAll(this.typeAt(scalar), ts.TypeFlags.NumberLike) || this.isComplex(scalar))) return undefined;
    const subject = scalar.getWidth() > 30 ? "The value before it" : scalar.getText();
    return error("IndexError", bracketsOf(node), `${subject} is a single number, so it takes no index.`);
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
      return warning(span, `${operator} compares references, not values. Use ${advice}.`);
    }
    if ([operator, "=="].some((name) => operatorMethod(this.checker, this.typeAt(left), name)) && !isNothing(right)) {
      return warning(
        span,
        `${operator} compares references, and no method can change that. Call your own by its name.`,
      );
    }
    const isNumber = (operand: ts.Expression): boolean => (this.typeAt(operand).flags & ts.TypeFlags.NumberLike) !== 0;
    if (arrays.length !== 1 || ![left, right].some(isNumber)) return undefined;
    const method = operator.startsWith("!") ? "ne" : "eq";
    const message = `${operator} cannot compare ${nounText(arrays[0])} with a number. Use a.${method}(b) for a mask.`;
    return error("TypeError", span, message);
  }

  private arrayAt(expression: ts.Expression): ArrayType | undefined {
    return certainArrayOf(this.checker, this.typeAt(expression));
  }

  private isComplex(expression: ts.Expression): boolean {
    return isComplexType(this.checker, this.typeAt(expression));
  }

  private typeAt(expression: ts.Expression): ts.Type {
    return constraintOf(this.checker, this.checker.getTypeAtLocation(this.lowering.current(expression)));
  }
}

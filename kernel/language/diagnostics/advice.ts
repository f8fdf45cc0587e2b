/** What to write instead, where TypeScript's message alone leaves someone from NumPy or MATLAB guessing. */
import ts from "typescript";
import { arrayTypeOf, isComplexType } from "../types/library";
import { isAll } from "../types/operands";
import { Code, is } from "./compiler-errors";

const MEMBERS: ReadonlyMap<string, string> = new Map([
  ["length", "size, rows or cols"],
  ["transpose", ".T"],
  ["t", ".T"],
  ["dot", "a * b"],
  ["matmul", "a * b"],
  ["inverse", "inv(A)"],
  ["clone", "copy()"],
  ["tolist", "toArray()"],
  ["flatten", "reshape(A.size)"],
  ["forEach", "for…of"],
  ["push", "vstack or hstack, since a shape never changes"],
  ...["reduce", "filter", "join", "indexOf", "includes"].map((name): [string, string] => [
    name,
    `toArray().${name}(…)`,
  ]),
]);

/** A sentence to follow the diagnostic about `node`, with a space before it; or nothing. */
export function adviceFor(
  checker: ts.TypeChecker,
  diagnostic: ts.Diagnostic,
  node: ts.Node,
  isLibraryName: (name: string) => boolean,
): string {
  const { parent } = node;
  const isArray = (at: ts.Node): boolean => arrayTypeOf(checker, checker.getTypeAtLocation(at)) !== undefined;
  if (is(diagnostic, Code.unusedComma) && isInsideIndex(node)) {
    return ' Only a matrix or a class with "[]" takes [i, j]; use [i][j].';
  }
  if (is(diagnostic, Code.notCallable) && isArray(node)) return " An element is written with brackets, as in A[i, j].";
  if (is(diagnostic, Code.notAReference) && isArray(node))
    return " To write into a view, use its assign(…) or fill(…).";
  if (is(diagnostic, Code.notArithmetic) && operandsAt(node).some((operand) => isListOfNumbers(checker, operand))) {
    return " A plain array has no arithmetic. Make it a vector([…]) or a matrix([[…]]).";
  }
  if (is(diagnostic, Code.noProperty) && ts.isPropertyAccessExpression(parent) && isArray(parent.expression)) {
    const name = parent.name.text;
    const other = MEMBERS.get(name) ?? (isLibraryName(name) && `the function ${name}(…)`);
    return other ? ` Use ${other}.` : "";
  }
  const callee = is(diagnostic, Code.wrongArgument) && ts.isCallExpression(parent) && parent.expression;
  if (!callee || !ts.isPropertyAccessExpression(callee) || callee.expression.getText() !== "Math") return "";
  const isLibraryValue = isArray(node) || isComplexType(checker, checker.getTypeAtLocation(node));
  return isLibraryValue && isLibraryName(callee.name.text) ? ` Use ${callee.name.text}(…), without Math.` : "";
}

/** TypeScript blames one operand of most operators, and the whole of a `+`. */
function operandsAt(node: ts.Node): ts.Node[] {
  return ts.isBinaryExpression(node) ? [node.left, node.right] : [node];
}

function isListOfNumbers(checker: ts.TypeChecker, node: ts.Node): boolean {
  const elementOf = (type: ts.Type | undefined): ts.Type | undefined =>
    type && checker.isArrayLikeType(type) ? type.getNumberIndexType() : undefined;
  const element = elementOf(checker.getTypeAtLocation(node));
  return element !== undefined && isAll(elementOf(element) ?? element, ts.TypeFlags.NumberLike);
}

function isInsideIndex(node: ts.Node): boolean {
  while (ts.isBinaryExpression(node.parent)) node = node.parent;
  return ts.isElementAccessExpression(node.parent);
}

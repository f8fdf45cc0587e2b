/** What to write instead, where TypeScript's message alone leaves someone from NumPy or MATLAB guessing. */
import ts from "typescript";
import { DENSE_HINT } from "../../../src/rules/wording";
import { arrayTypeOf, isComplexType, isSparseType } from "../types/library";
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

const NAMES: ReadonlyMap<string, string> = new Map([
  ["np", "The library needs no prefix: write zeros(3)."],
  ["print", "Use console.log(…) or display(…)."],
  ["len", "Use size, rows or cols, or a plain array's length."],
  ["range", "Use arange(…), or count in a for loop."],
  ["pi", "Use Math.PI."],
  ["PI", "Use Math.PI."],
  ["True", "Use true."],
  ["False", "Use false."],
  ["None", "Use null or undefined."],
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
  if (is(diagnostic, Code.unusedComma)) return commaAdvice(node);
  const habit = is(diagnostic, Code.cannotFindName) && ts.isIdentifier(node) && NAMES.get(node.text);
  if (habit) return ` ${habit}`;
  if (
    is(diagnostic, Code.privateConstructor) &&
    ts.isNewExpression(node) &&
    /^(Matrix|Vector)$/.test(node.expression.getText())
  ) {
    return " Make one with matrix([[…]]), vector([…]) or zeros(…).";
  }
  if (is(diagnostic, Code.notCallable) && isArray(node)) return " An element is written with brackets, as in A[i, j].";
  if (is(diagnostic, Code.notAReference) && isArray(node))
    return " To write into a view, use its assign(…) or fill(…).";
  if (is(diagnostic, Code.notArithmetic) && operandsAt(node).some((operand) => isListOfNumbers(checker, operand))) {
    return " A plain array has no arithmetic. Make it a vector([…]) or a matrix([[…]]).";
  }
  if (is(diagnostic, Code.noProperty) && ts.isPropertyAccessExpression(parent)) {
    const isSparse = isSparseType(checker, checker.getTypeAtLocation(parent.expression));
    if (!isSparse && !isArray(parent.expression)) return "";
    const name = parent.name.text;
    const other = MEMBERS.get(name) ?? (isLibraryName(name) && `the function ${name}(…)`);
    return other ? ` Use ${other}.` : isSparse ? DENSE_HINT : "";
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

function commaAdvice(node: ts.Node): string {
  while (ts.isBinaryExpression(node.parent)) node = node.parent;
  const { parent } = node;
  if (ts.isElementAccessExpression(parent)) return ' Only a matrix or a class with "[]" takes [i, j]; use [i][j].';
  if (ts.isParenthesizedExpression(parent)) return " There are no tuples in parentheses: write f(a, b) or [a, b].";
  const isBareBlock = ts.isBlock(parent.parent) && ts.isSourceFile(parent.parent.parent);
  return isBareBlock ? " To show an object, put it in parentheses." : "";
}

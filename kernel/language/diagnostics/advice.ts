/** What to write instead, where TypeScript's message alone leaves someone from NumPy or MATLAB guessing. */
import ts from "typescript";
import { arrayTypeOf, isComplexType } from "../types/library";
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

function isInsideIndex(node: ts.Node): boolean {
  while (ts.isBinaryExpression(node.parent)) node = node.parent;
  return ts.isElementAccessExpression(node.parent);
}

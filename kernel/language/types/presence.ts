/** An array is always truthy, so a test of one makes sense only where it may be missing. */
import ts from "typescript";
import { withoutParentheses } from "../compiler/tree";
import { type ArrayType, arrayTypeOf, constraintOf, unionMembers } from "./library";

/** Whether an expression that is an array by its type may be missing all the same, or could be by its declaration. */
export function mayBeMissing(checker: ts.TypeChecker, expression: ts.Expression, { dtype }: ArrayType): boolean {
  const isArray = (type: ts.Type): boolean => arrayTypeOf(checker, type) !== undefined;
  // What may be missing only because the types do not tell is more likely a mistake if it is a mask.
  const isUnproven = dtype !== "bool";
  const seen = new Set<ts.Symbol>();
  for (let value = withoutParentheses(expression); ;) {
    if (ts.isElementAccessExpression(value)) return isUnproven;
    if (!ts.isIdentifier(value) && !ts.isPropertyAccessExpression(value)) return false;
    const isEntry =
      ts.isPropertyAccessExpression(value) &&
      !constraintOf(checker, checker.getTypeAtLocation(value.expression)).getProperty(value.name.text) &&
      !ts.isPrivateIdentifier(value.name);
    if (isEntry) return isUnproven;
    const symbol = checker.getSymbolAtLocation(value);
    const declaration = symbol?.valueDeclaration;
    if (!symbol || seen.has(symbol)) return false;
    seen.add(symbol);
    const declared = checker.getTypeOfSymbol(symbol);
    if (!unionMembers(constraintOf(checker, declared)).every(isArray)) return true;
    if (!declaration) return false;
    if (ts.isBindingElement(declaration)) return isUnproven && ts.isArrayBindingPattern(declaration.parent);
    if (ts.isPropertyDeclaration(declaration)) return isUnproven && declaration.exclamationToken !== undefined;
    if (!ts.isVariableDeclaration(declaration)) return false;
    if (!declaration.initializer) return isUnproven && ts.isVariableStatement(declaration.parent.parent);
    value = withoutParentheses(declaration.initializer);
  }
}

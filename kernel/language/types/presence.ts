/** An array is always truthy, so a test of one makes sense only where it may be missing. */
import ts from "typescript";
import { isNamedLikeFilter } from "../compiler/conditions";
import { calleeName, withoutParentheses, withoutRetyping } from "../compiler/tree";
import { certainArrayOf, constraintOf, isComplexType } from "./library";

/** Whether an expression that is an array or complex by its type may be missing all the same, or could be by its declaration. */
export function mayBeMissing(checker: ts.TypeChecker, expression: ts.Expression, isMask: boolean): boolean {
  // What may be missing only because the types do not tell is more likely a mistake if it is a mask.
  const isUnproven = !isMask;
  const seen = new Set<ts.Symbol>();
  for (let value = withoutParentheses(expression); ;) {
    value = withoutRetyping(value);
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
    if (!certainArrayOf(checker, declared) && !isComplexType(checker, declared)) return true;
    if (!declaration) return false;
    if (ts.isBindingElement(declaration)) return isUnproven && ts.isArrayBindingPattern(declaration.parent);
    if (ts.isPropertyDeclaration(declaration)) return isUnproven && declaration.exclamationToken !== undefined;
    if (!ts.isVariableDeclaration(declaration)) return false;
    if (!declaration.initializer) return isUnproven && ts.isVariableStatement(declaration.parent.parent);
    value = withoutParentheses(declaration.initializer);
  }
}

/** Whether the call is one of `Boolean`, or of Node's or a package's `assert`, which take any value for a condition. */
export function isTruthTest(checker: ts.TypeChecker, call: ts.CallExpression): boolean {
  const name = calleeName(call);
  if (!ts.isIdentifier(name) || !["Boolean", "assert", "ok"].includes(name.text)) return false;
  return checker.getResolvedSignature(call)?.declaration?.getSourceFile().isDeclarationFile ?? false;
}

/** Whether the call is one of `filter` or its kin. The user's own method of such a name may want any result. */
export function takesPredicate(checker: ts.TypeChecker, call: ts.CallExpression): boolean {
  if (!isNamedLikeFilter(call)) return false;
  const declarations = checker.getSymbolAtLocation(call.expression)?.declarations ?? [];
  return declarations.every((declaration) => declaration.getSourceFile().isDeclarationFile);
}

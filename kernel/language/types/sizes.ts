/** Any number can be stored where a `Size<3>` was, so that type means 3 only as long as nothing can have been. */
import ts from "typescript";
import { withoutParentheses } from "../compiler/tree";
import { isLibrarySymbol, sizeArgumentOf, unionMembers } from "./library";

/** How many constants are followed back to a shape. */
const LONGEST_TRAIL = 8;

/** Whether the expression reads a member of the library's, such as `A.rows` or `A.shape`. */
export function readsLibraryMember(checker: ts.TypeChecker, expression: ts.Expression): boolean {
  return ts.isPropertyAccessExpression(expression) && isLibrarySymbol(checker.getSymbolAtLocation(expression));
}

/** Whether the expression has the type of a size, but may hold another number by now or is one of several. */
export function isStaleSize(checker: ts.TypeChecker, expression: ts.Expression): boolean {
  if (ts.isLiteralExpression(expression) || ts.isFunctionLike(expression)) return false;
  if (ts.isArrayLiteralExpression(expression) || ts.isObjectLiteralExpression(expression)) return false;
  const members = unionMembers(checker.getTypeAtLocation(expression));
  if (!members.every((member) => sizeArgumentOf(checker, member))) return false;
  return members.length > 1 || !isFixed(checker, expression, 0);
}

/** Whether the value comes from an array, or from a declared type, by way of constants alone. */
function isFixed(checker: ts.TypeChecker, expression: ts.Expression, depth: number): boolean {
  const bare = withoutParentheses(expression);
  if (ts.isAsExpression(bare) || readsLibraryMember(checker, bare)) return true;
  if (ts.isElementAccessExpression(bare)) return isFixed(checker, bare.expression, depth);
  if (depth === LONGEST_TRAIL || !(ts.isIdentifier(bare) || ts.isPropertyAccessExpression(bare))) return false;
  const declaration = checker.getSymbolAtLocation(bare)?.valueDeclaration;
  if (!declaration) return false;
  if ((declaration as ts.VariableDeclaration).type) return true;
  if (!(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Constant)) return false;
  if (ts.isBindingElement(declaration) && ts.isObjectBindingPattern(declaration.parent)) {
    const key = (declaration.propertyName ?? declaration.name).getText();
    return isLibrarySymbol(checker.getTypeAtLocation(declaration.parent).getProperty(key));
  }
  const variable = ts.isBindingElement(declaration) ? declaration.parent.parent : declaration;
  const initializer = ts.isVariableDeclaration(variable) ? variable.initializer : undefined;
  const values = initializer && ts.isArrayLiteralExpression(initializer) && variable !== declaration;
  return !!initializer && (values ? initializer.elements : [initializer]).every((v) => isFixed(checker, v, depth + 1));
}

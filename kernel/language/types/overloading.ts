/** Which types have operator methods. */
import ts from "typescript";
import { DOTTED_OPERATORS } from "../../../src/core/protocol";
import { constraintOf, unionMembers } from "./library";

const BINARY_OPERATORS = ["+", "-", "*", "/", "%", "**", "&", "|", "^", "<", "<=", ">", ">="];
const BINARY_METHODS = [...BINARY_OPERATORS, ...Object.keys(DOTTED_OPERATORS)];
const METHOD_NAMES = [...BINARY_METHODS, ...BINARY_METHODS.map((operator) => `r${operator}`), "u-", "[]", "[]="];
const overloading = new WeakMap<ts.Type, boolean>();

export const isBinaryOperator = (text: string): boolean => BINARY_OPERATORS.includes(text);
export const isComparison = (operator: string): boolean => /^[<>]/.test(operator);
export const isAny = (type: ts.Type): boolean => (type.flags & ts.TypeFlags.Any) !== 0;
export const isNullish = (type: ts.Type): boolean => (type.flags & (ts.TypeFlags.Null | ts.TypeFlags.VoidLike)) !== 0;

/** An operator method. A table such as `{ "+": (a, b) => a + b }` is ordinary data, and has none. */
export function operatorMethod(checker: ts.TypeChecker, type: ts.Type, name: string): ts.Symbol | undefined {
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return undefined;
  const member = checker.getPropertyOfType(checker.getApparentType(type), name);
  const declaration = member?.declarations?.[0];
  if (!declaration) return undefined;
  if (ts.isMethodDeclaration(declaration) || ts.isMethodSignature(declaration)) return member;
  const isCallable = ts.isClassElement(declaration) && checker.getTypeOfSymbol(member).getCallSignatures().length > 0;
  return isCallable ? member : undefined;
}

/** Whether a value of this type may have an operator method. */
export function isOverloading(checker: ts.TypeChecker, type: ts.Type): boolean {
  let answer = overloading.get(type);
  if (answer === undefined) {
    answer = unionMembers(constraintOf(checker, type)).some((member) =>
      METHOD_NAMES.some((name) => operatorMethod(checker, member, name)),
    );
    overloading.set(type, answer);
  }
  return answer;
}

/**
 * The cases that an operator must tell apart in an operand. Only a union with operator methods has several. `null` and
 * `undefined` beside one other type are not a case: TypeScript reports those itself.
 */
export function casesOf(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  const bound = constraintOf(checker, type);
  if (!bound.isUnion() || !isOverloading(checker, bound)) return [bound];
  const present = bound.types.filter((member) => !isNullish(member));
  return present.length === 1 ? present : [...new Set(bound.types.map((m) => checker.getBaseTypeOfLiteralType(m)))];
}

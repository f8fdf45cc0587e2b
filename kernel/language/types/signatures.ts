import ts from "typescript";
import { arrayTypeOf, constraintOf, unionMembers } from "./library";
import { isAny } from "./overloading";

/** The signatures of `callee` that take `count` arguments. */
export function signaturesFor(checker: ts.TypeChecker, callee: ts.Type, count: number): ts.Signature[] {
  return callee.getCallSignatures().filter((signature) => {
    const parameters = signature.declaration?.parameters.filter(ts.isParameter) ?? [];
    const declared = parameters.slice(signature.thisParameter ? 1 : 0);
    const required = declared.filter((p) => !p.dotDotDotToken && !checker.isOptionalParameter(p)).length;
    return count >= required && (count <= declared.length || declared.some((p) => p.dotDotDotToken));
  });
}

/**
 * Whether an argument typed `any` leaves it open if the result is a scalar, a vector or a matrix, as in `exp(x)`.
 * TypeScript would settle on the first overload.
 */
export function overloadDependsOnAny(
  checker: ts.TypeChecker,
  callee: ts.Expression,
  rest: readonly ts.Expression[],
): boolean {
  const signatures = signaturesFor(checker, checker.getTypeAtLocation(callee), rest.length);
  const kindsOf = (type: ts.Type): string =>
    unionMembers(constraintOf(checker, type))
      .map((member) => arrayTypeOf(checker, member)?.kind)
      .filter(Boolean)
      .join();
  const varies = (typeIn: (signature: ts.Signature) => ts.Type): boolean =>
    new Set(signatures.map((signature) => kindsOf(typeIn(signature)))).size > 1;
  return (
    varies((signature) => signature.getReturnType()) &&
    rest.some(
      (argument, k) =>
        varies((signature) => signature.getTypeParameterAtPosition(k)) && isAny(checker.getTypeAtLocation(argument)),
    )
  );
}

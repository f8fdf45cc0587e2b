import ts from "typescript";
import { LIBRARY_FOLDER } from "../compiler/options";
import { arrayTypeOf, constraintOf, unionMembers } from "./library";
import { isAny } from "./overloading";

const LIST_CALLBACK = `${LIBRARY_FOLDER}/src/core/callback.d.ts`;

/** The overloads that are meant to be called: all but the one that gives `list.map(sum)` its type. */
export function callSignaturesOf(callee: ts.Type): ts.Signature[] {
  return callee
    .getCallSignatures()
    .filter(({ declaration }) => declaration?.getSourceFile().fileName !== LIST_CALLBACK);
}

/** The signatures of a function, or else the constructors of a class, that take `count` arguments. */
export function signaturesFor(checker: ts.TypeChecker, callee: ts.Type, count: number): ts.Signature[] {
  const calls = callSignaturesOf(callee);
  return (calls.length > 0 ? calls : callee.getConstructSignatures()).filter((signature) => {
    const parameters = signature.declaration?.parameters.filter(ts.isParameter) ?? [];
    const declared = parameters.slice(signature.thisParameter ? 1 : 0);
    const required = declared.filter((p) => !p.dotDotDotToken && !checker.isOptionalParameter(p)).length;
    return count >= required && (count <= declared.length || declared.some((p) => p.dotDotDotToken));
  });
}

/**
 * Whether the result depends on an argument that may be an array but is typed `any`, as in `exp(x)` or `sum(x)`.
 * TypeScript would settle on the first overload, and on every element type at once.
 */
export function resultDependsOnAny(
  checker: ts.TypeChecker,
  signatures: readonly ts.Signature[],
  rest: readonly ts.Expression[],
): boolean {
  const untyped = rest.flatMap((argument, k) =>
    mayBeAny(argument) && isAny(checker.getTypeAtLocation(argument)) ? k : [],
  );
  if (untyped.length === 0) return false;

  const takesArray = (signature: ts.Signature, position: number): boolean =>
    unionMembers(constraintOf(checker, signature.getTypeParameterAtPosition(position))).some((member) =>
      arrayTypeOf(checker, member),
    );
  const { Boolean, Number, String, Void } = ts.TypeFlags;
  return (
    signatures.some((signature) => untyped.some((position) => takesArray(signature, position))) &&
    !signatures.every((signature) => signature.getReturnType().flags & (Boolean | Number | String | Void))
  );
}

/** Spares typing a long literal or a callback. */
function mayBeAny(argument: ts.Expression): boolean {
  return !ts.isArrayLiteralExpression(argument) && !ts.isFunctionLike(argument) && !ts.isLiteralExpression(argument);
}

import ts from "typescript";
import type { CellDiagnostic } from "../../../wire/editor";
import { calleeName } from "../compiler/tree";
import { isLibrarySymbol } from "../types/library";
import { signaturesFor } from "../types/signatures";
import { widenedText } from "../types/type-text";
import { messageOf, spanOfError } from "./compiler-errors";
import { mismatchError } from "./mismatch";
import { error } from "../lowering/site-errors";

/** Says what was passed, in place of TypeScript's list of the overloads that it tried. */
export function explainOverloads(
  checker: ts.TypeChecker,
  call: ts.CallExpression | ts.NewExpression | undefined,
  diagnostic: ts.Diagnostic,
): CellDiagnostic {
  const span = spanOfError(diagnostic);
  if (!call?.arguments) return error("TypeError", span, firstReason(diagnostic));
  const { arguments: given } = call;
  const signatures = signaturesFor(checker, checker.getTypeAtLocation(call.expression), given.length);
  const [mismatch, ...others] = mismatchesWith(checker, signatures, given);
  if (mismatch && others.length === 0) return mismatch;
  const name = calleeName(call);
  const types = given.map((argument) => widenedText(checker, checker.getTypeAtLocation(argument)));
  const opening = `${ts.isIdentifier(name) ? name.text : "This function"} cannot be called with (${types.join(", ")}).`;
  if (mismatch) return error(mismatch.name, span, opening);
  const isOurs =
    signatures.length > 1 && signatures.some((signature) => isLibrarySymbol(signature.getReturnType().getSymbol()));
  const [suggestion = ""] =
    / Did you mean [^?\n]*\?/.exec(ts.flattenDiagnosticMessageText(diagnostic.messageText, "\n")) ?? [];
  return error("TypeError", span, isOurs ? opening + suggestion : `${opening}\n  ${firstReason(diagnostic)}`);
}

/** The arguments whose shapes or element types clash with each overload. A generic one names no shape to clash with. */
export function mismatchesWith(
  checker: ts.TypeChecker,
  signatures: readonly ts.Signature[],
  given: readonly ts.Expression[],
): CellDiagnostic[] {
  return signatures
    .filter((signature) => !signature.typeParameters)
    .flatMap((signature) =>
      given.flatMap((value, k) => mismatchError(checker, value, signature.getTypeParameterAtPosition(k)) ?? []),
    );
}

/** The chain is a heading, then one entry for each overload, and under each of those its reason. */
function firstReason({ messageText }: ts.Diagnostic): string {
  const reason = typeof messageText === "string" ? undefined : messageText.next?.[0]?.next?.[0];
  return reason ? messageOf(reason) : "The arguments do not suit this function.";
}

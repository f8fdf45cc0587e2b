/** Chooses and words the parser's complaints. */
import ts from "typescript";
import type { CellDiagnostic } from "../../../wire/editor";
import { parseModule, syntaxErrorsOf } from "../compiler/internals";
import { messageOf, spanOfError } from "./compiler-errors";
import { error } from "../lowering/site-errors";

const MOST_ERRORS = 10;
const STARTS_DECLARATION = /^(?:export |async )*(?:const|let|var|function|class|interface|type|enum|import) /gm;

/**
 * After an error the parser guesses, and its guesses give rise to more. So a further error is reported only if it is in
 * a later declaration, which starts a line, and is also the first that the parser finds when it starts afresh there.
 */
export function syntaxErrorsIn(file: ts.SourceFile): CellDiagnostic[] {
  const [first, ...others] = syntaxErrorsOf(file).toSorted((a, b) => a.start! - b.start!);
  if (!first) return [];
  const starts = Array.from(file.text.matchAll(STARTS_DECLARATION), ({ index }) => index);
  const independent = starts.flatMap((start, k) => {
    const end = starts[k + 1] ?? file.text.length;
    const suspect = start > first.start! && others.find((other) => other.start! > start && other.start! < end);
    if (!suspect) return [];
    const alone = parseModule(file.fileName, file.text.slice(start, end));
    const [own] = syntaxErrorsOf(alone);
    return own && start + own.start! === suspect.start && own.start! < alone.statements[0].end ? [suspect] : [];
  });
  return [first, ...independent].slice(0, MOST_ERRORS).map(asSyntaxError);
}

/** A complaint about the end of the text marks the last character, so that there is something to see. */
function asSyntaxError(diagnostic: ts.Diagnostic): CellDiagnostic {
  const { text } = diagnostic.file!;
  const length = text.trimEnd().length;
  const start = Math.max(0, Math.min(diagnostic.start!, length - 1));
  const end = Math.min(length, Math.max(start + 1, spanOfError(diagnostic).end));
  return error("SyntaxError", { start, end }, messageOf(diagnostic.messageText));
}

import type { CellDiagnostic, Span } from "../../wire/editor";

/** A place in a text. Lines and columns count from 1. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

/** A static error or warning, ready for any Jupyter client. */
export interface Report {
  readonly ename: string;
  readonly evalue: string;
  readonly traceback: string[];
}

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;
const WIDE = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}]/u;
/** How much of a long line is shown on each side of the caret. */
const CONTEXT = 80;

/** The line and column of an offset. */
export function placeOf(code: string, offset: number): Place {
  const lines = code.slice(0, offset).split(LINE_BREAK);
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}

/** Two lines of text: the numbered line on which `span` starts, and carets under the span. */
export function excerpt(code: string, span: Span): string[] {
  const { line, column } = placeOf(code, span.start);
  const head = code.slice(span.start - column + 1, span.start);
  const [tail] = code.slice(span.start).split(LINE_BREAK, 1);
  const before = head.length > CONTEXT ? `…${head.slice(-CONTEXT)}` : head;
  const after = tail.length > CONTEXT ? `${tail.slice(0, CONTEXT)}…` : tail;
  const carets = "^".repeat(Math.max(1, blank(after.slice(0, span.end - span.start)).length));
  return [`${line} | ${before}${after}`, `${" ".repeat(String(line).length)} | ${blank(before)}${carets}`];
}

/** Each diagnostic's name and message above its excerpt, with an empty line between diagnostics. */
export function describeDiagnostics(code: string, diagnostics: readonly CellDiagnostic[]): string[] {
  return diagnostics.flatMap((diagnostic, index) => [
    ...(index > 0 ? [""] : []),
    `${diagnostic.name}: ${diagnostic.message}`,
    ...excerpt(code, diagnostic),
  ]);
}

/** The Jupyter error for a cell's static errors, named after the first, or `undefined` if there are only warnings. */
export function reportErrors(code: string, diagnostics: readonly CellDiagnostic[]): Report | undefined {
  const errors = diagnostics.filter((diagnostic) => diagnostic.severity === "error");
  if (errors.length === 0) return undefined;
  return { ename: errors[0].name, evalue: errors[0].message, traceback: describeDiagnostics(code, errors) };
}

/** White space as wide as `text` is in a terminal. */
function blank(text: string): string {
  return text.replace(/\p{Mark}/gu, "").replace(/[^\t]/gu, (character) => (WIDE.test(character) ? "  " : " "));
}

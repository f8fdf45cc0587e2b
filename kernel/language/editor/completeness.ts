import { parseModule, syntaxErrorsOf } from "../compiler/internals";

export interface Completeness {
  readonly status: "complete" | "incomplete" | "invalid";
  /** What the next line should start with, if there is to be one. */
  readonly indent?: string;
}

const UNTERMINATED_STRING = 1002;
const UNTERMINATED_TEMPLATE_OR_COMMENT = [1160, 1010];

/** Code is incomplete when the parser's first complaint is that the text ended. */
export function completenessOf(code: string): Completeness {
  const file = parseModule("cell.ts", code);
  const [first] = syntaxErrorsOf(file);
  if (!first) return { status: "complete" };
  if (UNTERMINATED_TEMPLATE_OR_COMMENT.includes(first.code)) return { status: "incomplete", indent: "" };
  if (first.code === UNTERMINATED_STRING || first.start! < file.endOfFileToken.pos) return { status: "invalid" };
  const lastLine = code.trimEnd().split("\n").at(-1)!;
  const indent = lastLine.slice(0, lastLine.length - lastLine.trimStart().length);
  return { status: "incomplete", indent: /[{[(]$/.test(lastLine) ? `${indent}  ` : indent };
}

import { types } from "node:util";
import { MARK } from "../../common/compiled";

/** What V8 says when a value lacks the operator method that its type promised. */
const MISSING_OPERATOR = /\.[ru]?(\*\*|[-+*/%&|^]|[<>]=?|\[\])=? is not a function$/;

/** Takes generated names out of text in which V8 has quoted generated code, as in "x is not a function". */
export function tidy(text: string): string {
  if (!text.includes(MARK)) return text;
  return text
    .replace(/\(0 , ([^\s()]+)\$\$box\.value\)/g, "$1")
    .replace(/\$\$box\.value/g, "")
    .replace(/[^\s(']+\$\$watch\.\w+\(\.\.\.\)|(?<![\w$])\$\$\d+\b/g, "(intermediate value)");
}

/** Tidies the message of an error that V8 made. */
export function tidyError(thrown: unknown): void {
  if (!types.isNativeError(thrown) || !(thrown instanceof TypeError)) return;
  const message: unknown = Object.getOwnPropertyDescriptor(thrown, "message")?.value;
  if (typeof message !== "string") return;
  const operator = MISSING_OPERATOR.exec(message)?.[1];
  const tidied =
    operator === undefined
      ? tidy(message)
      : `Cannot apply ${operator}: a value here is not of its declared type. ` +
        "If a variable has been redeclared, run the cells that use it again.";
  if (tidied !== message) Reflect.set(thrown, "message", tidied);
}

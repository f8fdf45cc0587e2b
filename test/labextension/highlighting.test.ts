import { typescriptLanguage } from "@codemirror/lang-javascript";
import { expect, test } from "vitest";
import { withNotation } from "../../labextension/src/notation-language";

/** The kinds of the tokens that hold a letter, and of any errors. */
function tokens(language, code: string): string[] {
  const found: string[] = [];
  language.parser.parse(code).iterate({
    enter({ type, node, from, to }) {
      if (type.isError) found.push("error");
      else if (!node.firstChild && /[a-z]/i.test(code.slice(from, to)))
        found.push(`${type.name} ${code.slice(from, to)}`);
    },
  });
  return found;
}

test("names after a range or a dotted operator are coloured as in plain TypeScript", () => {
  const written = 'const B = A[:n, k:] ./ std(X) / f("s"); // end';
  const plain = tokens(typescriptLanguage, 'const B = A[n, k] / std(X) / f("s"); // end');
  expect(tokens(typescriptLanguage, written)).not.toEqual(plain);
  expect(tokens(withNotation(typescriptLanguage), written)).toEqual(plain);
});

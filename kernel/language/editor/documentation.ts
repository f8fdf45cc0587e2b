import ts from "typescript";

const EXAMPLE = /@example\b[^]*?(?=\s@\w+\s|$)/;

/** The first doc comment on any of the declarations. If it has no example, it borrows that of another overload. */
export function documentationOf(declarations: readonly ts.Node[]): string | undefined {
  const [first, ...others] = declarations.flatMap((declaration) => commentOn(declaration) ?? []);
  if (first === undefined || EXAMPLE.test(first)) return first;
  const example = others.map((comment) => EXAMPLE.exec(comment)?.[0]).find(Boolean);
  return example ? `${first}\n\n${example}` : first;
}

/** It is read from the text, since the parser is told to skip doc comments. */
function commentOn(declaration: ts.Node): string | undefined {
  const owner = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  if (ts.isSourceFile(owner)) return undefined;
  const { text } = owner.getSourceFile();
  return [
    ...(ts.getTrailingCommentRanges(text, owner.pos) ?? []),
    ...(ts.getLeadingCommentRanges(text, owner.pos) ?? []),
  ]
    .map(({ pos, end }) => text.slice(pos, end))
    .findLast((written) => written.startsWith("/**"))
    ?.slice(3, -2)
    .replace(/^[ \t]*\* ?/gm, "")
    .trim();
}

/** The first sentence of a doc comment, on one line. */
export function summaryOf(documentation: string | undefined): string | undefined {
  const opening = documentation?.split(/\n\s*\n|(?:^|\s)@\w|```/)[0].replace(/\s+/g, " ");
  // A full stop inside backticks ends nothing.
  return (opening && /^(?:`[^`]*`|.)*?(?:\.(?= [A-Z`])|$)/.exec(opening)?.[0]) || undefined;
}

import ts from "typescript";

/** The first doc comment on any of the declarations. It is read from the text, since the parser is told to skip them. */
export function documentationOf(declarations: readonly ts.Node[]): string | undefined {
  for (const declaration of declarations) {
    const owner = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
    const { text } = owner.getSourceFile();
    const comment = [
      ...(ts.getTrailingCommentRanges(text, owner.pos) ?? []),
      ...(ts.getLeadingCommentRanges(text, owner.pos) ?? []),
    ]
      .map(({ pos, end }) => text.slice(pos, end))
      .findLast((written) => written.startsWith("/**"));
    if (comment && !ts.isSourceFile(owner))
      return comment
        .slice(3, -2)
        .replace(/^[ \t]*\* ?/gm, "")
        .trim();
  }
  return undefined;
}

/** The first sentence of a doc comment, on one line. */
export function summaryOf(documentation: string | undefined): string | undefined {
  const opening = documentation?.split(/\n\s*\n|(?:^|\s)@\w|```/)[0].replace(/\s+/g, " ");
  // A full stop inside backticks ends nothing.
  return (opening && /^(?:`[^`]*`|.)*?(?:\.(?= [A-Z`])|$)/.exec(opening)?.[0]) || undefined;
}

import type ts from "typescript";
import type { CellDiagnostic } from "../../../wire/editor";
import { type Directive, directivesOf, isUnchecked } from "../compiler/internals";
import { error } from "../lowering/site-errors";

/** The diagnostics that no directive covers. */
export function withoutSilenced(file: ts.SourceFile, diagnostics: readonly CellDiagnostic[]): CellDiagnostic[] {
  return applyDirectives(file, diagnostics).filter((found) => diagnostics.includes(found));
}

/** Applies `@ts-nocheck`, `@ts-ignore` and `@ts-expect-error` as tsc does, to our diagnostics as well as its own. */
export function applyDirectives(file: ts.SourceFile, diagnostics: readonly CellDiagnostic[]): CellDiagnostic[] {
  if (isUnchecked(file)) return [];
  const lineOf = (offset: number): number => file.getLineAndCharacterOfPosition(offset).line;
  const directives = new Map(directivesOf(file).map((directive) => [lineOf(directive.end), directive]));
  if (directives.size === 0) return [...diagnostics];

  const starts = file.getLineStarts();
  const directiveAbove = (offset: number): Directive | undefined => {
    for (let line = lineOf(offset) - 1; line >= 0; line--) {
      if (directives.has(line)) return directives.get(line);
      const text = file.text.slice(starts[line], starts[line + 1]).trim();
      if (text !== "" && !text.startsWith("//")) break;
    }
    return undefined;
  };
  const used = new Set(diagnostics.map(({ start }) => directiveAbove(start)));
  const unused = [...directives.values()].filter((directive) => directive.expectsError && !used.has(directive));
  return [
    ...diagnostics.filter(({ start }) => !directiveAbove(start)),
    ...unused.map(({ pos, end }) => error("TypeError", { start: pos, end }, "Unused '@ts-expect-error' directive.")),
  ];
}

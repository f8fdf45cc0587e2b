import path from "node:path";
import type { CellDiagnostic } from "../../wire/editor";
import type { Analyser } from "./analyser";
import type { BoundSource, FileFinder } from "./bound-source";
import { type ParsedSource, parseSource } from "./compiler/parsed-source";
import { spanOf } from "./compiler/tree";
import { error } from "./lowering/site-errors";
import { placeOf } from "../common/excerpt";
import type { Scope } from "./scope";
import { readSourceText } from "../common/source-text";

/** The user's own TypeScript files. Each is checked again only when it, or a file that it imports, has been edited. */
export class LocalFiles {
  private readonly sources = new Map<string, BoundSource>();
  readonly find: FileFinder = (file) => this.sources.get(file);

  constructor(
    private readonly analyser: Analyser,
    private readonly scope: Scope,
  ) {}

  /** Brings the files, and all that they import, up to date with the disk. */
  refresh(files: readonly string[]): void {
    const closure = readClosure(files);
    // Dropping one file outdates those that import it, which in a cycle may come before it.
    for (let count = Infinity; this.sources.size < count;) {
      count = this.sources.size;
      for (const parsed of closure) {
        if (!this.find(parsed.path)?.isCurrent(parsed, this.scope, this.find)) this.sources.delete(parsed.path);
      }
    }
    const outdated = closure.filter((parsed) => !this.sources.has(parsed.path));
    if (outdated.length === 0) return;
    for (const source of this.analyser.analyse(outdated, this.scope, this.find))
      this.sources.set(source.parsed.path, source);
  }
}

export const localPathsOf = ({ imports }: ParsedSource): string[] =>
  imports.flatMap(({ localPath }) => localPath ?? []);

/** Each file after those that it imports. */
function readClosure(files: readonly string[], seen: Set<string> = new Set()): ParsedSource[] {
  return files.flatMap((file) => {
    if (seen.has(file)) return [];
    seen.add(file);
    const parsed = parseSource(file, readSourceText(file));
    return [...readClosure(localPathsOf(parsed), seen), parsed];
  });
}

/** The sources, and the local files that they import, directly or not. */
export function withImports(sources: Iterable<BoundSource>): BoundSource[] {
  const closure = new Set(sources);
  for (const source of closure) for (const imported of source.imported.values()) closure.add(imported);
  return [...closure];
}

/** The errors in the files that a cell imports, each placed on the import that leads to it. */
export function importErrors(cell: BoundSource): CellDiagnostic[] {
  const reported = new Set<BoundSource>();
  return cell.parsed.imports.flatMap(({ specifier }) => {
    const imported = cell.imported.get(specifier.text);
    return withImports(imported ? [imported] : []).flatMap((source) => {
      if (reported.has(source)) return [];
      reported.add(source);
      const name = path.relative(path.dirname(cell.parsed.path), source.parsed.path);
      const errors = source.diagnostics.filter(({ severity }) => severity === "error");
      return errors.map((found) => {
        const { line, column } = placeOf(source.file.text, found.start);
        return error(found.name, spanOf(specifier), `${name}:${line}:${column}: ${found.message}`);
      });
    });
  });
}

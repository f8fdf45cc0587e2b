import fs from "node:fs";
import ts from "typescript";
import { CONSOLE_TYPES, createProgram, currentFile, type Helper, HELPER_TYPES, NODE_TYPES } from "./declarations";
import { type CheckerHost, createChecker, unmergedSymbol, wordsOf } from "./internals";
import { LIBRARY_INDEX, LIBRARY_MODULES } from "./options";
import type { ParsedSource } from "./parsed-source";
import { presetVariances, VARIANCE_FILE } from "./variance";

/** What an import leads to: a module of the program, or a source outside it. */
export interface Link {
  readonly resolved: ts.ResolvedModuleFull;
  readonly file?: ts.SourceFile;
}

/** A checker forgets nothing, so it is replaced once it has seen about this many nodes. */
const CHECKER_CAPACITY = 400_000;
/** What a source costs beyond its nodes, counted in nodes. */
const SOURCE_OVERHEAD = 200;

/**
 * One long-lived type checker over the declaration files. Cells are shown to it one by one and never join its program,
 * so a cell costs the same however many came before, and the library's types are worked out once.
 */
export class Workspace {
  private readonly roots = new Set([...LIBRARY_MODULES, VARIANCE_FILE, HELPER_TYPES, CONSOLE_TYPES]);
  private readonly links = new WeakMap<ts.SourceFile, ReadonlyMap<string, Link>>();
  private program: ts.Program | undefined;
  private current: ts.TypeChecker | undefined;
  private augmenting: readonly ts.SourceFile[] = [];
  private load = 0;

  get checker(): ts.TypeChecker {
    return (this.current ??= this.createChecker());
  }

  /** The names that are in scope without an import. */
  libraryExports(): Map<string, ts.Symbol> {
    const targetOf = (symbol: ts.Symbol): ts.Symbol => {
      const isPlainAlias =
        symbol.flags & ts.SymbolFlags.Alias && !symbol.declarations?.some(ts.isTypeOnlyExportDeclaration);
      return isPlainAlias ? unmergedSymbol(this.checker.getAliasedSymbol(symbol)) : symbol;
    };
    return new Map(
      LIBRARY_MODULES.flatMap((name) => this.exportsOf(name)).map((symbol) => [symbol.name, targetOf(symbol)]),
    );
  }

  /** The type of a function in `HELPER_TYPES`. */
  helper(name: Helper): ts.Type {
    return this.checker.getTypeOfSymbol(this.exportsOf(HELPER_TYPES).find((symbol) => symbol.name === name)!);
  }

  /** Brings in the declarations of the packages and JSON files that a source imports, if they are new or have changed. */
  include({ file, imports, augments }: ParsedSource): void {
    const isForeign = imports.some(
      ({ resolved, localPath }) => !localPath && resolved?.resolvedFileName !== LIBRARY_INDEX,
    );
    // These are the ways to depend on Node's types and yet get no error without them.
    if (isForeign || augments || [...wordsOf(file)].includes("globalThis")) this.includeNodeTypes();
    for (const { resolved, localPath } of imports) {
      if (!resolved || localPath || /\.[cm]?jsx?$/.test(resolved.extension)) continue;
      const name = resolved.resolvedFileName;
      const known = this.program?.getSourceFile(name);
      if (!known || known !== currentFile(name)) this.addRoot(name);
    }
  }

  /**
   * Node's types take longer to read than all else together, so a session starts without them. Tells whether they were
   * missing until now.
   */
  includeNodeTypes(): boolean {
    if (!this.roots.delete(CONSOLE_TYPES)) return false;
    this.addRoot(NODE_TYPES);
    return true;
  }

  /** Tells where the imports of a bound source lead. */
  admit(file: ts.SourceFile, nodeCount: number, links: ReadonlyMap<string, Link>): void {
    this.links.set(file, links);
    this.load += nodeCount + SOURCE_OVERHEAD;
  }

  /** Sets the sources whose `declare global` and `declare module` blocks hold. A checker reads those only as it starts. */
  augmentWith(files: readonly ts.SourceFile[]): void {
    if (files.length === this.augmenting.length && files.every((file, k) => file === this.augmenting[k])) return;
    this.augmenting = files;
    this.discardChecker();
  }

  /** Call between checks, never during one. */
  trim(): void {
    if (this.load > CHECKER_CAPACITY) this.discardChecker();
  }

  /** Bound sources stay valid: the next checker works their types out again as it needs them. */
  discardChecker(): void {
    this.current = undefined;
    this.load = 0;
  }

  private exportsOf(name: string): ts.Symbol[] {
    const { checker } = this;
    return checker.getExportsOfModule(checker.getSymbolAtLocation(this.program!.getSourceFile(name)!)!);
  }

  private addRoot(name: string): void {
    this.roots.add(name);
    this.program = undefined;
    this.discardChecker();
  }

  private createChecker(): ts.TypeChecker {
    if (!fs.existsSync(LIBRARY_INDEX)) throw new Error(`Gramian is not built: ${LIBRARY_INDEX} is missing.`);
    const program = (this.program ??= createProgram([...this.roots])) as CheckerHost;
    const files = [...program.getSourceFiles(), ...this.augmenting];
    const linked = new Map<string, ts.SourceFile>();
    const checker = createChecker({
      ...program,
      getSourceFiles: () => files,
      getSourceFile: (name) => linked.get(name) ?? program.getSourceFile(name),
      getResolvedModule: (importer, specifier, mode) => {
        const link = this.links.get(importer)?.get(specifier);
        if (!link) return program.getResolvedModule(importer, specifier, mode);
        if (!link.file) return { resolvedModule: link.resolved };
        linked.set(link.file.fileName, link.file);
        return { resolvedModule: { ...link.resolved, resolvedFileName: link.file.fileName } };
      },
    });
    presetVariances(checker, program);
    return checker;
  }
}

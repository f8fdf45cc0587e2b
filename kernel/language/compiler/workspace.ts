import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { type CheckerHost, createChecker } from "./internals";
import { COMPILER_OPTIONS, LIBRARY_MODULES, NODE_TYPES_FOLDER, normalized } from "./options";
import type { Import } from "./parsed-source";

/** What an import leads to: a module of the program, or a source outside it. */
export interface Link {
  readonly resolved: ts.ResolvedModuleFull;
  readonly file?: ts.SourceFile;
}

/** A checker forgets nothing, so it is replaced once it has seen about this many nodes. */
const CHECKER_CAPACITY = 400_000;
/** What a source costs beyond its nodes, counted in nodes. */
const SOURCE_OVERHEAD = 200;

/** Every workspace on a thread shares the parsed declaration files. */
const declarationFiles = new Map<string, { file: ts.SourceFile; version: string }>();

function versionOf(file: string): string {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  return `${stats?.size} ${stats?.mtimeMs}`;
}

function createHost(): ts.CompilerHost {
  const host = ts.createCompilerHost(COMPILER_OPTIONS);
  return {
    ...host,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    getSourceFile: (name, options) => {
      const version = versionOf(name);
      const known = declarationFiles.get(name);
      if (known?.version === version) return known.file;
      const file = host.getSourceFile(name, options);
      if (file) declarationFiles.set(name, { file, version });
      return file;
    },
  };
}

/**
 * One long-lived type checker over the declaration files. Cells are shown to it one by one and never join its program,
 * so a cell costs the same however many came before, and the library's types are worked out once.
 */
export class Workspace {
  private readonly roots = new Set([...LIBRARY_MODULES, normalized(path.join(NODE_TYPES_FOLDER, "index.d.ts"))]);
  private readonly links = new WeakMap<ts.SourceFile, ReadonlyMap<string, Link>>();
  private program: ts.Program | undefined;
  private current: ts.TypeChecker | undefined;
  private augmenting: readonly ts.SourceFile[] = [];
  private load = 0;

  get checker(): ts.TypeChecker {
    return (this.current ??= this.createChecker());
  }

  /** The names that are in scope without an import. */
  libraryExports(): ts.Symbol[] {
    const { checker } = this;
    return LIBRARY_MODULES.flatMap((name) => {
      const file = this.program?.getSourceFile(name);
      if (!file) throw new Error(`Gramian is not built: ${name} is missing.`);
      return checker.getExportsOfModule(checker.getSymbolAtLocation(file)!);
    });
  }

  /** Brings in the declarations of imported packages and JSON files, if they are new or have changed. */
  include(imports: readonly Import[]): void {
    for (const { resolved, localPath } of imports) {
      if (!resolved || localPath || /\.[cm]?jsx?$/.test(resolved.extension)) continue;
      const name = resolved.resolvedFileName;
      const known = declarationFiles.get(name);
      if (known?.version === versionOf(name) && known.file === this.program?.getSourceFile(name)) continue;
      this.roots.add(name);
      this.program = undefined;
      this.discardChecker();
    }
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

  private createChecker(): ts.TypeChecker {
    // A package's `/// <reference types="node" />` must find our copy, not a second one.
    const options = { ...COMPILER_OPTIONS, typeRoots: [path.dirname(NODE_TYPES_FOLDER)] };
    const program = (this.program ??= ts.createProgram([...this.roots], options, createHost())) as CheckerHost;
    const files = [...program.getSourceFiles(), ...this.augmenting];
    const linked = new Map<string, ts.SourceFile>();
    return createChecker({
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
  }
}

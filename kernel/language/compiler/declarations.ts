/** Reads declaration files. Every workspace on a thread shares them, parsed and bound. */
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { bindFile } from "./internals";
import { NODE_TYPES, webTypesText } from "./node-types";
import { COMPILER_OPTIONS, LIBRARY_FOLDER, normalized } from "./options";
import { VARIANCE_FILE, VARIANCE_TEXT } from "./variance";

export { NODE_TYPES };
/** What Node has beyond its own types. It exists only here, and comes with them. */
const WEB_TYPES = `${LIBRARY_FOLDER}/web.d.ts`;
/** Stands in for Node's types until they are needed. It exists only here, and declares nothing that they do not. */
export const CONSOLE_TYPES = `${LIBRARY_FOLDER}/console.d.ts`;
const CONSOLE_TEXT = 'declare var console: Record<"log" | "info" | "warn" | "error", (...data: any[]) => void>;';

/** Functions that only the checker sees: they stand for a large literal, make a list a tuple, or make a size `number`. */
export const HELPER_TYPES = `${LIBRARY_FOLDER}/helpers.d.ts`;
export type Helper = "list" | "tuple" | "openTuple" | "anyRows" | "anyCols";
const HELPER_TEXT = `
  import type { DType, Matrix, SparseMatrix, Vector } from "./src/index";
  export function list<N extends number, T>(length: N, element: T): T[] & { length: N };
  export function tuple<T extends unknown[] | []>(items: T): T;
  export function openTuple<T extends unknown[] | []>(items: T): [...T, ...T[number][]];
  export function anyRows<D extends DType>(v: Vector<any, D>): Vector<number, D>;
  export function anyRows<C extends number, D extends DType>(A: Matrix<any, C, D>): Matrix<number, C, D>;
  export function anyRows<C extends number, D extends DType>(S: SparseMatrix<any, C, D>): SparseMatrix<number, C, D>;
  export function anyRows(other: unknown): any;
  export function anyCols<R extends number, D extends DType>(A: Matrix<R, any, D>): Matrix<R, number, D>;
  export function anyCols<R extends number, D extends DType>(S: SparseMatrix<R, any, D>): SparseMatrix<R, number, D>;
  export function anyCols(other: unknown): any;`;
const BUILT_IN_TEXTS = new Map([
  [HELPER_TYPES, HELPER_TEXT],
  [CONSOLE_TYPES, CONSOLE_TEXT],
  [VARIANCE_FILE, VARIANCE_TEXT],
]);

const files = new Map<string, { file: ts.SourceFile; version: string }>();

class OutOfTime extends Error {}

function versionOf(name: string): string {
  const stats = fs.statSync(name, { throwIfNoEntry: false });
  return `${stats?.size} ${stats?.mtimeMs}`;
}

/** The file as it was last read, unless it has changed since. */
export function currentFile(name: string): ts.SourceFile | undefined {
  const known = files.get(name);
  return known?.version === versionOf(name) ? known.file : undefined;
}

/** What a relative import among the library's own files means. The general search costs a tenth of the launch. */
function ownModule(importer: string, specifier: string): ts.ResolvedModuleFull | undefined {
  const stem = normalized(path.resolve(importer, "..", specifier));
  const resolvedFileName = [`${stem}.d.ts`, `${stem}/index.d.ts`].find(
    (name) => files.has(name) || fs.existsSync(name),
  );
  return resolvedFileName === undefined ? undefined : { resolvedFileName, extension: ts.Extension.Dts };
}

export function createProgram(roots: readonly string[], beforeReading?: () => void): ts.Program {
  const options = COMPILER_OPTIONS;
  const host = ts.createCompilerHost(options);
  const read = (name: string, how: ts.ScriptTarget | ts.CreateSourceFileOptions): ts.SourceFile | undefined => {
    beforeReading?.();
    const version = versionOf(name);
    const text = name === WEB_TYPES ? webTypesText() : BUILT_IN_TEXTS.get(name);
    const file = text ? ts.createSourceFile(name, text, how) : host.getSourceFile(name, how);
    if (!file) return undefined;
    bindFile(file, options);
    files.set(name, { file, version });
    return file;
  };
  const cache = ts.createModuleResolutionCache(host.getCurrentDirectory(), (name) => name, options);
  const resolve = (
    literal: ts.StringLiteralLike,
    importer: ts.SourceFile,
  ): ts.ResolvedModuleWithFailedLookupLocations => {
    // Only the library's inner workings name other packages' types.
    if (importer.fileName.startsWith(`${LIBRARY_FOLDER}/`)) {
      return { resolvedModule: literal.text.startsWith(".") ? ownModule(importer.fileName, literal.text) : undefined };
    }
    const mode = ts.getModeForUsageLocation(importer, literal, options);
    return ts.resolveModuleName(literal.text, importer.fileName, options, host, cache, undefined, mode);
  };
  // A package's `/// <reference types="node" />` must find our copy, not a second one.
  const resolveTypes = (name: string, importer: string): ts.ResolvedTypeReferenceDirectiveWithFailedLookupLocations =>
    name === "node"
      ? { resolvedTypeReferenceDirective: { primary: true, resolvedFileName: NODE_TYPES } }
      : ts.resolveTypeReferenceDirective(name, importer, options, host);
  return ts.createProgram(roots.includes(NODE_TYPES) ? [...roots, WEB_TYPES] : roots, options, {
    resolveTypeReferenceDirectiveReferences: (references, importer) =>
      references.map((reference) =>
        resolveTypes(typeof reference === "string" ? reference : reference.fileName, importer),
      ),
    resolveModuleNameLiterals: (literals, _name, _reference, _options, importer) =>
      literals.map((literal) => resolve(literal, importer)),
    ...host,
    getModuleResolutionCache: () => cache,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    getSourceFile: (name, how) => currentFile(name) ?? read(name, how),
  });
}

/** Reads some more of the files that `root` needs, for about so long. Tells whether all are now read. */
export function readAhead(root: string, milliseconds: number): boolean {
  let deadline: number | undefined;
  try {
    createProgram([root], () => {
      deadline ??= performance.now() + milliseconds;
      if (performance.now() > deadline) throw new OutOfTime();
    });
    return deadline === undefined;
  } catch (thrown) {
    if (thrown instanceof OutOfTime) return false;
    throw thrown;
  }
}

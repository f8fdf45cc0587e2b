import { isBuiltin } from "node:module";
import ts from "typescript";
import { augmentationsOf, parseModule } from "./internals";
import { COMPILER_OPTIONS, LIBRARY_INDEX } from "./options";
import { nodesOf } from "./tree";

/** A module that a source names. */
export interface Import {
  readonly specifier: ts.StringLiteralLike;
  readonly resolved: ts.ResolvedModuleFull | undefined;
  /** The path of the user's own TypeScript file, if it is one. Those are checked and lowered as cells are. */
  readonly localPath: string | undefined;
}

/** A cell or file as written. Its tree is never bound or changed. */
export interface ParsedSource {
  readonly path: string;
  readonly file: ts.SourceFile;
  readonly nodes: readonly ts.Node[];
  readonly imports: readonly Import[];
  /** Whether it adds to the globals or to another module. */
  readonly augments: boolean;
}

const TYPESCRIPT_EXTENSIONS: readonly string[] = [ts.Extension.Ts, ts.Extension.Mts, ts.Extension.Cts];

export function parseSource(path: string, text: string): ParsedSource {
  const file = parseModule(path, text);
  const nodes = nodesOf(file);
  const imports = nodes.filter(isSpecifier).map((specifier): Import => {
    const resolved = resolve(specifier.text, path);
    const isLocal = resolved && !resolved.isExternalLibraryImport && TYPESCRIPT_EXTENSIONS.includes(resolved.extension);
    return { specifier, resolved, localPath: isLocal ? resolved.resolvedFileName : undefined };
  });
  return { path, file, nodes, imports, augments: augmentationsOf(file).length > 0 };
}

function isSpecifier(node: ts.Node): node is ts.StringLiteralLike {
  if (!ts.isStringLiteralLike(node)) return false;
  const { parent } = node;
  return (
    ts.isImportDeclaration(parent) ||
    ts.isExportDeclaration(parent) ||
    ts.isExternalModuleReference(parent) ||
    ts.isModuleDeclaration(parent) ||
    (ts.isCallExpression(parent) && parent.expression.kind === ts.SyntaxKind.ImportKeyword) ||
    (ts.isLiteralTypeNode(parent) && ts.isImportTypeNode(parent.parent) && parent.parent.argument === parent)
  );
}

/** Nothing is cached, so a package installed a moment ago is found. */
function resolve(specifier: string, importer: string): ts.ResolvedModuleFull | undefined {
  if (specifier === "gramian") return { resolvedFileName: LIBRARY_INDEX, extension: ts.Extension.Dts };
  if (isBuiltin(specifier)) return undefined;
  const resolveAs = (mode: ts.ResolutionMode): ts.ResolvedModuleFull | undefined =>
    ts.resolveModuleName(specifier, importer, COMPILER_OPTIONS, ts.sys, undefined, undefined, mode).resolvedModule;
  return resolveAs(ts.ModuleKind.ESNext) ?? resolveAs(ts.ModuleKind.CommonJS);
}

/**
 * Everything that the checker takes from TypeScript beyond its published API, in one place. Each piece is pinned by
 * test/kernel/language/internals.test.ts.
 */
import ts from "typescript";
import { parseWithFinalRecord } from "./final-record";
import { parseWithNotation } from "./parse-notation";

/** What a type checker asks of its program, as far as we answer differently. */
export interface CheckerHost extends ts.Program {
  getResolvedModule(
    file: ts.SourceFile,
    specifier: string,
    mode: ts.ResolutionMode,
  ): ts.ResolvedModuleWithFailedLookupLocations | undefined;
}

/** A `// @ts-expect-error` or `// @ts-ignore` comment. */
export interface Directive extends ts.TextRange {
  readonly expectsError: boolean;
}

/** A point in the control flow. A label has a list of antecedents. */
export interface FlowNode {
  readonly flags: number;
  readonly node?: ts.Node;
  readonly antecedent?: FlowNode | readonly FlowNode[];
}

interface InternalApi {
  readonly FlowFlags: Readonly<Record<"Unreachable" | "Start" | "LoopLabel" | "Assignment", number>>;
  isExpressionNode(node: ts.Node): boolean;
  readonly parseNodeFactory: ts.NodeFactory;
  readonly CommentDirectiveType: { readonly ExpectError: number };
  bindSourceFile(file: ts.SourceFile, options: ts.CompilerOptions): void;
  createTypeChecker(host: CheckerHost): ts.TypeChecker;
  getSpellingSuggestion(
    name: string,
    candidates: Iterable<string>,
    nameOf: (name: string) => string,
  ): string | undefined;
  isAssignmentTarget(node: ts.Node): boolean;
}

interface InternalChecker extends ts.TypeChecker {
  createSymbol(flags: ts.SymbolFlags, name: ts.__String): ts.Symbol & { links: object };
  getUnionType(members: readonly ts.Type[]): ts.Type;
  createArrayType(element: ts.Type): ts.Type;
  createAnonymousType(
    symbol: ts.Symbol | undefined,
    members: ts.SymbolTable,
    calls: readonly ts.Signature[],
    constructors: [],
    indexes: readonly ts.IndexInfo[],
  ): ts.Type;
  getDiagnostics(file: ts.SourceFile, token?: ts.CancellationToken): ts.Diagnostic[];
}

interface InternalFile extends ts.SourceFile {
  path: string;
  externalModuleIndicator?: true;
  imports: readonly ts.StringLiteralLike[];
  moduleAugmentations: readonly ts.ModuleName[];
  readonly symbol: ts.Symbol;
  readonly endFlowNode?: FlowNode;
  readonly locals: ts.SymbolTable;
  readonly identifiers: ReadonlyMap<string, string>;
  readonly parseDiagnostics: readonly ts.Diagnostic[];
  readonly bindDiagnostics: readonly ts.Diagnostic[];
  readonly commentDirectives?: readonly { readonly range: ts.TextRange; readonly type: number }[];
  readonly checkJsDirective?: { readonly enabled: boolean };
}

const api = ts as unknown as InternalApi;
const inside = (file: ts.SourceFile): InternalFile => file as InternalFile;
let filesBound = 0;

/** Makes nodes that the checker takes for parsed ones. */
export const nodeFactory: ts.NodeFactory = api.parseNodeFactory;

export const bindFile = (file: ts.SourceFile, options: ts.CompilerOptions): void => api.bindSourceFile(file, options);

export const createChecker = (host: CheckerHost): ts.TypeChecker => api.createTypeChecker(host);

/** Whether `node` is written to, by assignment, destructuring, `++` or the head of a `for` loop. */
export const isAssignmentTarget = (node: ts.Node): boolean => api.isAssignmentTarget(node);

export const closestSpelling = (name: string, candidates: Iterable<string>): string | undefined =>
  api.getSpellingSuggestion(name, candidates, (candidate) => candidate);

/** Parses a text as a module, whether or not it imports or exports anything. */
export function parseModule(path: string, text: string): ts.SourceFile {
  const options: ts.CreateSourceFileOptions = {
    languageVersion: ts.ScriptTarget.ESNext,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    setExternalModuleIndicator: (file) => (inside(file).externalModuleIndicator = true),
  };
  const parts = {
    parse: (each: string) => ts.createSourceFile(path, each, options, true, ts.ScriptKind.TS),
    errorsOf: (file: ts.SourceFile) => inside(file).parseDiagnostics as ts.Diagnostic[],
    factory: nodeFactory,
  };
  return parseWithFinalRecord(text, (each) => parseWithNotation(each, parts));
}

/** The names of the file's `declare global` and `declare module "x"` blocks. */
export function augmentationsOf(file: ts.SourceFile): ts.ModuleName[] {
  return file.statements
    .filter(ts.isModuleDeclaration)
    .filter((block) => block.flags & ts.NodeFlags.GlobalAugmentation || ts.isStringLiteral(block.name))
    .map((block) => block.name);
}

/** Readies a parsed module for a checker whose program does not hold it. */
export function bindModule(file: ts.SourceFile, options: ts.CompilerOptions): void {
  Object.assign(file, {
    path: file.fileName,
    originalFileName: file.fileName,
    imports: [],
    moduleAugmentations: augmentationsOf(file),
  });
  bindFile(file, options);
  // A checker files its diagnostics by name, and sees many versions of one text.
  file.fileName = `${file.fileName}.${++filesBound}.ts`;
}

/** A bound module's top-level names. A look-up tries `locals`, then `exports`. */
export function tablesOf(file: ts.SourceFile): { locals: ts.SymbolTable; exports: ts.SymbolTable } {
  return { locals: inside(file).locals, exports: inside(file).symbol.exports! };
}

/** The symbol behind a local name, which differs where the declaration is exported. */
export const declaredSymbol = (local: ts.Symbol): ts.Symbol =>
  (local as { exportSymbol?: ts.Symbol }).exportSymbol ?? local;

/** A symbol as it was bound. What a checker merges it into is that checker's own, and dies with it. */
export const unmergedSymbol = (symbol: ts.Symbol): ts.Symbol =>
  (symbol.declarations?.[0] as { symbol?: ts.Symbol } | undefined)?.symbol ?? symbol;

/** Every word that the parser took for a name. */
export const wordsOf = (file: ts.SourceFile): Iterable<string> => inside(file).identifiers.keys();

export const syntaxErrorsOf = (file: ts.SourceFile): readonly ts.Diagnostic[] => inside(file).parseDiagnostics;

/** Checks a bound module. Comment directives are not applied. */
export function typeErrorsOf(
  checker: ts.TypeChecker,
  file: ts.SourceFile,
  token?: ts.CancellationToken,
): ts.Diagnostic[] {
  const found = [...inside(file).bindDiagnostics, ...(checker as InternalChecker).getDiagnostics(file, token)];
  return found.filter((diagnostic) => diagnostic.file === file && diagnostic.category === ts.DiagnosticCategory.Error);
}

export function directivesOf(file: ts.SourceFile): Directive[] {
  return (inside(file).commentDirectives ?? []).map(({ range, type }) => ({
    ...range,
    expectsError: type === api.CommentDirectiveType.ExpectError,
  }));
}

/** Whether the file starts with `// @ts-nocheck`. */
export const isUnchecked = (file: ts.SourceFile): boolean => inside(file).checkJsDirective?.enabled === false;

/** Declares a variable in a bound module. Its type is asked for at each use, so it can outlive one checker. */
export function declareVariable(
  checker: ts.TypeChecker,
  file: ts.SourceFile,
  name: string,
  typeOf: () => ts.Type,
): void {
  const key = ts.escapeLeadingUnderscores(name);
  const symbol = (checker as InternalChecker).createSymbol(ts.SymbolFlags.FunctionScopedVariable, key);
  Object.defineProperty(symbol.links, "type", { get: typeOf });
  inside(file).locals.set(key, symbol);
}

export const Flow = api.FlowFlags;

/** The point at which a name is read or a function is made. For a file, its end, unless that cannot be reached. */
export const flowNodeOf = (node: ts.Node): FlowNode | undefined =>
  ts.isSourceFile(node) ? inside(node).endFlowNode : (node as { flowNode?: FlowNode }).flowNode;

/** Whether the node stands where a value is wanted. */
export const isExpressionNode = (node: ts.Node): boolean => api.isExpressionNode(node);

export const unionOf = (checker: ts.TypeChecker, members: readonly ts.Type[]): ts.Type =>
  (checker as InternalChecker).getUnionType(members);

export const listTypeOf = (checker: ts.TypeChecker, element: ts.Type): ts.Type =>
  (checker as InternalChecker).createArrayType(element);

/** The type of an object literal, with other types for its properties. */
export function recordTypeLike(checker: ts.TypeChecker, record: ts.Type, types: readonly ts.Type[]): ts.Type {
  const members = record.getProperties().map(({ flags, escapedName, declarations, valueDeclaration }, k) => {
    const copy = (checker as InternalChecker).createSymbol(flags, escapedName);
    Object.assign(copy.links, { type: types[k] });
    return [escapedName, Object.assign(copy, { declarations, valueDeclaration })] as const;
  });
  const indexes = checker.getIndexInfosOfType(record);
  return (checker as InternalChecker).createAnonymousType(record.symbol, new Map(members), [], [], indexes);
}

/** The type of a function with this signature, but for its result. */
export function functionTypeLike(checker: ts.TypeChecker, signature: ts.Signature, result: ts.Type): ts.Type {
  const copy = Object.assign(Object.create(signature) as ts.Signature, {
    resolvedReturnType: result,
    instantiations: undefined,
    erasedSignatureCache: undefined,
    canonicalSignatureCache: undefined,
    baseSignatureCache: undefined,
  });
  return (checker as InternalChecker).createAnonymousType(undefined, new Map(), [copy], [], []);
}

/** A symbol by which a type node can refer to the type. */
export function typeAliasFor(checker: ts.TypeChecker, declaredType: ts.Type): ts.Symbol {
  const symbol = (checker as InternalChecker).createSymbol(ts.SymbolFlags.TypeAlias, "alias" as ts.__String);
  Object.assign(symbol.links, { declaredType });
  return symbol;
}

/** Where a checker keeps the variances of a class's type parameters. Only a merged symbol shows it. */
export const varianceRecordOf = (merged: ts.Symbol): { variances?: readonly number[] } =>
  (merged as ts.Symbol & { links: object }).links;

/** A copy of one bound node, which the checker has not seen, at the same point in the control flow. */
export function copyNode<T extends ts.Node>(node: T): T {
  return Object.assign(Object.create(Object.getPrototypeOf(node) as object) as T, node, { id: 0 });
}

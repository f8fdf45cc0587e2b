import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import type { Member, Span } from "../../../wire/editor";
import { clipText } from "../../../wire/sheet/cell-text";
import type { BoundSource } from "../bound-source";
import type { Scope } from "../scope";
import { constraintOf, unionMembers } from "../types/library";
import { callSignaturesOf } from "../types/signatures";
import { typeText } from "../types/type-text";
import { Calls, isOptionsType } from "./calls";
import { documentationOf, summaryOf } from "./documentation";
import { isRestParameter, signatureText } from "./signature-text";

export interface Completion {
  readonly text: string;
  /** What JupyterLab shows beside it, such as "function" or "property". */
  readonly type: string;
}

/** The matches that may replace the span. */
export interface Completions extends Span {
  readonly matches: readonly Completion[];
}

export interface CheckedSource {
  readonly source: BoundSource;
  readonly checker: ts.TypeChecker;
  /** The names that a string of `source.parsed` may be, if it picks a column. */
  readonly columnNamesFor: (literal: ts.Node) => readonly string[] | undefined;
}

type Analyse = (text: string) => CheckedSource;

const { SymbolFlags } = ts;
const DETAIL_LENGTH = 70;
/** A module may export thousands of names, and the type of each takes time to work out. */
const MOST_DESCRIBED = 400;
const WORD_BEFORE = /[\p{ID_Continue}$#]*$/u;
const IDENTIFIER = /^#?[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
/** Typed at the cursor, so that there is a name there even after a bare dot. */
const PLACEHOLDER = "$cursor";
const KEYWORDS = (
  "abstract as async await boolean break case catch class const continue declare default delete else enum export " +
  "extends false finally for from function if implements import in instanceof interface keyof let namespace new null " +
  "number of private protected public readonly return satisfies static string super switch this throw true try type " +
  "typeof unknown using var void while yield"
).split(" ");
const TYPES: readonly [ts.SymbolFlags, string][] = [
  [SymbolFlags.Class, "class"],
  [SymbolFlags.Function | SymbolFlags.Method, "function"],
  [SymbolFlags.Property | SymbolFlags.Accessor | SymbolFlags.EnumMember, "property"],
  [SymbolFlags.Variable, "variable"],
  [SymbolFlags.Module | SymbolFlags.Enum, "module"],
];

/** The text as it is written between these quotes. */
function escapedIn(quote: string, text: string): string {
  const inDouble = JSON.stringify(text).slice(1, -1);
  return quote === '"' ? inDouble : inDouble.replaceAll(quote, `\\${quote}`).replaceAll("${", "$\\{");
}

/** Completes a name, a member, an option, a column's name, a string that a type lists, or a file's path. */
export function complete(code: string, offset: number, scope: Scope, analyse: Analyse): Completions {
  const { source, checker, columnNamesFor } = analyse(code.slice(0, offset) + PLACEHOLDER + code.slice(offset));
  const node = source.parsed.nodes.find((candidate) => candidate.end > offset && candidate.getStart() <= offset);
  const completer = new Completer(checker, source, scope);
  let start = offset - WORD_BEFORE.exec(code.slice(Math.max(0, offset - 200), offset))![0].length;
  let candidates: Completion[] = [];
  if (node && ts.isStringLiteralLike(node)) {
    start = node.getStart() + 1;
    const columns = columnNamesFor(node)?.map((name) => ({ text: escapedIn(code[start - 1], name), type: "column" }));
    candidates = columns ?? completer.strings(node, code.slice(start, offset));
  } else if (node && ts.isMemberName(node)) {
    candidates = completer.names(node).filter(({ text }) => IDENTIFIER.test(text) && !text.includes(PLACEHOLDER));
  }
  const typed = code.slice(start, offset);
  const matches = new Map(candidates.filter(({ text }) => text.startsWith(typed)).map((match) => [match.text, match]));
  return { start, end: offset, matches: [...matches.values()].sort((a, b) => a.text.localeCompare(b.text, "en")) };
}

/** Every member that may follow the dot before `offset`, with its type and a line of help. */
export function membersAt(code: string, offset: number, scope: Scope, analyse: Analyse): Member[] {
  const { source, checker } = analyse(code.slice(0, offset) + PLACEHOLDER + code.slice(offset));
  const name = source.parsed.nodes.find((candidate) => candidate.end > offset && candidate.getStart() <= offset);
  if (source.isAbandoned || !name || !ts.isMemberName(name)) return [];
  const isAfterDot = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name;
  return isAfterDot ? new Completer(checker, source, scope).describeMembers(name) : [];
}

/** Takes nodes of the parsed tree, whose shape lowering has not changed, and asks about their checked twins. */
class Completer {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly source: BoundSource,
    private readonly scope: Scope,
  ) {}

  names(name: ts.MemberName): Completion[] {
    const members = this.members(name);
    if (members) return members.map((symbol) => this.completionOf(symbol.name, symbol));
    const meanings = SymbolFlags.Value | SymbolFlags.Type | SymbolFlags.Namespace | SymbolFlags.Alias;
    return [
      ...KEYWORDS.map((text) => ({ text, type: "keyword" })),
      ...this.scope.names().map((text) => this.completionOf(text, this.scope.lookUp(text)[0].symbol)),
      ...this.checker
        .getSymbolsInScope(this.twin(name), meanings)
        .map((symbol) => this.completionOf(symbol.name, symbol)),
    ];
  }

  describeMembers(name: ts.MemberName): Member[] {
    const members = this.members(name)!.filter((symbol) => IDENTIFIER.test(symbol.name) && !/^__@/.test(symbol.name));
    return members.map((symbol, k) => ({
      ...this.completionOf(symbol.name, symbol),
      detail: k < MOST_DESCRIBED ? clipText(this.detailOf(symbol), DETAIL_LENGTH) : undefined,
      summary: summaryOf(documentationOf(this.resolved(symbol).declarations ?? [])),
    }));
  }

  private detailOf(symbol: ts.Symbol): string {
    const type = this.checker.getTypeOfSymbol(symbol);
    const [signature, ...others] = callSignaturesOf(type);
    if (!signature) return `: ${typeText(this.checker, type)}`;
    const names = signature.parameters.map((parameter) => (isRestParameter(parameter) ? "..." : "") + parameter.name);
    // Overloads may give different kinds of value, and then the sizes of one would mislead.
    const results = [signature, ...others].map((each) => signatureText(this.checker, "", each).result);
    const kinds = new Set(results.map((result) => result.replace(/^(\w+)<.*>$/, "$1")));
    return `(${names.join(", ")}): ${kinds.size > 1 ? [...kinds].join(" | ") : results[0]}`;
  }

  strings(literal: ts.StringLiteralLike, typed: string): Completion[] {
    const listed = this.expectedTypes(literal).filter((type) => type.isStringLiteral());
    if (listed.length > 0) return listed.map(({ value }) => ({ text: value, type: "value" }));
    const folder = typed.slice(0, typed.lastIndexOf("/") + 1);
    try {
      return fs
        .readdirSync(path.resolve(path.dirname(this.source.parsed.path), folder), { withFileTypes: true })
        .filter(({ name }) => !name.startsWith(".") && !/["'`\\\n]|\$\{/.test(name))
        .map((entry) => ({ text: folder + entry.name + (entry.isDirectory() ? "/" : ""), type: "path" }));
    } catch {
      return [];
    }
  }

  private members(name: ts.MemberName): ts.Symbol[] | undefined {
    const { checker } = this;
    const { parent } = name;
    if (ts.isPropertyAccessExpression(parent) && parent.name === name) {
      const type = checker.getTypeAtLocation(this.checked(parent.expression)).getNonNullableType();
      const isVisible = ({ valueDeclaration: member, name }: ts.Symbol): boolean => {
        const isHidden =
          member && ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier;
        return parent.expression.kind === ts.SyntaxKind.ThisKeyword || !(isHidden || name.startsWith("#"));
      };
      return type.getApparentProperties().filter(isVisible);
    }
    if (ts.isQualifiedName(parent) && parent.right === name) return this.exportsOf(parent.left);
    if (ts.isImportSpecifier(parent)) return this.exportsOf(parent.parent.parent.parent.moduleSpecifier);
    if (!ts.isObjectLiteralElementLike(parent) || parent.name !== name) return undefined;
    if (!ts.isObjectLiteralExpression(parent.parent)) return undefined;
    const options = this.expectedTypes(parent.parent)
      .filter(isOptionsType)
      .flatMap((type) => type.getProperties());
    return options.length > 0 ? options : undefined;
  }

  private exportsOf(module: ts.Node): ts.Symbol[] {
    const symbol = this.checker.getSymbolAtLocation(this.twin(module));
    if (!symbol) return [];
    const assigned = symbol.exports?.get(ts.InternalSymbolName.ExportEquals);
    const properties = assigned ? this.checker.getTypeOfSymbol(this.resolved(assigned)).getProperties() : [];
    return [...this.checker.getExportsOfModule(this.resolved(symbol)), ...properties];
  }

  /** Taken from every overload that suits the other arguments, since a half-typed one suits none. */
  private expectedTypes(expression: ts.Expression): ts.Type[] {
    const { checker } = this;
    const { parent } = expression;
    let types: (ts.Type | undefined)[];
    if (ts.isCallExpression(parent)) {
      const calls = new Calls(checker, this.source);
      const position = parent.arguments.indexOf(expression);
      const overloads = calls.overloadsOf(parent, position);
      const misfits = overloads.map((signature) => Math.floor(calls.misfitsOf(parent, signature, position)));
      const suiting = overloads.filter((_, k) => misfits[k] === misfits[0]);
      types = suiting.map((signature) => signature.getTypeParameterAtPosition(position));
    } else if (ts.isPropertyAssignment(parent) && ts.isIdentifier(parent.name)) {
      const { text } = parent.name;
      const properties = this.expectedTypes(parent.parent).flatMap((type) => type.getProperty(text) ?? []);
      types = properties.map((property) => checker.getTypeOfSymbol(property));
    } else {
      types = [checker.getContextualType(this.checked(expression))];
    }
    return types.flatMap((type) => (type ? unionMembers(constraintOf(checker, type)) : []));
  }

  private completionOf(text: string, symbol: ts.Symbol): Completion {
    const { flags } = this.resolved(symbol);
    return { text, type: TYPES.find(([kind]) => flags & kind)?.[1] ?? "type" };
  }

  private resolved(symbol: ts.Symbol): ts.Symbol {
    return symbol.flags & SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  private twin<T extends ts.Node>(node: T): T {
    return this.source.nodes[this.source.parsed.nodes.indexOf(node)] as T;
  }

  private checked(expression: ts.Expression): ts.Expression {
    return this.source.lowering.current(this.twin(expression));
  }
}

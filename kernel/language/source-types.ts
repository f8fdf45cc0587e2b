import ts from "typescript";
import type { DType } from "../../src/core/dtype";
import type { BoundSource } from "./bound-source";
import { withoutParentheses, withParentheses } from "./compiler/tree";
import { dispatchOfPlan } from "./lowering/plan";
import type { Binding } from "./scope";
import type { Dispatch, Origin, TypedSource, ValueKind } from "./typed-source";
import { arrayTypeOf, constraintOf, isComplexType, libraryOperationOf, unionMembers } from "./types/library";
import { isAll } from "./types/operands";
import { isAny, isComparison, isOverloading } from "./types/overloading";
import { isTruthTest, takesPredicate } from "./types/presence";

const { TypeFlags, SymbolFlags } = ts;
const PRIMITIVE_KINDS: readonly [ValueKind, ts.TypeFlags][] = [
  ["number", TypeFlags.NumberLike],
  ["bigint", TypeFlags.BigIntLike],
  ["string", TypeFlags.StringLike],
  ["boolean", TypeFlags.BooleanLike],
];
const ANY_PRIMITIVE = PRIMITIVE_KINDS.reduce(
  (all, [, flags]) => all | flags,
  TypeFlags.ESSymbolLike | TypeFlags.VoidLike | TypeFlags.Null,
);

/** Answers the emitter's questions about the parsed tree by asking about its checked twin. */
export class SourceTypes implements TypedSource {
  readonly file: ts.SourceFile;
  readonly declaredValues: readonly string[];
  private readonly twins: Map<ts.Node, ts.Node>;
  private readonly kinds = new Map<ts.Node, ValueKind>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly source: BoundSource,
  ) {
    this.file = source.parsed.file;
    this.twins = new Map(source.parsed.nodes.map((node, k) => [node, source.nodes[k]]));
    this.declaredValues = [...source.declared]
      .filter(([, { symbol }]) => this.hasValue(symbol) && !isAmbient(symbol))
      .map(([name]) => name);
    // TypeScript would type each term of a long sum from its first term on.
    for (const site of source.lowering.sites) {
      if (site.kind !== "binary" || source.lowering.planOf(site).form !== "native") continue;
      const kind = nativeResult(
        site.operator,
        source.lowering.operandsOf(site).map((operand) => this.kindAt(operand)),
      );
      if (kind) this.kinds.set(site.node, kind);
    }
  }

  kindOf(expression: ts.Expression): ValueKind {
    return this.kindAt(this.checked(expression));
  }

  dtypeOf(expression: ts.Expression): DType | undefined {
    return arrayTypeOf(this.checker, this.checker.getTypeAtLocation(this.checked(expression)))?.dtype;
  }

  dispatchOf(expression: ts.Expression): Dispatch {
    const twin = this.twin(expression);
    const site = this.source.lowering.siteOf(twin);
    if (!site || site.kind === "call" || (site.kind === "store" && site.access !== twin)) return "native";
    return dispatchOfPlan(this.source.lowering.planOf(site));
  }

  originOf(name: ts.Identifier): Origin {
    const symbol = this.symbolOf(name);
    if (!symbol) return "global";
    const standsForIt = (binding: Binding | undefined): boolean =>
      binding !== undefined && this.checker.getExportSymbolOfSymbol(binding.symbol) === symbol;
    const inherited = this.source.inherited.get(name.text)?.find(standsForIt);
    if (inherited && !inherited.source) return "library";
    if (isAmbient(symbol)) return "global";
    if (inherited) return "earlier";
    if (standsForIt(this.source.declared.get(name.text))) return "top";
    return symbol.declarations?.[0]?.getSourceFile() === this.source.file ? "nested" : "global";
  }

  libraryNameOf(callee: ts.Expression): string | undefined {
    return libraryOperationOf(this.checker, this.twin(callee))?.replace(".", "");
  }

  isTypeOnly(name: ts.Identifier): boolean {
    const symbol = this.symbolOf(name);
    return symbol !== undefined && !this.hasValue(symbol);
  }

  acceptsAnything(argument: ts.Expression): boolean {
    const value = this.checked(argument);
    const call = value.parent;
    if (!ts.isCallOrNewExpression(call)) return false;
    const declaration = this.checker.getResolvedSignature(call)?.declaration;
    const signature =
      declaration && !ts.isJSDocSignature(declaration) && this.checker.getSignatureFromDeclaration(declaration);
    const parameter = signature ? signature.getTypeParameterAtPosition(call.arguments!.indexOf(value)) : undefined;
    if (!parameter) return true;
    const type = constraintOf(this.checker, parameter);
    return (type.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.TypeParameter)) !== 0;
  }

  mayHideMask(expression: ts.Expression): boolean {
    const type = this.checker.getTypeAtLocation(this.checked(expression));
    const members = unionMembers(type);
    const isMask = (member: ts.Type): boolean => arrayTypeOf(this.checker, member)?.dtype === "bool";
    return isAny(type) || (members.some(isMask) && members.some(({ flags }) => flags & TypeFlags.BooleanLike));
  }

  expectsBoolean(expression: ts.Expression): boolean {
    const value = this.checked(expression);
    const { parent } = withParentheses(value);
    if (ts.isCallExpression(parent)) {
      if (withoutParentheses(parent.arguments[0]) === value && isTruthTest(this.checker, parent)) return true;
      // An untyped argument picks the first overload, and another may well take a mask.
      if (this.checker.getTypeAtLocation(parent.expression).getCallSignatures().length > 1) return false;
    }
    const expected = this.checker.getContextualType(value)?.getNonNullableType();
    return expected !== undefined && (expected.flags & TypeFlags.Boolean) !== 0;
  }

  takesPredicate(call: ts.CallExpression): boolean {
    return takesPredicate(this.checker, this.twin(call));
  }

  private twin<T extends ts.Node>(node: T): T {
    return this.twins.get(node) as T;
  }

  private checked(expression: ts.Expression): ts.Expression {
    return this.source.lowering.current(this.twin(expression));
  }

  private kindAt(expression: ts.Expression): ValueKind {
    const bare = withoutParentheses(expression);
    if (ts.isNumericLiteral(bare)) return "number";
    const kind = this.kinds.get(bare) ?? kindOfType(this.checker, this.checker.getTypeAtLocation(bare));
    this.kinds.set(bare, kind);
    return kind;
  }

  private symbolOf(name: ts.Identifier): ts.Symbol | undefined {
    const twin = this.twin(name);
    const { parent } = twin;
    if (ts.isExportSpecifier(parent) && !parent.parent.parent.moduleSpecifier) {
      return this.checker.getExportSpecifierLocalTargetSymbol(parent);
    }
    const isShorthand = ts.isShorthandPropertyAssignment(parent) && parent.name === twin;
    const symbol = isShorthand
      ? this.checker.getShorthandAssignmentValueSymbol(parent)
      : this.checker.getSymbolAtLocation(twin);
    return symbol && this.checker.getExportSymbolOfSymbol(symbol);
  }

  private hasValue(symbol: ts.Symbol): boolean {
    if (!(symbol.flags & SymbolFlags.Alias)) return (symbol.flags & SymbolFlags.Value) !== 0;
    const target = this.checker.getAliasedSymbol(symbol);
    if (this.checker.isUnknownSymbol(target)) return !symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
    let link: ts.Symbol | undefined = symbol;
    for (; link && link.flags & SymbolFlags.Alias; link = this.checker.getImmediateAliasedSymbol(link)) {
      if (link.flags & SymbolFlags.Value) return true;
      if (link.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) return false;
    }
    return (target.flags & SymbolFlags.Value) !== 0;
  }
}

/** A `declare` promises a value that something else provides. */
function isAmbient({ valueDeclaration }: ts.Symbol): boolean {
  const isDeclared = (node: ts.Node): boolean =>
    (ts.getCombinedModifierFlags(node as ts.Declaration) & ts.ModifierFlags.Ambient) !== 0;
  const isBlock = (node: ts.Node): boolean => ts.isModuleDeclaration(node) && isDeclared(node);
  return (
    valueDeclaration !== undefined && (isDeclared(valueDeclaration) || !!ts.findAncestor(valueDeclaration, isBlock))
  );
}

function nativeResult(operator: string, [left, right]: readonly ValueKind[]): ValueKind | undefined {
  if (isComparison(operator)) return "boolean";
  if (operator === "+" && (left === "string" || right === "string")) return "string";
  return left === right && (left === "number" || left === "bigint") ? left : undefined;
}

export function kindOfType(checker: ts.TypeChecker, given: ts.Type): ValueKind {
  const type = constraintOf(checker, given);
  if (type.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never | TypeFlags.TypeParameter)) return "dynamic";
  if (isAll(type, ANY_PRIMITIVE)) return PRIMITIVE_KINDS.find(([, flags]) => isAll(type, flags))?.[0] ?? "primitive";
  if (!isOverloading(checker, type)) return "object";
  if (type.isUnion()) return "dynamic";
  return arrayTypeOf(checker, type)?.kind ?? (isComplexType(checker, type) ? "complex" : "overloading");
}

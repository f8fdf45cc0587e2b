/** Finds, by syntax alone, the places in a source whose meaning may differ from plain TypeScript's. */
import ts from "typescript";
import { isAssignmentTarget } from "../compiler/internals";
import { resultsOf } from "../compiler/flow";
import { dotOf } from "../compiler/notation";
import { indicesOf, isPlainAssignment, withoutParentheses, withParentheses } from "../compiler/tree";
import { isBinaryOperator } from "../types/overloading";
import { sizesOfLargeLiteral } from "./long-code";
import { rootOf, type Writes } from "./writes";

interface SiteOf<Kind extends string, Node extends ts.Node> {
  readonly kind: Kind;
  readonly node: Node;
  /** The operator's method name, such as "*" or "[]="; empty where there is no operator. */
  readonly operator: string;
  /** Where the operator is written. */
  readonly mark: ts.TextRange;
  /** The receiver first. For a call, the callee and then the arguments. */
  readonly operands: readonly ts.Expression[];
}

/** `A[i, j]`: "read" where it is only read, and "update" where it is written by anything but a plain `=`. */
export type IndexSite = SiteOf<"read" | "update", ts.ElementAccessExpression>;
/** `A[i, j] = x`. */
export type StoreSite = SiteOf<"store", ts.BinaryExpression> & { readonly access: ts.ElementAccessExpression };

export type CallSite = SiteOf<"call", ts.CallExpression | ts.NewExpression>;

export type Site =
  | SiteOf<"binary" | "compound", ts.BinaryExpression>
  | SiteOf<"negation", ts.PrefixUnaryExpression>
  | IndexSite
  | StoreSite
  | CallSite
  | SiteOf<"literal", ts.ArrayLiteralExpression>
  /** A variable or a field whose type may not be the declared one. */
  | SiteOf<"use", ts.Identifier | ts.PropertyAccessExpression>
  /** A conditional, a list or a function's results: values for which TypeScript finds one type. */
  | SiteOf<"choice", ts.Node>
  | SiteOf<"variable", ts.VariableDeclaration | ts.ParameterDeclaration>;

/** The sites among `nodes`, in the same order, except that a target comes after the value that it is given. */
export function findSites(file: ts.SourceFile, nodes: readonly ts.Node[], writes: Writes): Site[] {
  return nodes.flatMap((node) => {
    const uses = writes
      .usesEndingAt(node)
      .map((use): Site => ({ kind: "use", node: use, operator: "", mark: use, operands: [] }));
    const site = siteAt(node, file) ?? choiceAt(node);
    return site ? [...uses, site] : uses;
  });
}

function choiceAt(node: ts.Node): Site | undefined {
  const fallback = unpackedDefaultOf(node);
  const operands = fallback ? [fallback] : alternativesOf(node);
  return fallback || operands.length > 1 ? { kind: "choice", node, operator: "", mark: node, operands } : undefined;
}

/** The default value of a parameter that is unpacked, or of a part of one. The alternative is whatever is passed. */
function unpackedDefaultOf(node: ts.Node): ts.Expression | undefined {
  const root = rootOf(node);
  if (!ts.isParameter(root) || root.type || ts.isIdentifier(root.name) || mayBeCallback(root.parent)) return undefined;
  const { initializer } = node as ts.ParameterDeclaration | ts.BindingElement;
  const isEmpty = initializer && ts.isObjectLiteralExpression(initializer) && initializer.properties.length === 0;
  return isEmpty ? undefined : initializer;
}

/** Those that are written out as primitives or functions hold no array. */
function alternativesOf(node: ts.Node): ts.Expression[] {
  const mayHoldArray = (value: ts.Expression): boolean =>
    !ts.isLiteralExpression(value) && !ts.isFunctionLike(value) && !ts.isPrefixUnaryExpression(value);
  if (ts.isArrayLiteralExpression(node)) {
    const items = node.elements.map((item) => (ts.isSpreadElement(item) ? item.expression : item));
    return isAssignmentTarget(node) || !items.some(mayHoldArray) ? [] : items;
  }
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].filter(mayHoldArray);
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.QuestionQuestionToken) {
    return [node.left, node.right].filter(mayHoldArray);
  }
  return ts.isFunctionLike(node) && !node.type ? resultsOf(node).filter(mayHoldArray) : [];
}

export const isIndexing = (site: Site): site is IndexSite | StoreSite => site.operator.startsWith("[]");

/** The operands, with a method's receiver in place of the callee. */
export function valuesOf(site: Site, [first, ...rest]: readonly ts.Expression[]): ts.Expression[] {
  return [site.kind === "call" && ts.isPropertyAccessExpression(first) ? first.expression : first, ...rest];
}

/** What an assignment writes to, without the decoration of `(A[i]) = x` and `A[i]! += x`. */
export function bareTarget(target: ts.Expression): ts.Expression {
  while (ts.isParenthesizedExpression(target) || ts.isNonNullExpression(target)) target = target.expression;
  return target;
}

function siteAt(node: ts.Node, file: ts.SourceFile): Site | undefined {
  if (ts.isBinaryExpression(node)) return binarySite(node);
  if (ts.isElementAccessExpression(node)) return indexSite(node);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
    if (ts.isLiteralExpression(node.operand)) return undefined;
    const start = node.getStart(file);
    return { kind: "negation", node, operator: "u-", mark: { pos: start, end: start + 1 }, operands: [node.operand] };
  }
  if (ts.isCallOrNewExpression(node) && node.arguments?.length) {
    const callee = node.expression;
    if (!ts.isIdentifier(callee) && !ts.isPropertyAccessExpression(callee)) return undefined;
    const mark = ts.isIdentifier(callee) ? callee : callee.name;
    return { kind: "call", node, operator: "", mark, operands: [callee, ...node.arguments] };
  }
  if (ts.isArrayLiteralExpression(node) && ts.isCallExpression(node.parent) && sizesOfLargeLiteral(node)) {
    return { kind: "literal", node, operator: "", mark: node, operands: [] };
  }
  const isVariable = ts.isVariableDeclaration(node) || (ts.isParameter(node) && !mayBeCallback(node.parent));
  if (isVariable && node.initializer && !node.type && ts.isIdentifier(node.name)) {
    const mayWiden = isEmptyArray(node.initializer) || !(node.parent.flags & ts.NodeFlags.Constant);
    return mayWiden
      ? { kind: "variable", node, operator: "", mark: node.name, operands: [node.initializer] }
      : undefined;
  }
  return undefined;
}

/** A callback's parameters may take their types from what it is passed to. */
function mayBeCallback({ kind, parent }: ts.SignatureDeclaration): boolean {
  if (ts.isVariableDeclaration(parent)) return parent.type !== undefined;
  return kind !== ts.SyntaxKind.FunctionDeclaration && !ts.isClassLike(parent);
}

function binarySite(node: ts.BinaryExpression): Site | undefined {
  const { left, operatorToken: mark, right } = node;
  const [dot, text] = [dotOf(node), ts.tokenToString(mark.kind) ?? ""];
  if (isBinaryOperator(text)) return { kind: "binary", node, operator: dot + text, mark, operands: [left, right] };
  const isCompound = mark.kind >= ts.SyntaxKind.PlusEqualsToken && isBinaryOperator(text.slice(0, -1));
  if (isCompound) return { kind: "compound", node, operator: dot + text.slice(0, -1), mark, operands: [left, right] };
  const access = storedAccess(node);
  if (!access || access.expression.kind === ts.SyntaxKind.SuperKeyword) return undefined;
  const operands = [access.expression, ...indicesOf(access), right];
  return { kind: "store", node, access, operator: "[]=", mark: bracketsOf(access), operands };
}

/** The `=` in `[A[i] = 0] = xs` gives a default, and stores nothing by itself. */
function storedAccess(node: ts.Node): ts.ElementAccessExpression | undefined {
  const target = isPlainAssignment(node) && !isAssignmentTarget(node) ? bareTarget(node.left) : undefined;
  return target && ts.isElementAccessExpression(target) ? target : undefined;
}

function indexSite(node: ts.ElementAccessExpression): Site | undefined {
  let outer = withParentheses(node).parent;
  while (ts.isNonNullExpression(outer)) outer = withParentheses(outer).parent;
  if (node.expression.kind === ts.SyntaxKind.SuperKeyword || storedAccess(outer) === node) return undefined;
  const kind = isAssignmentTarget(node) ? "update" : "read";
  return { kind, node, operator: "[]", mark: bracketsOf(node), operands: [node.expression, ...indicesOf(node)] };
}

function bracketsOf(access: ts.ElementAccessExpression): ts.TextRange {
  return { pos: (access.questionDotToken ?? access.expression).end, end: access.end };
}

export function isEmptyArray(expression: ts.Expression): boolean {
  const bare = withoutParentheses(expression);
  return ts.isArrayLiteralExpression(bare) && bare.elements.length === 0;
}

/** Finds, by syntax alone, where a source changes what a variable or a field holds. */
import ts from "typescript";
import { runnerOf } from "../compiler/flow";
import { isAssignmentTarget, isExpressionNode } from "../compiler/internals";
import { isPlainAssignment } from "../compiler/tree";

/** A variable or a field. */
export type Reference = ts.Identifier | ts.PropertyAccessExpression;

export interface Write {
  /**
   * - "assignment": to the place itself.
   * - "element": to something inside it, by index.
   * - "insertion": by `push` or its kin, or by `Object.assign`.
   * - "escape": it is reordered, gets another name, or goes to a function, which may write into it.
   */
  readonly kind: "assignment" | "element" | "insertion" | "escape";
  readonly place: Reference;
  /** What is written to. For an insertion, the list. */
  readonly target: ts.Expression;
  /** How many lists or records lie between the place and the value. */
  readonly depth: number;
  /** The assignment, the loop or the call that writes. */
  readonly whole: ts.Node;
  /** The expression whose value is written, unless it is taken apart first. */
  readonly value?: ts.Expression;
}

const REORDERS = ["reverse", "sort", "shift", "pop", "copyWithin"];
const INSERTS = ["push", "unshift", "splice", "fill", "set", "add"];

export const isReference = (node: ts.Node): node is Reference =>
  ts.isPropertyAccessExpression(node) || ts.isIdentifier(node);

/** A variable's name, or a field's after a dot. */
export const placeOf = (node: Reference): string => (ts.isIdentifier(node) ? node.text : `.${node.name.text}`);

/** The variable declaration or parameter that a declaration is, or is destructured in. */
export const rootOf = (declaration: ts.Node): ts.Node =>
  ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;

export function isReassignable(declaration: ts.Node): boolean {
  const root = rootOf(declaration);
  const isFixed = ts.getCombinedNodeFlags(root) & (ts.NodeFlags.Const | ts.NodeFlags.Using);
  return ts.isParameter(root) || (ts.isVariableDeclaration(root) && !isFixed);
}

/** Whether later cells can reach the variable. */
export function isTopLevel(declaration: ts.Node): boolean {
  const root = rootOf(declaration);
  const isHoisted = !(ts.getCombinedNodeFlags(root) & ts.NodeFlags.BlockScoped) && ts.isSourceFile(runnerOf(root));
  return ts.isVariableDeclaration(root) && (isHoisted || ts.isSourceFile(root.parent.parent.parent));
}

const isAssignment = (node: ts.Node): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) &&
  node.operatorToken.kind >= ts.SyntaxKind.FirstAssignment &&
  node.operatorToken.kind <= ts.SyntaxKind.LastAssignment;

export class Writes {
  private readonly byPlace = new Map<string, Write[]>();
  private readonly byTarget = new Map<ts.Node, Write>();
  private readonly uses = new Map<ts.Node, Reference[]>();

  /** @param isFollowed Whether an earlier cell may have changed a place, or a later one may. */
  constructor(nodes: readonly ts.Node[], isFollowed: (place: string) => boolean) {
    const references = nodes.filter(isReference).filter(isUse);
    for (const place of references) {
      for (const write of writesAt(place)) {
        append(this.byPlace, placeOf(place), write);
        if (write.kind === "assignment") this.byTarget.set(place, write);
      }
    }
    const declarations = nodes.filter((node) => ts.isVariableDeclaration(node) || ts.isBindingElement(node));
    const namesOf = (list: readonly (ts.VariableDeclaration | ts.BindingElement)[]): Set<string> =>
      new Set(list.flatMap(({ name }) => (ts.isIdentifier(name) ? name.text : [])));
    const shared = namesOf(declarations.filter((node) => isReassignable(node) && isTopLevel(node)));
    const unpacked = namesOf(
      declarations.filter((node) => this.byPlace.has(fieldOf(node)) || isFollowed(fieldOf(node))),
    );
    for (const node of references) {
      const place = placeOf(node);
      const isShared = shared.has(place) && !ts.isSourceFile(runnerOf(node));
      if (!(this.byPlace.has(place) || isFollowed(place) || isShared || unpacked.has(place))) continue;
      const write = this.byTarget.get(node);
      append(this.uses, write && isWriteOnly(write) ? write.whole : node, node);
    }
  }

  get places(): string[] {
    return [...this.byPlace.keys()];
  }

  /** In the order written. Variables of one name are not told apart. */
  to(place: string): readonly Write[] {
    return this.byPlace.get(place) ?? [];
  }

  assignmentTo(target: ts.Node): Write | undefined {
    return this.byTarget.get(target);
  }

  /** The references whose types may not be the declared ones, among those that are complete once `node` is. */
  usesEndingAt(node: ts.Node): readonly Reference[] {
    return this.uses.get(node) ?? [];
  }
}

/** The field that a name is unpacked from, as `.v` in `const { v } = record`; otherwise nothing. */
export function fieldOf(declaration: ts.Node): string {
  if (!ts.isBindingElement(declaration) || !ts.isObjectBindingPattern(declaration.parent)) return "";
  const key = declaration.propertyName ?? declaration.name;
  return ts.isIdentifier(key) ? `.${key.text}` : "";
}

/** A compound assignment is its own value, and reads its target too. */
export const isWriteOnly = ({ whole, value }: Write): boolean => value !== whole;

function append<K, V>(lists: Map<K, V[]>, key: K, item: V): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

function isUse(node: Reference): boolean {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent) && parent.name === node) return !parent.objectAssignmentInitializer;
  if (ts.isPropertyAccessExpression(parent) && parent.name === node) return false;
  const isInType = ts.isTypeQueryNode(parent) || ts.isQualifiedName(parent);
  return !isInType && isExpressionNode(node);
}

function writesAt(place: Reference): Write[] {
  let target: ts.Expression = place;
  const isPartOf = (outer: ts.Node): outer is ts.Expression =>
    (ts.isElementAccessExpression(outer) || ts.isNonNullExpression(outer)) && outer.expression === target;
  let depth = 0;
  for (; isPartOf(target.parent); target = target.parent) depth += Number(ts.isElementAccessExpression(target.parent));
  const { parent } = target;
  if (isAssignmentTarget(target)) {
    return [{ kind: target === place ? "assignment" : "element", place, target, depth, ...assignmentOf(target) }];
  }
  const call = parent.parent;
  if (ts.isPropertyAccessExpression(parent) && INSERTS.includes(parent.name.text) && ts.isCallExpression(call)) {
    const values = call.expression === parent ? call.arguments : [];
    return values.map((value) => ({ kind: "insertion", place, target, depth: depth + 1, whole: call, value }));
  }
  if (ts.isPropertyAccessExpression(parent) && REORDERS.includes(parent.name.text)) {
    return target === place ? [{ kind: "escape", place, target, depth, whole: parent }] : [];
  }
  if (ts.isCallExpression(parent) && parent.arguments[0] === place && parent.expression.getText() === "Object.assign") {
    return parent.arguments
      .slice(1)
      .map((value) => ({ kind: "insertion", place, target, depth, whole: parent, value }));
  }
  const isNamed = ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name);
  const isPassed =
    ts.isCallOrNewExpression(parent) && ts.isIdentifier(parent.expression) && parent.expression !== place;
  return target === place && (isNamed || isPassed) ? [{ kind: "escape", place, target, depth, whole: parent }] : [];
}

function assignmentOf(target: ts.Expression): Pick<Write, "whole" | "value"> {
  let whole = target.parent;
  while (ts.isParenthesizedExpression(whole)) whole = whole.parent;
  if (isAssignment(whole) && !isAssignmentTarget(whole)) {
    const isLogical = /[&|?]{2}=/.test(ts.tokenToString(whole.operatorToken.kind)!);
    return { whole, value: isPlainAssignment(whole) || isLogical ? whole.right : whole };
  }
  if (ts.isPrefixUnaryExpression(whole) || ts.isPostfixUnaryExpression(whole)) return { whole, value: whole };
  const isWhole = (node: ts.Node): boolean => ts.isStatement(node) || (isAssignment(node) && !isAssignmentTarget(node));
  whole = ts.findAncestor(whole, isWhole)!;
  return { whole: ts.isForOfStatement(whole) || ts.isForInStatement(whole) ? whole.expression : whole };
}

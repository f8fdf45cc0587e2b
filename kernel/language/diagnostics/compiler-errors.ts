/** Reads TypeScript's own diagnostics. */
import ts from "typescript";
import type { CellDiagnostic, Span } from "../../../wire/editor";
import { calleeName, isPlainAssignment, nodesOf } from "../compiler/tree";
import { isOpaque } from "../lowering/node-builder";
import { readable } from "../types/type-text";
import { error } from "../lowering/site-errors";

export const Code = {
  cannotFindName: [2304, 2552],
  noProperty: [2339, 2551],
  notCallable: [2349],
  notArithmetic: [2362, 2363, 2365],
  notAReference: [2364],
  noOverlap: [2367],
  usedBeforeDeclaration: [2448, 2449, 2450],
  notIterable: [2461, 2488],
  usedBeforeAssignment: [2454],
  assignmentToConstant: [2588, 2629, 2630],
  privateConstructor: [2673, 2674],
  unusedComma: [2695],
  noOverload: [2769],
  wrongArgument: [2345],
  argumentCount: [2554, 2555, 2575],
  notAssignable: [1360, 2322, 2345, 2352, 2353, 2375, 2379, 2559, 2560, 2561, 2684, 2719, 2739, 2740, 2741, 2820, 4104],
} as const;

export const is = ({ code }: ts.Diagnostic, ...groups: (readonly number[])[]): boolean =>
  groups.some((group) => group.includes(code));

export const spanOfError = ({ start = 0, length = 0 }: ts.Diagnostic): Span => ({ start, end: start + length });

/** Below one of the library's types, an explanation goes on into its private workings. */
const LIBRARY_TYPE = /'(?:Matrix|Vector|SparseMatrix)<[^']*'/;

function linesOf(chain: ts.DiagnosticMessageChain, depth: number): string[] {
  const line = "  ".repeat(depth) + chain.messageText;
  const below = LIBRARY_TYPE.test(line) ? [] : (chain.next ?? []);
  return [line, ...below.flatMap((next) => linesOf(next, depth + 1))];
}

/** A diagnostic's text, with the library's types spelled as users write them. */
export function messageOf(text: string | ts.DiagnosticMessageChain): string {
  const message = typeof text === "string" ? text : linesOf(text, 0).join("\n");
  const [lacking] = message.split(" is missing the following properties from type ");
  const wanted = /^Type .* from type ('(?:Matrix|Vector|SparseMatrix)<[^']*'):/.exec(message);
  return readable(wanted ? `${lacking} is not assignable to type ${wanted[1]}.` : message);
}

/** TypeScript's diagnostic in its own words. The codes from 1000 to 1999 are about grammar. */
export function asReported(diagnostic: ts.Diagnostic): CellDiagnostic {
  const isGrammar = diagnostic.code < 2000 && !is(diagnostic, Code.notAssignable);
  return error(isGrammar ? "SyntaxError" : "TypeError", spanOfError(diagnostic), messageOf(diagnostic.messageText));
}

/** Finds what a diagnostic is about, in a tree that may have been lowered. */
export class ErrorLocator {
  private byStart: Map<number, ts.Node[]> | undefined;

  constructor(private readonly file: ts.SourceFile) {}

  /** The outermost node with the diagnostic's span; failing that, the innermost one that starts with it. */
  nodeOf(diagnostic: ts.Diagnostic): ts.Node | undefined {
    const { start, end } = spanOfError(diagnostic);
    const nodes = (this.byStart ??= this.index()).get(start) ?? [];
    const isPart = (node: ts.Node): boolean => !ts.isStatement(node) && !ts.isSourceFile(node) && !isDeclaring(node);
    const exact = nodes.filter((node) => node.end === end && isPart(node));
    // In a lowered tree, several nodes may share a span.
    const fits = is(diagnostic, Code.wrongArgument, Code.noOverload) ? isArgument : isTarget;
    return exact.findLast(fits) ?? exact.at(-1) ?? nodes.find((node) => node.end >= end);
  }

  /** The call whose arguments the diagnostic objects to. */
  callOf(diagnostic: ts.Diagnostic): ts.CallExpression | ts.NewExpression | undefined {
    if (!is(diagnostic, Code.notAssignable, Code.noOverload, Code.argumentCount)) return undefined;
    let node = this.nodeOf(diagnostic);
    if (node && ts.isNewExpression(node) && is(diagnostic, Code.argumentCount)) return node;
    for (; node?.parent; node = node.parent) {
      const { parent } = node;
      if (ts.isCallOrNewExpression(parent)) return parent;
      const isCallee =
        ts.isCallOrNewExpression(parent.parent ?? parent) && calleeName(parent.parent as ts.CallExpression) === node;
      if (!isCallee && !isLiteralPart(parent)) return undefined;
    }
    return undefined;
  }

  private index(): Map<number, ts.Node[]> {
    const index = new Map<number, ts.Node[]>();
    for (const node of nodesOf(this.file)) {
      const start = node.getStart(this.file);
      const nodes = index.get(start);
      if (nodes) nodes.push(node);
      else index.set(start, [node]);
    }
    return index;
  }
}

function isArgument(node: ts.Node): boolean {
  return ts.isCallOrNewExpression(node.parent) && node.parent.expression !== node && !isOpaque(node.parent);
}

function isTarget(node: ts.Node): boolean {
  return isPlainAssignment(node.parent) && node.parent.left === node;
}

function isDeclaring(node: ts.Node): boolean {
  return ts.isShorthandPropertyAssignment(node) || ts.isVariableDeclaration(node) || ts.isParameter(node);
}

/** TypeScript points into a literal argument at the element that does not fit. */
function isLiteralPart(node: ts.Node): boolean {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isObjectLiteralElement(node)
  );
}

/** TypeScript reports a value that does not fit on the name that it is given to, or on its `return`. */
export function valueBlamedAt(node: ts.Node): ts.Expression | undefined {
  const { parent } = node;
  if (ts.isReturnStatement(node)) return node.expression;
  if (isPlainAssignment(parent) && parent.left === node) return parent.right;
  if (ts.isSatisfiesExpression(parent)) return parent.expression;
  const named: { name?: ts.Node; initializer?: ts.Expression } = ts.isExpression(parent)
    ? {}
    : (parent as ts.NamedDeclaration);
  if (named.name === node && named.initializer) return named.initializer;
  if (ts.isParameter(node)) return node.initializer;
  if (ts.isAsExpression(node) && !isArgument(node)) return node.expression;
  return ts.isExpression(node) ? node : undefined;
}

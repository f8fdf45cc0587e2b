import ts from "typescript";
import { DOTTED_OPERATORS, OPERATORS } from "../../../src/core/protocol";
import { ELEMENT_FUNCTIONS } from "../../../src/functions/catalogue";
import { FUSIBLE_METHODS } from "../../../src/loops/expression";
import type { TypedSource, ValueKind } from "../typed-source";
import { Effect, effectOf } from "./effects";
import type { Emitter } from "./emitter";
import { speaksOfArrays } from "./notation";
import { isAssignment, isWrapper, operatorOf } from "./syntax";

/** Part of an element-wise expression: an operation, or with no `op` an operand that is evaluated as it stands. */
export interface Term {
  readonly node: ts.Expression;
  readonly op?: string;
  readonly args: readonly Term[];
  /** The most that any operand in it may do. */
  readonly effect: Effect;
  /** Whether a loop may decline it though its step would not throw, as with untyped operands. */
  readonly isTentative?: boolean;
  /** For a vector that the loop takes as a matrix, the code that follows it to make that view. */
  readonly view?: string;
}

interface Step {
  readonly op: string;
  readonly args: readonly ts.Expression[];
}

/** Keeps one loop's code small. Deeper parts of an expression get loops of their own. */
const MAX_DEPTH = 12;

const FUSED_OPERATORS = ["+", "-", "*", "/", "%", "**", "<", "<=", ">", ">=", "&", "|", "^"] as const;
const OPERATIONS = new Map<string, string>([
  ...FUSED_OPERATORS.map((operator) => [operator, OPERATORS[operator]] as const),
  ...Object.keys(DOTTED_OPERATORS).map((operator) => [operator, operator] as const),
]);
const COMPARISONS = /^[lg][te]$/;

/** The largest element-wise expression that has `node` at its head, or `undefined` if that is no such operation. */
export function operationAt(node: ts.Expression, emitter: Emitter, depth = 0): Term | undefined {
  const step = stepAt(node, emitter.typed);
  if (!step) return undefined;
  const kinds = step.args.map((arg) => emitter.typed.kindOf(arg));
  const isTentative = kinds.includes("dynamic");
  if (!isElementWise(step.op, kinds) || (isTentative && !speaksOfArrays(node, MAX_DEPTH - depth))) return undefined;
  const args: Term[] = [];
  let effect = Effect.None;
  for (const arg of step.args.toReversed()) {
    // Fusing puts an operation off until all operands are there, which one with side effects could tell.
    const canWait = effect < Effect.Anything && depth < MAX_DEPTH;
    const inner = canWait ? innerOperationAt(arg, emitter, depth + 1) : undefined;
    // Untyped comparisons that chain are found out step by step.
    const chains = isTentative && COMPARISONS.test(step.op) && COMPARISONS.test(inner?.op ?? "");
    const term = inner && !chains ? inner : operandAt(arg, emitter, isTentative);
    effect = Math.max(effect, term.effect);
    args.unshift(term);
  }
  return { node, op: step.op, args, effect, isTentative };
}

/** As `operationAt`, for an expression inside another. */
export function innerOperationAt(node: ts.Expression, emitter: Emitter, depth = 0): Term | undefined {
  while (isWrapper(node) && !emitter.isSubstituted(node)) node = node.expression;
  if (emitter.isSubstituted(node) || isAssignment(node)) return undefined;
  return outerProductAt(node, emitter) ?? operationAt(node, emitter, depth);
}

/** `outer(u, v)` is a column times a row, so it need not be formed. */
function outerProductAt(node: ts.Expression, emitter: Emitter): Term | undefined {
  const call = libraryCallAt(node, emitter.typed);
  if (call?.op !== "outer" || call.args.length !== 2) return undefined;
  if (!call.args.every((arg) => emitter.typed.kindOf(arg) === "vector")) return undefined;
  const args = call.args.map((arg, k) => ({ ...operandAt(arg, emitter), view: k === 0 ? ".asColumn()" : ".T" }));
  return { node, op: ".*", args, effect: Math.max(...args.map(({ effect }) => effect)) };
}

export function operandAt(node: ts.Expression, emitter: Emitter, trustsUntyped: boolean = false): Term {
  // What has been substituted comes first in its expression, where its effects cannot be out of order.
  return {
    node,
    args: [],
    effect: emitter.isSubstituted(node) ? Effect.None : effectOf(node, emitter.typed, trustsUntyped),
  };
}

/** A call of a function of the library, or of a method of a matrix or vector, with the receiver as first argument. */
export function libraryCallAt(node: ts.Node, typed: TypedSource): (Step & { isMethod: boolean }) | undefined {
  if (!ts.isCallExpression(node) || ts.isOptionalChain(node) || node.arguments.some(ts.isSpreadElement))
    return undefined;
  const callee = node.expression;
  const isMethod = ts.isPropertyAccessExpression(callee) && isArray(typed.kindOf(callee.expression));
  const op = isMethod || ts.isIdentifier(callee) ? typed.libraryNameOf(callee) : undefined;
  return op === undefined
    ? undefined
    : { op, isMethod, args: isMethod ? [callee.expression, ...node.arguments] : node.arguments };
}

function stepAt(node: ts.Expression, typed: TypedSource): Step | undefined {
  if (ts.isPrefixUnaryExpression(node)) {
    return node.operator === ts.SyntaxKind.MinusToken ? { op: "neg", args: [node.operand] } : undefined;
  }
  if (ts.isBinaryExpression(node)) {
    const op = OPERATIONS.get(operatorOf(node));
    return op === undefined ? undefined : { op, args: [node.left, node.right] };
  }
  const call = libraryCallAt(node, typed);
  return call && (call.isMethod ? FUSIBLE_METHODS : ELEMENT_FUNCTIONS).has(call.op) ? call : undefined;
}

function isElementWise(op: string, kinds: readonly ValueKind[]): boolean {
  const mayBeArray = (kind: ValueKind): boolean => isArray(kind) || kind === "dynamic";
  if (!kinds.some(mayBeArray) || !kinds.every((kind) => mayBeArray(kind) || kind === "number" || kind === "complex"))
    return false;
  if (op === "mul") return !kinds.every(isArray);
  return op !== "pow" || kinds[0] !== "matrix";
}

export function isArray(kind: ValueKind): boolean {
  return kind === "matrix" || kind === "vector";
}

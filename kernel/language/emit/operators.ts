import ts from "typescript";
import { noteOf } from "../compiler/notation";
import { spanOf } from "../compiler/tree";
import type { Dispatch, TypedSource, ValueKind } from "../typed-source";
import { emitAlgebra } from "./algebra";
import { blame, type Code, js, quote, sequence } from "./code";
import { checkedResult } from "./conditions";
import { emitFused } from "./fusion";
import type { Emitter } from "./emitter";
import { isAssignment, operatorOf } from "./syntax";

const LIBRARY_KINDS: ReadonlySet<ValueKind> = new Set(["matrix", "vector", "sparse", "complex"]);

/** Rewrites a binary operator or a negation that JavaScript cannot carry out itself. */
export function emitOperator(node: ts.Node, emitter: Emitter): Code | undefined {
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
    return emitNegation(node, emitter);
  }
  if (!ts.isBinaryExpression(node) || isAssignment(node) || isNative(node, emitter.typed)) return undefined;
  return renderOperation(node, emitter);
}

/** Whether JavaScript's own operator does what a binary operator or a compound assignment means. */
export function isNative(node: ts.BinaryExpression, typed: TypedSource): boolean {
  return dispatchOf(node, typed) === "native";
}

/** The value of `left op right`, for a binary operator or a compound assignment. */
export function renderOperation(node: ts.BinaryExpression, emitter: Emitter): Code {
  const method = operatorOf(node);
  const operator = method.replace(".", "");
  const at = (text: string): Code => blame(spanOf(node.operatorToken), text);
  const dispatch = dispatchOf(node, emitter.typed);
  if (dispatch === "native") {
    return js`((${emitter.render(node.left)}) ${at(operator)} (${emitter.render(node.right)}))`;
  }
  const asWritten = (): Code => renderOperation(node, emitter);
  const faster = emitAlgebra(node, emitter, asWritten) ?? emitFused(node, emitter, asWritten);
  if (faster) return dispatch === "dynamic" ? checkedResult(node, faster, emitter) : faster;
  if (dispatch === "left") {
    return js`(${emitter.render(node.left)})${at(`[${quote(method)}](`)}${emitter.render(node.right)})`;
  }
  const steps: Code[] = [];
  const left = emitter.capture(node.left, steps);
  const right = emitter.capture(node.right, steps);
  if (dispatch === "right") return sequence(...steps, js`(${right})${at(`[${quote(`r${method}`)}](`)}${left})`);
  // The tests are at the site, where V8 learns what the operands are and drops the other branch.
  const areNumbers = js`typeof ${left} === "number" && typeof ${right} === "number"`;
  const dispatchers = emitter.helper(noteOf(node.operatorToken) === "after number" ? "afterNumber" : "binary");
  const result = js`${at(`${dispatchers}[${quote(method)}](`)}${left}, ${right})`;
  return sequence(...steps, js`${areNumbers} ? ${left} ${operator} ${right} : ${checkedResult(node, result, emitter)}`);
}

function dispatchOf(node: ts.BinaryExpression, typed: TypedSource): Dispatch {
  const dispatch = typed.dispatchOf(node);
  const isUsers = (operand: ts.Expression): boolean => ["overloading", "dynamic"].includes(typed.kindOf(operand));
  if (noteOf(node.operatorToken) === "after number" && dispatch !== "native" && [node.left, node.right].some(isUsers)) {
    return "dynamic";
  }
  if (operatorOf(node) !== "+") return dispatch;
  // The library's values refuse JavaScript's `+`, and their own adds numbers, so text is joined to them by a helper.
  const kinds = [typed.kindOf(node.left), typed.kindOf(node.right)];
  const joinsText =
    kinds.some((kind) => LIBRARY_KINDS.has(kind)) && (dispatch === "native" || kinds.includes("string"));
  return joinsText ? "dynamic" : dispatch;
}

function emitNegation(node: ts.PrefixUnaryExpression, emitter: Emitter): Code | undefined {
  const dispatch = emitter.typed.dispatchOf(node);
  if (dispatch === "native") return undefined;
  const at = (text: string): Code => blame({ start: node.getStart(), end: node.getStart() + 1 }, text);
  const fused = emitFused(node, emitter, () => emitNegation(node, emitter)!);
  if (fused) return fused;
  if (dispatch === "left") return js`(${emitter.render(node.operand)})${at('["u-"]()')}`;
  const steps: Code[] = [];
  const operand = emitter.capture(node.operand, steps);
  const dispatched = js`${at(`${emitter.helper("negate")}(`)}${operand})`;
  return sequence(...steps, js`typeof ${operand} === "number" ? -${operand} : ${dispatched}`);
}

import ts from "typescript";
import { isRange, noteOf, RANGE_PARTS, rangeOf } from "../compiler/notation";
import { indicesOf } from "../compiler/tree";
import { type Code, join, js } from "./code";
import type { Emitter } from "./emitter";
import { isWrapper } from "./syntax";

/** Spells in TypeScript what no other rule has taken on: a range, a dotted operator on numbers, and `-x ** 2`. */
export function emitNotation(node: ts.Node, emitter: Emitter): Code | undefined {
  const parts = rangeOf(node);
  if (parts) {
    const fields = parts.map((part, k) => js`${RANGE_PARTS[k]}: ${part ? emitter.render(part) : "void 0"}`);
    return js`({ ${join(fields)} })`;
  }
  if (noteOf(node) === "dotted") return `${ts.tokenToString(node.kind)} `;
  const isNegatedPower = ts.isPrefixUnaryExpression(node) && ts.isBinaryExpression(node.operand);
  return isNegatedPower ? js`-(${emitter.render(node.operand)})` : undefined;
}

export const hasRange = (node: ts.Node): boolean => ts.isElementAccessExpression(node) && indicesOf(node).some(isRange);

/** Whether a range or a dotted operator shows that an untyped expression is about arrays. */
export function speaksOfArrays(node: ts.Node, depth: number): boolean {
  if (hasRange(node) || (ts.isBinaryExpression(node) && noteOf(node.operatorToken) === "dotted")) return true;
  const within = (...parts: readonly ts.Node[]): boolean =>
    depth > 0 && parts.some((part) => speaksOfArrays(part, depth - 1));
  if (isWrapper(node)) return speaksOfArrays(node.expression, depth);
  if (ts.isBinaryExpression(node)) return within(node.left, node.right);
  if (ts.isPrefixUnaryExpression(node)) return within(node.operand);
  return ts.isCallExpression(node) && within(...node.arguments);
}

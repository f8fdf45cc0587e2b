/** Makes an assignment to a range, a row or a mask one loop with its right side, which writes straight into the array. */
import ts from "typescript";
import { isRange } from "../compiler/notation";
import { indicesOf } from "../compiler/tree";
import type { TypedSource } from "../typed-source";
import type { Code } from "./code";
import { Effect } from "./effects";
import type { Emitter } from "./emitter";
import { FusedSite } from "./fusion";
import { innerOperationAt, isArray, operandAt, operationAt, type Term } from "./fusion-tree";
import { hasRange } from "./notation";
import { operatorOf, unwrap } from "./syntax";

/** Whether the target certainly stands for several elements, by a range, a list or a mask. */
export function isSelection(target: ts.ElementAccessExpression, typed: TypedSource): boolean {
  const isSeveral = (index: ts.Expression): boolean =>
    isRange(index) ||
    ts.isArrayLiteralExpression(index) ||
    ["vector", "matrix", "sparse"].includes(typed.kindOf(index));
  return indicesOf(target).some(isSeveral);
}

/** Whether the target is a view of a dense array: certainly, perhaps, or not. */
export function viewOf(target: ts.ElementAccessExpression, typed: TypedSource): "certain" | "possible" | undefined {
  const indices = indicesOf(target);
  const kinds = indices.filter((index) => !isRange(index)).map((index) => typed.kindOf(index));
  const owner = typed.kindOf(target.expression);
  const isSimple = kinds.every((kind) => kind === "number" || kind === "string");
  if (isArray(owner) && isSimple) return kinds.length < (owner === "matrix" ? 2 : 1) ? "certain" : undefined;
  const isOpen = kinds.every((kind) => kind === "number" || kind === "string" || kind === "dynamic");
  return (isArray(owner) || owner === "dynamic") && isOpen && hasRange(target) ? "possible" : undefined;
}

/**
 * @param view Gives the target as a view, or `undefined`. With none, the target has been read and is that view.
 * @param stepByStep The assignment, for when the loop declines.
 */
export function fuseIntoView(
  node: ts.BinaryExpression,
  view: Code | undefined,
  stepByStep: () => Code,
  emitter: Emitter,
): Code | undefined {
  const isCompound = operatorOf(node) !== "";
  const term = isCompound
    ? operationAt(node, emitter)
    : (innerOperationAt(node.right, emitter) ?? arrayOperandAt(node.right, emitter));
  return term && new FusedSite(emitter).render(node, term, "assign", stepByStep, view ? { code: view } : term.args[0]);
}

function arrayOperandAt(node: ts.Expression, emitter: Emitter): Term | undefined {
  return isArray(emitter.typed.kindOf(node)) || hasRange(node) ? operandAt(node, emitter) : undefined;
}

/** `v[mask] = f(v[mask], w[mask])` is `v[:] = where(mask, f(v, w), v)`, and so is an assignment of a scalar. */
export function fuseUnderMask(
  node: ts.BinaryExpression,
  access: ts.ElementAccessExpression,
  stepByStep: () => Code,
  emitter: Emitter,
): Code | undefined {
  const { typed } = emitter;
  const index = access.argumentExpression;
  const kind = typed.kindOf(access.expression);
  if (!isArray(kind) || indicesOf(access).length > 1 || typed.kindOf(index) !== kind) return undefined;
  if (typed.dtypeOf(index) !== "bool" || emitter.isSubstituted(access.expression)) return undefined;
  const target = operandAt(access.expression, emitter);
  const mask = innerOperationAt(index, emitter) ?? operandAt(index, emitter);

  const unpicked = (term: Term): Term | undefined => {
    if (term.op !== undefined) {
      const args = term.args.map(unpicked);
      return args.every((arg) => arg !== undefined) ? { ...term, args, isTentative: true } : undefined;
    }
    if (term.view) return undefined;
    if (term.node === node.left) return target;
    if (["number", "complex"].includes(typed.kindOf(term.node))) return term;
    const picked = unwrap(term.node);
    if (!ts.isElementAccessExpression(picked) || picked.argumentExpression.getText() !== index.getText())
      return undefined;
    return typed.kindOf(picked.expression) === kind ? operandAt(picked.expression, emitter) : undefined;
  };
  const whole =
    operatorOf(node) === ""
      ? (innerOperationAt(node.right, emitter) ?? operandAt(node.right, emitter))
      : operationAt(node, emitter);
  // The mask is looked at once and last, so nothing on the way may change anything.
  const isQuiet = operandAt(node.right, emitter).effect < Effect.Anything && mask.effect < Effect.Anything;
  const value = whole && isQuiet ? unpicked(whole) : undefined;
  if (!value) return undefined;
  const term: Term = { node, op: "where", args: [mask, value, target], effect: Effect.Throws };
  return new FusedSite(emitter).render(node, term, "masked", stepByStep, target);
}

import ts from "typescript";
import { ELEMENT_FUNCTIONS, REDUCTIONS } from "../../../src/functions/catalogue";
import { FUSIBLE_METHODS } from "../../../src/loops/expression";
import type { TypedSource, ValueKind } from "../typed-source";
import { isAssignment, isUpdate, isWrapper, operatorOf, walk } from "./syntax";

/** The most that evaluating an expression may do besides giving a value, from least to most. */
export enum Effect {
  None,
  Throws,
  Anything,
}

/** Values whose operators and members run none of the user's code. */
export const KNOWN_KINDS: ReadonlySet<ValueKind> = new Set([
  "number",
  "boolean",
  "complex",
  "matrix",
  "vector",
  "sparse",
]);

/** Functions and methods of the library that change nothing, print nothing and call nothing of the user's. */
const PURE_NAMES: ReadonlySet<string> = new Set([
  ...ELEMENT_FUNCTIONS.keys(),
  ...REDUCTIONS.keys(),
  ...FUSIBLE_METHODS,
  ..."get at row col diag block repeatRows repeatCols copy reshape flatten astype asColumn take takeRows takeCols".split(
    " ",
  ),
  ..."trace outer cross zeros ones full eye complex".split(" "),
]);

/**
 * What evaluating the expression may do. Any property of a user's object may be a getter, and so may do anything.
 * With `trustsUntyped`, an untyped value is taken for a number or an array.
 */
export function effectOf(root: ts.Expression, typed: TypedSource, trustsUntyped: boolean = false): Effect {
  let effect = Effect.None;
  walk(root, (node) => {
    effect = Math.max(effect, ownEffect(node, typed, trustsUntyped));
    return effect !== Effect.Anything;
  });
  return effect;
}

export function isMath(object: ts.Expression, typed: TypedSource): boolean {
  return ts.isIdentifier(object) && object.text === "Math" && typed.originOf(object) === "global";
}

function ownEffect(node: ts.Node, typed: TypedSource, trustsUntyped: boolean): Effect {
  const areKnown = (...operands: ts.Expression[]): boolean =>
    operands.every(
      (each) => KNOWN_KINDS.has(typed.kindOf(each)) || (trustsUntyped && typed.kindOf(each) === "dynamic"),
    );
  if (ts.isToken(node) || isWrapper(node)) return Effect.None;
  // Ranges, lists of indices and options, and the commas between indices.
  const isLiteral =
    ts.isObjectLiteralExpression(node) || ts.isPropertyAssignment(node) || ts.isArrayLiteralExpression(node);
  if (isLiteral || (ts.isBinaryExpression(node) && operatorOf(node) === ",")) return Effect.None;
  if (isAssignment(node) || isUpdate(node)) return Effect.Anything;
  if (ts.isBinaryExpression(node) || ts.isPrefixUnaryExpression(node)) {
    if (!(ts.isBinaryExpression(node) ? areKnown(node.left, node.right) : areKnown(node.operand)))
      return Effect.Anything;
    return typed.dispatchOf(node) === "native" ? Effect.None : Effect.Throws;
  }
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    return isMath(node.expression, typed) ? Effect.None : areKnown(node.expression) ? Effect.Throws : Effect.Anything;
  }
  if (
    ts.isCallExpression(node) &&
    node.arguments.every((each) => ts.isStringLiteral(each) || ts.isObjectLiteralExpression(each) || areKnown(each))
  ) {
    if (ts.isPropertyAccessExpression(node.expression) && isMath(node.expression.expression, typed)) return Effect.None;
    if (PURE_NAMES.has(typed.libraryNameOf(node.expression) ?? "")) return Effect.Throws;
  }
  return Effect.Anything;
}

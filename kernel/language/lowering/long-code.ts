/** Keeps pasted and generated code quick to check. */
import ts from "typescript";
import type { Workspace } from "../compiler/workspace";
import { isBinaryOperator } from "../types/overloading";
import { NodeBuilder, replaceChild } from "./node-builder";

const SEGMENT_LENGTH = 100;
const FEWEST_SUMMARISED = 200;

const isLink = (node: ts.Node): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) && isBinaryOperator(ts.tokenToString(node.operatorToken.kind) ?? "");

/**
 * The checker walks from every name up to its file, so a sum of n terms would cost n². This cuts each long chain of
 * operators into segments that stand side by side, each starting from a stand-in for the one before.
 *
 * @param current What stands in a segment's place once it has been lowered.
 */
export function cutLongChains(
  workspace: Workspace,
  file: ts.SourceFile,
  nodes: readonly ts.Node[],
  current: (expression: ts.Expression) => ts.Expression,
): void {
  const roots = nodes.filter(isLink).filter((node) => !isLink(node.parent) || node.parent.left !== node);
  for (const root of roots) {
    const build = new NodeBuilder(workspace, file, root, root.flags & ts.NodeFlags.ContextFlags);
    const segments: ts.Expression[] = [];
    for (let link = root, count = 1; isLink(link.left); count++) {
      const segment = link.left;
      if (count % SEGMENT_LENGTH === 0) {
        const types = new WeakMap<ts.TypeChecker, ts.Type>();
        const typeOf = (checker: ts.TypeChecker): ts.Type =>
          types.get(checker) ?? types.set(checker, checker.getTypeAtLocation(current(segment))).get(checker)!;
        replaceChild(link, segment, build.at(segment).standIn(typeOf));
        segments.unshift(segment);
      }
      link = segment;
    }
    if (segments.length === 0) continue;
    const { parent } = root;
    // One call for all would have the later segments typed as soon as the first is, before they are lowered.
    const sequence = segments.reduceRight(
      (rest, segment) => build.binary(build.opaque([segment]), ts.SyntaxKind.CommaToken, rest),
      root as ts.Expression,
    );
    replaceChild(parent, root, sequence);
  }
}

/**
 * The sizes of a large literal that holds only numbers, in one list or in rows of one length. Typing it as a tuple,
 * element by element, would tell no more.
 */
export function sizesOfLargeLiteral({ elements }: ts.ArrayLiteralExpression): number[] | undefined {
  const [first] = elements;
  const width = first && ts.isArrayLiteralExpression(first) ? first.elements.length : undefined;
  if (elements.length * (width ?? 1) < FEWEST_SUMMARISED) return undefined;
  if (width === undefined) return elements.every(isNumber) ? [elements.length] : undefined;
  const isRow = (row: ts.Expression): boolean =>
    ts.isArrayLiteralExpression(row) && row.elements.length === width && row.elements.every(isNumber);
  return elements.every(isRow) ? [elements.length, width] : undefined;
}

function isNumber(element: ts.Expression): boolean {
  const isNegated = ts.isPrefixUnaryExpression(element) && element.operator === ts.SyntaxKind.MinusToken;
  const bare = isNegated ? element.operand : element;
  return ts.isNumericLiteral(bare) || (ts.isIdentifier(bare) && ["NaN", "Infinity"].includes(bare.text));
}

/**
 * What the parser notes on a tree for the notation that TypeScript lacks. A range is an object literal that holds those
 * of `start`, `stop` and `step` that are written, and a dotted operator is the plain one with a note on its token.
 */
import ts from "typescript";

/**
 * - "dotted": the token of a dotted operator.
 * - "after number": a `/` or `**` whose dot TypeScript reads as the end of a number, as in `1./A`. That is valid
 *   TypeScript, so a user's class that has only the plain method still gets it.
 * - "from end": a negative literal that is an index, or an item of a list that is one.
 */
export type Note = "range" | "dotted" | "after number" | "from end";

/** The note is a field, so that copies of the node have it. */
export const noteOf = (node: ts.Node): Note | undefined => (node as { note?: Note }).note;
export const withNote = <T extends ts.Node>(node: T, note: Note): T => Object.assign(node, { note });

export const RANGE_PARTS = ["start", "stop", "step"] as const;

export const isRange = (node: ts.Node): node is ts.ObjectLiteralExpression => noteOf(node) === "range";

/** The start, stop and step of a range, each `undefined` if it is not written; or `undefined` for any other node. */
export function rangeOf(node: ts.Node): (ts.Expression | undefined)[] | undefined {
  if (!isRange(node)) return undefined;
  const written = node.properties.filter(ts.isPropertyAssignment);
  return RANGE_PARTS.map((part) => written.find(({ name }) => (name as ts.Identifier).text === part)?.initializer);
}

/** "." for a dotted operator, and otherwise nothing. */
export const dotOf = ({ operatorToken }: ts.BinaryExpression): string => (noteOf(operatorToken) ? "." : "");

/** The negative literals in an index that count from the end. */
export function countedFromEnd(index: ts.Expression): ts.Expression[] {
  const items = ts.isArrayLiteralExpression(index) ? index.elements : [index];
  return items.filter((item) => noteOf(item) === "from end");
}

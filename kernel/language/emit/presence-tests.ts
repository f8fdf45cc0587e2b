/** Tells the untyped conditions that ask only whether there is a value, by what the code around them does. */
import ts from "typescript";
import { isCondition, isLogical, isNot } from "../compiler/conditions";
import { withParentheses } from "../compiler/tree";
import type { TypedSource } from "../typed-source";
import { isAssignment, isOperatorTarget, isReference, operatorOf, unwrap, walk } from "./syntax";

/** As with `x?`, `x || fallback`, `if (!x) x = …`, and `if (x) use(x)`: a boolean known to be true is of no more use. */
export function isPresenceTest(value: ts.Expression, typed: TypedSource): boolean {
  const source = typed.sourceOf(value);
  if (source !== undefined) return source === "optional";
  const { parent } = withParentheses(value);
  const text = value.getText();
  const isSame = (node: ts.Node): boolean => node.kind === value.kind && node.getText() === text;
  const fillsIn = (node: ts.Node): boolean => isAssignment(node) && isSame(unwrap(node.left));
  const reads = (node: ts.Node): boolean =>
    isSame(node) && (!ts.isIdentifier(node) || isReference(node)) && !isOperatorTarget(node as ts.Expression);
  // Far quicker than a walk, which each term of a long condition would take through all the others.
  const mentions = ({ pos, end }: ts.Node): boolean => typed.file.text.slice(pos, end).includes(text);
  const absent = isNot(parent) && ts.isIfStatement(parent.parent) && parent.parent.thenStatement;
  return (
    offersFallback(parent, typed) ||
    (absent && holds(absent, fillsIn)) ||
    runOnlyAfter(value).some((part) => mentions(part) && holds(part, reads))
  );
}

/** Whether this is a `||`, or part of a chain of them, whose value is used as it is. */
function offersFallback(node: ts.Node, typed: TypedSource): boolean {
  for (; isLogical(node) && operatorOf(node) === "||"; node = withParentheses(node).parent) {
    if (!isCondition(node, typed)) return true;
  }
  return false;
}

/** The code that runs only when the condition was true. */
function runOnlyAfter(condition: ts.Node): ts.Node[] {
  const parts: ts.Node[] = [];
  for (let value = withParentheses(condition), outcome = true; ; value = withParentheses(value.parent)) {
    const { parent } = value;
    if (isNot(parent)) outcome = !outcome;
    else if (!isLogical(parent) || operatorOf(parent) !== (outcome ? "&&" : "||"))
      return parts.concat(branchOf(value, outcome));
    else if (parent.left === value) parts.push(parent.right);
  }
}

/** Where a whole condition leads when it has that outcome. */
function branchOf(condition: ts.Node, outcome: boolean): ts.Node[] {
  const { parent } = condition;
  if (ts.isIfStatement(parent)) return outcome ? [parent.thenStatement] : otherwiseOf(parent);
  if (ts.isConditionalExpression(parent) && parent.condition === condition) {
    return [outcome ? parent.whenTrue : parent.whenFalse];
  }
  const isLoop = ts.isWhileStatement(parent) || (ts.isForStatement(parent) && parent.condition === condition);
  return isLoop && outcome ? [parent.statement] : [];
}

/** The `else`, or what follows an early exit. */
function otherwiseOf(statement: ts.IfStatement): ts.Node[] {
  const { thenStatement, elseStatement, parent } = statement;
  if (elseStatement) return [elseStatement];
  const last = (ts.isBlock(thenStatement) && thenStatement.statements.at(-1)) || thenStatement;
  const exits = ts.isReturnStatement(last) || ts.isThrowStatement(last) || ts.isBreakOrContinueStatement(last);
  const siblings = (parent as Partial<ts.Block>).statements;
  return exits && siblings ? siblings.slice(siblings.indexOf(statement) + 1) : [];
}

function holds(root: ts.Node, isSought: (node: ts.Node) => boolean): boolean {
  let isFound = false;
  walk(root, (node) => !(isFound ||= isSought(node)));
  return isFound;
}

/** Reads the control-flow graph that TypeScript's binder builds. */
import ts from "typescript";
import { Flow, type FlowNode, flowNodeOf } from "./internals";

/** The methods of lists and arrays that have called their callback for the last time when they return. */
const CALLS_AT_ONCE =
  /^(map|mapEntries|flatMap|forEach|filter|reduce|reduceRight|from|some|every|find\w*|sort|toSorted)$/;

/** Whether a function is written in place as the callback of `map` or its kin. */
export function isRunAtOnce(fn: ts.Node): boolean {
  const call = fn.parent;
  if (!(ts.isArrowFunction(fn) || ts.isFunctionExpression(fn)) || !ts.isCallExpression(call)) return false;
  if (fn.asteriskToken || ts.getCombinedModifierFlags(fn) & ts.ModifierFlags.Async) return false;
  return ts.isPropertyAccessExpression(call.expression) && CALLS_AT_ONCE.test(call.expression.name.text);
}

const startsFlow = (node: ts.Node): boolean =>
  ts.isFunctionLike(node) || ts.isSourceFile(node) || ts.isPropertyDeclaration(node) || ts.isModuleBlock(node);

/** The function or file whose statements run the node. */
export const bodyOf = (node: ts.Node): ts.Node => ts.findAncestor(node.parent, startsFlow)!;

/** As `bodyOf`, looking through the callbacks that run at once. */
export const runnerOf = (node: ts.Node): ts.Node =>
  ts.findAncestor(node.parent, (around) => startsFlow(around) && !isRunAtOnce(around))!;

/** The points that come straight before one. A loop's first is its entry, and an empty list marks the start of a body. */
export function antecedentsOf({ flags, node, antecedent }: FlowNode): readonly FlowNode[] {
  if (!(flags & Flow.Start)) return antecedent ? [antecedent].flat() : [];
  const outer = node && isRunAtOnce(node) && flowNodeOf(node);
  return outer ? [outer] : [];
}

export const isLoop = ({ flags }: FlowNode): boolean => (flags & Flow.LoopLabel) !== 0;
export const isUnreachable = ({ flags }: FlowNode): boolean => (flags & Flow.Unreachable) !== 0;

/** The name that is given a value at this point. */
export function nameAssignedAt({ flags, node }: FlowNode): ts.Node | undefined {
  if (!(flags & Flow.Assignment) || !node) return undefined;
  return ts.isVariableDeclaration(node) || ts.isBindingElement(node) ? node.name : node;
}

/** Those of `names` that may be the last to have been given a value, and whether perhaps none has been. */
export function lastAssigned(
  from: FlowNode,
  names: { has(name: ts.Node): boolean },
): { found: ts.Node[]; reachesStart: boolean } {
  const found: ts.Node[] = [];
  let reachesStart = false;
  const seen = new Set([from]);
  for (const point of seen) {
    const name = nameAssignedAt(point);
    if (name && names.has(name)) {
      found.push(name);
      continue;
    }
    const before = antecedentsOf(point);
    reachesStart ||= before.length === 0 && !isUnreachable(point);
    for (const earlier of before) seen.add(earlier);
  }
  return { found, reachesStart };
}

/** The expressions that a function returns. */
export function resultsOf(fn: ts.SignatureDeclaration): ts.Expression[] {
  const { body } = fn as ts.FunctionLikeDeclaration;
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  const results: ts.Expression[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isReturnStatement(node) && node.expression) results.push(node.expression);
    else if (!ts.isExpression(node) && !ts.isFunctionLike(node)) ts.forEachChild(node, visit);
  };
  visit(body);
  return results;
}

/** Reads the control-flow graph that TypeScript's binder builds. */
import ts from "typescript";
import { Flow, type FlowNode, flowNodeOf } from "./internals";
import { nodesOf } from "./tree";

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

/**
 * Those of `names` that may be the last to have been given a value, and whether perhaps none has been.
 * @param ran The heads of loops that have had a whole turn.
 */
export function lastAssigned(
  from: FlowNode,
  names: { has(name: ts.Node): boolean },
  ran: ReadonlySet<FlowNode>,
): { found: ts.Node[]; reachesStart: boolean } {
  const assigns = (point: FlowNode): boolean => {
    const name = nameAssignedAt(point);
    return name !== undefined && names.has(name);
  };
  const reached = (starts: readonly FlowNode[], head?: FlowNode): Set<FlowNode> => {
    const seen = new Set(starts);
    for (const point of seen) {
      if (point === head) break;
      if (assigns(point)) continue;
      const [, ...turns] = antecedentsOf(point);
      const assignsEachTurn = ran.has(point) && turns.length > 0 && !reached(turns, point).has(point);
      for (const earlier of assignsEachTurn ? turns : antecedentsOf(point)) seen.add(earlier);
    }
    return seen;
  };
  const points = [...reached([from])];
  return {
    found: points.filter(assigns).map((point) => nameAssignedAt(point)!),
    reachesStart: points.some((point) => !assigns(point) && antecedentsOf(point).length === 0 && !isUnreachable(point)),
  };
}

/** The heads of the loops around `nodes` that lie before `at`, are certain to have a turn, and have no `break`. */
export function loopsThatRan(checker: ts.TypeChecker, nodes: readonly ts.Node[], at: ts.Node): Set<FlowNode> {
  const heads = new Set<FlowNode>();
  for (const node of nodes) {
    for (let loop = node.parent; !startsFlow(loop) && (loop.end <= at.pos || ts.isSourceFile(at)); loop = loop.parent) {
      const counter = counterIfEntered(checker, loop);
      const head = counter && flowNodeOf(counter);
      if (head && isLoop(head) && !mayBeLeftEarly(loop)) heads.add(head);
    }
  }
  return heads;
}

const leavesEarly = (node: ts.Node): boolean =>
  ts.isBreakStatement(node) || (ts.isContinueStatement(node) && node.label !== undefined);

/** Every read of a variable asks again. */
const leftEarly = new WeakMap<ts.Node, boolean>();

function mayBeLeftEarly(loop: ts.Node): boolean {
  if (!leftEarly.has(loop)) leftEarly.set(loop, nodesOf(loop).some(leavesEarly));
  return leftEarly.get(loop)!;
}

/** The name that is met first on each turn of `for (let k = 0; k < 3; …)` or `for (const k of [1, 2])`. */
function counterIfEntered(checker: ts.TypeChecker, loop: ts.Node): ts.Node | undefined {
  if (!ts.isForStatement(loop) && !ts.isForOfStatement(loop)) return undefined;
  if (!loop.initializer || !ts.isVariableDeclarationList(loop.initializer)) return undefined;
  const [{ name, initializer }, ...others] = loop.initializer.declarations;
  if (ts.isForOfStatement(loop)) {
    const items = ts.isArrayLiteralExpression(loop.expression) ? loop.expression.elements : [];
    return items.some((item) => !ts.isSpreadElement(item)) ? name : undefined;
  }
  const test = loop.condition;
  if (!initializer || others.length > 0 || !test || !ts.isBinaryExpression(test)) return undefined;
  if (!ts.isIdentifier(test.left) || !ts.isIdentifier(name) || test.left.text !== name.text) return undefined;
  const [first, bound] = [initializer, test.right].map((value) => {
    const type = checker.getTypeAtLocation(value);
    return type.isNumberLiteral() ? type.value : NaN;
  });
  const outcomes: Partial<Record<string, boolean>> = {
    "<": first < bound,
    "<=": first <= bound,
    ">": first > bound,
    ">=": first >= bound,
  };
  return outcomes[ts.tokenToString(test.operatorToken.kind)!] ? test.left : undefined;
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

import ts from "typescript";
import type { TypedSource } from "../typed-source";
import { type Code, js } from "./code";
import type { Emitter, Rule } from "./emitter";
import { boundNames, isCallee, isOperatorTarget, isPatternTarget, isReference, walk } from "./syntax";

/** How many turns a loop takes before it starts afresh. */
const STRIP = 4096;

/** Whether a name is a plain JavaScript variable in the generated code. */
type IsLocal = (name: ts.Identifier) => boolean;

/**
 * Keeps the numbers of an innermost loop in floating-point registers.
 *
 * V8 optimises a long loop while it runs, knowing nothing of the variables' types on the way in. It normally learns
 * them from a copy of the first turn, but makes no such copy of a loop with a branch that has never been taken, as our
 * bounds checks and dispatch are; it then allocates a number for every assignment. So each variable is shown to
 * be a number just before the loop, and a loop that no other encloses is left and entered again now and then.
 */
export function steadyLoops(isLocal: IsLocal): Rule {
  return (node, emitter) => {
    let loop = node;
    while (ts.isLabeledStatement(loop)) loop = loop.statement;
    if (!ts.isIterationStatement(loop, false) || ts.isLabeledStatement(node.parent)) return undefined;
    if (ts.isForInStatement(loop) || (ts.isForOfStatement(loop) && loop.awaitModifier)) return undefined;
    const inside = runningNodesOf(loop);
    if (inside.some((each) => each !== loop && ts.isIterationStatement(each, false))) return undefined;
    if (!inside.some((each) => addsBranch(each, emitter.typed))) return undefined;
    // The call is never made for a number, and V8 drops what has never run.
    const hints = numbersOf(loop, inside, emitter.typed, isLocal).map(
      (name) => `${name} = typeof ${name} === "number" ? +${name} : ${emitter.helper("same")}(${name}); `,
    );
    if (hints.length === 0) return undefined;
    if (!canRestart(loop, inside)) return js`{ ${hints}${emitter.renderChildren(node)} }`;
    return renderInStrips(loop, { start: node.getStart(), end: loop.getStart() }, hints, emitter);
  };
}

function renderInStrips(loop: ts.ForStatement | ts.WhileStatement, labels: Code, hints: Code, emitter: Emitter): Code {
  const turns = emitter.temporary();
  const part = (child: ts.Node | undefined, otherwise = ""): Code => (child ? emitter.render(child) : otherwise);
  const { initializer, condition, incrementor }: Partial<ts.ForStatement> = ts.isForStatement(loop)
    ? loop
    : { condition: loop.expression };
  const start = initializer && ts.isExpression(initializer) ? js`(${part(initializer)})` : part(initializer);
  const head = js`for (; --${turns} !== 0 && (${part(condition, "true")}); ${part(incrementor)})`;
  const strip = js`${hints}${turns} = ${String(STRIP)}; ${labels} ${head} ${part(loop.statement)}`;
  return js`{ ${start}; do { ${strip} } while (${turns} === 0); }`;
}

function runningNodesOf(root: ts.Node): ts.Node[] {
  const nodes: ts.Node[] = [];
  walk(root, (node) => void nodes.push(node));
  return nodes;
}

function addsBranch(node: ts.Node, typed: TypedSource): boolean {
  if (!ts.isIdentifier(node)) return ts.isExpression(node) && typed.dispatchOf(node) !== "native";
  return isCallee(node) && typed.originOf(node) === "library";
}

/** The variables from outside the loop that may be numbers and that may be assigned: its totals, and parameters. */
function numbersOf(loop: ts.Node, inside: readonly ts.Node[], typed: TypedSource, isLocal: IsLocal): string[] {
  const own = declaredIn(inside);
  const parameters = parametersAround(loop);
  const numbers = inside.filter(ts.isIdentifier).filter((name) => {
    if (!isReference(name) || own.has(name.text) || !isLocal(name)) return false;
    const kind = typed.kindOf(name);
    if (!isOperatorTarget(name) && !isPatternTarget(name)) {
      return kind === "dynamic" && parameters.has(name.text) && ts.isBinaryExpression(name.parent);
    }
    return (kind === "number" || kind === "dynamic") && typed.originOf(name) !== "global";
  });
  return [...new Set(numbers.map((name) => name.text))];
}

/** The parameters of the function that the loop is in, unless something in it has the same name. */
function parametersAround(loop: ts.Node): Set<string> {
  const owner = ts.findAncestor(loop, ts.isFunctionLike);
  const body = ts.findAncestor(loop, (node) => node.parent === owner);
  if (!owner || !body) return new Set();
  const hidden = declaredIn(runningNodesOf(body));
  return new Set(owner.parameters.flatMap(({ name }) => boundNames(name)).filter((name) => !hidden.has(name)));
}

/** The names that the nodes declare, and perhaps some more. */
function declaredIn(nodes: readonly ts.Node[]): Set<string> {
  const names = nodes
    .filter(ts.isIdentifier)
    .filter((name) => !isReference(name) && !ts.isPropertyAccessExpression(name.parent));
  return new Set(names.map((name) => name.text));
}

/** Restarting moves the loop's own variables out of it, which a closure could tell. A nested loop restarts by itself. */
function canRestart(loop: ts.Node, inside: readonly ts.Node[]): loop is ts.ForStatement | ts.WhileStatement {
  if (!ts.isForStatement(loop) && !ts.isWhileStatement(loop)) return false;
  const around = ts.findAncestor(
    loop.parent,
    (node) => ts.isFunctionLike(node) || ts.isIterationStatement(node, false),
  );
  const makesClosure = (node: ts.Node): boolean =>
    ts.isFunctionLike(node) || ts.isClassLike(node) || (ts.isIdentifier(node) && node.text === "eval");
  return (!around || ts.isFunctionLike(around)) && !inside.some(makesClosure);
}

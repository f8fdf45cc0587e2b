/** Takes a long expression apart, so that a mismatch can be traced to the step that made the unexpected shape. */
import ts from "typescript";
import type { CellDiagnostic, Step } from "../../../wire/editor";
import { clipText } from "../../../wire/sheet/cell-text";
import type { BoundSource } from "../bound-source";
import { nodesOf, withParentheses } from "../compiler/tree";
import { widenedText } from "../types/type-text";
import { type ArrayAt, shapeInShort } from "./shapes";

const MOST_STEPS = 14;
const MOST_NODES = 2000;
const CODE_LENGTH = 48;

/** The steps of the expression at `offset`, in the order in which they run, if it has more than one operation. */
export function stepsAt(
  offset: number,
  source: BoundSource,
  checker: ts.TypeChecker,
  arrayAt: ArrayAt,
  findings: readonly CellDiagnostic[],
): Step[] | undefined {
  const { parsed, lowering } = source;
  const pointed = parsed.nodes.find((node) => offset < node.end && node.getStart() <= offset);
  const whole = pointed && wholeExpressionAt(pointed);
  const size = whole ? nodesOf(whole).length : 0;
  if (!whole || size > MOST_NODES) return undefined;
  // Children come just before their parent, in both lists.
  const first = parsed.nodes.indexOf(whole) + 1 - size;
  const twinOf = (node: ts.Node): ts.Expression => source.nodes[parsed.nodes.indexOf(node, first)] as ts.Expression;

  const steps = new Map<string, Step>();
  const withArrays = new Set<ts.Node>();
  const failed = new Set<ts.Node>();
  let operations = 0;
  let current: ts.Node | undefined;
  for (const node of partsOf(whole)) {
    const twin = twinOf(node);
    const children = childrenOf(node);
    const site = lowering.siteOf(twin);
    const plan = site && lowering.planOf(site);
    // What follows a failure has no shape to tell of.
    const follows = children.some((child) => failed.has(child));
    const error = (plan?.form === "opaque" && plan.error) || findings.find(({ end }) => end === site?.mark.end);
    const fails = !follows && error !== undefined;
    if (follows || fails) failed.add(node);
    const array = follows || fails ? undefined : arrayAt(twin);
    const takesArray = children.some((child) => withArrays.has(child));
    if (array || (takesArray && !isStep(node))) withArrays.add(node);
    if (follows || !isStep(node) || !(array || (takesArray && !ts.isPropertyAccessExpression(node)))) continue;
    const code = source.file.text.slice(node.getStart(), node.end).replace(/\s+/g, " ");
    const type = (): string => widenedText(checker, checker.getTypeAtLocation(lowering.current(twin)));
    const shape = fails ? error.name : array ? shapeInShort(array) : type();
    if (node.pos <= offset && offset < node.end) current ??= node;
    if (!ts.isIdentifier(node)) operations++;
    const mark = fails ? "fails" : node === current ? "pointed" : steps.get(code)?.mark;
    steps.set(code, { code: shortened(code), shape: clipText(shape, CODE_LENGTH), mark });
  }
  return operations > 1 ? aroundMark([...steps.values()]) : undefined;
}

/** A declaration's name stands for its value. A callback is an expression of its own. */
function wholeExpressionAt(node: ts.Node): ts.Expression | undefined {
  if (ts.isVariableDeclaration(node.parent) && node.parent.name === node) return node.parent.initializer;
  while (isWithinExpression(node.parent)) node = node.parent;
  return ts.isExpression(node) && isWithinExpression(node) ? node : undefined;
}

function isWithinExpression(node: ts.Node | undefined): boolean {
  if (!node || ts.isFunctionLike(node) || ts.isClassLike(node)) return false;
  return ts.isExpression(node) || ts.isPropertyAssignment(node);
}

function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  node.forEachChild((child) => void (isWithinExpression(child) && children.push(child)));
  return children;
}

function partsOf(node: ts.Node): ts.Node[] {
  return [...childrenOf(node).flatMap(partsOf), node];
}

function isStep(node: ts.Node): boolean {
  const { parent } = withParentheses(node);
  if (ts.isCallExpression(parent) && parent.expression === node) return false;
  if (ts.isIdentifier(node)) return !("name" in parent && parent.name === node);
  if (ts.isBinaryExpression(node)) {
    return ![ts.SyntaxKind.CommaToken, ts.SyntaxKind.EqualsToken].includes(node.operatorToken.kind);
  }
  return (
    ts.isCallExpression(node) ||
    ts.isPropertyAccessExpression(node) ||
    ts.isElementAccessExpression(node) ||
    ts.isPrefixUnaryExpression(node)
  );
}

/** Steps of one chain start alike, so it is the end that is kept. */
function shortened(code: string): string {
  return code.length <= CODE_LENGTH ? code : `…${[...code].slice(1 - CODE_LENGTH).join("")}`;
}

/** As many as fit, up to the step that fails or else the one pointed at. */
function aroundMark(steps: Step[]): Step[] {
  const failing = steps.findIndex(({ mark }) => mark === "fails");
  const marked = failing >= 0 ? failing : steps.findIndex(({ mark }) => mark === "pointed");
  const end = marked < 0 ? steps.length : Math.max(marked + 1, MOST_STEPS);
  return steps.slice(Math.max(0, end - MOST_STEPS), end);
}

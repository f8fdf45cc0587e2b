/**
 * Finds the operands that nothing can read again once their loop has run, so that their memory may be used again. Such
 * an array is new, and no name, view or function has kept it.
 */
import ts from "typescript";
import { ELEMENT_FUNCTIONS, REDUCTIONS } from "../../../src/functions/catalogue";
import { FUSIBLE_METHODS } from "../../../src/loops/expression";
import type { TypedSource } from "../typed-source";
import { KNOWN_KINDS } from "./effects";
import { isArray, libraryCallAt } from "./fusion-tree";
import {
  contains,
  isAssignment,
  isDiscarded,
  isPatternTarget,
  isReference,
  operatorOf,
  startsFunction,
  unwrap,
  walk,
  withWrappers,
} from "./syntax";

/** What gives a new array or a scalar, and keeps nothing of its arguments. */
const MAKERS: ReadonlySet<string> = new Set([
  ...ELEMENT_FUNCTIONS.keys(),
  ...REDUCTIONS.keys(),
  ...FUSIBLE_METHODS,
  ..."copy astype zeros ones full eye rand randn arange linspace dot trace outer solve hstack vstack concat".split(" "),
]);
const VIEWS: ReadonlySet<string> = new Set(["T", "asColumn", "row", "col", "diag", "block"]);
const ARITHMETIC = /^\.?([-+*/%&|^<>]|\*\*|[<>]=)$/;

/** Whether an operator or a call is the library's own, and so is one of the `MAKERS` or does as they do. */
function isMaking(node: ts.Node, typed: TypedSource): boolean {
  const areKnown = (...operands: readonly ts.Expression[]): boolean =>
    operands.every((each) => KNOWN_KINDS.has(typed.kindOf(each)));
  if (ts.isBinaryExpression(node)) return ARITHMETIC.test(operatorOf(node)) && areKnown(node.left, node.right);
  if (ts.isPrefixUnaryExpression(node)) return node.operator === ts.SyntaxKind.MinusToken && areKnown(node.operand);
  const call = libraryCallAt(node, typed);
  // A method hands a value of another class to that class's own.
  const mayDefer = call?.isMethod && FUSIBLE_METHODS.has(call.op) && !areKnown(...call.args);
  return call !== undefined && MAKERS.has(call.op) && !mayDefer;
}

function isNew(expression: ts.Expression, typed: TypedSource): boolean {
  const node = unwrap(expression);
  return !isAssignment(node) && isMaking(node, typed);
}

/** An expression without the `.T` or `.asColumn()` that only turns its array. */
function unturned(expression: ts.Expression, typed: TypedSource): ts.Expression {
  const node = unwrap(expression);
  if (ts.isPropertyAccessExpression(node) && node.name.text === "T" && isArray(typed.kindOf(node.expression)))
    return unturned(node.expression, typed);
  const call = libraryCallAt(node, typed);
  return call?.isMethod && call.op === "asColumn" ? unturned(call.args[0], typed) : node;
}

/** Whether the array that an expression gives is only read or written on the spot. */
function isBorrowed(expression: ts.Expression, typed: TypedSource): boolean {
  const node = withWrappers(expression);
  const { parent } = node;
  const isPart = ts.isElementAccessExpression(parent) || ts.isPropertyAccessExpression(parent);
  if (isPart && parent.expression === node) {
    const call = ts.isCallExpression(parent.parent) && parent.parent.expression === parent ? parent.parent : undefined;
    if (call && isMaking(call, typed)) return true;
    if (ts.isPropertyAccessExpression(parent) && !VIEWS.has(parent.name.text))
      return !call && typed.kindOf(parent) === "number";
    return ["number", "boolean", "complex"].includes(typed.kindOf(call ?? parent)) || isBorrowed(call ?? parent, typed);
  }
  if (!isAssignment(parent)) return isMaking(parent, typed);
  const target = unwrap(parent.left);
  const isCopiedIn = ts.isElementAccessExpression(target) && isArray(typed.kindOf(target.expression));
  return isDiscarded(parent) && (operatorOf(parent) === "" ? isCopiedIn : isMaking(parent, typed));
}

const namesInBlocks = new WeakMap<ts.Block, Map<string, ts.Identifier[]>>();

/** Declarations count too, so that a name which is declared twice is left alone. */
function occurrencesIn(block: ts.Block, name: string): readonly ts.Identifier[] {
  let names = namesInBlocks.get(block);
  if (!names) {
    const found = (names = new Map<string, ts.Identifier[]>());
    walk(block, (node) => {
      if (!ts.isIdentifier(node) || (ts.isPropertyAccessExpression(node.parent) && !isReference(node))) return;
      if (!found.has(node.text)) found.set(node.text, []);
      found.get(node.text)?.push(node);
    });
    namesInBlocks.set(block, names);
  }
  return names.get(name) ?? [];
}

/** The block whose own `const` or `let` a name is, with all its mentions there, if the variable alone holds its array. */
function ownerOf(name: ts.Identifier, typed: TypedSource): { block: ts.Block; mentions: ts.Identifier[] } | undefined {
  const declarationIn = (node: ts.Node): ts.VariableDeclaration | undefined =>
    (ts.isBlock(node) ? node.statements.filter(ts.isVariableStatement) : [])
      .flatMap(({ declarationList }) => declarationList.declarations)
      .find((each) => ts.isIdentifier(each.name) && each.name.text === name.text);
  const block = ts.findAncestor(name, (node) => declarationIn(node) !== undefined) as ts.Block | undefined;
  const declaration = block && declarationIn(block);
  if (!declaration || occurrencesIn(block, "eval").length > 0) return undefined;
  const keyword = declaration.parent.flags & ts.NodeFlags.BlockScoped;
  if (keyword !== Number(ts.NodeFlags.Let) && keyword !== Number(ts.NodeFlags.Const)) return undefined;
  if (declaration.initializer && !isNew(declaration.initializer, typed)) return undefined;
  const mentions = occurrencesIn(block, name.text).filter((each) => each !== declaration.name);
  const isWithin = (node: ts.Node, test: (each: ts.Node) => boolean): boolean =>
    ts.findAncestor(node, (each) => (each === block ? "quit" : test(each))) !== undefined;
  const keepsItOwn = (mention: ts.Identifier): boolean => {
    if (!isReference(mention) || isPatternTarget(mention) || isWithin(mention, startsFunction)) return false;
    const { parent } = mention;
    if (isAssignment(parent) && parent.left === mention && operatorOf(parent) === "")
      return isDiscarded(parent) && isNew(parent.right, typed);
    // Nothing runs after a `return`, unless there is a `finally`.
    return (
      isBorrowed(mention, typed) || (isWithin(mention, ts.isReturnStatement) && !isWithin(mention, ts.isTryStatement))
    );
  };
  return mentions.every(keepsItOwn) ? { block, mentions } : undefined;
}

/** Whether `operand` is spent once the loop of the expression `root` has run. */
export function isSpent(operand: ts.Expression, root: ts.Expression, typed: TypedSource): boolean {
  const node = unturned(operand, typed);
  if (!isArray(typed.kindOf(node))) return false;
  if (!ts.isIdentifier(node)) return isNew(node, typed);
  const owner = typed.originOf(node) === "nested" ? ownerOf(node, typed) : undefined;
  if (!owner) return false;
  const { parent } = withWrappers(root);
  const update = isAssignment(root) ? root : isAssignment(parent) && operatorOf(parent) === "" ? parent : undefined;
  if (update && ts.isIdentifier(update.left) && update.left.text === node.text) return true;
  // Otherwise this must be its last mention, in a statement that runs once, and the only place there.
  const statement = ts.findAncestor(root, ts.isStatement);
  const runsOnce = statement?.parent === owner.block && !ts.isIterationStatement(statement, false);
  const isLast = (mention: ts.Identifier): boolean =>
    mention.end <= statement!.pos || (contains(root, mention) && isBorrowed(mention, typed));
  return runsOnce && owner.mentions.every(isLast);
}

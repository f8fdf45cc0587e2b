import ts from "typescript";
import { spanOf } from "../compiler/tree";
import type { TypedSource } from "../typed-source";
import { blame, type Code, js, quote, sequence } from "./code";
import { HOST, MARK } from "../../common/compiled";
import { isIndexer } from "./indexing";
import type { Decoration } from "./emitter";
import { isAssignment, isOperatorTarget, isPatternTarget, isUpdate, isWrapper, operatorOf } from "./syntax";
import type { Variables } from "./variables";

/** What becomes of a value: any value would do, it is handed to the caller, or its type is counted on. */
type Fate = "harmless" | "returned" | "relied on";

const ANY_VALUE_OPERATORS = new Set(["==", "!=", "===", "!==", "instanceof", ","]);
const PASSING_OPERATORS = new Set(["&&", "||", "??"]);

/**
 * A function is compiled for the types that notebook variables have at the time, and a later cell may redeclare them.
 * So wherever a function counts on such a type, it first asks the variable's watch, which throws if the type is gone.
 * The unit that is guarded is a path: a variable with the members, elements and calls that follow it.
 *
 * @param guarded Collects the names that get a watch.
 */
export function guardVariables(variables: Variables, guarded: Set<string>): Decoration {
  return (node, code, emitter) => {
    const { typed } = emitter;
    const target = isUpdate(node) ? node.operand : isAssignment(node) && !isPatternTarget(node) ? node.left : undefined;
    const isMidway = !target && ts.isCallExpression(node) && isReliedOnMidway(node, typed);
    const path = target ?? (isMidway || isWholePath(node) ? (node as ts.Expression) : undefined);
    if (!path) return undefined;
    const links = linksOf(path);
    const root = links[links.length - 1];
    const use = variables.uses.get(root);
    if (!use || (use.inFunction && use.isLocal) || typed.kindOf(root) === "dynamic") return undefined;
    const ask = (method: string): Code => {
      guarded.add(use.name);
      const watch = emitter.constant(`${HOST}.watch(${quote(use.name)})`, `${use.name}${MARK}watch`);
      return blame(spanOf(root), `${watch}.${method}(`);
    };
    const check = (): Code => sequence(js`${ask("check")})`, code());
    const receive = (value: Code): Code => js`${ask("received")}${value})`;
    if (isMidway) return receive(code());
    // An indexer's methods and a callback's parameters count on the type, whatever becomes of the path's value.
    if (use.inFunction && links.some((link) => isIndexer(link, typed) || takesCallback(link))) return check();
    if (target) return use.inFunction && readsTarget(node) ? check() : undefined;
    const fate = fateOf(path, typed);
    if (fate === "harmless") return undefined;
    const kind = typed.kindOf(path);
    if (kind !== "number") {
      if (fate === "returned")
        return kind === "object" || kind === "string" ? js`${ask("handing")}${code()})` : undefined;
      const value = use.inFunction ? check() : undefined;
      return kind === "object" && (ts.isCallExpression(path) || ts.isAwaitExpression(path))
        ? receive(value ?? code())
        : value;
    }
    // The top level is compiled for today's types, but it can call a function that was not.
    const hasCall = links.some((link) => ts.isCallExpression(link) || typed.isUsersGetter(link));
    if (!use.inFunction && !hasCall) return undefined;
    const value = use.inFunction && hasCall ? js`${ask("result")}${code()})` : code();
    return js`${ask(fate === "returned" ? "returning" : "number")}${value})`;
  };
}

function readsTarget(node: ts.Node): boolean {
  return !isAssignment(node) || !(operatorOf(node) === "" || PASSING_OPERATORS.has(operatorOf(node)));
}

/** What a link of a path applies to. */
function baseOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isTaggedTemplateExpression(node)) return node.tag;
  const isLink =
    ts.isPropertyAccessExpression(node) ||
    ts.isElementAccessExpression(node) ||
    ts.isCallExpression(node) ||
    ts.isNewExpression(node) ||
    ts.isAwaitExpression(node) ||
    isWrapper(node);
  return isLink ? node.expression : undefined;
}

/** The links of a path, from the last to the root. */
function linksOf(path: ts.Expression): ts.Expression[] {
  const links = [path];
  for (let base = baseOf(path); base; base = baseOf(base)) links.push(base);
  return links;
}

function isWholePath(node: ts.Node): node is ts.Expression {
  if (!ts.isExpression(node) || (!ts.isIdentifier(node) && !baseOf(node))) return false;
  const { parent } = node;
  if (baseOf(parent) === node || ts.isDeleteExpression(parent) || ts.isQualifiedName(parent)) return false;
  return !isOperatorTarget(node) && !isPatternTarget(node);
}

/** Whether the rest of a path counts on what a call gives in a way that its own value hides, as `rows().map(f)` does. */
function isReliedOnMidway(call: ts.CallExpression, typed: TypedSource): boolean {
  const { parent } = call;
  if (!ts.isPropertyAccessExpression(parent) || ts.isOptionalChain(call)) return false;
  if (parent.name.text === "length") return typed.kindOf(call) === "string";
  return baseOf(parent.parent) === parent && takesCallback(parent.parent) && typed.kindOf(call) === "object";
}

function takesCallback(node: ts.Node): boolean {
  return ts.isCallExpression(node) && !ts.isIdentifier(node.expression) && node.arguments.some(ts.isFunctionLike);
}

function fateOf(node: ts.Node, typed: TypedSource): Fate {
  const { parent } = node;
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return "returned";
  if (ts.isConditionalExpression(parent)) return parent.condition === node ? "harmless" : fateOf(parent, typed);
  if (ts.isPrefixUnaryExpression(parent)) {
    return parent.operator === ts.SyntaxKind.ExclamationToken ? "harmless" : "relied on";
  }
  if (ts.isBinaryExpression(parent) && !isAssignment(parent)) {
    const operator = operatorOf(parent);
    if (PASSING_OPERATORS.has(operator) || (operator === "," && parent.right === node)) return fateOf(parent, typed);
    const joinsText = operator === "+" && typed.kindOf(parent) === "string";
    const isIndex = operator === "," && ts.isElementAccessExpression(parent.parent);
    return !isIndex && (joinsText || ANY_VALUE_OPERATORS.has(operator)) ? "harmless" : "relied on";
  }
  if (ts.isCallExpression(parent) && ts.isExpression(node)) {
    return parent.expression !== node && typed.acceptsAnything(node) ? "harmless" : "relied on";
  }
  const isCarried =
    ts.isParenthesizedExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isShorthandPropertyAssignment(parent);
  if (isCarried) return fateOf(parent, typed);
  const takesAnyValue =
    ts.isExpressionStatement(parent) ||
    ts.isTemplateSpan(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isVoidExpression(parent) ||
    ts.isIfStatement(parent) ||
    ts.isSwitchStatement(parent) ||
    ts.isExpressionWithTypeArguments(parent) ||
    ts.isImportEqualsDeclaration(parent);
  return takesAnyValue ? "harmless" : "relied on";
}

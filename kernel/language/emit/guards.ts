import ts from "typescript";
import { spanOf } from "../compiler/tree";
import type { TypedSource } from "../typed-source";
import { boxed } from "./cell-scope";
import { blame, type Code, js, quote, sequence } from "./code";
import { HOST, KIND_WORDS, MARK } from "../../common/compiled";
import { isIndexer } from "./indexing";
import type { Decoration } from "./emitter";
import { isAssignment, isOperatorTarget, isPatternTarget, isUpdate, isWrapper, operatorOf } from "./syntax";
import type { Variables } from "./variables";

const ANY_VALUE_OPERATORS = new Set(["==", "!=", "===", "!==", "instanceof", ","]);
const PASSING_OPERATORS = new Set(["&&", "||", "??"]);

/**
 * A function is compiled for the types that notebook variables have at the time, and a later cell may redeclare them.
 * So where it counts on the kind of a variable, or on a number that it reaches through one, it asks the variable's watch.
 */
export function guardVariables(variables: Variables): Decoration {
  return (node, code, emitter) => {
    const { typed } = emitter;
    const target = isUpdate(node) ? node.operand : isAssignment(node) && !isPatternTarget(node) ? node.left : undefined;
    const path = target ?? (isWholePath(node) ? node : undefined);
    if (!path) return undefined;
    const links = linksOf(path);
    const root = links[links.length - 1];
    const use = variables.uses.get(root);
    if (!use?.inFunction || use.isLocal || typed.kindOf(root) === "dynamic") return undefined;
    const expect = (of: ts.Expression, value: () => Code): Code | undefined => {
      const kind = typed.kindOf(of);
      if (!(of === root ? kind in KIND_WORDS : kind === "number")) return undefined;
      const watch = emitter.constant(`${HOST}.watch(${quote(use.name)})`, `${use.name}${MARK}watch`);
      const text = quote(of.getText().replace(/(?<=^[^]{60})[^]+/, "…"));
      return js`${blame(spanOf(root), `${watch}.expect(`)}${value()}, ${quote(kind)}, ${text}, ${quote(typed.kindOf(root))})`;
    };
    // An indexer counts on the variable's kind, whatever becomes of the element.
    if (
      links.some((link) => isIndexer(link, typed) && baseOf(link) === root) ||
      (target === root && readsTarget(node))
    ) {
      const check = expect(root, () => boxed(use.name, emitter));
      return check && sequence(check, code());
    }
    return !target && isReliedOn(path, typed) ? expect(path, code) : undefined;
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

/** Whether what becomes of a value counts on its type. A function's caller may well be content with another. */
function isReliedOn(node: ts.Node, typed: TypedSource): boolean {
  const { parent } = node;
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return false;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node && isReliedOn(parent, typed);
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator !== ts.SyntaxKind.ExclamationToken;
  if (ts.isBinaryExpression(parent) && !isAssignment(parent)) {
    const operator = operatorOf(parent);
    if (PASSING_OPERATORS.has(operator) || (operator === "," && parent.right === node))
      return isReliedOn(parent, typed);
    const joinsText = operator === "+" && typed.kindOf(parent) === "string";
    const isIndex = operator === "," && ts.isElementAccessExpression(parent.parent);
    return isIndex || !(joinsText || ANY_VALUE_OPERATORS.has(operator));
  }
  if (ts.isCallExpression(parent) && ts.isExpression(node)) {
    return parent.expression === node || !typed.acceptsAnything(node);
  }
  const isCarried =
    ts.isParenthesizedExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isShorthandPropertyAssignment(parent);
  if (isCarried) return isReliedOn(parent, typed);
  const takesAnyValue =
    ts.isExpressionStatement(parent) ||
    ts.isTemplateSpan(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isVoidExpression(parent) ||
    ts.isIfStatement(parent) ||
    ts.isSwitchStatement(parent) ||
    ts.isExpressionWithTypeArguments(parent) ||
    ts.isImportEqualsDeclaration(parent);
  return !takesAnyValue;
}

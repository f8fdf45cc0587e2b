import ts from "typescript";
import { dotOf } from "../compiler/notation";

const Kind = ts.SyntaxKind;

/** Syntax around an expression that does nothing at run time. */
type Wrapper =
  | ts.ParenthesizedExpression
  | ts.AssertionExpression
  | ts.SatisfiesExpression
  | ts.NonNullExpression
  | ts.ExpressionWithTypeArguments;

export function isWrapper(node: ts.Node): node is Wrapper {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node) ||
    (ts.isExpressionWithTypeArguments(node) && !ts.isHeritageClause(node.parent))
  );
}

/** The expression inside any parentheses and type assertions. */
export function unwrap(node: ts.Expression): ts.Expression {
  while (isWrapper(node)) node = node.expression;
  return node;
}

/** The expression with the parentheses and type assertions around it. */
export function withWrappers(node: ts.Expression): ts.Expression {
  while (isWrapper(node.parent)) node = node.parent;
  return node;
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (node.modifiers?.some((modifier) => modifier.kind === kind) ?? false);
}

/** Whether the node leaves nothing in JavaScript. */
export function isErased(node: ts.Node): boolean {
  if (ts.isHeritageClause(node)) return node.token === Kind.ImplementsKeyword;
  return (
    (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isTypeParameterDeclaration(node) ||
    hasModifier(node, Kind.DeclareKeyword)
  );
}

/** Visits what runs of a tree, in source order and without recursion. Returning false skips a node's children. */
export function walk(root: ts.Node, visit: (node: ts.Node) => boolean | void): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isErased(node) || visit(node) === false) continue;
    const children: ts.Node[] = [];
    ts.forEachChild(node, (child) => void children.push(child));
    for (const child of children.reverse()) pending.push(child);
  }
}

/** Whether an identifier reads or writes a variable, as opposed to declaring one or naming a property or label. */
export function isReference(node: ts.Identifier): boolean {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  const slots: { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node; kind: ts.SyntaxKind } = parent;
  return slots.name !== node && slots.propertyName !== node && slots.label !== node;
}

export function isAssignment(node: ts.Node): node is ts.AssignmentExpression<ts.AssignmentOperatorToken> {
  if (!ts.isBinaryExpression(node)) return false;
  return node.operatorToken.kind >= Kind.FirstAssignment && node.operatorToken.kind <= Kind.LastAssignment;
}

export type Update = (ts.PrefixUnaryExpression | ts.PostfixUnaryExpression) & {
  readonly operator: ts.PostfixUnaryOperator;
};

/** Whether the node is a `++` or a `--`. */
export function isUpdate(node: ts.Node): node is Update {
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return false;
  return node.operator === Kind.PlusPlusToken || node.operator === Kind.MinusMinusToken;
}

/** Whether the expression is written to by an assignment operator, `++` or `--`. */
export function isOperatorTarget(node: ts.Expression): boolean {
  const outer = withWrappers(node);
  return isUpdate(outer.parent) || (isAssignment(outer.parent) && outer.parent.left === outer);
}

/** Whether the expression is written to by destructuring, or by the head of a `for…of` or `for…in`. */
export function isPatternTarget(node: ts.Expression): boolean {
  const outer = withWrappers(node);
  const { parent } = outer;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === outer;
  if (ts.isArrayLiteralExpression(parent)) return isPattern(parent);
  if (ts.isSpreadElement(parent)) return ts.isArrayLiteralExpression(parent.parent) && isPattern(parent.parent);
  if (ts.isSpreadAssignment(parent)) return isPattern(parent.parent);
  if (ts.isPropertyAssignment(parent)) return parent.initializer === outer && isPattern(parent.parent);
  if (ts.isShorthandPropertyAssignment(parent)) return parent.name === outer && isPattern(parent.parent);
  // A target with a default value.
  return isAssignment(parent) && parent.left === outer && isPatternTarget(parent);
}

function isPattern(literal: ts.Expression): boolean {
  return isOperatorTarget(literal) || isPatternTarget(literal);
}

/** Whether the expression is called, so that it decides what `this` is. */
export function isCallee(node: ts.Expression): boolean {
  const outer = withWrappers(node);
  const { parent } = outer;
  if (ts.isTaggedTemplateExpression(parent)) return parent.tag === outer;
  return ts.isCallExpression(parent) && parent.expression === outer;
}

/** Whether nothing uses the expression's value. A statement at the top level may be the cell's result. */
export function isDiscarded(node: ts.Expression): boolean {
  const outer = withWrappers(node);
  const { parent } = outer;
  if (ts.isExpressionStatement(parent)) return !ts.isSourceFile(parent.parent);
  return ts.isForStatement(parent) && parent.condition !== outer;
}

/** Whether the expression is a function or class that takes its name from what it is assigned to. */
export function isAnonymousFunction(node: ts.Expression): boolean {
  const inner = unwrap(node);
  return ts.isArrowFunction(inner) || ((ts.isFunctionExpression(inner) || ts.isClassExpression(inner)) && !inner.name);
}

/** Whether the node runs in a function of its own: a body, a parameter or the initial value of a field. */
export function startsFunction(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isSourceFile(node)) return false;
  if (ts.isPropertyDeclaration(parent)) return parent.initializer === node;
  return ts.isParameter(node) || isFunctionBody(node);
}

export function isFunctionBody(node: ts.Node): boolean {
  const { parent } = node;
  return (
    (ts.isFunctionLike(parent) || ts.isClassStaticBlockDeclaration(parent)) && "body" in parent && parent.body === node
  );
}

/** Whether the node can suspend the function that it is in. */
export function holdsAwait(root: ts.Node): boolean {
  let found = false;
  walk(root, (node) => {
    found ||=
      ts.isAwaitExpression(node) ||
      node.kind === Kind.AwaitKeyword ||
      (ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing);
    return !found && !startsFunction(node);
  });
  return found;
}

/** The names that a declaration's name or pattern binds. */
export function boundNames(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

/** Whether `inner` is within the text of `outer`. */
export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end;
}

/** The text of a binary operator, or of the operator inside a compound assignment: `+` for `+=`, `.*` for `.*=`, none for `=`. */
export function operatorOf(node: ts.BinaryExpression): string {
  const text = dotOf(node) + (ts.tokenToString(node.operatorToken.kind) ?? "");
  return isAssignment(node) ? text.slice(0, -1) : text;
}

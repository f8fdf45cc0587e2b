import ts from "typescript";
import type { Helper } from "../compiler/declarations";
import { copyNode, declareVariable, nodeFactory as factory } from "../compiler/internals";
import { nodesOf } from "../compiler/tree";
import type { Workspace } from "../compiler/workspace";

type Fields = Record<string, unknown>;

/** The fields through which a node refers to nodes that are not its children. */
const NOT_CHILDREN = ["parent", "nextContainer"];
let variablesDeclared = 0;

/** Whether the call is one that `NodeBuilder.opaque` made, which takes anything. */
export const isOpaque = ({ expression }: ts.CallExpression | ts.NewExpression): boolean =>
  ts.isIdentifier(expression) && expression.text.startsWith(" ");

/** Makes `node` the parent of its children. */
export function adopt<T extends ts.Node>(node: T): T {
  ts.forEachChild(node, (child) => void Object.assign(child, { parent: node }));
  return node;
}

function mapChildren(node: ts.Node, replacements: ReadonlyMap<unknown, ts.Node>): void {
  for (const [key, value] of Object.entries(node)) {
    if (NOT_CHILDREN.includes(key)) continue;
    if (replacements.has(value)) (node as unknown as Fields)[key] = replacements.get(value);
    else if (Array.isArray(value) && value.some((item) => replacements.has(item))) {
      const list = Object.assign([], value) as unknown[];
      list.forEach((item, k) => (list[k] = replacements.get(item) ?? item));
      (node as unknown as Fields)[key] = list;
    }
  }
}

/** Puts `replacement` where `node` was among the children of `parent`. */
export function replaceChild(parent: ts.Node, node: ts.Node, replacement: ts.Node): void {
  const fields = parent as unknown as Fields;
  for (const [key, value] of Object.entries(parent)) {
    if (value === node) fields[key] = replacement;
    else if (Array.isArray(value) && value.includes(node)) value[value.indexOf(node)] = replacement;
  }
  Object.assign(replacement, { parent });
}

/** A second occurrence of an expression. */
export function copyTree(root: ts.Expression): ts.Expression {
  const copies = new Map<unknown, ts.Node>();
  for (const node of nodesOf(root)) {
    const copy = copyNode(node);
    mapChildren(copy, copies);
    copies.set(node, adopt(copy));
  }
  return copies.get(root) as ts.Expression;
}

/** Builds nodes that claim a range of the user's text, so that whatever TypeScript says of them is already in place. */
export class NodeBuilder {
  constructor(
    private readonly workspace: Workspace,
    private readonly file: ts.SourceFile,
    private readonly range: ts.TextRange,
    private readonly context: ts.NodeFlags,
  ) {}

  at(range: ts.TextRange): NodeBuilder {
    return new NodeBuilder(this.workspace, this.file, range, this.context);
  }

  place<T extends ts.Node>(node: T): T {
    Object.assign(node, { pos: this.range.pos, end: this.range.end, flags: node.flags | this.context });
    return adopt(node);
  }

  name(text: string): ts.Identifier {
    return this.place(factory.createIdentifier(text));
  }

  binary(
    left: ts.Expression,
    operator: ts.BinaryOperatorToken | ts.BinaryOperator,
    right: ts.Expression,
  ): ts.Expression {
    const token =
      typeof operator === "number" ? this.place(factory.createToken(operator as ts.SyntaxKind.CommaToken)) : operator;
    return this.place(factory.createBinaryExpression(left, token, right));
  }

  /** `receiver.method(...rest)`, continuing the optional chain that `access` is part of, if any. */
  call(
    method: ts.Identifier,
    [first, ...rest]: readonly ts.Expression[],
    access?: ts.ElementAccessExpression,
  ): ts.Expression {
    const receiver = ts.isLeftHandSideExpression(first)
      ? first
      : this.at(first).place(factory.createParenthesizedExpression(first));
    if (access && ts.isOptionalChain(access)) {
      const callee = this.place(factory.createPropertyAccessChain(receiver, access.questionDotToken, method));
      return this.place(factory.createCallChain(callee, undefined, undefined, rest));
    }
    const callee = this.place(factory.createPropertyAccessExpression(receiver, method));
    return this.place(factory.createCallExpression(callee, undefined, rest));
  }

  /** An expression of whatever type `typeOf` gives when it is checked. */
  standIn(typeOf: (checker: ts.TypeChecker) => ts.Type): ts.Expression {
    // No user can spell the name, and completion leaves it out.
    const name = ` ${++variablesDeclared}`;
    const { workspace } = this;
    declareVariable(workspace.checker, this.file, name, () => typeOf(workspace.checker));
    return this.name(name);
  }

  /** Has the expressions checked, and gives `any`. */
  opaque(expressions: readonly ts.Expression[]): ts.Expression {
    const callee = this.standIn((checker) => checker.getAnyType());
    return this.place(factory.createCallExpression(callee, undefined, expressions));
  }

  /** `+(value)`, whose type is just `number`. */
  asPlainNumber(value: ts.Expression): ts.Expression {
    return this.place(factory.createPrefixPlus(this.place(factory.createParenthesizedExpression(value))));
  }

  /** An array of `size` elements of the type that `element` has. */
  list(size: number, element: ts.Expression): ts.Expression {
    return this.helped("list", [this.place(factory.createNumericLiteral(size)), element]);
  }

  /** The array, with `number` for its size along one axis. */
  loosened(array: ts.Expression, axis: number): ts.Expression {
    return this.helped(axis === 0 ? "anyRows" : "anyCols", [array]);
  }

  /** `value as any as T`, where `T` is whatever `typeOf` gives for the value. It can be assigned to. */
  retyped(value: ts.Expression, typeOf: (checker: ts.TypeChecker, value: ts.Expression) => ts.Type): ts.Expression {
    const inner = this.place(factory.createAsExpression(value, this.annotation("any")));
    const name = this.standIn((checker) => typeOf(checker, inner.expression)) as ts.Identifier;
    return this.place(factory.createAsExpression(inner, this.place(factory.createTypeQueryNode(name))));
  }

  /** A call of one of the functions that only the checker sees. */
  helped(helper: Helper, values: readonly ts.Expression[]): ts.Expression {
    const callee = this.standIn(() => this.workspace.helper(helper));
    return this.place(factory.createCallExpression(callee, undefined, values));
  }

  /** Has the type of either. */
  either(condition: ts.Expression, first: ts.Expression, second: ts.Expression): ts.Expression {
    const question = this.place(factory.createToken(ts.SyntaxKind.QuestionToken));
    const colon = this.place(factory.createToken(ts.SyntaxKind.ColonToken));
    return this.place(factory.createConditionalExpression(condition, question, first, colon, second));
  }

  /** `[value][0]`, which has the type of `value` and can be assigned to. */
  assignable(value: ts.Expression): ts.Expression {
    const list = this.place(factory.createArrayLiteralExpression([value]));
    return this.place(factory.createElementAccessExpression(list, this.place(factory.createNumericLiteral(0))));
  }

  annotation(text: "any" | "any[]" | "number"): ts.TypeNode {
    const keyword = text === "number" ? ts.SyntaxKind.NumberKeyword : ts.SyntaxKind.AnyKeyword;
    const type = this.place(factory.createKeywordTypeNode(keyword));
    return text === "any[]" ? this.place(factory.createArrayTypeNode(type)) : type;
  }
}

/**
 * A callback such as `(x) => 2 * x + 1` is also handed over as an expression, which `map` and `from` can run as one loop.
 * Only steps that a loop rounds exactly as JavaScript does are taken, so `Math.exp` and its kin leave a callback as it is.
 */
import ts from "typescript";
import type { Expression } from "../../../src/loops/expression";
import type { TypedSource } from "../typed-source";
import { type Code, join, js } from "./code";
import { isMath } from "./effects";
import type { Emitter } from "./emitter";
import { isArray } from "./fusion-tree";
import { unwrap } from "./syntax";

type Kind = "number" | "boolean";

const TAKERS: ReadonlySet<string> = new Set(["map", "mapEntries", "from"]);
/** Keeps one loop's code small. */
const MOST_STEPS = 40;

const namesIn = (list: string): ReadonlyMap<string, string> =>
  new Map(list.split(", ").map((pair) => pair.split(" ") as [string, string]));
const ARITHMETIC = namesIn("+ add, - sub, * mulEach, / divEach, % rem");
const COMPARISONS = namesIn("< lt, <= le, > gt, >= ge, === eq, == eq, !== ne, != ne");
const CONNECTIVES = namesIn("&& and, || or");
const UNARY_MATH = namesIn("abs abs, sqrt sqrt, floor floor, ceil ceil, trunc trunc, sign sign");
const BINARY_MATH = namesIn("min lesser, max greater");

export function emitFormula(node: ts.Node, emitter: Emitter): Code | undefined {
  if (!ts.isArrowFunction(node) || !ts.isCallExpression(node.parent) || node.modifiers) return undefined;
  if (!TAKERS.has(emitter.typed.libraryNameOf(node.parent.expression) ?? "")) return undefined;
  const parameters = node.parameters.flatMap(({ name, initializer, dotDotDotToken }) =>
    ts.isIdentifier(name) && !initializer && !dotDotDotToken ? [name.text] : [],
  );
  const body = resultOf(node);
  if (!body || parameters.length < node.parameters.length) return undefined;
  const reader = new FormulaReader(parameters, emitter.typed);
  const expression = reader.read(body, emitter.typed.kindOf(body) === "boolean" ? "boolean" : "number");
  if (!expression) return undefined;
  const formula = emitter.constant(`${emitter.helper("formula")}(${JSON.stringify(expression)}, ${parameters.length})`);
  const constants = join(reader.constants.map((constant) => emitter.render(constant)));
  return js`${formula}(${emitter.renderChildren(node)}, () => [${constants}])`;
}

function resultOf({ body }: ts.ArrowFunction): ts.Expression | undefined {
  if (!ts.isBlock(body)) return body;
  const [only, ...others] = body.statements;
  return only && ts.isReturnStatement(only) && others.length === 0 ? only.expression : undefined;
}

/** The operands are the parameters, and then the parts that are the same for every element. */
class FormulaReader {
  readonly constants: ts.Expression[] = [];
  private steps = 0;

  constructor(
    private readonly parameters: readonly string[],
    private readonly typed: TypedSource,
  ) {}

  read(wrapped: ts.Expression, kind: Kind): Expression | undefined {
    const node = unwrap(wrapped);
    if (++this.steps > MOST_STEPS || this.typed.kindOf(node) !== kind) return undefined;
    if (kind === "number" && this.isConstant(node))
      return { operand: this.parameters.length + this.constants.push(node) - 1 };
    if (ts.isIdentifier(node)) return kind === "number" ? { operand: this.parameters.indexOf(node.text) } : undefined;
    if (ts.isConditionalExpression(node))
      return this.step("where", [node.condition, "boolean"], [node.whenTrue, kind], [node.whenFalse, kind]);
    if (ts.isPrefixUnaryExpression(node)) {
      if (node.operator === ts.SyntaxKind.MinusToken) return this.step("neg", [node.operand, "number"]);
      return node.operator === ts.SyntaxKind.ExclamationToken ? this.step("not", [node.operand, "boolean"]) : undefined;
    }
    if (ts.isCallExpression(node)) {
      const names = [undefined, UNARY_MATH, BINARY_MATH][node.arguments.length];
      const args = node.arguments.map((arg): [ts.Expression, Kind] => [arg, "number"]);
      return this.step(names?.get(this.memberOfMath(node.expression) ?? ""), ...args);
    }
    if (!ts.isBinaryExpression(node)) return undefined;
    const { left, right } = node;
    const operator = node.operatorToken.getText();
    if (operator === "**") return right.getText() === "2" ? this.step("square", [left, "number"]) : undefined;
    if (CONNECTIVES.has(operator)) return this.step(CONNECTIVES.get(operator), [left, "boolean"], [right, "boolean"]);
    return this.step(ARITHMETIC.get(operator) ?? COMPARISONS.get(operator), [left, "number"], [right, "number"]);
  }

  private step(op: string | undefined, ...wanted: [ts.Expression, Kind][]): Expression | undefined {
    if (op === undefined) return undefined;
    const args = wanted.map(([node, kind]) => this.read(node, kind));
    return args.every((arg) => arg !== undefined) ? { op, args } : undefined;
  }

  private memberOfMath(node: ts.Expression): string | undefined {
    return ts.isPropertyAccessExpression(node) && isMath(node.expression, this.typed) ? node.name.text : undefined;
  }

  /** Whether it is a number that no parameter enters, and that runs none of the user's code. */
  private isConstant(wrapped: ts.Expression): boolean {
    const node = unwrap(wrapped);
    if (this.typed.kindOf(node) !== "number") return false;
    if (ts.isIdentifier(node)) return !this.parameters.includes(node.text);
    if (ts.isPrefixUnaryExpression(node))
      return node.operator === ts.SyntaxKind.MinusToken && this.isConstant(node.operand);
    if (ts.isBinaryExpression(node)) {
      const operator = node.operatorToken.getText();
      return (
        (ARITHMETIC.has(operator) || operator === "**") && this.isConstant(node.left) && this.isConstant(node.right)
      );
    }
    if (ts.isCallExpression(node)) {
      const name = this.memberOfMath(node.expression);
      return name !== undefined && name !== "random" && node.arguments.every((arg) => this.isConstant(arg));
    }
    if (!ts.isPropertyAccessExpression(node)) return ts.isNumericLiteral(node);
    const isSize = ts.isIdentifier(node.expression) && isArray(this.typed.kindOf(node.expression));
    return this.memberOfMath(node) !== undefined || (isSize && /^(rows|cols|size)$/.test(node.name.text));
  }
}

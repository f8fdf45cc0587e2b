/**
 * Lets the library choose the route through an expression with matrix products. Each operation is offered, in the order
 * written, to `src/algebra`, which may put it off until it knows what follows. One that it declines runs as written.
 */
import ts from "typescript";
import { isCondition } from "../compiler/conditions";
import { spanOf, withoutParentheses } from "../compiler/tree";
import type { ValueKind } from "../typed-source";
import { blame, type Code, join, js, quote, sequence } from "./code";
import { Effect, effectOf } from "./effects";
import type { Emitter } from "./emitter";
import { libraryCallAt } from "./fusion-tree";
import { isAssignment, operatorOf } from "./syntax";

/** An operation, or with no `op` an operand that is evaluated as it stands. Whatever is in brackets is an operand. */
interface Part {
  readonly node: ts.Expression;
  readonly op?: string;
  readonly args: readonly Part[];
  /** Whether it may be a product of matrices, perhaps scaled. */
  readonly isProduct: boolean;
}

/** Keeps the search for the best order short. Deeper parts of an expression are planned by themselves. */
const MAX_DEPTH = 16;
/** No operation on arrays of this many elements is worth planning. */
const TINY = 64;
const MATRICES: readonly ValueKind[] = ["matrix", "sparse", "dynamic"];
const SCALARS: readonly ValueKind[] = ["number", "complex"];
const BUILDERS = new Map([
  ["diag", 1],
  ["outer", 2],
  ["kron", 2],
]);
/** The member of each decomposition that has a cheaper routine of its own. */
const VALUES = new Map([
  ["svd", "s"],
  ["eigh", "values"],
  ["eig", "values"],
]);

/** For an operator, or that of a compound assignment. */
export function emitAlgebra(node: ts.BinaryExpression, emitter: Emitter, asWritten: () => Code): Code | undefined {
  const op = operatorOf(node);
  const kind = emitter.typed.kindOf(node);
  const isSum = (op === "+" || op === "-") && kind === "matrix";
  if (!(isSum || op === "*" || (op === "/" && kind === "matrix")) || emitter.fused.has(node)) return undefined;
  if (!hasKnownOperands(node, emitter) || isCondition(node, emitter.typed)) return undefined;
  // `A *= B * C` has brackets that are not written.
  const args = [node.left, node.right].map((arg) =>
    isAssignment(node) && !isSum ? operand(arg) : partAt(arg, emitter, 1),
  );
  const gains = isSum || hasScalar(args, emitter) ? args.some((arg) => arg.isProduct) : args.some((arg) => arg.op);
  return gains ? render({ node, op, args, isProduct: false }, emitter, asWritten, true) : undefined;
}

/** For a call that needs only a part of a product or of a decomposition. */
export function emitAlgebraCall(node: ts.Node, emitter: Emitter): Code | undefined {
  const call = libraryCallAt(node, emitter.typed);
  if (call?.args.length !== 1 || !ts.isCallExpression(node)) return undefined;
  if (!call.isMethod && VALUES.has(call.op)) {
    if (onlyMemberUsed(node) !== VALUES.get(call.op)) return undefined;
    return js`${blame(spanOf(node.expression), `${helper(call.op, emitter)}(`)}${emitter.render(call.args[0])})`;
  }
  const op = call.isMethod ? call.op === "diag" && "diagonal" : call.op === "trace" && "trace";
  // These brackets group nothing.
  const product = op && !emitter.isSubstituted(call.args[0]) && partAt(withoutParentheses(call.args[0]), emitter, 1);
  if (!product || !product.isProduct) return undefined;
  return render({ node, op, args: [product], isProduct: false }, emitter, () => emitter.renderChildren(node), true);
}

/** The `s` of `svd(A).s` or of `const { s } = svd(A)`. */
function onlyMemberUsed({ parent }: ts.CallExpression): string | undefined {
  if (ts.isPropertyAccessExpression(parent)) return parent.name.text;
  if (!ts.isVariableDeclaration(parent) || !ts.isObjectBindingPattern(parent.name)) return undefined;
  const [only, ...others] = parent.name.elements;
  const key = only && others.length === 0 && !only.dotDotDotToken ? (only.propertyName ?? only.name) : undefined;
  return key && ts.isIdentifier(key) ? key.text : undefined;
}

function operand(node: ts.Expression): Part {
  return { node, args: [], isProduct: false };
}

function hasScalar(args: readonly Part[], { typed }: Emitter): boolean {
  return args.some(({ node }) => SCALARS.includes(typed.kindOf(node)));
}

function hasKnownOperands({ left, right }: ts.BinaryExpression, { typed }: Emitter): boolean {
  return [left, right].every((arg) => [...MATRICES, ...SCALARS, "vector"].includes(typed.kindOf(arg)));
}

/** The largest expression at `node` that may give a matrix which need not be formed. */
function partAt(node: ts.Expression, emitter: Emitter, depth: number): Part {
  const { typed } = emitter;
  const isOpen = depth < MAX_DEPTH && !emitter.isSubstituted(node) && !emitter.fused.has(node);
  if (!isOpen || !MATRICES.includes(typed.kindOf(node))) return operand(node);
  const call = libraryCallAt(node, typed);
  if (call && !call.isMethod && BUILDERS.get(call.op) === call.args.length) {
    return { node, op: call.op, args: call.args.map(operand), isProduct: call.op === "outer" };
  }
  if (ts.isPropertyAccessExpression(node) && node.name.text === "H" && typed.kindOf(node.expression) === "matrix") {
    if (!ts.isOptionalChain(node)) return { node, op: "adjoint", args: [operand(node.expression)], isProduct: false };
  }
  if (typed.dispatchOf(node) === "native") return operand(node);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
    const inner = partAt(node.operand, emitter, depth + 1);
    return { node, op: "negate", args: [inner], isProduct: inner.isProduct };
  }
  if (!ts.isBinaryExpression(node) || isAssignment(node) || !hasKnownOperands(node, emitter)) return operand(node);
  const op = operatorOf(node);
  if (op === "**") return { node, op, args: [operand(node.left), operand(node.right)], isProduct: false };
  if (op !== "*" && op !== "/") return operand(node);
  const args = [node.left, node.right].map((arg) => partAt(arg, emitter, depth + 1));
  const isProduct = (op === "*" && !hasScalar(args, emitter)) || args.some((arg) => arg.isProduct);
  return { node, op, args, isProduct };
}

function helper(name: string, emitter: Emitter): string {
  return `${emitter.helper("algebra")}[${quote(name)}]`;
}

function render(part: Part, emitter: Emitter, asWritten: () => Code, isWhole: boolean): Code {
  const steps: Code[] = [];
  const values: Code[] = [];
  const deferred: string[] = [];
  const renew = (name: string, how: string): Code => `${name} = ${helper(how, emitter)}(${name})`;
  for (const arg of part.args) {
    if (deferred.length > 0 && effectOf(arg.node, emitter.typed) === Effect.Anything)
      steps.push(renew(deferred[0], "protect"));
    if (arg.op === undefined) {
      values.push(emitter.capture(arg.node, steps));
    } else {
      const name = emitter.temporary();
      steps.push(js`${name} = ${render(arg, emitter, () => emitter.renderBare(arg.node), false)}`);
      values.push(name);
      deferred.push(name);
    }
    emitter.substitute(arg.node, values[values.length - 1]);
  }
  const offer = js`${helper(part.op!, emitter)}(${join(values)})`;
  const declined = sequence(...deferred.map((name) => renew(name, "settle")), "void 0");
  const taken = js`${isWhole ? js`${helper("settle", emitter)}(${offer})` : offer} ?? ${declined}`;
  const result = js`(${unlessTiny(part, values, taken, emitter)}) ?? ${sequence(asWritten())}`;
  return sequence(...steps, withNumbersFirst(part, values, result, emitter));
}

/** Arithmetic on tiny arrays takes no longer than a few calls, so it makes none. */
function unlessTiny({ args }: Part, values: readonly Code[], offer: Code, { typed }: Emitter): Code {
  const kinds = args.map(({ node }) => typed.kindOf(node));
  const tests = values.flatMap((value, k) =>
    SCALARS.includes(kinds[k]) ? [] : [js`${value}?.size > ${String(TINY)}`],
  );
  return kinds.includes("dynamic") || tests.length === 0 ? offer : js`${join(tests, " || ")} ? ${offer} : void 0`;
}

/** Untyped arithmetic on numbers is tested for at the site, where V8 learns that it is all that runs. */
function withNumbersFirst(
  { node, op, args }: Part,
  values: readonly Code[],
  otherwise: Code,
  { typed }: Emitter,
): Code {
  const mayBeNumbers = args.every((arg) => ["number", "dynamic"].includes(typed.kindOf(arg.node)));
  if (!mayBeNumbers || ts.isCallExpression(node)) return otherwise;
  const test = join(
    values.map((value) => js`typeof ${value} === "number"`),
    " && ",
  );
  return js`${test} ? ${op === "negate" ? js`-${values[0]}` : join(values, ` ${op} `)} : ${otherwise}`;
}

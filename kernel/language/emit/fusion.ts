import ts from "typescript";
import type { SinkOptions } from "../../../src/dense/sinks";
import { REDUCTIONS } from "../../../src/functions/catalogue";
import type { Expression, Sink } from "../../../src/loops/expression";
import { spanOf } from "../compiler/tree";
import { blame, type Code, join, js, sequence } from "./code";
import { Effect } from "./effects";
import { innerOperationAt, isArray, libraryCallAt, operandAt, operationAt, type Term } from "./fusion-tree";
import type { Emitter } from "./emitter";
import { hasRange } from "./notation";
import { isSpent } from "./spent";

/**
 * Makes an element-wise expression one loop. The operands are evaluated in order and handed to the loop, which declines
 * if anything is amiss. The expression then runs step by step, so its errors are the same and in the same places.
 */
export function emitFused(node: ts.Expression, emitter: Emitter, stepByStep: () => Code): Code | undefined {
  const term = emitter.fused.has(node) ? undefined : operationAt(node, emitter);
  // One step on untyped operands is as quick through their methods.
  if (!term || (term.isTentative && term.args.every(({ op }) => op === undefined))) return undefined;
  return new FusedSite(emitter).render(node, term, "new", stepByStep);
}

/** Fuses a call: an element-wise function or method, or a reduction or `assign` of an element-wise expression. */
export function emitFusedCall(node: ts.Node, emitter: Emitter): Code | undefined {
  if (!ts.isCallExpression(node) || emitter.fused.has(node)) return undefined;
  const call = libraryCallAt(node, emitter.typed);
  if (!call) return undefined;
  const stepByStep = (): Code => emitter.renderChildren(node);
  const isAssign = call.isMethod && call.op === "assign";
  if (!isAssign && (call.isMethod || !REDUCTIONS.has(call.op))) return emitFused(node, emitter, stepByStep);
  const [argument, second, ...others] = node.arguments;
  const options = second && !isAssign ? literalOptions(second) : undefined;
  const term =
    argument && (options || !second) && others.length === 0 ? innerOperationAt(argument, emitter) : undefined;
  const target = isAssign ? operandAt(call.args[0], emitter) : undefined;
  return term && new FusedSite(emitter, options).render(node, term, call.op, stepByStep, target);
}

function literalValue(node: ts.Expression): string | number | boolean | undefined {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number.isFinite(Number(node.text)) ? Number(node.text) : undefined;
  return node.kind === ts.SyntaxKind.TrueKeyword ? true : node.kind === ts.SyntaxKind.FalseKeyword ? false : undefined;
}

/** Options such as `{ per: "row" }`, if they are written out in full. */
function literalOptions(node: ts.Expression): SinkOptions | undefined {
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  const entries = node.properties.flatMap((property): [string, SinkOptions[string]][] => {
    if (!ts.isPropertyAssignment(property) || !ts.isIdentifier(property.name)) return [];
    const value = literalValue(property.initializer);
    return value === undefined ? [] : [[property.name.text, value]];
  });
  return entries.length === node.properties.length ? Object.fromEntries(entries) : undefined;
}

/** What a loop writes to: an operand, or code that is run after all the operands. */
type Target = Term | { readonly code: Code };

/** The code of one fused expression. */
export class FusedSite {
  private readonly steps: Code[] = [];
  private readonly values = new Map<Term, Code>();
  /** The variables read since the last operand that could have changed them. */
  private readonly variables = new Map<string, Code>();

  constructor(
    private readonly emitter: Emitter,
    private readonly options?: SinkOptions,
  ) {}

  render(node: ts.Expression, term: Term, sink: Sink, stepByStep: () => Code, target?: Target): Code {
    this.emitter.fused.add(node);
    if (target && "node" in target) this.evaluate(target);
    this.evaluate(term);
    const { loop, operands } = this.loopFor(term, sink, target, true);
    const span = spanOf(ts.isBinaryExpression(node) ? node.operatorToken : node);
    const call = js`${blame(span, `${loop}(`)}${operands})`;
    const numbers = target ? undefined : this.testForNumbers();
    const fused = numbers ? js`(${numbers} ? void 0 : ${call})` : call;
    return sequence(...this.steps, js`${fused} ?? (${stepByStep()})`);
  }

  /** Where no operand need be an array, plain numbers must not pay for asking the loop. */
  private testForNumbers(): Code | undefined {
    const operands = [...this.values].map(([{ node }, value]) => ({
      node,
      value,
      kind: this.emitter.typed.kindOf(node),
    }));
    if (operands.some(({ node, kind }) => isArray(kind) || hasRange(node))) return undefined;
    const untyped = operands.filter(({ kind }) => kind === "dynamic");
    return untyped.length > 0
      ? join(
          untyped.map(({ value }) => js`typeof ${value} === "number"`),
          " && ",
        )
      : undefined;
  }

  private evaluate(term: Term): void {
    if (term.op === undefined) return this.evaluateOperand(term);
    this.emitter.fused.add(term.node);
    let pending: Term[] = [];
    for (const arg of term.args) {
      // If this argument may throw, an operation before it that is going to fail has to fail first.
      if (arg.effect === Effect.Throws) {
        for (const operation of pending) this.tryEarly(operation);
        pending = [];
      }
      this.evaluate(arg);
      if (arg.op !== undefined && !arg.isTentative) pending.push(arg);
    }
  }

  private evaluateOperand(operand: Term): void {
    const { node } = operand;
    if (this.values.has(operand)) return;
    if (operand.effect === Effect.Anything) this.variables.clear();
    const known = ts.isIdentifier(node) ? this.variables.get(node.text) : undefined;
    const value = known ?? this.emitter.capture(node, this.steps);
    if (ts.isIdentifier(node)) this.variables.set(node.text, value);
    this.values.set(operand, value);
    this.emitter.substitute(node, value);
  }

  private tryEarly(operation: Term): void {
    const { loop, operands } = this.loopFor(operation, "new");
    this.steps.push(js`${loop}.accepts(${operands}) || ${this.emitter.render(operation.node)}`);
  }

  private loopFor(root: Term, sink: Sink, target?: Target, mayReuse = false): { loop: string; operands: Code } {
    const operands: Code[] = [];
    const describe = (term: Term): Expression => {
      const value = this.values.get(term);
      if (value === undefined) return { op: term.op ?? "", args: term.args.map(describe) };
      if (term.view)
        return { operand: operands.push(js`${this.emitter.helper("liveVector")}(${value})?${term.view}`) - 1 };
      const operand = operands.includes(value) ? operands.indexOf(value) : operands.push(value) - 1;
      const isFree = mayReuse && !(target && operand === 0) && isSpent(term.node, root.node, this.emitter.typed);
      return isFree ? { operand, isSpent: true } : { operand };
    };
    if (target && "node" in target) describe(target);
    else if (target) operands.push(target.code);
    const given = [describe(root), sink, ...(sink !== "new" && this.options ? [this.options] : [])];
    const made = `${this.emitter.helper("fuse")}(${given.map((part) => JSON.stringify(part)).join(", ")})`;
    return { loop: this.emitter.constant(made), operands: join(operands) };
  }
}

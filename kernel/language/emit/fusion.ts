import ts from "typescript";
import type { Expression, Sink } from "../../../src/loops/expression";
import { spanOf } from "../compiler/tree";
import { blame, type Code, join, js, sequence } from "./code";
import { Effect } from "./effects";
import { innerOperationAt, libraryCallAt, operandAt, operationAt, type Term } from "./fusion-tree";
import type { Emitter } from "./emitter";

const REDUCTIONS: readonly Sink[] = ["sum", "mean", "min", "max", "any", "all", "norm"];

/**
 * Makes an element-wise expression one loop. The operands are evaluated in order and handed to the loop, which declines
 * if anything is amiss. The expression then runs step by step, so its errors are the same and in the same places.
 */
export function emitFused(node: ts.Expression, emitter: Emitter, stepByStep: () => Code): Code | undefined {
  const term = emitter.fused.has(node) ? undefined : operationAt(node, emitter);
  return term && new Site(emitter).render(node, term, "new", stepByStep);
}

/** Fuses a call: an element-wise function or method, or a reduction or `assign` of an element-wise expression. */
export function emitFusedCall(node: ts.Node, emitter: Emitter): Code | undefined {
  if (!ts.isCallExpression(node) || emitter.fused.has(node)) return undefined;
  const call = libraryCallAt(node, emitter.typed);
  if (!call) return undefined;
  const stepByStep = (): Code => emitter.renderChildren(node);
  const isAssign = call.isMethod && call.op === "assign";
  const sink = isAssign ? "assign" : REDUCTIONS.find((name) => !call.isMethod && name === call.op);
  if (!sink) return emitFused(node, emitter, stepByStep);
  const term = node.arguments.length === 1 ? innerOperationAt(node.arguments[0], emitter) : undefined;
  const target = isAssign ? operandAt(call.args[0], emitter) : undefined;
  return term && new Site(emitter).render(node, term, sink, stepByStep, target);
}

/** The code of one fused expression. */
class Site {
  private readonly steps: Code[] = [];
  private readonly values = new Map<Term, Code>();
  /** The variables read since the last operand that could have changed them. */
  private readonly variables = new Map<string, Code>();

  constructor(private readonly emitter: Emitter) {}

  render(node: ts.Expression, term: Term, sink: Sink, stepByStep: () => Code, target?: Term): Code {
    this.emitter.fused.add(node);
    if (target) this.evaluate(target);
    this.evaluate(term);
    const { loop, operands } = this.loopFor(term, sink, target);
    const span = spanOf(ts.isBinaryExpression(node) ? node.operatorToken : node);
    return sequence(...this.steps, js`${blame(span, `${loop}(`)}${operands}) ?? (${stepByStep()})`);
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
      if (arg.op !== undefined) pending.push(arg);
    }
  }

  private evaluateOperand(operand: Term): void {
    const { node } = operand;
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

  private loopFor(root: Term, sink: Sink, target?: Term): { loop: string; operands: Code } {
    const operands: Code[] = [];
    const describe = (term: Term): Expression => {
      const value = this.values.get(term);
      if (value === undefined) return { op: term.op ?? "", args: term.args.map(describe) };
      return { operand: operands.includes(value) ? operands.indexOf(value) : operands.push(value) - 1 };
    };
    if (target) describe(target);
    const made = `${this.emitter.helper("fuse")}(${JSON.stringify(describe(root))}, "${sink}")`;
    return { loop: this.emitter.constant(made), operands: join(operands) };
  }
}

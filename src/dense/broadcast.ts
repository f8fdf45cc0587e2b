/** Runs a fused expression whose matrices differ in shape, by stretching their dimensions of 1. */
import { BROADCASTING_FUNCTIONS, DOTTED_OPERATORS, isDotted } from "../core/protocol";
import type { Strided } from "../core/storage";
import { stretched } from "../core/strided";
import type { Expression, Sink } from "../loops/expression";
import type { SinkOptions } from "./sinks";

interface Shape {
  readonly rows: number;
  readonly cols: number;
}

type Run = (operands: unknown[]) => unknown;
type Fuse = (expression: Expression, sink: Sink, options?: SinkOptions) => (...operands: unknown[]) => unknown;

const stretches = (op: string): boolean => isDotted(op) || BROADCASTING_FUNCTIONS.has(op);

export const mayBroadcast = (expression: Expression): boolean =>
  "op" in expression && (stretches(expression.op) || expression.args.some(mayBroadcast));

/** The expression for operands of one shape, on which a dotted operator is an ordinary method. */
export function withoutDots(expression: Expression): Expression {
  if ("operand" in expression) return expression;
  const { op, args } = expression;
  return { op: isDotted(op) ? DOTTED_OPERATORS[op] : op, args: args.map(withoutDots) };
}

/** The size to which two sizes stretch, if they fit. */
export const commonSize = (a: number, b: number): number | undefined =>
  a === 1 ? b : b === 1 || a === b ? a : undefined;

const isArray = (operand: unknown): operand is Strided => typeof operand === "object" && "rows" in operand!;
const sameShape = (a: Shape, b: Shape): boolean => a.rows === b.rows && a.cols === b.cols;

/** The shape of the result: `null` for a scalar, and `undefined` if some step's operands do not fit. */
export function shapeOf(expression: Expression, operands: readonly unknown[]): Shape | null | undefined {
  if ("operand" in expression) {
    const operand = operands[expression.operand];
    return isArray(operand) ? operand : null;
  }
  let shape: Shape | null = null;
  for (const arg of expression.args) {
    const next = shapeOf(arg, operands);
    if (next === undefined) return undefined;
    if (!shape || !next || sameShape(shape, next)) {
      shape ??= next;
      continue;
    }
    const rows = commonSize(shape.rows, next.rows);
    const cols = commonSize(shape.cols, next.cols);
    if (rows === undefined || cols === undefined || !stretches(expression.op)) return undefined;
    shape = { rows, cols };
  }
  return shape;
}

/**
 * Takes operands that stretch to `rows`×`cols`. A step on operands that are smaller than the result, such as `exp(row)`,
 * is computed first, at its own size.
 */
export function broadcaster(
  site: { readonly expression: Expression; readonly sink: Sink; readonly options: SinkOptions | undefined },
  finish: Run,
  fuse: Fuse,
): (operands: unknown[], rows: number, cols: number) => unknown {
  const { expression, sink, options } = site;
  const parts = new Map<string, Run>();
  const run = (part: Expression, isWhole: boolean, operands: unknown[]): unknown => {
    const key = JSON.stringify([part, isWhole]);
    if (!parts.has(key)) {
      const used = isWhole && sink === "assign" ? [0] : [];
      const renumbered = renumber(part, used);
      const loop = isWhole ? fuse(renumbered, sink, options) : fuse(renumbered, "new");
      parts.set(key, (all) => loop(...used.map((k) => all[k])));
    }
    return parts.get(key)!(operands);
  };

  return (operands, rows, cols) => {
    const shape = { rows, cols };
    const all = [...operands];
    const hoist = (part: Expression): Expression => {
      if ("operand" in part) return part;
      if (sameShape(shapeOf(part, operands) ?? shape, shape)) return { op: part.op, args: part.args.map(hoist) };
      return { operand: all.push(run(part, false, operands)) - 1 };
    };
    const rest = hoist(expression);
    if (all.length > operands.length) return run(rest, true, all);
    return finish(operands.map((operand) => (isArray(operand) ? stretched(operand, rows, cols) : operand)));
  };
}

/** The expression over only the operands that it uses, which are added to `used`. */
function renumber(expression: Expression, used: number[]): Expression {
  if ("op" in expression) return { op: expression.op, args: expression.args.map((arg) => renumber(arg, used)) };
  const { operand } = expression;
  return { operand: used.includes(operand) ? used.indexOf(operand) : used.push(operand) - 1 };
}

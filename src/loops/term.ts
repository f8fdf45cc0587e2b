import { complexOf, type DType, floating, isComplex, promote } from "../core/dtype";
import type { Expression } from "./expression";
import type { Fold } from "./folds";
import { computedType, type Recipe, RECIPES, RESULT_TYPES } from "./operations";

/** An expression with every element type settled, and every conversion spelled out. */
export type Term = Input | Step;

export interface Input {
  readonly op: "array" | "scalar";
  readonly operand: number;
  readonly dtype: DType;
}

export interface Step {
  /** A key of `RECIPES`, or "cast". */
  readonly op: string;
  readonly args: readonly Term[];
  readonly dtype: DType;
}

/** What a generated loop does with a term's elements: it writes them, folds them, or writes a fold's running results. */
export interface Job {
  readonly term: Term;
  readonly output?: DType;
  readonly fold?: Fold;
  /** All elements go to one accumulator. */
  readonly inOrder?: boolean;
}

/** The code of a value: one expression if it is real, two if it is complex. */
export type Parts = readonly string[];

/** An array's element type, or a kind of scalar. An exponent of "two" becomes a multiplication. */
export type OperandType = DType | "number" | "two" | "complex";

export const isInput = (term: Term): term is Input => "operand" in term;

/** A scalar, converted or not. */
export const isScalar = (term: Term): boolean =>
  term.op === "scalar" || (term.op === "cast" && !isInput(term) && term.args[0].op === "scalar");

export const arrayInput = (operand: number, dtype: DType): Input => ({ op: "array", operand, dtype });
export const scalarInput = (operand: number, complex: boolean): Input => ({
  op: "scalar",
  operand,
  dtype: complex ? "c128" : "f64",
});

export function cast(term: Term, dtype: DType): Term {
  return term.dtype === dtype ? term : { op: "cast", args: [term], dtype };
}

/** Scalars adapt to the arrays beside them, as in NumPy 2. */
function commonType(terms: readonly Term[]): DType {
  const arrays = terms.filter(({ op }) => op !== "scalar");
  if (arrays.length === terms.length || arrays.length === 0) return terms.map(({ dtype }) => dtype).reduce(promote);
  const scalarIsComplex = terms.some(({ op, dtype }) => op === "scalar" && isComplex(dtype));
  return (scalarIsComplex ? complexOf : floating)(commonType(arrays));
}

/** An operation that is known to suit its arguments. */
export function apply(op: string, ...args: Term[]): Step {
  const recipe = RECIPES[op];
  const conditions = op === "where" ? args.slice(0, 1) : [];
  const values = args.slice(conditions.length);
  const computed = computedType(recipe.gives, commonType(values));
  return {
    op,
    args: [...conditions, ...values.map((arg) => cast(arg, computed))],
    dtype: RESULT_TYPES[recipe.gives](computed),
  };
}

const MASK_ARGUMENTS: Readonly<Record<string, number>> = { and: 2, or: 2, xor: 2, not: 1, where: 1 };

/** `*`, `/` and `**` work on each element only beside a scalar, and some of them only for vectors. */
function elementWiseName(op: string, [left, right]: readonly Term[], onVectors: boolean): string | undefined {
  if (op !== "mul" && op !== "div" && op !== "pow") return op;
  if (left.op !== "scalar" && right.op !== "scalar") return undefined;
  return onVectors || op === "mul" || (op === "div" && right.op === "scalar") ? `${op}Each` : undefined;
}

/** The typed form of an expression, or `undefined` if a step is not element-wise or does not suit its arguments. */
export function resolve(expression: Expression, types: readonly OperandType[], onVectors: boolean): Term | undefined {
  if ("operand" in expression) {
    const { operand } = expression;
    const type = types[operand];
    return type === "number" || type === "two" || type === "complex"
      ? scalarInput(operand, type === "complex")
      : arrayInput(operand, type);
  }
  const args = expression.args.map((arg) => resolve(arg, types, onVectors));
  if (!args.every((arg) => arg !== undefined) || args.every(({ op }) => op === "scalar")) return undefined;
  const op = elementWiseName(expression.op, args, onVectors);
  if (op === undefined || args.slice(0, MASK_ARGUMENTS[op] ?? 0).some(({ dtype }) => dtype !== "bool"))
    return undefined;
  if (RECIPES[op].complex === undefined && args.some(({ dtype }) => isComplex(dtype))) return undefined;
  const exponent = args[1];
  if (op === "powEach" && isInput(exponent) && types[exponent.operand] === "two") return apply("square", args[0]);
  return apply(op, ...args);
}

/** Every node, each after its arguments. */
export function nodesOf(term: Term): Term[] {
  return isInput(term) ? [term] : [...term.args.flatMap(nodesOf), term];
}

/** The distinct inputs of one kind, in order of appearance. */
export function inputsOf(term: Term, op: Input["op"]): Input[] {
  const inputs = nodesOf(term).filter((node): node is Input => node.op === op);
  return [...new Map(inputs.map((input) => [input.operand, input])).values()];
}

const isRealValued = (term: Term): boolean => term.op === "cast" && !isInput(term) && !isComplex(term.args[0].dtype);

/** The templates of a step's parts in one language, or the name of its function in complex-math. */
export function templatesOf({ op, args, dtype }: Step, language: "js" | "c"): NonNullable<Recipe["complex"]> {
  const computed = args[args.length - 1].dtype;
  if (op === "cast") {
    if (isComplex(dtype)) return ["ar", isComplex(computed) ? "ai" : "0"];
    return [dtype === "bool" && isComplex(computed) ? "(ar != 0) | (ai != 0)" : "a"];
  }
  const { js, c = js, integerJs = js, integerC = c, complex, complexInC } = RECIPES[op];
  if (!isComplex(computed) || complex === undefined) {
    return [computed === "i32" ? (language === "c" ? integerC : integerJs) : language === "c" ? c : js];
  }
  // Scaling by a real must not multiply an infinite part by the real's imaginary zero.
  if (op === "mulEach" && isRealValued(args[0])) return ["br * ar", "bi * ar"];
  if (op === "mulEach" && isRealValued(args[1])) return ["ar * br", "ai * br"];
  if (op === "divEach" && isRealValued(args[1])) return ["ar / br", "ai / br"];
  return (language === "c" && complexInC) || complex;
}

/** Whether C and JavaScript may differ in this node's last bits. */
export function isElementary(node: Term): boolean {
  if (isInput(node) || node.op === "cast") return false;
  const computed = node.args[node.args.length - 1].dtype;
  if (!isComplex(computed)) return RECIPES[node.op].elementary === true && (computed === "f64" || computed === "f32");
  const templates = templatesOf(node, "c");
  return typeof templates === "string" ? templates !== "div" : templates[0].includes("$");
}

export function isIntegerPower(node: Term): boolean {
  return node.op === "powEach" && node.dtype === "i32";
}

/** Makes a public function from its descriptor, and enters its recipe and its rule in their tables. */
import { Complex } from "../../core/complex";
import { readElement } from "../../core/element";
import { tabulate } from "../../dense/tabulate";
import { isSparse } from "../../dense/dense";
import { fuse } from "../../dense/fuse";
import { explain } from "../../dense/operation";
import { asDense } from "../../dense/plain";
import { Vector } from "../../dense/vector";
import { singleOperation } from "../../loops/expression";
import { HELPERS, type Recipe, RECIPES, type Result } from "../../loops/operations";
import { addRule, enforce } from "../../rules";
import { elementRule } from "../../rules/functions";
import type { Rule } from "../../rules/operand";
import type { ElementFunction, PairFunction, RealFunction, ZeroKeepingFunction } from "./signatures";

/** All that is said about an element-wise function, apart from its doc comment. */
export interface ElementDescriptor<Gives extends Result, Arguments extends number[]> extends Omit<Recipe<Gives>, "js"> {
  readonly name: string;
  /** The function of plain numbers. Loops in JavaScript call it too, unless there is a template in `js`. */
  readonly ofNumbers: (...args: Arguments) => Gives extends "mask" ? boolean : number;
  readonly js?: string;
  /** The same in C, as a template. */
  readonly c: string;
  /** It maps 0 to 0, and takes a sparse matrix. */
  readonly keepsZero?: true;
}

type TakingComplex = Required<Pick<Recipe, "complex">>;

/** What the compiler and the tests know of each function that has been declared. */
export interface DeclaredFunction {
  readonly arity: number;
  readonly recipe: Recipe;
}
export const ELEMENT_FUNCTIONS = new Map<string, DeclaredFunction>();

const named = <F extends object>(name: string, apply: F): F => Object.defineProperty(apply, "name", { value: name });

/** Enters a function in the tables, and gives its form for arrays. */
export function declareLoop(name: string, arity: number, recipe: Recipe, rule: Rule): (...args: unknown[]) => unknown {
  RECIPES[name] = recipe;
  ELEMENT_FUNCTIONS.set(name, { arity, recipe });
  addRule(name, rule);
  const loop = fuse(singleOperation(name, arity), "new");
  const ofPlain = (operands: unknown[]): unknown => loop(...operands) ?? explain(name, operands);
  return (...operands) => loop(...operands) ?? ofPlain(operands.map(asDense));
}

export function declareFunction<Arguments extends number[]>(
  descriptor: ElementDescriptor<Result, Arguments>,
  arity: Arguments["length"],
): (...args: unknown[]) => unknown {
  const { name, ofNumbers, js, complex, keepsZero = false } = descriptor;
  HELPERS.set(`$${name}`, ofNumbers as (...args: number[]) => number | boolean);
  const recipe = { ...descriptor, js: js ?? `$${name}(${["a", "b", "c"].slice(0, arity).join(", ")})` };
  return declareLoop(
    name,
    arity,
    recipe,
    elementRule(name, { arity, takesComplex: !!complex, takesSparse: keepsZero }),
  );
}

/** A function of one argument. What it takes follows from the descriptor. */
export function unary<Gives extends Result>(
  descriptor: ElementDescriptor<Gives, [number]> & TakingComplex & { keepsZero: true },
): ZeroKeepingFunction<Gives>;
export function unary<Gives extends Result>(
  descriptor: ElementDescriptor<Gives, [number]> & TakingComplex,
): ElementFunction<Gives>;
export function unary<Gives extends Result>(descriptor: ElementDescriptor<Gives, [number]>): RealFunction<Gives>;
export function unary(descriptor: ElementDescriptor<Result, [number]>): unknown {
  const { name, ofNumbers } = descriptor;
  const ofArray = declareFunction(descriptor, 1);
  return named(name, (x: unknown): unknown => {
    if (typeof x === "number") return ofNumbers(x);
    if (!(x instanceof Complex || isSparse(x))) return ofArray(x);
    enforce(name, x);
    if (isSparse(x)) return x.withValues(ofArray(x.storedValues()) as Vector);
    return readElement(ofArray(Vector.over(tabulate(1, 1, () => x))) as Vector, 0, 0);
  });
}

/** A function of two real arguments. */
export function binary<Gives extends Result>(
  descriptor: ElementDescriptor<Gives, [number, number]>,
): PairFunction<Gives>;
export function binary(descriptor: ElementDescriptor<Result, [number, number]>): unknown {
  const { name, ofNumbers } = descriptor;
  const ofArrays = declareFunction(descriptor, 2);
  return named(name, (a: unknown, b: unknown): unknown =>
    typeof a === "number" && typeof b === "number" ? ofNumbers(a, b) : ofArrays(a, b),
  );
}

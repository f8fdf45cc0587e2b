/** The operator that each method of the library's types stands for. */
export const OPERATORS = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "div",
  "%": "rem",
  "**": "pow",
  "<": "lt",
  "<=": "le",
  ">": "gt",
  ">=": "ge",
  "&": "and",
  "|": "or",
  "^": "xor",
  "u-": "neg",
  "[]": "get",
  "[]=": "set",
} as const;

/** The method that each dotted operator stands for, once its operands have one shape. */
export const DOTTED_OPERATORS = {
  ".+": "add",
  ".-": "sub",
  ".*": "mulEach",
  "./": "divEach",
  ".**": "powEach",
} as const;
export type DottedOperator = keyof typeof DOTTED_OPERATORS;

export const isDotted = (operator: string): operator is DottedOperator => Object.hasOwn(DOTTED_OPERATORS, operator);

/** The functions that stretch a matrix's dimensions of 1, as the dotted operators do. */
export const BROADCASTING_FUNCTIONS: ReadonlySet<string> = new Set("maximum minimum atan2 hypot where clip".split(" "));

export function defineMethod(prototype: object, name: string, value: unknown): void {
  Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
}

/** Gives a class the operators whose named methods it has, unless it defines the operator itself. */
export function aliasOperators(prototype: object): void {
  for (const [operator, method] of Object.entries(OPERATORS)) {
    if (!(method in prototype) || Object.hasOwn(prototype, operator)) continue;
    defineMethod(prototype, operator, Reflect.get(prototype, method));
  }
}

/** The method by which `right` takes a left operand for `operator`, if it has one. */
export function reflectedMethod(right: unknown, operator: string): ((left: unknown) => unknown) | undefined {
  const method: unknown = right !== null && typeof right === "object" ? Reflect.get(right, `r${operator}`) : undefined;
  return typeof method === "function" ? (left) => Reflect.apply(method, right, [left]) : undefined;
}

/**
 * The body of `Symbol.toPrimitive` for values that are not numbers. Native arithmetic reaches it when a function
 * written for a number is handed one of them, and must not get NaN or text.
 */
export function textOnly(value: object, hint: string, what: string): string {
  if (hint === "string") return value.toString();
  throw new TypeError(
    `Cannot use ${what} as a plain number or string. Use the library's sqrt, exp and so on in place of Math's, ` +
      "and String(value) for text. In plain TypeScript, use methods such as add and mul in place of operators. " +
      "In a notebook, if a variable has changed type, run the cell that holds this code again.",
  );
}

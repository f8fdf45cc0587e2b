import { inspect } from "node:util";
import { matrix, vector } from "../../src/basics";
import { Complex } from "../../src/core/complex";
import { BOOLEAN_RULE, checkOptions } from "../../src/core/options";
import { DEFAULT_PRECISION, FULL_PRECISION } from "../../wire/sheet/cell-text";
import { latexCell, latexMatrix, latexText } from "../../wire/sheet/latex";
import { NumberFormat, type Style } from "../../wire/sheet/number-format";
import { gridSourceOf } from "./display/grid-values";
import { between } from "./plots/options";
import { isPlainObject } from "./plots/series";

/** The options of `latex`. */
export interface LatexOptions {
  /** As in a grid: 5 by default, which gives four decimals. */
  readonly digits?: number;
  /** Writes each number that is a simple fraction as one. */
  readonly fractions?: boolean;
}

/** A formula. It is shown typeset, and as a string it is its LaTeX source. */
export interface Latex {
  toString(): string;
}

/** A larger matrix shows its corners. */
const MAX_SIDE = 20;

class Formula implements Latex {
  constructor(private readonly source: string) {}

  toString(): string {
    return this.source;
  }

  [inspect.custom](): string {
    return this.source;
  }

  [Symbol.for("Jupyter.display")](): object {
    return { "text/latex": `$\\displaystyle ${this.source}$`, "text/plain": this.source };
  }
}

/**
 * Typesets a matrix, a vector, a number, or an object of them such as `{ Q, R }`. As the tag of a template it typesets
 * a formula, with each `${value}` in its place.
 *
 * @example latex(inv(matrix([[1, 2], [3, 4]])), { fractions: true })
 */
export function latex(formula: TemplateStringsArray, ...values: unknown[]): Latex;
export function latex(value: unknown, options?: LatexOptions): Latex;
export function latex(value: unknown, ...rest: unknown[]): Latex {
  if (Array.isArray(value) && "raw" in value) {
    const parts = rest.map((part) => `{${sourceOf(part, DEFAULT_PRECISION)}}`);
    return new Formula(String.raw(value as unknown as TemplateStringsArray, ...parts));
  }
  const options = (rest[0] ?? {}) as LatexOptions;
  checkOptions("latex", options, { digits: between(1, FULL_PRECISION), fractions: BOOLEAN_RULE });
  return new Formula(sourceOf(value, options.fractions ? "fractions" : (options.digits ?? DEFAULT_PRECISION)));
}

function sourceOf(value: unknown, style: Style): string {
  if (value instanceof Formula || typeof value === "bigint") return String(value);
  if (typeof value === "string" || typeof value === "boolean") return latexText(String(value));
  if (typeof value === "number" || value instanceof Complex) {
    const format = new NumberFormat(style, undefined);
    format.admit(value);
    return latexCell(value, format);
  }
  if (isPlainObject(value)) {
    const nameOf = (name: string): string => (/^[A-Za-z]$/.test(name) ? name : latexText(name));
    const members = Object.entries(value).map(([name, member]) => `${nameOf(name)} = ${sourceOf(member, style)}`);
    return members.join(",\\quad ");
  }
  if (Array.isArray(value) && value.some(gridSourceOf))
    return value.map((item) => sourceOf(item, style)).join(",\\quad ");
  const array = !Array.isArray(value) ? value : Array.isArray(value[0]) ? matrix(value) : vector(value);
  const source = gridSourceOf(array);
  if (source) return latexMatrix(source.sheet, style, MAX_SIDE);
  throw new TypeError(
    `latex takes a matrix, a vector, a number or an object of them, not ${inspect(value, { depth: 0 })}.`,
  );
}

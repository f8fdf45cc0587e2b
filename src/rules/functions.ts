import { COMBINE, equalShapes, masksOnly, realOnly } from "./arithmetic";
import type { Operand, Problem, Rule } from "./operand";
import { isArray, isMatrix, nounText, problem, requireKind } from "./wording";

const NUMERIC: readonly Operand["kind"][] = ["matrix", "vector", "number", "complex"];
const DENSE: readonly Operand["kind"][] = ["matrix", "vector"];

const numeric = (name: string, operands: readonly Operand[], first: number = 0): Problem | undefined =>
  operands
    .map((operand, k) => requireKind(name, operand, first + k, NUMERIC, "a number, vector or matrix"))
    .find(Boolean);
const dense = (name: string, operand: Operand): Problem | undefined =>
  requireKind(name, operand, 0, DENSE, "a vector or matrix");
const isGiven = (operand?: Operand): operand is Operand => operand !== undefined && operand.typeName !== "undefined";

/** As a whole, a sparse matrix is its entries and some zeros. */
function denseOrWhole(name: string, operand: Operand, options?: Operand): Problem | undefined {
  if (operand.kind !== "sparse") return dense(name, operand);
  return isGiven(options) ? requireKind(`${name} with { per }`, operand, 0, DENSE, "a dense matrix") : undefined;
}

const realVector = (name: string, operand: Operand): Problem | undefined =>
  requireKind(name, operand, 0, ["vector"], "a vector") ?? realOnly(name, [operand]);

/** One rule, under each of several names. It is asked only when there is an operand. */
const shared = (
  names: string,
  rule: (name: string, ...operands: Operand[]) => Problem | undefined,
): Record<string, Rule> =>
  Object.fromEntries(
    names.split(" ").map((name): [string, Rule] => [name, (...operands) => operands[0] && rule(name, ...operands)]),
  );

/** NumPy's axis, or the index that `list.map(sum)` passes, in place of a reducer's options. */
function perOption(name: string, x: Operand, options: Operand | undefined): Problem | undefined {
  if (!options || options.kind === "other" || options.kind === "unknown") return undefined;
  const wanted =
    x.kind === "vector"
      ? `${name} of a vector takes no second argument, but got`
      : `The second argument of ${name} is { per: "row" } or { per: "col" }, not`;
  return problem("TypeError", 1, `${wanted} ${nounText(options)}.`);
}

const reducers: typeof shared = (names, rule) =>
  shared(names, (name, x, options) => rule(name, x, options) ?? perOption(name, x, options));

export const FUNCTION_RULES: Readonly<Record<string, Rule>> = {
  ...shared("abs sign sqrt", (name, x) => (x.kind === "sparse" ? undefined : numeric(name, [x]))),
  ...shared("angle exp log log2 log10 sin cos tan sinh cosh tanh isnan isfinite", (name, x) => numeric(name, [x])),
  ...shared("expm1 log1p asin acos atan asinh acosh atanh round", (name, x) => numeric(name, [x])),
  ...shared("cbrt floor ceil trunc", (name, x) => numeric(name, [x]) ?? realOnly(name, [x])),
  ...shared(
    "minimum maximum atan2 hypot",
    (name, a, b) => b && (numeric(name, [a, b]) ?? realOnly(name, [a, b]) ?? equalShapes(COMBINE, a, b)),
  ),
  where: (mask, a, b) =>
    b &&
    (masksOnly("where", [mask]) ??
      numeric("where", [a, b], 1) ??
      equalShapes(COMBINE, mask, a) ??
      equalShapes(COMBINE, mask, b, 2) ??
      equalShapes(COMBINE, a, b, 2)),
  ...reducers("sum mean", (name, x) => (x.kind === "sparse" ? undefined : dense(name, x))),
  ...reducers("prod std variance", dense),
  ...reducers("min max", (name, x, second) => {
    const isPair = second && (isArray(second) || (second.kind === "number" && !isMatrix(x)));
    const found = denseOrWhole(name, x, second) ?? realOnly(name, [x]) ?? perOption(name, x, second);
    if (!found || !(isPair || x.kind === "number")) return found;
    return { ...found, message: `${found.message} For two values, use ${name}imum(a, b).` };
  }),
  ...reducers("argmin argmax median", (name, x) => dense(name, x) ?? realOnly(name, [x])),
  ...reducers("any all", denseOrWhole),
  ...shared("sort argsort", (name, x, compare) => {
    if (!isGiven(compare)) return realVector(name, x);
    return (
      requireKind(name, x, 0, ["vector"], "a vector") ??
      requireKind(name, compare, 1, ["other"], "a comparison such as (a, b) => b - a")
    );
  }),
  ...shared("unique cumsum", (name, x) => requireKind(name, x, 0, ["vector"], "a vector")),
};

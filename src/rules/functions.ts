import { COMBINE, equalShapes, masksOnly, realOnly } from "./arithmetic";
import type { Operand, Problem, Rule } from "./operand";
import { requireKind } from "./wording";

const NUMERIC: readonly Operand["kind"][] = ["matrix", "vector", "number", "complex"];
const DENSE: readonly Operand["kind"][] = ["matrix", "vector"];

const numeric = (name: string, operands: readonly Operand[], first: number = 0): Problem | undefined =>
  operands
    .map((operand, k) => requireKind(name, operand, first + k, NUMERIC, "a number, vector or matrix"))
    .find(Boolean);
const dense = (name: string, operand: Operand): Problem | undefined =>
  requireKind(name, operand, 0, DENSE, "a vector or matrix");
/** As a whole, a sparse matrix is its entries and some zeros. */
const denseOrWhole = (name: string, operand: Operand, options?: Operand): Problem | undefined =>
  operand.kind === "sparse" && !options ? undefined : dense(name, operand);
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

export const FUNCTION_RULES: Readonly<Record<string, Rule>> = {
  ...shared("abs sign sqrt", (name, x) => (x.kind === "sparse" ? undefined : numeric(name, [x]))),
  ...shared("angle exp log log2 log10 sin cos tan sinh cosh tanh isnan isfinite", (name, x) => numeric(name, [x])),
  ...shared(
    "cbrt expm1 log1p asin acos atan asinh acosh atanh floor ceil round trunc",
    (name, x) => numeric(name, [x]) ?? realOnly(name, [x]),
  ),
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
  ...shared("sum mean", (name, x) => (x.kind === "sparse" ? undefined : dense(name, x))),
  ...shared("prod std variance", dense),
  ...shared("min max", (name, x, options) => {
    const foreign = denseOrWhole(name, x, options);
    const hint = ` For two values, use ${name}imum(a, b).`;
    return foreign && x.kind === "number"
      ? { ...foreign, message: foreign.message + hint }
      : (foreign ?? realOnly(name, [x]));
  }),
  ...shared("argmin argmax median", (name, x) => dense(name, x) ?? realOnly(name, [x])),
  ...shared("any all", denseOrWhole),
  ...shared("sort argsort", (name, x, compare) =>
    compare && compare.typeName !== "undefined" ? requireKind(name, x, 0, ["vector"], "a vector") : realVector(name, x),
  ),
  ...shared("unique cumsum", (name, x) => requireKind(name, x, 0, ["vector"], "a vector")),
};

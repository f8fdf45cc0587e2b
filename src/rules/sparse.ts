import { isDType } from "../core/dtype";
import { ACCESS_RULES } from "./access";
import { validSizes } from "./building";
import type { Operand, Problem, Rule } from "./operand";
import { knownDType } from "./storing";
import { differ, isScalar, nounText, problem, requireKind, rowsOf, sourceText } from "./wording";

const literal = ({ value }: Operand): number | undefined => (typeof value === "number" ? value : undefined);

function validEntry(matrix: Operand, entry: Operand): Problem | undefined {
  if (entry.kind === "unknown") return undefined;
  if (entry.kind !== "list" || differ(rowsOf(entry), 3)) {
    const found = entry.kind === "list" ? `an array of ${rowsOf(entry)}` : nounText(entry);
    return problem("TypeError", 2, `An entry of a sparse matrix is [row, column, value], not ${found}.`);
  }
  const misfit = entry.items && ACCESS_RULES[".set"](matrix, ...entry.items);
  return misfit && { ...misfit, operand: 2 };
}

const build: Rule = (rows, cols, entries, dtype) => {
  if (!cols) return undefined;
  const matrix: Operand = {
    kind: "sparse",
    shape: [literal(rows), literal(cols)],
    dtype: isDType(dtype?.value) ? dtype.value : undefined,
  };
  return (
    validSizes([rows, cols], 0) ??
    requireKind("sparse", entries, 2, ["list", "other"], "an array of [row, column, value] entries") ??
    knownDType(dtype, 3) ??
    entries?.items?.map((entry) => validEntry(matrix, entry)).find(Boolean)
  );
};

const DIAGONALS = 'a record of diagonals, such as { "-1": -1, 0: 2, 1: -1 }';

/** Nothing is made dense silently, so an operation that would fill in the absent entries is refused. */
function wouldFill(a: Operand, b: Operand, what: string, remedy: string = ""): Problem {
  const matrix = a.kind === "sparse" ? a : b;
  const convert = `Use ${sourceText(matrix, "S")}.toDense() for a dense result${remedy}.`;
  return problem("TypeError", 1, `${what} would fill in every absent entry of ${nounText(matrix)}. ${convert}`);
}

const isSparseWithScalar = (a: Operand, b: Operand | undefined): b is Operand =>
  b !== undefined && ((a.kind === "sparse" && isScalar(b)) || (isScalar(a) && b.kind === "sparse"));

const shift =
  (what: string): Rule =>
  (a, b) =>
    isSparseWithScalar(a, b) ? wouldFill(a, b, what, ", or mapEntries to change only the stored entries") : undefined;

const comparison =
  (holds: (a: number, b: number) => boolean): Rule =>
  (a, b) => {
    if (!b || (a.kind !== "sparse" && b.kind !== "sparse")) return undefined;
    const [x, y] = [a, b].map((operand) => (operand.kind === "sparse" ? 0 : literal(operand)));
    if (x === undefined || y === undefined || !holds(x, y)) return undefined;
    return wouldFill(a, b, "A comparison that is true of zero", ", or make the opposite comparison");
  };

const power: Rule = (a, b) => {
  if (a.kind !== "sparse" || !b || !((literal(b) ?? 0) < 0)) return undefined;
  const name = sourceText(a, "S");
  const message = `Cannot raise ${nounText(a)} to the power of ${b.value}: its inverse is dense.`;
  return problem("TypeError", 1, `${message} Use solve(${name}, b), or ${name}.toDense() ** ${b.value}.`);
};

const powerOfEach: Rule = (a, b) => {
  if (!b) return undefined;
  if (a.kind !== "sparse")
    return b.kind === "sparse"
      ? requireKind("A power of each element", b, 1, ["matrix"], "dense exponents")
      : undefined;
  if (!((literal(b) ?? 1) > 0)) return wouldFill(a, b, `The exponent ${b.value}`);
  return requireKind("A power of each element of a sparse matrix", b, 1, ["number"], "a positive number");
};

const quotientOfEach: Rule = (_a, b) =>
  b?.kind === "sparse"
    ? problem(
        "TypeError",
        1,
        `Cannot divide by each element of ${nounText(b)}: the absent ones are zero. Convert it with toDense().`,
      )
    : undefined;

/** What sparse operands add to the other rules, which are asked first. */
export const SPARSE_RULES: ReadonlyMap<string, Rule> = new Map(
  Object.entries({
    sparse: build,
    sparseEye: (n: Operand, dtype?: Operand) => n && (validSizes([n], 0) ?? knownDType(dtype, 1)),
    sparseDiags: (n: Operand, diagonals?: Operand) =>
      n &&
      (validSizes([n], 0) ??
        (["undefined", "null"].includes(diagonals?.typeName ?? "")
          ? problem("TypeError", 1, `sparseDiags needs ${DIAGONALS}.`)
          : requireKind("sparseDiags", diagonals, 1, ["other"], DIAGONALS))),
    ".add": shift("Adding a scalar"),
    ".sub": shift("Subtraction with a scalar"),
    "..+": shift("Adding a scalar"),
    "..-": shift("Subtraction with a scalar"),
    "../": quotientOfEach,
    "..**": powerOfEach,
    ".pow": power,
    ".powEach": powerOfEach,
    ".divEach": quotientOfEach,
    ".lt": comparison((a, b) => a < b),
    ".le": comparison((a, b) => a <= b),
    ".gt": comparison((a, b) => a > b),
    ".ge": comparison((a, b) => a >= b),
  }),
);

import type { Operand, Problem, Rule } from "./operand";
import {
  colsOf,
  counted,
  DENSE_HINT,
  differ,
  isMatrix,
  isScalar,
  nounText,
  operandText,
  problem,
  requireKind,
  rowsOf,
  sourceText,
} from "./wording";

type Check = Problem | undefined;

const ARRAYS: readonly Operand["kind"][] = ["matrix", "vector", "sparse"];

const denseMatrix = (name: string, a: Operand): Check => requireKind(name, a, 0, ["matrix"], "a matrix");
const anyMatrix = (name: string, a: Operand): Check => requireKind(name, a, 0, ["matrix", "sparse"], "a matrix");

function square(name: string, a: Operand, hint: string = ""): Check {
  if (!isMatrix(a) || !differ(rowsOf(a), colsOf(a))) return undefined;
  return problem("DimensionError", 0, `${name} needs a square matrix, not ${operandText(a)}.${hint}`);
}

function rightHandSide(name: string, a: Operand, b: Operand | undefined): Check {
  const foreign = requireKind(name, b, 1, ["matrix", "vector"], "a vector or dense matrix on the right");
  if (foreign || !b || !differ(rowsOf(a), rowsOf(b))) return foreign;
  const reason = `${counted(rowsOf(a), "row")} but ${isMatrix(b) ? `${rowsOf(b)} on the right` : counted(rowsOf(b), "element")}`;
  const message = `Cannot solve ${operandText(a)} for ${operandText(b)}: ${reason}.`;
  if (!isMatrix(b) || colsOf(b) !== rowsOf(a)) return problem("DimensionError", 1, message);
  return problem("DimensionError", 1, `${message} Did you mean ${sourceText(b, "B")}.T?`, 1);
}

function twoVectors(name: string, operands: Operand[]): Check {
  return (
    requireKind(name, operands[0], 0, ["vector"], "two vectors") ??
    requireKind(name, operands[1], 1, ["vector"], "two vectors")
  );
}

function threeElements(operand: Operand | undefined, position: number): Check {
  if (!operand || !differ(rowsOf(operand), 3)) return undefined;
  return problem("DimensionError", position, `cross needs two vectors of 3, not ${operandText(operand)}.`);
}

function sameKind(a: Operand, b: Operand | undefined): Check {
  const kinds: readonly Operand["kind"][] =
    a.kind === "unknown" ? ARRAYS : isMatrix(a) ? ["matrix", "sparse"] : ["vector"];
  return requireKind("kron", b, 1, kinds, a.kind === "vector" ? "a vector after a vector" : "a matrix after a matrix");
}

/** The orders of norm that each kind of operand has. */
const ORDERS = {
  matrix: {
    text: '1, 2, Infinity, "fro" or "nuc"',
    has: (order: unknown) => [1, 2, Infinity, "fro", "nuc"].includes(order as number),
  },
  sparse: { text: '1, Infinity or "fro"', has: (order: unknown) => [1, Infinity, "fro"].includes(order as number) },
  vector: { text: "a number from 1 to Infinity", has: (order: unknown) => typeof order === "number" && order >= 1 },
} as const;

function normOrder(name: string, x: Operand, order: Operand | undefined): Check {
  if (!order || order.kind === "unknown" || x.kind === "unknown" || isScalar(x)) return undefined;
  const { text, has } = ORDERS[x.kind === "matrix" || x.kind === "sparse" ? x.kind : "vector"];
  const isPlain = order.kind === "number" || order.kind === "string";
  if (isPlain && (order.value === undefined || has(order.value))) return undefined;
  const given = !isPlain ? nounText(order) : order.kind === "string" ? JSON.stringify(order.value) : order.value;
  const hint = x.kind === "sparse" && ORDERS.matrix.has(order.value) ? DENSE_HINT : "";
  return problem("TypeError", 1, `The order of ${name} for ${nounText(x)} is ${text}, not ${given}.${hint}`);
}

const dense =
  (name: string): Rule =>
  (a) =>
    a && denseMatrix(name, a);

const denseSquare =
  (name: string, hint?: string): Rule =>
  (a) =>
    a && (denseMatrix(name, a) ?? square(name, a, hint));

export const LINALG_RULES: Readonly<Record<string, Rule>> = {
  solve: (a, b) =>
    a &&
    (anyMatrix("solve", a) ??
      square("solve", a, " Use lstsq for a least-squares fit.") ??
      rightHandSide("solve", a, b)),
  lstsq: (a, b) => a && (denseMatrix("lstsq", a) ?? rightHandSide("lstsq", a, b)),
  inv: denseSquare("inv", " Use pinv for the pseudo-inverse."),
  det: denseSquare("det"),
  expm: denseSquare("expm", " Use exp for the exponential of each element."),
  cholesky: denseSquare("cholesky"),
  eig: denseSquare("eig", " Use svd for singular values."),
  eigh: denseSquare("eigh", " Use svd for singular values."),
  lu: dense("lu"),
  qr: dense("qr"),
  svd: dense("svd"),
  pinv: dense("pinv"),
  rank: dense("rank"),
  trace: (a) => a && (anyMatrix("trace", a) ?? square("trace", a)),
  norm: (x, order) =>
    x &&
    (requireKind("norm", x, 0, ["matrix", "vector", "sparse", "number", "complex"], "a vector or matrix") ??
      normOrder("norm", x, order)),
  cond: (a, order) =>
    a &&
    (denseMatrix("cond", a) ??
      normOrder("cond", a, order) ??
      ((order?.value ?? 2) === 2 ? undefined : square("cond", a, " Only order 2 takes any shape."))),
  outer: (...operands) => twoVectors("outer", operands),
  cross: (...operands) =>
    twoVectors("cross", operands) ?? threeElements(operands[0], 0) ?? threeElements(operands[1], 1),
  kron: (a, b) => a && (requireKind("kron", a, 0, ARRAYS, "two matrices or two vectors") ?? sameKind(a, b)),
};

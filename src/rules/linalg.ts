import { isSize } from "../core/strided";
import { compareSizes, smaller } from "./formula";
import type { Extent, Operand, Problem, Rule } from "./operand";
import { takingPlain } from "./plain";
import {
  amountOf,
  colsOf,
  counted,
  DENSE_HINT,
  differ,
  extentText,
  isMatrix,
  isScalar,
  nounText,
  operandText,
  problem,
  requireKind,
  rowsOf,
  shapeText,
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

/** Fails unless argument `position`, called `letter`, is a dense matrix of the shape that `because` explains. */
function fitting(
  name: string,
  letter: string,
  operand: Operand | undefined,
  position: number,
  [rows, cols]: readonly Extent[],
  because: string,
): Check {
  const foreign = requireKind(name, operand, position, ["matrix"], `a matrix for ${letter}`);
  if (foreign)
    return operand?.kind === "vector"
      ? { ...foreign, message: `${foreign.message} For one column, use ${sourceText(operand, letter)}.asColumn().` }
      : foreign;
  if (!operand || (!differ(rowsOf(operand), rows) && !differ(colsOf(operand), cols))) return undefined;
  const wanted = cols === undefined ? `have ${counted(rows, "row")}` : `be ${shapeText([rows, cols])}`;
  const fitsTransposed = !differ(colsOf(operand), rows) && !differ(rowsOf(operand), cols);
  const message = `${name} needs ${letter} to ${wanted}, ${because}, but it is ${operandText(operand)}.`;
  return problem("DimensionError", position, message, fitsTransposed ? position : undefined);
}

/** The one size of a square matrix. */
const orderOf = (a: Operand | undefined): Extent => a && (rowsOf(a) ?? colsOf(a));

function squareAt(name: string, letter: string, operand: Operand | undefined, position: number): Check {
  const foreign = requireKind(name, operand, position, ["matrix"], `a matrix for ${letter}`);
  if (foreign || !operand || !differ(rowsOf(operand), colsOf(operand))) return foreign;
  return problem("DimensionError", position, `${name} needs a square ${letter}, not ${operandText(operand)}.`);
}

/** A square matrix of the size of the first argument. */
const alike = (
  name: string,
  letter: string,
  operand: Operand | undefined,
  position: number,
  first: Operand,
  firstLetter: string,
): Check =>
  squareAt(name, letter, operand, position) ??
  fitting(name, letter, operand, position, [orderOf(first), orderOf(first)], `like ${firstLetter}`);

const eigenproblem =
  (name: string, [first, second]: string): Rule =>
  (a, b) =>
    denseSquare(name, " Use svd for singular values.")(a) ??
    (b?.typeName === "undefined" ? undefined : alike(name, second, b, 1, a, first));

/** The number of eigenvalues or singular values to find, of the `most` that there are. */
function validCount(name: string, a: Operand, count: Operand | undefined): Check {
  const foreign = requireKind(name, count, 1, ["number"], "the number of values to find");
  if (foreign || !count) return foreign;
  const isTooMany = [rowsOf(a), colsOf(a)].some((most) => compareSizes(amountOf(count), most) === 1);
  if (!isTooMany && (count.value === undefined || isSize(count.value))) return undefined;
  const limit = extentText(smaller(rowsOf(a), colsOf(a)));
  return problem(
    "DimensionError",
    1,
    `${name} finds from 0 to ${limit} values of ${nounText(a)}, not ${extentText(amountOf(count))}.`,
  );
}

/** A function, like any object, is of the kind "other". */
const iterativeSolver =
  (name: string): Rule =>
  (a, b) => {
    const isFunction = a?.kind === "other" && (a.typeName === "a function" || a.typeName?.includes("=>"));
    const foreign = isFunction ? undefined : requireKind(name, a, 0, ["matrix", "sparse"], "a matrix or a function");
    return (
      foreign ??
      (a && square(name, a)) ??
      requireKind(name, b, 1, ["vector"], "a vector on the right") ??
      (a && rightHandSide(name, a, b))
    );
  };

const RULES: Readonly<Record<string, Rule>> = {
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
  logDet: (a) => a && (anyMatrix("logDet", a) ?? square("logDet", a)),
  factor: (a) => a && (anyMatrix("factor", a) ?? square("factor", a, " Use qr or lu for other shapes.")),
  eig: eigenproblem("eig", "AB"),
  eigh: eigenproblem("eigh", "KM"),
  schur: denseSquare("schur"),
  sqrtm: denseSquare("sqrtm", " Use sqrt for the root of each element."),
  logm: denseSquare("logm", " Use log for the logarithm of each element."),
  eigsh: (a, k) =>
    a && (anyMatrix("eigsh", a) ?? square("eigsh", a, " Use svds for singular values.") ?? validCount("eigsh", a, k)),
  svds: (a, k) => a && (anyMatrix("svds", a) ?? validCount("svds", a, k)),
  cg: iterativeSolver("cg"),
  gmres: iterativeSolver("gmres"),
  nullSpace: dense("nullSpace"),
  orth: dense("orth"),
  rref: dense("rref"),
  sylvester: (a, b, c) =>
    squareAt("sylvester", "A", a, 0) ??
    squareAt("sylvester", "B", b, 1) ??
    fitting("sylvester", "C", c, 2, [orderOf(a), orderOf(b)], "with the rows of A and the columns of B"),
  lyapunov: (a, q) => squareAt("lyapunov", "A", a, 0) ?? alike("lyapunov", "Q", q, 1, a, "A"),
  riccati: (a, b, q, r) =>
    squareAt("riccati", "A", a, 0) ??
    fitting("riccati", "B", b, 1, [orderOf(a), undefined], "like A") ??
    alike("riccati", "Q", q, 2, a, "A") ??
    squareAt("riccati", "R", r, 3) ??
    fitting("riccati", "R", r, 3, [b && colsOf(b), b && colsOf(b)], "with a row for each column of B"),
  lu: dense("lu"),
  qr: dense("qr"),
  svd: dense("svd"),
  pinv: dense("pinv"),
  rank: dense("rank"),
  trace: (a) => a && (anyMatrix("trace", a) ?? square("trace", a)),
  norm: (x, order, options) =>
    x &&
    (requireKind("norm", x, 0, ["matrix", "vector", "sparse", "number", "complex"], "a vector or matrix") ??
      // Which orders there are depends on the options.
      (order?.kind === "other" || options?.kind === "other" ? undefined : normOrder("norm", x, order))),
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

export const LINALG_RULES: Readonly<Record<string, Rule>> = Object.fromEntries(
  Object.entries(RULES).map(([name, rule]) => [name, takingPlain(rule)]),
);

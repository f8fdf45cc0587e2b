import type { Operand, Problem, Rule } from "./operand";
import { colsOf, counted, differ, isMatrix, operandText, problem, requireKind, rowsOf } from "./wording";

const denseMatrix = (name: string, a: Operand): Problem | undefined => requireKind(name, a, 0, ["matrix"], "a matrix");

function square(name: string, a: Operand, hint: string = ""): Problem | undefined {
  if (!isMatrix(a) || !differ(rowsOf(a), colsOf(a))) return undefined;
  return problem("DimensionError", 0, `${name} needs a square matrix, not ${operandText(a)}.${hint}`);
}

function rightHandSide(name: string, a: Operand, b: Operand | undefined): Problem | undefined {
  const foreign = requireKind(name, b, 1, ["matrix", "vector"], "a vector or matrix on the right");
  if (foreign || !b || !differ(rowsOf(a), rowsOf(b))) return foreign;
  const reason = `${counted(rowsOf(a), "row")} but ${counted(rowsOf(b), isMatrix(b) ? "row" : "element")}`;
  return problem("DimensionError", 1, `Cannot solve ${operandText(a)} for ${operandText(b)}: ${reason}.`);
}

const denseSquare =
  (name: string, hint?: string): Rule =>
  (a) =>
    a && (denseMatrix(name, a) ?? square(name, a, hint));

export const LINALG_RULES: Readonly<Record<string, Rule>> = {
  solve: (a, b) =>
    a &&
    (requireKind("solve", a, 0, ["matrix", "sparse"], "a matrix") ??
      square("solve", a, " Use lstsq for a least-squares fit.") ??
      rightHandSide("solve", a, b)),
  lstsq: (a, b) => a && (denseMatrix("lstsq", a) ?? rightHandSide("lstsq", a, b)),
  inv: denseSquare("inv", " Use pinv for the pseudo-inverse."),
  det: denseSquare("det"),
};

/** Between matrices, a dimension of 1 stretches to the other's. A vector does not say which way it lies. */
import { numberOf, sameSize } from "./formula";
import type { Extent, Operand, Problem } from "./operand";
import { asDenseOperand } from "./plain";
import { colsOf, differ, isArray, isMatrix, operandText, problem, rowsOf, sourceText } from "./wording";

export type Phrase = (a: string, b: string) => string;

/** A type parameter may turn out to be 1. */
const clash = (a: Extent, b: Extent): boolean =>
  [a, b].every((size) => typeof size !== "string" && numberOf(size) !== 1) && differ(a, b);

/** Whether two matrices stretch to one shape, as far as is known. */
export const canStretch = (a: Operand, b: Operand): boolean =>
  !clash(rowsOf(a), rowsOf(b)) && !clash(colsOf(a), colsOf(b));

/** The ways to lay a vector beside a matrix, those that fit first. */
export function orientations(matrix: Operand, vector: Operand): { member: string; noun: string; fits: boolean }[] {
  return [
    { member: "T", noun: "a row", fits: !clash(colsOf(matrix), rowsOf(vector)) },
    { member: "asColumn()", noun: "a column", fits: !clash(rowsOf(matrix), rowsOf(vector)) },
  ].sort((x, y) => Number(y.fits) - Number(x.fits));
}

/** Such as "x.T for a row, or x.asColumn() for a column". */
export const orientationHint = (matrix: Operand, vector: Operand): string =>
  orientations(matrix, vector)
    .map(({ member, noun }) => `${sourceText(vector, "v")}.${member} for ${noun}`)
    .join(", or ");

/** Two arrays must stretch to one shape; a scalar goes with any. They are operands `first` and `second`. */
export function stretchable(phrase: Phrase, a: Operand, b: Operand, first = 0, second = 1): Problem | undefined {
  if (!isArray(a) || !isArray(b)) return undefined;
  const opening = (): string => phrase(operandText(a), operandText(b));
  if (isMatrix(a) !== isMatrix(b)) {
    const [matrix, vector, position] = isMatrix(a) ? [a, b, second] : [b, a, first];
    const message = `${opening()}: a vector does not say which way it lies. Use ${orientationHint(matrix, vector)}.`;
    const members = orientations(matrix, vector).map(({ member }) => member);
    return { ...problem("DimensionError", position, message), orient: { operand: position, members } };
  }
  if (!isMatrix(a)) {
    if (!differ(rowsOf(a), rowsOf(b))) return undefined;
    const pairs = `${sourceText(a, "u")}.asColumn() and ${sourceText(b, "v")}.T`;
    return problem("DimensionError", second, `${opening()}: the lengths differ. For every pairing, use ${pairs}.`);
  }
  if (canStretch(a, b)) return undefined;
  const [what, x, y] = clash(rowsOf(a), rowsOf(b)) ? ["rows", rowsOf(a), rowsOf(b)] : ["columns", colsOf(a), colsOf(b)];
  const message = `${opening()}: they have ${String(x)} and ${String(y)} ${what}, and only a dimension of 1 stretches.`;
  return problem("DimensionError", second, message);
}

function stretchedSize(a: Extent, b: Extent): Extent {
  if (a === 1 || b === 1) return a === 1 ? b : a;
  if (sameSize(a, b)) return a;
  // Whatever fits a number other than 1 stretches to it.
  return [a, b].find((size) => (numberOf(size) ?? 1) !== 1);
}

/** The shape to which the matrices among the operands stretch, if there are several and nothing is in doubt. */
export function stretchedShape(...operands: Operand[]): Extent[] | undefined {
  const all = operands.map(asDenseOperand);
  const matrices = all.filter(isMatrix);
  if (matrices.length === 0) return undefined;
  if (all.some(({ kind }) => kind === "unknown")) return [undefined, undefined];
  return [matrices.map(rowsOf).reduce(stretchedSize), matrices.map(colsOf).reduce(stretchedSize)];
}

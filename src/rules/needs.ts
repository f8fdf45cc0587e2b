/** The demands that many functions make of an argument. Each passes an argument that is absent or unknown. */
import { realOnly } from "./arithmetic";
import type { Operand, Problem } from "./operand";
import { differ, isMatrix, nounText, operandText, problem, requireKind, rowsOf } from "./wording";

type Need = (name: string, operand: Operand | undefined, position?: number) => Problem | undefined;

export const isGiven = (operand?: Operand): operand is Operand =>
  operand !== undefined && operand.typeName !== "undefined";

/** For an argument that may be left out. */
export const ifGiven = (operand?: Operand): Operand | undefined => (isGiven(operand) ? operand : undefined);

const kinds =
  (wanted: string, ...allowed: Operand["kind"][]): Need =>
  (name, operand, position = 0) =>
    requireKind(name, operand, position, allowed, wanted);

export const needsVector = kinds("a vector", "vector");
export const needsMatrix = kinds("a matrix", "matrix");
export const needsArray = kinds("a vector or matrix", "vector", "matrix");

export const needsReal: Need = (name, operand, position = 0) => {
  const found = operand && realOnly(name, [operand]);
  return found && { ...found, operand: position };
};

export const needsRealVector: Need = (name, operand, position) =>
  needsVector(name, operand, position) ?? needsReal(name, operand, position);

export function needsWhole(
  name: string,
  operand: Operand | undefined,
  position: number,
  role: string,
  least: number = -Infinity,
): Problem | undefined {
  if (!isGiven(operand) || operand.kind === "unknown") return undefined;
  const { kind, value } = operand;
  if (kind === "number" && (value === undefined || (Number.isInteger(value) && Number(value) >= least)))
    return undefined;
  const wanted = `a whole number${least > -Infinity ? ` from ${least}` : ""}`;
  return problem(
    "TypeError",
    position,
    `${name} needs ${wanted} for ${role}, not ${kind === "number" ? value : nounText(operand)}.`,
  );
}

/** Two vectors, the second at `position`, whose elements go in pairs. */
export function needsOneLength(name: string, a?: Operand, b?: Operand, position: number = 1): Problem | undefined {
  if (a?.kind !== "vector" || b?.kind !== "vector" || !differ(rowsOf(a), rowsOf(b))) return undefined;
  return problem(
    "DimensionError",
    position,
    `${name} needs vectors of one length, not ${operandText(a)} and ${operandText(b)}.`,
  );
}

/** A vector, or a matrix with options that can say which way to go. */
export function needsLines(name: string, x: Operand | undefined, options: Operand | undefined): Problem | undefined {
  if (!x || !isMatrix(x) || isGiven(options)) return needsArray(name, x);
  const advice = 'For each row or column, add { per: "row" } or { per: "col" }.';
  return problem("DimensionError", 0, `${name} needs a vector, not ${nounText(x)}. ${advice}`);
}

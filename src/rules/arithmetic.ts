import { isComplex } from "../core/dtype";
import { canStretch, orientationHint, type Phrase, stretchable } from "./broadcasting";
import type { Operand, Problem, Rule } from "./operand";
import {
  colsOf,
  conversionHint,
  counted,
  DENSE_HINT,
  differ,
  isArray,
  isMatrix,
  isScalar,
  nounText,
  operandText,
  problem,
  requireKind,
  rowsOf,
  sourceText,
  transposedText,
} from "./wording";

const ADD: Phrase = (a, b) => `Cannot add ${a} and ${b}`;
const SUBTRACT: Phrase = (a, b) => `Cannot subtract ${b} from ${a}`;
const MULTIPLY: Phrase = (a, b) => `Cannot multiply ${a} by ${b}`;
const DIVIDE: Phrase = (a, b) => `Cannot divide ${a} by ${b}`;
const RAISE: Phrase = (a, b) => `Cannot raise ${a} to the power of ${b}`;
const REMAINDER: Phrase = (a, b) => `Cannot take the remainder of ${a} by ${b}`;
const COMPARE: Phrase = (a, b) => `Cannot compare ${a} with ${b}`;
export const COMBINE: Phrase = (a, b) => `Cannot combine ${a} with ${b}`;
const eachElement =
  (phrase: Phrase): Phrase =>
  (a, b) =>
    `${phrase(a, b)} element by element`;

const sameShape = (a: Operand, b: Operand): boolean =>
  isMatrix(a) === isMatrix(b) && !differ(rowsOf(a), rowsOf(b)) && !differ(colsOf(a), colsOf(b));

function foreignOperand(phrase: Phrase, a: Operand, b: Operand): Problem | undefined {
  const position = [a, b].findIndex((operand) => !isArray(operand) && !isScalar(operand) && operand.kind !== "unknown");
  if (position < 0) return undefined;
  return problem("TypeError", position, `${phrase(nounText(a), nounText(b))}.${conversionHint([a, b][position])}`);
}

/**
 * Two arrays must have one shape; a scalar goes with any. `b` is operand `position`. `dotted` is the operator that
 * would stretch them.
 */
export function equalShapes(
  phrase: Phrase,
  a: Operand,
  b: Operand,
  position: number = 1,
  dotted?: string,
): Problem | undefined {
  if (!isArray(a) || !isArray(b) || sameShape(a, b)) return undefined;
  const opening = phrase(operandText(a), operandText(b));
  const fault = (rest: string, transpose?: number): Problem =>
    problem("DimensionError", position, `${opening}: ${rest}`, transpose);
  if (isMatrix(a) !== isMatrix(b)) {
    const [matrix, vector] = isMatrix(a) ? [a, b] : [b, a];
    const lead = dotted ? `Use ${dotted} with ${orientationHint(matrix, vector)}. Or use` : "Use";
    return fault(`a vector is never broadcast. ${lead} ${repeatHint(matrix, vector)}`);
  }
  if (!isMatrix(a)) return fault("the lengths differ.");
  const hasUnit = [a, b].some(({ shape }) => shape?.includes(1));
  const stretch = dotted && hasUnit && canStretch(a, b) ? ` To stretch a dimension of 1, use ${dotted}.` : "";
  if (differ(rowsOf(a), colsOf(b)) || differ(colsOf(a), rowsOf(b))) return fault(`the shapes differ.${stretch}`);
  const hint = b.text === undefined ? "to transpose one of them with .T" : transposedText(b, "right");
  return fault(`the shapes differ. Did you mean ${hint}?${stretch}`, position);
}

function repeatHint(matrix: Operand, vector: Operand): string {
  const [m, v] = [sourceText(matrix, "A"), sourceText(vector, "v")];
  const rows = `${v}.repeatRows(${String(rowsOf(matrix) ?? `${m}.rows`)})`;
  const cols = `${v}.repeatCols(${String(colsOf(matrix) ?? `${m}.cols`)})`;
  const [fitsRow, fitsCol] = [!differ(colsOf(matrix), rowsOf(vector)), !differ(rowsOf(matrix), rowsOf(vector))];
  if (fitsRow === fitsCol) return `${rows} to repeat it as every row, or ${cols} as every column.`;
  return fitsRow
    ? `${rows} to repeat it as every row (repeatCols repeats it as every column).`
    : `${cols} to repeat it as every column (repeatRows repeats it as every row).`;
}

const elementWise =
  (phrase: Phrase, dotted?: string): Rule =>
  (a, b) =>
    b && (foreignOperand(phrase, a, b) ?? equalShapes(phrase, a, b, 1, dotted));

const broadcasting =
  (phrase: Phrase): Rule =>
  (a, b) =>
    b && (foreignOperand(phrase, a, b) ?? stretchable(phrase, a, b));

const remainder: Rule = (a, b) =>
  b &&
  (elementWise(REMAINDER)(a, b) ??
    realOnly("The remainder", [a, b]) ??
    (b.kind === "sparse" || (a.kind === "sparse" && isArray(b))
      ? problem("TypeError", 1, `${REMAINDER(nounText(a), nounText(b))}.${DENSE_HINT}`)
      : undefined));

function productHint(a: Operand, b: Operand): [hint: string, transpose?: number] {
  const [left, right] = [sourceText(a, "left"), sourceText(b, "right")];
  const inner = isMatrix(a) ? colsOf(a) : rowsOf(a);
  if (!isMatrix(a) && isMatrix(b) && rowsOf(b) === 1) return [" For an outer product, use outer(u, v)."];
  if (isMatrix(b) && !differ(inner, colsOf(b))) {
    const each = isMatrix(a) && sameShape(a, b) ? " To multiply element by element, use .*." : "";
    return [` Did you mean ${left} * ${transposedText(b, "right")}?${each}`, 1];
  }
  if (isMatrix(a) && !differ(rowsOf(a), rowsOf(b)))
    return [` Did you mean ${transposedText(a, "left")} * ${right}?`, 0];
  if (isMatrix(a) && isMatrix(b) && !differ(colsOf(b), rowsOf(a))) return [` Did you mean ${right} * ${left}?`];
  return [""];
}

const product: Rule = (a, b) => {
  if (!b || !isArray(a) || !isArray(b)) return b && foreignOperand(MULTIPLY, a, b);
  const inner = isMatrix(a) ? colsOf(a) : rowsOf(a);
  if (!differ(inner, rowsOf(b))) return undefined;
  const reason =
    isMatrix(a) || isMatrix(b)
      ? `${counted(inner, isMatrix(a) ? "column" : "element")} but ${counted(rowsOf(b), isMatrix(b) ? "row" : "element")}`
      : "the lengths differ";
  const [hint, transpose] = productHint(a, b);
  return problem("DimensionError", 1, `${MULTIPLY(operandText(a), operandText(b))}: ${reason}.${hint}`, transpose);
};

const quotient: Rule = (a, b) => {
  if (!b) return undefined;
  const opening = DIVIDE(nounText(a), nounText(b));
  if (isMatrix(b)) {
    return problem(
      "TypeError",
      1,
      `${opening}. Use solve(A, b) to solve A * x = b, or ./ (divEach) to divide element by element.`,
    );
  }
  if (isArray(a) && isArray(b))
    return problem("TypeError", 1, `${opening}. Use ./ (divEach) to divide element by element.`);
  return foreignOperand(DIVIDE, a, b);
};

const power: Rule = (a, b) => {
  if (!b) return undefined;
  if (isMatrix(b) || (isArray(a) && isArray(b))) {
    const hint = `Use .** (powEach) for each element's power${isArray(a) ? "" : ", or expm for the matrix exponential"}`;
    return problem("TypeError", 1, `${RAISE(nounText(a), nounText(b))}. ${hint}.`);
  }
  if (!isMatrix(a)) return foreignOperand(RAISE, a, b);
  if (differ(rowsOf(a), colsOf(a))) {
    const message = `Cannot raise ${operandText(a)} to a power: it is not square. Use .** (powEach) for each element's power.`;
    return problem("DimensionError", 0, message);
  }
  if (b.kind === "complex" || (typeof b.value === "number" && !Number.isInteger(b.value))) {
    const opening = RAISE(nounText(a), String(b.value ?? nounText(b)));
    return problem(
      "TypeError",
      1,
      `${opening}: the exponent must be a whole number. Use .** (powEach) for each element's power.`,
    );
  }
  return foreignOperand(RAISE, a, b);
};

const isComplexOperand = ({ kind, dtype }: Operand): boolean =>
  kind === "complex" || (dtype !== undefined && isComplex(dtype));

export function realOnly(what: string, operands: readonly Operand[]): Problem | undefined {
  const position = operands.findIndex(isComplexOperand);
  if (position < 0) return undefined;
  const type = operands[position].dtype ?? "a complex number";
  return problem(
    "DTypeError",
    position,
    `${what} needs real values, not ${type}. Take abs(z), z.real() or z.imag() first.`,
  );
}

export function masksOnly(what: string, operands: readonly Operand[]): Problem | undefined {
  const sparse = operands.findIndex(({ kind }) => kind === "sparse");
  if (sparse >= 0) return requireKind(what, operands[sparse], sparse, ["matrix"], "a dense mask");
  const position = operands.findIndex(({ kind, dtype }) =>
    dtype ? dtype !== "bool" : kind !== "unknown" && kind !== "vector" && kind !== "matrix",
  );
  if (position < 0) return undefined;
  const found = operands[position].dtype ?? nounText(operands[position]);
  return problem(
    "DTypeError",
    position,
    `${what} needs a "bool" mask, not ${found}. Make one by comparing, as in x > 0.`,
  );
}

const ordering: Rule = (a, b) => b && (elementWise(COMPARE)(a, b) ?? realOnly("Ordering", [a, b]));
const logic: Rule = (a, b) => b && (masksOnly("Element-wise logic", [a, b]) ?? equalShapes(COMBINE, a, b));

const comparable = (name: string, other: Operand | undefined): Problem | undefined =>
  requireKind(name, other, 1, ["matrix", "vector", "sparse"], "a vector or matrix");

const closeness: Rule = (_a, b, tolerance) =>
  comparable("allClose", b) ?? requireKind("allClose", tolerance, 2, ["other"], "its tolerance as { rtol, atol }");

export const ARITHMETIC_RULES: Readonly<Record<string, Rule>> = {
  ".add": elementWise(ADD, ".+"),
  ".sub": elementWise(SUBTRACT, ".-"),
  ".mul": product,
  ".div": quotient,
  ".pow": power,
  ".mulEach": elementWise(eachElement(MULTIPLY), ".*"),
  ".divEach": elementWise(eachElement(DIVIDE), "./"),
  ".powEach": elementWise(eachElement(RAISE), ".**"),
  ".rem": remainder,
  "..+": broadcasting(ADD),
  "..-": broadcasting(SUBTRACT),
  "..*": broadcasting(eachElement(MULTIPLY)),
  "../": broadcasting(eachElement(DIVIDE)),
  "..**": broadcasting(eachElement(RAISE)),
  ".lt": ordering,
  ".le": ordering,
  ".gt": ordering,
  ".ge": ordering,
  ".eq": elementWise(COMPARE),
  ".ne": elementWise(COMPARE),
  ".equals": (_a, b) => comparable("equals", b),
  ".allClose": closeness,
  ".and": logic,
  ".or": logic,
  ".xor": logic,
  ".not": (a) => masksOnly("not", [a]),
};

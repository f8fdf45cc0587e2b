import { type DType, isComplex } from "../core/dtype";
import { compareSizes, Formula } from "./formula";
import type { Extent, Operand, Problem } from "./operand";

export const isMatrix = ({ kind }: Operand): boolean => kind === "matrix" || kind === "sparse";
export const isArray = (operand: Operand): boolean => isMatrix(operand) || operand.kind === "vector";
export const isScalar = ({ kind }: Operand): boolean => kind === "number" || kind === "complex";

export const rowsOf = (operand: Operand): Extent => operand.shape?.[0];
export const colsOf = (operand: Operand): Extent => operand.shape?.[1];

/** What a number operand is, as a size. */
export const amountOf = (operand: Operand | undefined): Extent =>
  operand?.amount ?? (typeof operand?.value === "number" ? operand.value : undefined);

/** An unknown size never differs, and a formula only from what it cannot equal. */
export function differ(a: Extent, b: Extent): boolean {
  if (a instanceof Formula || b instanceof Formula) return (compareSizes(a, b) ?? 0) !== 0;
  return a !== undefined && b !== undefined && a !== b;
}

export const extentText = (extent: Extent): string => String(extent ?? "?");

/** Such as "2×3" or "(n + 1)×n". */
export const shapeText = (shape: readonly Extent[]): string =>
  shape
    .map(extentText)
    .map((text) => (shape.length > 1 && text.includes(" ") ? `(${text})` : text))
    .join("×");

/** Such as "1 row" or "N rows". */
export const counted = (extent: Extent, noun: string): string =>
  `${extentText(extent)} ${noun}${extent === 1 ? "" : "s"}`;

/** Such as "2×3", "a vector of 3" or "a string". */
export function operandText(operand: Operand): string {
  if (isMatrix(operand)) return shapeText([rowsOf(operand), colsOf(operand)]);
  switch (operand.kind) {
    case "vector":
      return rowsOf(operand) === undefined ? "a vector" : `a vector of ${rowsOf(operand)}`;
    case "complex":
      return "a complex number";
    case "list":
      return "a plain array";
    case "other":
    case "unknown":
      return operand.typeName ?? "this value";
    default:
      return `a ${operand.kind}`;
  }
}

/** Such as "a 2×3 matrix" or "a vector of 3". */
export function nounText(operand: Operand): string {
  if (!isMatrix(operand)) return operandText(operand);
  const shape = operandText(operand);
  return `${/^(8|1[18](\d{3})*×)/.test(shape) ? "an" : "a"} ${shape} ${operand.kind === "sparse" ? "sparse " : ""}matrix`;
}

/** The operand's source, ready for a member access; `fallback` where there is none or it is too long to help. */
export function sourceText({ text }: Operand, fallback: string): string {
  if (text === undefined || text.length > 30 || text.includes("\n")) return fallback;
  const outsideBrackets = text.replace(/\([^()]*\)|\[[^[\]]*\]/g, "");
  return /^[\p{L}\p{N}_$.]*$/u.test(outsideBrackets) ? text : `(${text})`;
}

export const problem = (name: Problem["name"], operand: number, message: string, transpose?: number): Problem => ({
  name,
  message,
  operand,
  transpose,
});

export const DENSE_HINT = " Convert it with toDense().";

/** How to get elements of one type from another. `astype` would drop an imaginary part or a fraction without a word. */
export function narrowingHint(source: DType, target: DType): string {
  if (isComplex(source) && !isComplex(target)) {
    return ` To keep the imaginary parts, make the target "${source}". Otherwise take real(), imag() or abs(…).`;
  }
  if (target === "bool") return " Make a mask by comparing, as in x > 0.";
  const isCut = target === "i32" && source !== "bool";
  return isCut
    ? ` To keep the fractions, make the target "${source}". Otherwise use round(…).astype("i32").`
    : ` Convert it with astype("${target}").`;
}

/** What to do with a value that is not a dense array, where one is wanted. */
export function conversionHint({ kind, typeName }: Operand): string {
  if (kind === "list") return " Make one with vector([…]) or matrix([[…]]).";
  if (kind === "sparse" || typeName === "SparseVector") return DENSE_HINT;
  if (typeName === "Array2D") return " Convert it with toMatrix().";
  return /^(Array2DView|(Float|Int|Uint)\d+Array)$/.test(typeName ?? "") ? " Convert it with vector(values)." : "";
}

/** Fails unless the operand could be one of `kinds`. */
export function requireKind(
  name: string,
  operand: Operand | undefined,
  position: number,
  kinds: readonly Operand["kind"][],
  wanted: string,
): Problem | undefined {
  if (operand === undefined || operand.kind === "unknown" || kinds.includes(operand.kind)) return undefined;
  const isShape = operand.kind === "matrix" || operand.kind === "vector";
  const wantsArray = kinds.includes("matrix") || kinds.includes("vector");
  return problem(
    isShape && wantsArray ? "DimensionError" : "TypeError",
    position,
    `${name} needs ${wanted}, not ${nounText(operand)}.${wantsArray ? conversionHint(operand) : ""}`,
  );
}

/** The source of the operand's transpose. */
export function transposedText(operand: Operand, fallback: string): string {
  const text = sourceText(operand, fallback);
  return text.endsWith(".T") ? text.slice(0, -2) : `${text}.T`;
}

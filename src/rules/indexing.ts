/** What may stand in `A[a, b]`, what shape it selects, and what may be assigned to it. */
import { isComplex } from "../core/dtype";
import { progressionOf } from "../core/range";
import { compareSizes, Formula, minus, plus } from "./formula";
import type { Extent, Operand, Problem, Rule } from "./operand";
import { asDenseOperand } from "./plain";
import { storableArray, storableScalar } from "./storing";
import {
  amountOf,
  colsOf,
  differ,
  isArray,
  isMatrix,
  nounText,
  operandText,
  problem,
  requireKind,
  rowsOf,
  sourceText,
  transposedText,
} from "./wording";

const axisName = (array: Operand, axis: number): string => (isMatrix(array) ? ["Row", "Column"][axis] : "Index");
/** A table follows these rules as a matrix does, under its own name. */
const nameOf = (array: Operand): string => array.typeName ?? nounText(array);
const along = (array: Operand, axis: number): string =>
  (isMatrix(array) ? `the ${["rows", "columns"][axis]} of ` : "") + nameOf(array);

/** One number along one axis. */
export function validIndex(
  array: Operand,
  axis: number,
  index: Operand | undefined,
  position: number,
): Problem | undefined {
  if (index === undefined || index.kind === "unknown") return undefined;
  const fault = (message: string): Problem => problem("IndexError", position, message);
  if (index.kind !== "number") {
    const brackets = isMatrix(array) ? ["A[list, :]", "A[:, list]"][axis] : "v[list]";
    const hint = isArray(index) || index.kind === "list" ? ` To pick several, write ${brackets}.` : "";
    return fault(`An index of ${nameOf(array)} must be a number, not ${nounText(index)}.${hint}`);
  }
  const { value } = index;
  const size = array.shape?.[axis];
  if (typeof value !== "number") return undefined;
  const opening = `${axisName(array, axis)} ${value}`;
  if (!Number.isInteger(value)) return fault(`${opening} of ${nameOf(array)} is not a whole number.`);
  if (value < 0 && !index.countsFromEnd) {
    // On a matrix, `at` takes only an element's two indices.
    const other = isMatrix(array) ? "For an element, at(i, j) does so too." : "Or use at().";
    const hint = `To count from the end, write the number itself in the brackets, as in [-1]. ${other}`;
    return fault(`${opening} is outside ${nameOf(array)}: indices start at 0. ${hint}`);
  }
  if (typeof size !== "number" || (value < size && value >= -size)) return undefined;
  const range = size === 0 ? "it is empty" : `the ${value < 0 ? `first is ${-size}` : `last is ${size - 1}`}`;
  return fault(`${opening} is outside ${nameOf(array)}: ${range}.`);
}

export function validIndexCount(array: Operand, count: number, fewest: number): Problem | undefined {
  const most = isMatrix(array) ? 2 : 1;
  if (count <= most && count >= fewest) return undefined;
  const message = `An element of ${nameOf(array)} has ${most === 1 ? "1 index" : "2 indices"}, not ${count}.`;
  return problem("IndexError", Math.min(count, most + 1), message);
}

const numberIn = (part: Operand | undefined): number | undefined =>
  typeof part?.value === "number" ? part.value : undefined;

function validRange(array: Operand, axis: number, parts: Range, position: number): Problem | undefined {
  const foreign = parts.find((part) => part && part.kind !== "number" && part.kind !== "unknown");
  if (foreign) return problem("IndexError", position, `The parts of a range are numbers, not ${nounText(foreign)}.`);
  const [start, stop, step] = parts.map(numberIn);
  const shown = parts.map((part) => (part ? String(amountOf(part) ?? "…") : ""));
  const opening = `The range ${shown.slice(0, parts[2] ? 3 : 2).join(":")}`;
  if ([start, stop, step].some((part) => part !== undefined && !Number.isInteger(part))) {
    return problem("IndexError", position, `${opening} needs whole numbers. Round them, as with Math.floor.`);
  }
  if (step === 0) return problem("IndexError", position, `${opening} needs a step that is not 0.`);
  const size = array.shape?.[axis];
  const steps = parts[2] && step === undefined ? [1, -1] : [step];
  if (typeof size !== "number" || steps.some((step) => progressionOf({ start, stop, step }, size))) return undefined;
  const bounds = size === 0 ? "it is empty" : `its ends must lie from ${-size} to ${(step ?? 1) > 0 ? size : size - 1}`;
  return problem("IndexError", position, `${opening} is outside ${along(array, axis)}: ${bounds}.`);
}

const isMask = ({ kind, dtype, items }: Operand): boolean =>
  kind === "list" ? items?.[0]?.kind === "boolean" : dtype === "bool";
const takesNames = (array: Operand, axis: number): boolean => axis === 1 && array.kind === "matrix";

/** A list or vector of indices, or a mask, along one axis. */
export function validPicks(array: Operand, axis: number, picks: Operand, position: number): Problem | undefined {
  const size = array.shape?.[axis];
  if (picks.dtype && isComplex(picks.dtype)) {
    return problem("IndexError", position, `Indices are whole numbers, not ${picks.dtype}.`);
  }
  if (!isMask(picks)) {
    const numbers = picks.items?.filter(({ kind }) => kind !== "string" || !takesNames(array, axis));
    const nested = numbers?.find((item) => item.kind !== "number" && item.kind !== "unknown");
    if (nested) return problem("IndexError", position, `A list of indices holds numbers, not ${nounText(nested)}.`);
    return numbers?.map((index) => validIndex(array, axis, index, position)).find(Boolean);
  }
  const other = picks.items?.find(({ kind }) => kind !== "boolean" && kind !== "unknown");
  if (other) return problem("IndexError", position, `A mask holds true and false, not ${nounText(other)}.`);
  if (!differ(rowsOf(picks), size)) return undefined;
  const message = `A mask of ${String(rowsOf(picks))} cannot pick from ${along(array, axis)}: it needs ${String(size)}.`;
  return problem("DimensionError", position, message);
}

function validAlong(array: Operand, axis: number, index: Operand | undefined): Problem | undefined {
  const position = 1 + axis;
  if (!index || index.kind === "unknown" || index.typeName === "Int32Array") return undefined;
  if (index.range) return validRange(array, axis, index.range, position);
  if (index.kind === "number") return validIndex(array, axis, index, position);
  if (index.kind === "list" || index.kind === "vector") return validPicks(array, axis, index, position);
  if (index.kind === "string" && takesNames(array, axis)) return undefined;
  const name = sourceText(array, "A");
  const hint =
    index.kind === "string" && takesNames(array, 1)
      ? ` A name is an index of columns: ${name}[:, ${index.value === undefined ? "name" : JSON.stringify(index.value)}].`
      : isMatrix(index) && isMask(index) && isMatrix(array)
        ? ` A mask of the whole matrix stands alone, as in ${name}[mask].`
        : "";
  const message = `An index of ${nameOf(array)} is a number, a range, a list or a mask, not ${nounText(index)}.${hint}`;
  return problem("IndexError", position, message);
}

const isWholeMask = (array: Operand, indices: readonly Operand[]): boolean =>
  indices.length === 1 && isMatrix(array) && isMatrix(indices[0]) && (indices[0].dtype ?? "bool") === "bool";

const read: Rule = (array, ...indices) => {
  if (!isWholeMask(array, indices)) {
    return (
      validIndexCount(array, indices.length, 1) ?? validAlong(array, 0, indices[0]) ?? validAlong(array, 1, indices[1])
    );
  }
  const [mask] = indices;
  if (!differ(rowsOf(mask), rowsOf(array)) && !differ(colsOf(mask), colsOf(array))) return undefined;
  const message = `A mask of ${operandText(mask)} cannot pick from ${nameOf(array)}: the shapes differ.`;
  return problem("DimensionError", 1, message);
};

type Range = NonNullable<Operand["range"]>;

/** Where an end of a range lies, if its sign is plain. */
function placeOf(end: Operand, size: Extent): Extent {
  const amount = amountOf(end);
  if (compareSizes(amount, 0) === -1) return plus(size, amount);
  const mayFall = amount instanceof Formula && amount.terms.some((term) => term.factors[0] && term.coefficient < 0);
  return mayFall ? undefined : amount;
}

function rangeSize([start, stop, by]: Range, size: Extent): Extent {
  const step = by ? amountOf(by) : 1;
  if (typeof step !== "number" || step === 0) return undefined;
  if (!start && !stop && Math.abs(step) === 1) return size;
  const from = start ? placeOf(start, size) : step > 0 ? 0 : minus(size, 1);
  const to = stop ? placeOf(stop, size) : step > 0 ? size : -1;
  const span = step > 0 ? minus(to, from) : minus(from, to);
  if (typeof span === "number") return Math.max(0, Math.ceil(span / Math.abs(step)));
  return Math.abs(step) === 1 ? span : undefined;
}

/** How many positions a list or vector picks, where that does not depend on what a mask holds. */
export function pickCount(picks: Operand | undefined): Extent {
  const areIndices = picks?.dtype
    ? picks.dtype !== "bool"
    : picks?.items?.every(({ kind }) => kind === "number" || kind === "string");
  return picks && areIndices ? rowsOf(picks) : undefined;
}

/** The shape that valid indices select: none for one element, and `undefined` if even the rank is not known. */
export function selectedShape(array: Operand, ...indices: Operand[]): Extent[] | undefined {
  if (isWholeMask(array, indices)) return [undefined];
  if (!array.shape || indices.some(({ kind }) => kind === "unknown")) return undefined;
  return array.shape.flatMap((size, axis) => {
    const index = indices.at(axis);
    if (!index || index.range) return [index?.range ? rangeSize(index.range, size) : size];
    return index.kind === "number" || index.kind === "string" ? [] : [pickCount(index)];
  });
}

/** Whether an array can be copied into one that is described by `what`. */
export function assignable(target: Operand, source: Operand, position: number, what: string): Problem | undefined {
  const kinds: Operand["kind"][] = isMatrix(target) ? ["sparse", "matrix", "vector"] : ["matrix", "vector"];
  const foreign = requireKind("Assignment", source, position, kinds, isMatrix(target) ? "a matrix" : "a vector");
  if (foreign || source.kind === "unknown") return foreign;
  const fits = (rows: Extent, cols: Extent): boolean => !differ(rowsOf(target), rows) && !differ(colsOf(target), cols);
  if (isMatrix(target) === isMatrix(source) && fits(rowsOf(source), colsOf(source))) {
    return storableArray(target.dtype, source.dtype, position);
  }
  const message = `Cannot assign ${operandText(source)} to ${what}: the shapes differ.`;
  if (!isMatrix(target) || !isMatrix(source) || !fits(colsOf(source), rowsOf(source))) {
    return problem("DimensionError", position, message);
  }
  return problem("DimensionError", position, `${message} Did you mean ${transposedText(source, "source")}?`, position);
}

/** Whether `value` can be assigned to a part of `array` that has this shape. */
export function assignableToPart(
  array: Operand,
  shape: readonly Extent[],
  value: Operand,
  position: number,
): Problem | undefined {
  if (shape.length === 0 || ["number", "boolean", "complex"].includes(value.kind)) {
    return storableScalar(array.dtype, value, position);
  }
  const part: Operand = { kind: shape.length === 1 ? "vector" : "matrix", shape, dtype: array.dtype };
  const extent = shape.length === 1 ? `${String(shape[0] ?? "some")} element${shape[0] === 1 ? "" : "s"}` : undefined;
  const what = `${extent ?? `a part that is ${operandText(part)}`} of ${nameOf(array)}`;
  // The items of a plain array are stored one by one, so whole numbers suit i32.
  const source = value.kind === "list" ? { ...asDenseOperand(value), dtype: undefined, text: undefined } : value;
  return assignable(part, source, position, what);
}

const write: Rule = (array, ...rest) => {
  const indices = rest.slice(0, -1);
  const misplaced = read(array, ...indices);
  const shape = misplaced ? undefined : selectedShape(array, ...indices);
  return shape ? assignableToPart(array, shape, rest[indices.length], rest.length) : misplaced;
};

export const INDEXING_RULES: Readonly<Record<string, Rule>> = { ".get": read, ".set": write };

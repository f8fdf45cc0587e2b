import { isSize } from "../core/strided";
import { validSizes } from "./building";
import type { Extent, Operand, Problem, Rule } from "./operand";
import { knownDType, storableArray, storableScalar } from "./storing";
import {
  colsOf,
  counted,
  differ,
  extentText,
  isArray,
  isMatrix,
  nounText,
  operandText,
  problem,
  requireKind,
  rowsOf,
  transposedText,
} from "./wording";

const axisName = (array: Operand, axis: number): string => (isMatrix(array) ? ["Row", "Column"][axis] : "Index");

/** One index along one axis. With `fromEnd`, a negative one counts back. */
function validIndex(
  array: Operand,
  axis: number,
  index: Operand | undefined,
  position: number,
  fromEnd: boolean = false,
): Problem | undefined {
  if (index === undefined || index.kind === "unknown") return undefined;
  if (index.kind !== "number") {
    const hint =
      isArray(index) || index.kind === "list"
        ? ` Use ${isMatrix(array) ? "takeRows or takeCols" : "take"} to pick several.`
        : "";
    return problem(
      "IndexError",
      position,
      `An index of ${nounText(array)} must be a number, not ${nounText(index)}.${hint}`,
    );
  }
  const { value } = index;
  const size = array.shape?.[axis];
  if (typeof value !== "number") return undefined;
  const opening = `${axisName(array, axis)} ${value}`;
  if (!Number.isInteger(value))
    return problem("IndexError", position, `${opening} of ${nounText(array)} is not a whole number.`);
  if (value < 0 && !fromEnd) {
    return problem(
      "IndexError",
      position,
      `${opening} is outside ${nounText(array)}: indices start at 0. Use at() to count from the end.`,
    );
  }
  if (typeof size !== "number" || (value < size && value >= -size)) return undefined;
  const range = size === 0 ? "it is empty" : `the ${value < 0 ? `first is ${-size}` : `last is ${size - 1}`}`;
  return problem("IndexError", position, `${opening} is outside ${nounText(array)}: ${range}.`);
}

function validIndices(
  array: Operand,
  indices: readonly Operand[],
  fewest: number,
  fromEnd: boolean = false,
): Problem | undefined {
  const most = isMatrix(array) ? 2 : 1;
  if (indices.length > most || indices.length < fewest) {
    const message = `An element of ${nounText(array)} has ${most === 1 ? "1 index" : "2 indices"}, not ${indices.length}.`;
    return problem("IndexError", Math.min(indices.length, most + 1), message);
  }
  return validIndex(array, 0, indices[0], 1, fromEnd) ?? validIndex(array, 1, indices[1], 2, fromEnd);
}

function assignable(target: Operand, source: Operand | undefined, position: number, what: string): Problem | undefined {
  if (source === undefined || source.kind === "unknown") return undefined;
  if (source.kind === "number" || source.kind === "complex") {
    return problem(
      "TypeError",
      position,
      `Cannot assign ${nounText(source)} to ${what}. Use fill to set every element.`,
    );
  }
  const kinds: Operand["kind"][] = isMatrix(target) ? ["sparse", "matrix", "vector"] : ["matrix", "vector"];
  const foreign = requireKind("Assignment", source, position, kinds, isMatrix(target) ? "a matrix" : "a vector");
  if (foreign) return foreign;
  if (
    isMatrix(target) === isMatrix(source) &&
    !differ(rowsOf(target), rowsOf(source)) &&
    !differ(colsOf(target), colsOf(source))
  ) {
    return storableArray(target.dtype, source.dtype, position);
  }
  const message = `Cannot assign ${operandText(source)} to ${what}: the shapes differ.`;
  const flips =
    isMatrix(target) &&
    isMatrix(source) &&
    !differ(rowsOf(target), colsOf(source)) &&
    !differ(colsOf(target), rowsOf(source));
  if (!flips) return problem("DimensionError", position, message);
  return problem("DimensionError", position, `${message} Did you mean ${transposedText(source, "source")}?`, position);
}

const write: Rule = (array, ...rest) => {
  const indices = rest.slice(0, -1);
  const misplaced = validIndices(array, indices, 1);
  if (misplaced) return misplaced;
  if (!isMatrix(array) || indices.length === 2) return storableScalar(array.dtype, rest.at(-1), rest.length);
  const row: Operand = { kind: "vector", shape: [colsOf(array)], dtype: array.dtype };
  return assignable(row, rest.at(-1), rest.length, `a row of ${nounText(array)}`);
};

const literal = (operand: Operand | undefined): number | undefined =>
  typeof operand?.value === "number" ? operand.value : undefined;
const shown = (operands: readonly Operand[]): string[] => operands.map((operand) => extentText(literal(operand)));

const block: Rule = (array, ...rest) => {
  const rank = isMatrix(array) ? 2 : 1;
  if (rest.length !== 2 * rank) return undefined;
  const [starts, sizes] = [rest.slice(0, rank), rest.slice(rank)];
  const malformed = validSizes(sizes, 1 + rank);
  if (malformed) return malformed;
  for (let axis = 0; axis < rank; axis++) {
    const [start, size, limit] = [literal(starts[axis]), literal(sizes[axis]) ?? 0, array.shape?.[axis]];
    if (starts[axis].kind !== "number" || (start !== undefined && !isSize(start)))
      return validIndex(array, axis, starts[axis], 1 + axis);
    if (typeof limit === "number" && (start ?? 0) + size > limit) {
      const what =
        rank === 2
          ? `${shown(sizes).join("×")} at (${shown(starts).join(", ")})`
          : `${shown(sizes)[0]} at ${shown(starts)[0]}`;
      const message = `A block of ${what} does not fit in ${nounText(array)}. The arguments are the start, then the size.`;
      return problem("IndexError", (start ?? 0) > limit ? 1 + axis : 1 + rank + axis, message);
    }
  }
  return undefined;
};

function validRange(array: Operand, axis: number, range: Operand | undefined): Problem | undefined {
  if (range === undefined || range.kind === "unknown" || (axis === 1 && range.typeName === "undefined"))
    return undefined;
  const items = range.items?.filter((item, k) => k < 2 || item.typeName !== "undefined");
  if (
    range.kind !== "list" ||
    (items &&
      (items.length < 2 || items.length > 3 || items.some(({ kind }) => kind !== "number" && kind !== "unknown")))
  ) {
    return problem("TypeError", 1 + axis, "A slice is [start, stop] or [start, stop, step], in numbers.");
  }
  if (!items || items.some((item) => literal(item) === undefined)) return undefined;
  const [start, stop, step = 1] = items.map((item) => item.value as number);
  const opening = `The slice [${shown(items).join(", ")}]`;
  if (![start, stop, step].every(Number.isInteger) || step === 0) {
    return problem("IndexError", 1 + axis, `${opening} needs whole numbers, and a step that is not 0.`);
  }
  const extent = array.shape?.[axis];
  const size = typeof extent === "number" ? extent : Infinity;
  const [lowest, highest] = step > 0 ? [0, size] : [-1, size - 1];
  if (Math.min(start, stop) >= lowest && Math.max(start, stop) <= highest) return undefined;
  const along = isMatrix(array) ? `the ${["rows", "columns"][axis]} of ` : "";
  const bounds = size === Infinity ? `start at ${lowest}` : `lie from ${lowest} to ${highest}`;
  return problem("IndexError", 1 + axis, `${opening} is outside ${along}${nounText(array)}: its ends must ${bounds}.`);
}

const asShape = (sizes: readonly Operand[]): Operand => ({
  kind: sizes.length === 1 ? "vector" : "matrix",
  shape: sizes.map(literal),
});
const countOf = (shape: readonly Extent[] = [undefined]): number | undefined =>
  shape.every((extent) => typeof extent === "number") ? shape.reduce((a, b) => a * b, 1) : undefined;

const narrow: Rule = (array, ...sizes) => {
  const wanted = asShape(sizes);
  const malformed = validSizes(sizes, 1);
  // A type parameter may well turn out to be the size asked for: that is what `as` is for.
  const axis = sizes.findIndex(
    (size, k) => typeof array.shape?.[k] === "number" && differ(array.shape[k], literal(size)),
  );
  if (malformed || (axis < 0 && sizes.length === (isMatrix(array) ? 2 : 1))) return malformed;
  return problem(
    "DimensionError",
    1 + Math.max(axis, 0),
    `Expected ${operandText(wanted)}, but this is ${operandText(array)}.`,
  );
};

const reshape: Rule = (array, ...sizes) => {
  const wanted = asShape(sizes);
  const [has, needs] = [countOf(array.shape), countOf(wanted.shape)];
  const malformed = validSizes(sizes, 1);
  if (malformed || !differ(has, needs)) return malformed;
  const message = `Cannot reshape ${operandText(array)} to ${operandText(wanted)}: ${counted(has, "element")} but room for ${needs}.`;
  return problem("DimensionError", 1, message);
};

const take =
  (axis: number): Rule =>
  (array, indices) => {
    const foreign = requireKind(
      "Taking",
      indices,
      1,
      ["vector", "list", "other"],
      "a vector or array of indices, or a mask",
    );
    if (foreign || !indices) return foreign;
    if (indices.dtype === "bool" && differ(rowsOf(indices), array.shape?.[axis])) {
      return problem(
        "DimensionError",
        1,
        `A mask of ${rowsOf(indices)} cannot pick from ${nounText(array)}: it needs ${array.shape?.[axis]}.`,
      );
    }
    return indices.items?.map((index) => validIndex(array, axis, index, 1)).find(Boolean);
  };

export const ACCESS_RULES: Readonly<Record<string, Rule>> = {
  ".get": (array, ...indices) => validIndices(array, indices, 1),
  ".at": (array, ...indices) => validIndices(array, indices, isMatrix(array) ? 2 : 1, true),
  ".set": write,
  ".row": (array, index) => validIndex(array, 0, index, 1),
  ".col": (array, index) =>
    index?.kind === "string" && array.kind === "matrix" ? undefined : validIndex(array, 1, index, 1),
  ".fill": (array, value) => storableScalar(array.dtype, value, 1),
  ".assign": (array, source) => assignable(array, source, 1, operandText(array)),
  ".astype": (_array, dtype) => knownDType(dtype, 1),
  ".block": block,
  ".slice": (array, rows, cols) => validRange(array, 0, rows) ?? validRange(array, 1, cols),
  ".as": narrow,
  ".reshape": reshape,
  ".repeatRows": (_array, ...sizes) => validSizes(sizes, 1),
  ".repeatCols": (_array, ...sizes) => validSizes(sizes, 1),
  ".take": take(0),
  ".takeRows": take(0),
  ".takeCols": take(1),
};

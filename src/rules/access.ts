import { isSize } from "../core/strided";
import { validSizes } from "./building";
import { assignable, INDEXING_RULES, validIndex, validIndexCount, validPicks } from "./indexing";
import { times } from "./formula";
import type { Extent, Operand, Problem, Rule } from "./operand";
import { knownDType, storableScalar } from "./storing";
import {
  amountOf,
  counted,
  differ,
  extentText,
  isMatrix,
  isScalar,
  nounText,
  operandText,
  problem,
  requireKind,
  sourceText,
} from "./wording";

function validIndices(array: Operand, indices: readonly Operand[]): Problem | undefined {
  const [i, j] = indices.map((index) => ({ ...index, countsFromEnd: true }));
  return (
    validIndexCount(array, indices.length, isMatrix(array) ? 2 : 1) ??
    validIndex(array, 0, i, 1) ??
    validIndex(array, 1, j, 2)
  );
}

const assign: Rule = (target, source) => {
  if (!source || !isScalar(source)) return source && assignable(target, source, 1, operandText(target));
  const advice = `Write ${sourceText(target, "A")}[:] = x, or use fill, to set every element.`;
  return problem("TypeError", 1, `Cannot assign ${nounText(source)} to ${operandText(target)}. ${advice}`);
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
  shape: sizes.map(amountOf),
});
/** A type parameter may well turn out to be the size that is needed. */
const countOf = (shape: readonly Extent[] = [undefined]): Extent =>
  shape.some((extent) => typeof extent === "string") ? undefined : shape.reduce(times, 1);

const narrow: Rule = (array, ...sizes) => {
  const wanted = asShape(sizes);
  const malformed = validSizes(sizes, 1);
  // A type parameter may well turn out to be the size asked for: that is what `as` is for.
  const axis = sizes.findIndex(
    (size, k) => typeof array.shape?.[k] !== "string" && differ(array.shape?.[k], amountOf(size)),
  );
  if (malformed || (axis < 0 && sizes.length === (isMatrix(array) ? 2 : 1))) return malformed;
  return problem(
    "DimensionError",
    1 + Math.max(axis, 0),
    `Expected ${operandText(wanted)}, but this is ${operandText(array)}.`,
  );
};

/** One size may be -1, which stands for what the others leave. */
const reshape: Rule = (array, ...sizes) => {
  const open = sizes.findIndex(({ value }) => value === -1);
  const given = sizes.map((size, axis): Operand => (axis === open ? { kind: "number", value: 1 } : size));
  const [has, needs] = [countOf(array.shape), countOf(asShape(given).shape)];
  const malformed = validSizes(given, 1) && validSizes(sizes, 1);
  const isUneven = typeof has === "number" && typeof needs === "number" && has % needs !== 0;
  if (malformed || !(open < 0 ? differ(has, needs) : isUneven)) return malformed;
  const reason = open < 0 ? `but room for ${needs}` : `cannot be shared out in ${needs}s`;
  const message = `Cannot reshape ${operandText(array)} to ${operandText(asShape(sizes))}: ${counted(has, "element")} ${reason}.`;
  return problem("DimensionError", 1, message);
};

function wholeOffset(offset: Operand | undefined): Problem | undefined {
  if (!offset || offset.kind === "unknown" || offset.typeName === "undefined") return undefined;
  if (offset.kind === "number" && Number.isInteger(offset.value ?? 0)) return undefined;
  return problem("IndexError", 1, `A diagonal is given by a whole number, not ${offset.value ?? nounText(offset)}.`);
}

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
    return foreign ?? (indices && validPicks(array, axis, indices, 1));
  };

export const ACCESS_RULES: Readonly<Record<string, Rule>> = {
  ...INDEXING_RULES,
  ".at": (array, ...indices) => validIndices(array, indices),
  ".row": (array, index) => validIndex(array, 0, index, 1),
  ".col": (array, index) =>
    index?.kind === "string" && array.kind === "matrix" ? undefined : validIndex(array, 1, index, 1),
  ".fill": (array, value) => storableScalar(array.dtype, value, 1),
  ".assign": assign,
  ".diag": (_array, offset) => wholeOffset(offset),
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

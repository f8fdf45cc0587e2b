/**
 * The shapes of results, for the operations whose signatures cannot state them. The checker reads all others from the
 * signature: a size that is a type parameter, or `AddSizes`, `SubtractSizes`, `MultiplySizes` or `MinSize` of such.
 */
import { ANALYSIS_SHAPES } from "./analysis";
import { BROADCASTING_FUNCTIONS, DOTTED_OPERATORS } from "../core/protocol";
import { stretchedShape } from "./broadcasting";
import { compareSizes, type Extent, minus, times, totalOf } from "./formula";
import { pickCount, selectedShape } from "./indexing";
import type { Operand } from "./operand";
import { STRUCTURE_SHAPES } from "./structure";
import { amountOf, colsOf, isArray, isMatrix, isScalar, rowsOf } from "./wording";

/** Takes the operands that the operation's rule takes, and gives `undefined` to leave the shape to the signature. */
export type ResultShape = (...operands: Operand[]) => readonly Extent[] | undefined;

const common = (extents: readonly Extent[]): Extent => extents.find((extent) => extent !== undefined);

/** A vector or flat list is one column, and a number is one element that sets no other size. */
function asColumns(part: Operand): [rows: Extent, cols: Extent] {
  if (isMatrix(part)) return [rowsOf(part), colsOf(part)];
  if (isScalar(part)) return [undefined, 1];
  const isFlat = part.kind === "vector" || (part.kind === "list" && part.items?.every(isScalar));
  return isFlat ? [rowsOf(part), 1] : [undefined, undefined];
}

const asRows = (part: Operand): Extent[] => (isMatrix(part) ? asColumns(part) : asColumns(part).reverse());

/** How many indices there are from `start` up to `stop`. */
export function countBetween(start: Extent, stop: Extent): Extent {
  return compareSizes(stop, start) === -1 ? 0 : minus(stop, start);
}

function sliceSize(size: Extent, range: Operand | undefined): Extent {
  if (!range) return size;
  const [start, stop, step] = range.items ?? [];
  const [from, to, by] = [amountOf(start), amountOf(stop), step ? amountOf(step) : 1];
  if (by === 1 || by === -1) return by === 1 ? countBetween(from, to) : countBetween(to, from);
  const areNumbers = typeof from === "number" && typeof to === "number" && typeof by === "number";
  return areNumbers ? Math.max(0, Math.ceil((to - from) / by)) : undefined;
}

/** The size that `-1` stands for. */
function remainder(count: Extent, others: Extent): Extent {
  if (typeof others !== "number" || others === 0) return undefined;
  return typeof count === "number" ? count / others : times(count, 1 / others);
}

const reshape: ResultShape = (array, ...sizes) => {
  const wanted = sizes.map(amountOf);
  const given = wanted.filter((size) => size !== -1).reduce(times, 1);
  return wanted.map((size) => (size === -1 ? remainder(array.shape?.reduce(times, 1), given) : size));
};

export const RESULT_SHAPES: Readonly<Record<string, ResultShape | undefined>> = {
  vector: (values) => [rowsOf(values)],
  matrix: (rows) => [rowsOf(rows), rows.items?.[0] && rowsOf(rows.items[0])],
  hstack: (...parts) => [
    common(parts.map((part) => asColumns(part)[0])),
    totalOf(parts.map((part) => asColumns(part)[1])),
  ],
  vstack: (...parts) => [totalOf(parts.map((part) => asRows(part)[0])), common(parts.map((part) => asRows(part)[1]))],
  concat: (...parts) => [totalOf(parts.map((part) => (isScalar(part) ? 1 : rowsOf(part))))],
  ".slice": (array, ...ranges) => (isArray(array) ? array.shape?.map((n, k) => sliceSize(n, ranges[k])) : undefined),
  ".get": selectedShape,
  ".flatten": (array) => [array.shape?.reduce(times, 1)],
  ...Object.fromEntries(Object.keys(DOTTED_OPERATORS).map((operator) => [`.${operator}`, stretchedShape])),
  ...Object.fromEntries([...BROADCASTING_FUNCTIONS].map((name) => [name, stretchedShape])),
  ".take": (_array, picks) => [pickCount(picks)],
  ".takeRows": (array, picks) => [pickCount(picks), colsOf(array)],
  ".takeCols": (array, picks) => [rowsOf(array), pickCount(picks)],
  ".reshape": reshape,
  ...STRUCTURE_SHAPES,
  ...ANALYSIS_SHAPES,
};

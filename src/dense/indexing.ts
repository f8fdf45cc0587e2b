/** `A[a, b]` and `v[a]` on dense arrays, beyond one element. A vector is one column. */
import { canStore, type DType } from "../core/dtype";
import { fits, writeElement } from "../core/element";
import { mayOverlap } from "../core/overlap";
import type { Strided } from "../core/storage";
import { allocate, relaid, requireLive, transposed } from "../core/strided";
import { copyInto, copyOf, fillWith } from "../loops/copy";
import { raise, refuse } from "../rules";
import { describe } from "../rules/describe";
import { assignableToPart } from "../rules/indexing";
import { tabulate } from "./tabulate";
import { Dense, denseLine, isSparse, type SomeDense } from "./dense";
import { gathered, scatter } from "./gather";
import { CountedMask } from "./masks";
import { layoutOfRows } from "./plain";
import { everything, refuseIndices, type Selection, selectionOf, spanned } from "./selection";

/** The rows and columns that indices pick. */
export interface Part {
  readonly down: Selection;
  readonly across: Selection;
}

/** A matrix, vector, sparse matrix or table, as far as its indices go. */
interface Indexed {
  readonly rows: number;
  readonly cols: number;
  readonly columnNames?: readonly string[];
}

const ONLY_COLUMN = selectionOf(0, 1)!;

/** What `count` indices pick, or `undefined` if they are not valid for an array of this rank. */
export function partOf(array: Indexed, rank: number, count: number, a: unknown, b: unknown): Part | undefined {
  if (count < 1 || count > rank) return undefined;
  const down = selectionOf(a, array.rows);
  if (!down || rank === 1) return down && { down, across: ONLY_COLUMN };
  const across = count === 1 ? everything(array.cols) : selectionOf(b, array.cols, array.columnNames ?? null);
  return across && { down, across };
}

export const shapeOf = ({ down, across }: Part): number[] =>
  [down, across].filter(({ isSingle }) => !isSingle).map(({ count }) => count);

/** The elements of a part: a view, unless a list picks them. A single row comes as a column, which is what a vector is. */
export function layoutOf(array: Strided, { down, across }: Part): Strided {
  requireLive(array);
  const view = spanned(array, down, across);
  const layout = down.positions || across.positions ? gathered(view, down.positions, across.positions) : view;
  return down.isSingle ? transposed(layout) : layout;
}

/** The index as a dense mask, if it is a mask of the array's own shape. */
export function wholeMask(array: Indexed, rank: number, index: unknown): Strided | undefined {
  if (!(index instanceof Dense || isSparse(index))) return undefined;
  const mask = index as SomeDense;
  const isWhole = mask.rows === array.rows && mask.cols === array.cols && (mask.kind === "vector") === (rank === 1);
  if (!isWhole || mask.dtype !== "bool") return undefined;
  return isSparse(index) ? index.toDense() : mask;
}

/**
 * The right side of an assignment to a part of `array`, as elements that it can store, in the part's `shape`. A scalar
 * is repeated without a copy.
 */
export function sourceFor(array: { readonly dtype: DType }, shape: readonly number[], value: unknown): Strided {
  const { dtype } = array;
  const [rows = 1, cols = 1] = shape;
  if (fits(dtype, value)) {
    const element = allocate(dtype, 1, 1, false);
    writeElement(element, 0, 0, value);
    return relaid(element, 0, 0, rows, cols, 0, 0);
  }
  const given = denseLine(value);
  const isReady = given instanceof Dense && given.rows === rows && given.cols === cols;
  if (isReady && (given.kind === "vector" ? 1 : 2) === shape.length && canStore(dtype, given.dtype as DType)) {
    return given as SomeDense;
  }
  raise(assignableToPart(describe(array), shape, describe(given), 0));
  if (isSparse(given)) return given.toDense();
  if (!Array.isArray(given)) return refuse(".assign", array, given);
  if (shape.length === 2) return layoutOfRows(given, dtype);
  return tabulate(rows, 1, (i) => given[i], dtype);
}

/** `source` with the target's element type, and safe from writes to the target. */
const apart = (target: Strided, source: Strided): Strided =>
  source.dtype !== target.dtype || mayOverlap(target, source) ? copyOf(source, target.dtype) : source;

/** `array[a, b] = value`, where the array can be written to. Nothing is written until all has been checked. */
export function assignPart(array: SomeDense, count: number, a: unknown, b: unknown, value: unknown): void {
  const rank = array.kind === "vector" ? 1 : 2;
  const mask = count === 1 ? wholeMask(array, rank, a) : undefined;
  if (mask) {
    const counted = new CountedMask(mayOverlap(array, mask) ? copyOf(mask) : mask, array.dtype);
    return counted.place(array, apart(array, sourceFor(array, [counted.count], value)));
  }
  const part = partOf(array, rank, count, a, b) ?? refuseIndices(describe(array), count, a, b);
  const { down, across } = part;
  const view = spanned(array, down, across);
  const isView = !down.positions && !across.positions;
  if (isView && fits(array.dtype, value)) return fillWith(view, value);
  const given = sourceFor(array, shapeOf(part), value);
  const source = down.isSingle ? transposed(given) : given;
  if (isView) return copyInto(view, source);
  // The list may be the very memory that is written, as in `p[p] = x`.
  const steady = (list: Int32Array | undefined): Int32Array | undefined =>
    list && list.buffer === array.storage.data.buffer ? list.slice() : list;
  scatter(view, steady(down.positions), steady(across.positions), apart(view, source));
}

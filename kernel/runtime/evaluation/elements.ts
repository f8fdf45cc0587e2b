/** What generated code needs for element accesses that are more than one call of an indexer. */
import { Array2D, IndexError, Matrix, SparseMatrix, Vector } from "../../../src/basics";
import { isLive } from "../../../src/core/strided";
import { isRange } from "../../../src/core/range";
import { Dense, isSparseLine } from "../../../src/dense/dense";
import type { AnyDense } from "../../../src/dense/kinds";
import { raise } from "../../../src/rules";
import { describe } from "../../../src/rules/describe";
import { validIndex } from "../../../src/rules/indexing";
import { nounText } from "../../../src/rules/wording";
import { Array2DView } from "../../../src/table/view";
import { methodOf } from "./dispatch";

/** What destructuring stores into when its target is, or may be, an indexer. */
export function slot(target: unknown, indices: readonly unknown[]): { value: unknown } {
  return {
    set value(value: unknown) {
      const method = methodOf(target, "[]=");
      if (method) method.call(target, ...indices, value);
      else if (indices.some(isRange)) refuseRange(target);
      else (target as Record<PropertyKey, unknown>)[indices[indices.length - 1] as PropertyKey] = value;
    },
  };
}

/** Detaches a row that was read from `owner`, so that `[A[i], A[j]] = [A[j], A[i]]` swaps. */
export function snapshot(owner: unknown, value: unknown): unknown {
  if (value instanceof Dense && owner instanceof Dense) return value.copy();
  if (isSparseLine(value) && (owner instanceof SparseMatrix || isSparseLine(owner))) return value.toDense();
  const isOfTable = owner instanceof Array2D || owner instanceof Array2DView;
  return isOfTable && value instanceof Array2DView ? value.toArray() : value;
}

/** The index that a negative literal stands for. Only the library's values count from the end. */
export function fromEnd(owner: unknown, axis: number, index: number): number {
  const isLine = owner instanceof Array2DView || isSparseLine(owner);
  if (!(owner instanceof Dense || owner instanceof SparseMatrix || owner instanceof Array2D || isLine)) return index;
  const size: number = "rows" in owner ? (axis === 0 ? owner.rows : owner.cols) : owner.size;
  if (index >= -size && Number.isInteger(index)) return index < 0 ? index + size : 0;
  const shape = "shape" in owner ? owner.shape : [size];
  const typeName = owner instanceof Array2D ? `a ${shape.join("×")} table` : undefined;
  const array = { kind: shape.length === 1 ? "vector" : "matrix", shape, typeName } as const;
  if (axis < shape.length) raise(validIndex(array, axis, { kind: "number", value: index, countsFromEnd: true }, 0));
  return index;
}

/** The view that a fused loop can write to, if the indices give one. */
export function viewAt(owner: unknown, ...indices: unknown[]): unknown {
  const givesView = owner instanceof Dense && indices.every((index) => typeof index !== "object" || isRange(index));
  return givesView ? (owner as Vector).get(...(indices as [number])) : undefined;
}

/** What was read from `owner`, if it is a view that a fused loop can write to. */
export const viewIn = (owner: unknown, part: unknown): unknown =>
  owner instanceof Dense && part instanceof Dense && owner.storage === part.storage ? part : undefined;

/** The result of a compound assignment, as `i32` if what it was made from is and no element would change. */
export function keepWhole(before: unknown, after: unknown): unknown {
  const [from, to] = [before, after].map((value) =>
    value instanceof Dense || value instanceof SparseMatrix ? value : undefined,
  );
  if (from?.dtype !== "i32" || to?.dtype !== "f64") return after;
  const whole = (to as AnyDense).astype("i32");
  return whole.equals(to as AnyDense) ? whole : after;
}

/** An untyped value that has no indexer has been given a range. */
export function refuseRange(target: unknown): never {
  const advice = typeof Object(target).slice === "function" ? " Use slice(start, stop)." : "";
  throw new TypeError(`Cannot take a range of ${nounText(describe(target))}.${advice}`);
}

/** Passes on what was read from `owner` and is about to be indexed. To JavaScript, a number's `[j]` is `undefined`. */
export function indexable(owner: unknown, value: unknown): unknown {
  if (typeof value !== "number" || !(owner instanceof Vector || owner instanceof Matrix)) return value;
  throw new IndexError(`An element of ${nounText(describe(owner))} is a single number, so it takes no index.`);
}

/** To JavaScript, `xs[i, j]` is `xs[j]`. With an array of arrays, that is never what was meant. */
export function lastIndex(target: unknown, index: unknown): unknown {
  if (!Array.isArray(target) || !Array.isArray(target[0])) return index;
  throw new TypeError("A plain array does not take [i, j]. Use [i][j], or make a matrix of it with matrix(…).");
}

/** The value if views can be made of it as a vector. A fused loop declines anything else, and its step says why. */
export const liveVector = (value: unknown): unknown => (value instanceof Vector && isLive(value) ? value : undefined);

/** What generated code needs for element accesses that are more than one call of an indexer. */
import { Array2D, IndexError, Matrix, SparseMatrix, Vector } from "../../../src";
import { describe } from "../../../src/rules/describe";
import { nounText } from "../../../src/rules/wording";
import { methodOf } from "./dispatch";

/** What destructuring stores into when its target is, or may be, an indexer. */
export function slot(target: unknown, indices: readonly unknown[]): { value: unknown } {
  return {
    set value(value: unknown) {
      const method = methodOf(target, "[]=");
      if (method) method.call(target, ...indices, value);
      else (target as Record<PropertyKey, unknown>)[indices[indices.length - 1] as PropertyKey] = value;
    },
  };
}

/** Detaches a row that was read from `owner`, so that `[A[i], A[j]] = [A[j], A[i]]` swaps. */
export function snapshot(owner: unknown, value: unknown): unknown {
  if (typeof value !== "object" || Array.isArray(owner)) return value;
  const copier = owner instanceof Matrix ? "copy" : owner instanceof SparseMatrix ? "toDense" : undefined;
  const copy = methodOf(value, copier ?? "toArray");
  return copy && (copier || owner instanceof Array2D) ? copy.call(value) : value;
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

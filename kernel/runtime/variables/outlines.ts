/** Tells the checker, after each cell, which variables' shapes have changed. It runs none of the user's code. */
import type { Matrix } from "../../../src/dense/matrix";
import type { Outline, OutlineChanges } from "../../common/outline";
import { isObject, lengthOf, libraryClassOf, membersOf } from "./members";

/** An object with more properties than this is a look-up table, not a record. */
const MOST_FIELDS = 32;
const MOST_COLUMN_NAMES = 2000;
const KINDS = { Matrix: "matrix", Vector: "vector", SparseMatrix: "sparse" } as const;

export class Outlines {
  private readonly sent = new Map<string, Outline | undefined>();
  private readonly known = new WeakMap<object, Outline | undefined>();

  /**
   * An array's shape never changes, so a value is looked at once. A record or a table is looked at again when `code`
   * names it.
   */
  changesAfter(code: string, variables: Iterable<readonly [name: string, value: unknown]>): OutlineChanges {
    const words = new Set(code.match(/[\p{ID_Continue}$]+/gu));
    const changes: [string, Outline | null][] = [];
    for (const [name, value] of variables) {
      const before = this.sent.get(name);
      if (typeof value === "number" && before?.number === value) continue;
      const outline = this.remembered(value, words.has(name));
      if (outline === before) continue;
      this.sent.set(name, outline);
      if (JSON.stringify(outline) !== JSON.stringify(before)) changes.push([name, outline ?? null]);
    }
    return changes;
  }

  private remembered(value: unknown, mayHaveChanged: boolean): Outline | undefined {
    if (typeof value !== "object" || value === null) return outlineOf(value, true);
    if (mayHaveChanged || !this.known.has(value)) this.known.set(value, outlineOf(value, true));
    return this.known.get(value);
  }
}

function outlineOf(value: unknown, looksInside: boolean): Outline | undefined {
  if (typeof value === "number") return Number.isSafeInteger(value) ? { number: value } : undefined;
  if (!isObject(value)) return undefined;
  const made = libraryClassOf(value);
  if (made && made !== "Complex") return outlineOfArray(value as Matrix, made);
  if (!looksInside || made || lengthOf(value) !== undefined) return undefined;
  const { members, count } = membersOf(value, MOST_FIELDS);
  const fields = members.flatMap(([name, member]) => {
    const outline = outlineOf(member, false);
    return outline ? [[name, outline] as const] : [];
  });
  return fields.length > 0 && count <= MOST_FIELDS ? { fields } : undefined;
}

function outlineOfArray(array: Matrix, made: keyof typeof KINDS | "Array2D"): Outline | undefined {
  try {
    const names = array.columnNames;
    const columnNames = names && names.length <= MOST_COLUMN_NAMES ? names : undefined;
    if (made === "Array2D") return columnNames && { columnNames };
    return { array: { kind: KINDS[made], shape: array.shape, dtype: array.dtype }, columnNames };
  } catch {
    // It has the class's prototype, but was not made by it.
    return undefined;
  }
}

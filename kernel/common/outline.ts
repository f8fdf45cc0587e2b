import type { DType } from "../../src/core/dtype";

/** What the checker is told of a value that exists. It has none of an array's elements. */
export interface Outline {
  readonly number?: number;
  readonly array?: {
    readonly kind: "matrix" | "vector" | "sparse";
    readonly shape: readonly number[];
    readonly dtype: DType;
  };
  readonly columnNames?: readonly string[];
  /** Those of a record's own properties that have outlines. */
  readonly fields?: readonly (readonly [name: string, outline: Outline])[];
}

/** The variables whose outlines have changed. `null` is one that no longer has any. */
export type OutlineChanges = readonly (readonly [name: string, outline: Outline | null])[];

/** An element-wise expression, as the compiler hands it over. Operations go by their public method or function names. */
export type Expression = Leaf | Operation;

/** The operand at this position in the call of the fused loop. */
export interface Leaf {
  readonly operand: number;
}

export interface Operation {
  /** A name in `FUSIBLE_METHODS` (the receiver is the first argument) or in `FUSIBLE_FUNCTIONS`. */
  readonly op: string;
  readonly args: readonly Expression[];
}

/** What becomes of the expression's elements: a new array, a reduction, or `assign` into operand 0. */
export type Sink = "new" | "assign" | "sum" | "mean" | "min" | "max" | "any" | "all" | "norm";

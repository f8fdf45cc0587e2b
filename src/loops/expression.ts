/** An element-wise expression, as the compiler hands it over. Operations go by their public method or function names. */
export type Expression = Leaf | Operation;

/** The operand at this position in the call of the fused loop. */
export interface Leaf {
  readonly operand: number;
  /** Nothing will read this array again, so its memory is free for the result or for a later array. */
  readonly isSpent?: true;
}

export interface Operation {
  /** A name in `FUSIBLE_METHODS` (the receiver is the first argument) or that of an element-wise function. */
  readonly op: string;
  readonly args: readonly Expression[];
}

/** What becomes of the expression's elements: "new" for an array, "assign" into operand 0, or a reduction's name. */
export type Sink = string;

/** Methods that may head an `Operation`. Operators go by these names too, with a scalar on either side. */
export const FUSIBLE_METHODS: ReadonlySet<string> = new Set(
  "add sub mul div pow neg mulEach divEach powEach lt le gt ge eq ne and or xor not conj real imag".split(" "),
);

/** One operation, applied to the operands in order. */
export function singleOperation(op: string, arity: number): Operation {
  return { op, args: Array.from({ length: arity }, (_, operand) => ({ operand })) };
}

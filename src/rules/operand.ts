import type { DType } from "../core/dtype";
import type { Extent } from "./formula";

export type { Extent };

/**
 * What the rules know of an argument. The checker fills it in from types and the library from values, so that a static
 * error and a run-time error have the same name and wording. An absent field is unknown, and never an error.
 */
export interface Operand {
  readonly kind:
    "matrix" | "vector" | "sparse" | "number" | "boolean" | "complex" | "string" | "list" | "other" | "unknown";
  /** Rows and columns, or a vector's or list's one length. */
  readonly shape?: readonly Extent[];
  readonly dtype?: DType;
  /** A literal number or string. */
  readonly value?: number | string;
  /** A number that is no literal, as a formula. Read it with `amountOf`. */
  readonly amount?: Extent;
  /** The items of an array literal or tuple. */
  readonly items?: readonly Operand[];
  /** The parts of a range, which is of kind "other". One that is not written is `undefined`. */
  readonly range?: readonly [start?: Operand, stop?: Operand, step?: Operand];
  /** For a negative index, whether it counts from the end. */
  readonly countsFromEnd?: boolean;
  /** The source text of the argument, for hints. */
  readonly text?: string;
  /** What to call an operand of kind "other". */
  readonly typeName?: string;
}

/** A misuse of an operation. */
export interface Problem {
  readonly name: "DimensionError" | "DTypeError" | "IndexError" | "TypeError";
  readonly message: string;
  /** The position of the operand at fault. A method's receiver is operand 0. */
  readonly operand: number;
  /** The operand that, transposed, would mend it. */
  readonly transpose?: number;
  /** The vector that one of these members, such as `T`, would lay beside a matrix. */
  readonly orient?: { readonly operand: number; readonly members: readonly string[] };
}

export type Rule = (...operands: Operand[]) => Problem | undefined;

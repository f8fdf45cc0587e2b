import type { DType } from "../core/dtype";
import type { Loop, LoopOperand } from "../loops/loop";

/** The options of a reduction, as the compiler finds them written in the call. */
export type SinkOptions = Readonly<Record<string, string | number | boolean>>;

/** How a fused loop ends in a reduction. */
export interface ReductionSink {
  /** It throws on an empty array. */
  readonly needsElements: boolean;
  /** The reduction of elements of this type, or `undefined` where the call would be an error. */
  prepare(
    dtype: DType,
    onVectors: boolean,
    options: SinkOptions | undefined,
  ): ((loop: Loop, operands: readonly LoopOperand[]) => unknown) | undefined;
}

/** By the name of the public function. Each is entered by its declaration, in functions/reduce. */
export const REDUCTIONS = new Map<string, ReductionSink>();

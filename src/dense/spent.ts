/** Reuses the memory of operands that the compiler knows to be of no further use. */
import { slotsOf } from "../core/dtype";
import { wouldClobber } from "../core/overlap";
import type { Strided } from "../core/storage";
import { stridedOver } from "../core/strided";
import type { Expression } from "../loops/expression";
import type { Loop, LoopOperand } from "../loops/loop";

let isAllowed = true;

/** A debugger shows variables after their last use. */
export function allowReuse(allowed: boolean): void {
  isAllowed = allowed;
}

export function spentOperandsOf(expression: Expression): number[] {
  if ("operand" in expression) return expression.isSpent ? [expression.operand] : [];
  return expression.args.flatMap(spentOperandsOf);
}

/** Whether a layout is the whole of a buffer of its own, row by row. */
const isWholeBuffer = ({ storage, dtype, offset, rows, cols, rowStride, colStride }: Strided): boolean =>
  storage.ownsBuffer &&
  storage.slots === rows * cols * slotsOf(dtype) &&
  offset === 0 &&
  rowStride === cols &&
  colStride === 1;

/** As `loop.evaluate`. The operand that is overwritten is revoked, so that a mistake here could give no wrong number. */
export function evaluateOver(spent: readonly number[], loop: Loop, operands: readonly LoopOperand[]): Strided {
  for (const position of isAllowed ? spent : []) {
    const target = operands[position] as Strided;
    if (!isWholeBuffer(target)) continue;
    if (loop.arrays.some(({ operand }) => wouldClobber(target, operands[operand] as Strided))) continue;
    loop.write(target, operands);
    return stridedOver(target.storage.revoke(), target.dtype, target.rows, target.cols, true);
  }
  return loop.evaluate(operands);
}

/** Frees the spent operands of a loop that has given `result`, and passes that on. */
export function releaseSpent<T>(result: T, ...spent: Strided[]): T {
  if (isAllowed && result !== undefined) for (const { storage } of spent) storage.release();
  return result;
}

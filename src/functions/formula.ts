/** Runs a callback that is plain arithmetic as one loop, from the expression that the compiler has read in it. */
import type { Strided } from "../core/storage";
import { stretched, transposed } from "../core/strided";
import { AT_ONCE, type AtOnce } from "../dense/tabulate";
import { converted } from "../loops/copy";
import type { Expression } from "../loops/expression";
import { type Loop, loopFor, type LoopOperand } from "../loops/loop";
import { progressionOf } from "../loops/progression";
import { type OperandType, resolve } from "../loops/term";
// It registers the functions that an expression may name.
import "./each-element/basic";

type Attach = <F extends object>(callback: F, constants: () => unknown[]) => F;

/** Reading a variable too early throws, but the callback may never come to read it. */
function numbersFrom(constants: () => unknown[]): number[] | undefined {
  try {
    const values = constants();
    return values.every((value) => typeof value === "number") ? values : undefined;
  } catch {
    return undefined;
  }
}

/** The expression's operands are the callback's `parameters`, and then its constants. */
export function formula(expression: Expression, parameters: number): Attach {
  let loop: Loop | undefined;
  const atOnce =
    (constants: () => unknown[]): AtOnce =>
    (names, source, result) => {
      const numbers = numbersFrom(constants);
      if (!numbers) return false;
      const operands: LoopOperand[] = [...Array<number>(parameters).fill(0), ...numbers];
      const types = operands.map((_, k): OperandType => (k < parameters ? "f64" : "number"));
      const term = loop?.term ?? resolve(expression, types, true);
      if (term?.dtype !== result.dtype) return false;
      for (const { operand } of (loop ??= loopFor(term)).arrays) {
        const values = valuesOf(names[operand], source, result);
        if (!values) return false;
        operands[operand] = values;
      }
      loop.write(result, operands);
      return true;
    };
  return (callback, constants) => Object.assign(callback, { [AT_ONCE]: atOnce(constants) });
}

/** What one parameter is for each element, if that is a number. */
function valuesOf(name: string | undefined, source: Strided | undefined, { rows, cols }: Strided): Strided | undefined {
  if (name === "i") return stretched(progressionOf("f64", 0, 1, rows), rows, cols);
  if (name === "j") return stretched(transposed(progressionOf("f64", 0, 1, cols)), rows, cols);
  if (name !== "x" || !source) return undefined;
  if (source.dtype === "f64") return source;
  return source.dtype === "f32" || source.dtype === "i32" ? converted(source, "f64") : undefined;
}

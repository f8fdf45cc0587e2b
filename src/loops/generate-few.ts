/** Loops for so few elements that planning a walk would cost more than the arithmetic. */
import { isComplex } from "../core/dtype";
import type { Strided } from "../core/storage";
import { allocate, liveData } from "../core/strided";
import type { Per } from "./frame";
import { elementCode, instantiateCode, slotsCode } from "./generate-js";
import type { LoopOperand } from "./loop";
import { type Input, inputsOf, type Job, type Parts } from "./term";

/**
 * Does a job on arrays of one shape with at least one element, and gives what it wrote: `target`, or a new array. A fold
 * takes its elements in order.
 */
export type RunFew = (operands: readonly LoopOperand[], target: Strided | undefined, per: Per | undefined) => Strided;

export function generateFew({ term, fold, output }: Job): RunFew {
  const arrays = inputsOf(term, "array").map(({ operand }) => operand);
  const lanes = [...arrays.map(String), ...(output ? ["Out"] : [])];
  const each = (code: (lane: string) => string): string => lanes.map(code).join("\n");
  const read = ({ op, operand, dtype }: Input): Parts =>
    op === "array"
      ? slotsCode(`data${operand}`, `at${operand}`, dtype)
      : [`re${operand}`, `im${operand}`].slice(0, isComplex(dtype) ? 2 : 1);
  const scalar = ({ operand, dtype }: Input): string =>
    isComplex(dtype)
      ? `const { re: re${operand}, im: im${operand} } = operands[${operand}];`
      : `const re${operand} = operands[${operand}];`;
  const written = output ? slotsCode("dataOut", "atOut", output) : [];
  const state = ["s", "t"].slice(0, fold?.start.length ?? 0);
  const resultType = state.length === 2 ? "c128" : "f64";
  const restart = state.map((name, part) => `${name} = ${fold?.start[part]};`).join(" ");
  const store = output
    ? ""
    : slotsCode("results", "xOut.offset + (per ? line : 0)", resultType)
        .map((slot, part) => `${slot} = ${state[part]};`)
        .join(" ");
  const body = !fold
    ? elementCode(term, read, written)
    : `${elementCode(term, read, ["const x", "const y"].slice(0, isComplex(term.dtype) ? 2 : 1))}
      const ${state.map((name, part) => `next_${name} = ${fold.step[part]}`).join(", ")};
      ${state.map((name, part) => `${name} = next_${name}; ${output ? `${written[part]} = ${name};` : ""}`).join(" ")}
      i++;`;
  return instantiateCode<RunFew>(
    `function (operands, target, per) {
      ${arrays.map((k) => `const x${k} = operands[${k}];`).join(" ")}
      ${inputsOf(term, "scalar").map(scalar).join(" ")}
      const { rows, cols } = target ?? x${arrays[0]};
      if (${arrays.map((k) => `x${k}.rows !== rows || x${k}.cols !== cols`).join(" || ") || "false"}) throw new RangeError(MISFIT);
      const isTurned = per === "col" || (cols === 1 && !per), lines = isTurned ? cols : rows, length = isTurned ? rows : cols;
      const xOut = target ?? ${output ? `allocate("${output}", rows, cols, false)` : `allocate("${resultType}", per ? lines : 1, 1, false)`};
      const results = xOut.storage.data;
      ${each(
        (k) => `const data${k} = x${k}.storage.data;
        if (data${k}.length < x${k}.storage.slots) liveData(x${k});
        const next${k} = isTurned ? x${k}.colStride : x${k}.rowStride, step${k} = isTurned ? x${k}.rowStride : x${k}.colStride;`,
      )}
      let i = 0${state.map((name, part) => `, ${name} = ${fold?.start[part]}`).join("")};
      for (let line = 0; line < lines; line++) {
        ${each((k) => `let at${k} = (x${k}.offset + line * next${k}) | 0;`)}
        ${fold ? `if (per) { i = 0; ${restart} }` : ""}
        for (let left = length; left > 0; left--) {
          ${body}
          ${each((k) => `at${k} = (at${k} + step${k}) | 0;`)}
        }
        ${store}
      }
      return xOut;
    }`,
    { allocate, liveData, MISFIT, LEAST: -Infinity, GREATEST: Infinity },
  );
}

export const MISFIT = "A loop's arrays must have one shape.";

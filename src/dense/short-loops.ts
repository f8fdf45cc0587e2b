/** Code that computes a short result on the spot, since setting up a general loop would cost more than the arithmetic. */
import { type DType, isComplex } from "../core/dtype";
import { TINY_SLABS } from "../core/strided";
import { elementCode, slotsCode } from "../loops/generate-js";
import type { Loop } from "../loops/loop";
import { cast, type Input } from "../loops/term";

/** Beyond this many elements, the general loop's compiled code makes up for its set-up. */
const SHORT = 400;

const scalarCode = ({ operand, dtype }: Input): string[] =>
  isComplex(dtype) ? [`x${operand}.re`, `x${operand}.im`] : [`x${operand}`];

/** Returns a new value of `rows`×`cols`, straight from a slab, if it is tiny. The operands have that shape. */
export function tinyCode(onVectors: boolean, { term, arrays, mostInJavaScript }: Loop): string {
  const read = (input: Input): readonly string[] => {
    const x = `x${input.operand}`;
    const element = `${x}.offset + i * ${x}.rowStride${onVectors ? "" : ` + j * ${x}.colStride`}`;
    return input.op === "scalar" ? scalarCode(input) : slotsCode(`data${input.operand}`, element, input.dtype);
  };
  return `
    if (rows * cols <= ${Math.min(TINY_SLABS[term.dtype].largest, mostInJavaScript)} && cols > 0) {
      ${arrays.map(({ operand }) => `const data${operand} = x${operand}.storage.data;`).join(" ")}
      const offset = slab.take(rows * cols), out = slab.data;
      for (let i = 0, k = offset; i < rows; i++) for (let j = 0; j < cols; j++, k++) {
        ${elementCode(term, read, slotsCode("out", "k", term.dtype))}
      }
      const storage = new Storage(out, false);
      return new Class({ storage, dtype: "${term.dtype}", offset, rows, cols, rowStride: cols, colStride: 1 }, false);
    }`;
}

/**
 * Returns a new value of `rows`×`cols`, or with a `target` type writes to `x0` and returns that, if there are few enough
 * elements. An operand's dimension of 1 stretches.
 */
export function shortCode(onVectors: boolean, loop: Loop, target: DType | undefined): string {
  const dtype = target ?? loop.term.dtype;
  const lanes = loop.arrays.map(({ operand }) => `x${operand}`);
  const each = (code: (x: string) => string): string => ["out", ...lanes].map(code).join(" ");
  const element = (place: (x: string) => string): string => {
    const slots = (x: string, type: DType): readonly string[] => slotsCode(`${x}Data`, place(x), type);
    const read = (input: Input): readonly string[] =>
      input.op === "scalar" ? scalarCode(input) : slots(`x${input.operand}`, input.dtype);
    return elementCode(cast(loop.term, dtype), read, slots("out", dtype));
  };
  const steps = (x: string): string =>
    onVectors
      ? `${x}Down = 0, ${x}Step = ${x}.rowStride`
      : `${x}Down = ${x}.rows === 1 ? 0 : ${x}.rowStride, ${x}Step = ${x}.cols === 1 ? 0 : ${x}.colStride`;
  const isDirect = lanes.filter((x) => x !== "x0").map((x) => `!wouldClobber(x0, ${x})`);
  const fresh = `allocate("${dtype}", rows, cols, false)`;
  return `
    if (rows * cols <= ${Math.min(SHORT, loop.mostInJavaScript)} && cols > 0) {
      const out = ${target ? `${isDirect.join(" && ") || "true"} ? x0 : ${fresh}` : fresh};
      ${each((x) => `const ${x}Data = ${x}.storage.data, ${steps(x)};`)}
      const length = ${onVectors ? "rows" : "cols"};
      for (let i = 0; i < ${onVectors ? 1 : "rows"}; i++) {
        ${each((x) => `const ${x}At = (${x}.offset + i * ${x}Down) | 0;`)}
        if (${each((x) => `${x}Step === 1 &&`)} true) {
          for (let k = 0; k < length; k++) { ${element((x) => `(${x}At + k) | 0`)} }
        } else {
          for (let k = 0; k < length; k++) { ${element((x) => `(${x}At + Math.imul(k, ${x}Step)) | 0`)} }
        }
      }
      ${target ? "if (out !== x0) copyInto(x0, out); return x0;" : "return new Class(out, false);"}
    }`;
}

import { Complex } from "../core/complex";
import { canStore, type DType, isComplex } from "../core/dtype";
import { Storage, type Strided } from "../core/storage";
import { TINY_SLABS } from "../core/strided";
import { storeInto } from "../loops/copy";
import type { Expression, Sink } from "../loops/expression";
import { elementCode, instantiateCode, slotsCode } from "../loops/generate-js";
import { type Loop, loopFor, type LoopOperand, NATIVE_ELEMENTARY_SIZE } from "../loops/loop";
import { canCompile } from "../loops/native/compile-loop";
import { type Input, isIntegerPower, nodesOf, type OperandType, resolve } from "../loops/term";
import type { SomeDense } from "./dense";
import { REDUCTIONS, type SinkOptions } from "./sinks";

/** What a specialised call gives when the operands' types are not the ones that it was made for. */
export const MISMATCH: unique symbol = Symbol("mismatch");

export interface Specialised {
  readonly call: (...operands: unknown[]) => unknown;
  readonly accepts: (...operands: unknown[]) => boolean;
}

export interface Site {
  readonly expression: Expression;
  readonly sink: Sink;
  readonly options: SinkOptions | undefined;
  readonly types: readonly OperandType[];
  /** The operands that are used as exponents. */
  readonly exponents: readonly number[];
  readonly onVectors: boolean;
  /** The class of the array operands, and of the result. */
  readonly Class: new (layout: Strided, isReadOnly: boolean) => SomeDense;
}

const isArrayType = (type: OperandType): type is DType => type !== "number" && type !== "two" && type !== "complex";

function typeTest({ types, exponents }: Site): string {
  const test = (type: OperandType, k: number): string => {
    if (isArrayType(type)) return `x${k} instanceof Class && x${k}.dtype === "${type}"`;
    if (type === "number") return `typeof x${k} === "number"${exponents.includes(k) ? ` && x${k} !== 2` : ""}`;
    return type === "two" ? `x${k} === 2` : `x${k} instanceof Complex`;
  };
  return types.map(test).join(" && ");
}

/** What else must hold for the one loop to do exactly as the steps would. */
function valueTest({ sink, types }: Site, loop: Loop): string {
  const arrays = types.flatMap((type, k) => (isArrayType(type) ? [`x${k}`] : []));
  const count = `${arrays[0]}.rows * ${arrays[0]}.cols`;
  const staysInJavaScript = !canCompile(loop.term) || (sink === "assign" && isComplex(types[0] as DType));
  return [
    ...arrays.slice(1).map((x) => `${x}.rows === ${arrays[0]}.rows && ${x}.cols === ${arrays[0]}.cols`),
    ...arrays.map((x) => `${x}.storage.data.length >= ${x}.storage.slots`),
    ...(sink === "assign" ? ["!x0.isReadOnly"] : []),
    ...(REDUCTIONS.get(sink)?.needsElements ? [`${count} > 0`] : []),
    ...(loop.hasElementary && staysInJavaScript ? [`${count} < ${NATIVE_ELEMENTARY_SIZE}`] : []),
  ].join(" && ");
}

/** Tiny results are computed on the spot, since any set-up would cost more than the arithmetic. */
function tinyCode({ onVectors }: Site, { term, arrays }: Loop): string {
  const read = ({ op, operand, dtype }: Input): readonly string[] => {
    const x = `x${operand}`;
    if (op === "scalar") return isComplex(dtype) ? [`${x}.re`, `${x}.im`] : [x];
    return slotsCode(
      `data${operand}`,
      `${x}.offset + i * ${x}.rowStride${onVectors ? "" : ` + j * ${x}.colStride`}`,
      dtype,
    );
  };
  const first = `x${arrays[0].operand}`;
  return `
    const rows = ${first}.rows, cols = ${onVectors ? 1 : `${first}.cols`};
    if (rows * cols <= ${TINY_SLABS[term.dtype].largest} && cols > 0) {
      ${arrays.map(({ operand }) => `const data${operand} = x${operand}.storage.data;`).join(" ")}
      const offset = slab.take(rows * cols), out = slab.data;
      for (let i = 0, k = offset; i < rows; i++) for (let j = 0; j < cols; j++, k++) {
        ${elementCode(term, read, slotsCode("out", "k", term.dtype))}
      }
      const storage = new Storage(out, false);
      return new Class({ storage, dtype: "${term.dtype}", offset, rows, cols, rowStride: cols, colStride: 1 }, false);
    }`;
}

/** What to do with operands that have passed the tests, if the sink takes the loop's elements. */
function finisher(site: Site, loop: Loop): ((operands: LoopOperand[]) => unknown) | undefined {
  const { sink, options, types, onVectors, Class } = site;
  if (sink === "new") return (operands) => new Class(loop.evaluate(operands), false);
  if (sink !== "assign") {
    const reduce = REDUCTIONS.get(sink)?.prepare(loop.term.dtype, onVectors, options);
    return reduce && ((operands) => reduce(loop, operands));
  }
  if (!(isArrayType(types[0]) && canStore(types[0], loop.term.dtype))) return undefined;
  return (operands) => {
    storeInto(operands[0] as SomeDense, loop, operands);
    return operands[0];
  };
}

/** The code for one expression on one set of operand types, if they suit it. */
export function specialise(site: Site): Specialised | undefined {
  const { expression, sink, types, onVectors, Class } = site;
  const term = resolve(expression, types, onVectors);
  // An integer power must look at its exponents first.
  if (!term || term.op === "scalar" || nodesOf(term).some(isIntegerPower)) return undefined;
  const loop = loopFor(term);
  const finish = finisher(site, loop);
  if (!finish) return undefined;
  const operands = types.map((_, k) => `x${k}`).join(", ");
  return instantiateCode<Specialised>(
    `{
      accepts: (${operands}) => ${typeTest(site)} && ${valueTest(site, loop)},
      call: (${operands}) => {
        if (!(${typeTest(site)})) return MISMATCH;
        if (!(${valueTest(site, loop)})) return undefined;
        ${sink === "new" ? tinyCode(site, loop) : ""}
        return finish([${operands}]);
      },
    }`,
    { Class, Complex, Storage, MISMATCH, slab: TINY_SLABS[term.dtype], finish },
  );
}

import { Complex } from "../core/complex";
import { canStore, type DType, isComplex } from "../core/dtype";
import { wouldClobber } from "../core/overlap";
import { Storage, type Strided } from "../core/storage";
import { TINY_SLABS } from "../core/strided";
import { storeInto } from "../loops/copy";
import type { Expression, Sink } from "../loops/expression";
import { elementCode, instantiateCode, slotsCode } from "../loops/generate-js";
import { type Loop, loopFor, type LoopOperand } from "../loops/loop";
import { canCompile } from "../loops/native/compile-loop";
import { cast, type Input, isIntegerPower, nodesOf, type OperandType, resolve } from "../loops/term";
import { broadcaster, mayBroadcast, shapeOf, withoutDots } from "./broadcast";
import type { SomeDense } from "./dense";
import type { fuse } from "./fuse";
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
  /** For the parts of the expression that need loops of their own. */
  readonly fuse: typeof fuse;
}

/** Up to this many elements, an assignment is over before a general loop would have been set up. */
const SHORT_ASSIGNMENT = 400;

/** Under "masked", the expression is a `where` that keeps the target's own element if the mask is false. */
const isAssignment = (sink: Sink): boolean => sink === "assign" || sink === "masked";

const isArrayType = (type: OperandType): type is DType => type !== "number" && type !== "two" && type !== "complex";

function typeTest({ types, exponents }: Site): string {
  const test = (type: OperandType, k: number): string => {
    if (isArrayType(type)) return `x${k} instanceof Class && x${k}.dtype === "${type}"`;
    if (type === "number") return `typeof x${k} === "number"${exponents.includes(k) ? ` && x${k} !== 2` : ""}`;
    return type === "two" ? `x${k} === 2` : `x${k} instanceof Complex`;
  };
  return types.map(test).join(" && ");
}

const arrayNames = ({ types }: Site): string[] => types.flatMap((type, k) => (isArrayType(type) ? [`x${k}`] : []));

function shapeTest(site: Site): string {
  const [first, ...others] = arrayNames(site);
  return others.map((x) => `${x}.rows === ${first}.rows && ${x}.cols === ${first}.cols`).join(" && ") || "true";
}

/** What else must hold for the one loop to do exactly as the steps would. */
function valueTest(site: Site, loop: Loop): string {
  const { sink } = site;
  const arrays = arrayNames(site);
  const count = `${arrays[0]}.rows * ${arrays[0]}.cols`;
  return [
    ...arrays.map((x) => `${x}.storage.data.length >= ${x}.storage.slots`),
    ...(isAssignment(sink) ? ["!x0.isReadOnly"] : []),
    ...(REDUCTIONS.get(sink)?.needsElements ? arrays.map((x) => `${x}.rows * ${x}.cols > 0`) : []),
    ...(loop.hasElementary && !canCompile(loop.term) ? [`${count} <= ${loop.mostInJavaScript}`] : []),
  ].join(" && ");
}

const scalarCode = ({ operand, dtype }: Input): string[] =>
  isComplex(dtype) ? [`x${operand}.re`, `x${operand}.im`] : [`x${operand}`];

/** A short assignment, such as one to a row, is written on the spot unless it needs a temporary. */
function shortAssignmentCode({ types, onVectors }: Site, { term, arrays, mostInJavaScript }: Loop): string {
  const lanes = [...new Set([0, ...arrays.map(({ operand }) => operand)])];
  const each = (code: (k: number) => string): string => lanes.map(code).join(" ");
  const read = (input: Input): readonly string[] =>
    input.op === "scalar" ? scalarCode(input) : slotsCode(`data${input.operand}`, `at${input.operand}`, input.dtype);
  const [outer, inner, stride] = onVectors ? ["1", "x0.rows", "rowStride"] : ["x0.rows", "x0.cols", "colStride"];
  const dtype = types[0] as DType;
  return `
    if (x0.rows * x0.cols <= ${Math.min(SHORT_ASSIGNMENT, mostInJavaScript)} && ${inner} > 0 ${each((k) => (k > 0 ? `&& !wouldClobber(x0, x${k})` : ""))}) {
      ${each((k) => `const data${k} = x${k}.storage.data, step${k} = x${k}.${stride};`)}
      for (let i = 0; i < ${outer}; i++) {
        ${each((k) => `let at${k} = (x${k}.offset + i * x${k}.rowStride) | 0;`)}
        for (let left = ${inner}; left > 0; left--) {
          ${elementCode(cast(term, dtype), read, slotsCode("data0", "at0", dtype))}
          ${each((k) => `at${k} = (at${k} + step${k}) | 0;`)}
        }
      }
      return x0;
    }`;
}

/** Tiny results are computed on the spot, since any set-up would cost more than the arithmetic. */
function tinyCode({ onVectors }: Site, { term, arrays, mostInJavaScript }: Loop): string {
  const read = (input: Input): readonly string[] => {
    const { op, operand, dtype } = input;
    const x = `x${operand}`;
    if (op === "scalar") return scalarCode(input);
    return slotsCode(
      `data${operand}`,
      `${x}.offset + i * ${x}.rowStride${onVectors ? "" : ` + j * ${x}.colStride`}`,
      dtype,
    );
  };
  const first = `x${arrays[0].operand}`;
  return `
    const rows = ${first}.rows, cols = ${onVectors ? 1 : `${first}.cols`};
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

/** What to do with operands that have passed the tests, if the sink takes the loop's elements. */
function finisher(site: Site, loop: Loop): ((operands: LoopOperand[]) => unknown) | undefined {
  const { sink, options, types, onVectors, Class } = site;
  if (sink === "new") return (operands) => new Class(loop.evaluate(operands), false);
  if (!isAssignment(sink)) {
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
  // What a mask picks is a vector, so that is what the operators were written for.
  const term = resolve(withoutDots(expression), types, onVectors || sink === "masked");
  // An integer power must look at its exponents first.
  if (!term || term.op === "scalar" || nodesOf(term).some(isIntegerPower)) return undefined;
  const loop = loopFor(term);
  const finish = finisher(site, loop);
  if (!finish) return undefined;
  const operands = types.map((_, k) => `x${k}`).join(", ");
  const stretches = !onVectors && sink !== "masked" && mayBroadcast(expression);
  const broadcast = stretches ? broadcaster(site, finish as (operands: unknown[]) => unknown, site.fuse) : undefined;
  const fit = (all: unknown[]): boolean => stretches && sink === "new" && !!shapeOf(expression, all);
  return instantiateCode<Specialised>(
    `{
      accepts: (${operands}) => ${typeTest(site)} && ${valueTest(site, loop)} && (${shapeTest(site)} || fit([${operands}])),
      call: (${operands}) => {
        if (!(${typeTest(site)})) return MISMATCH;
        if (!(${valueTest(site, loop)})) return undefined;
        if (!(${shapeTest(site)})) return broadcast?.([${operands}]);
        ${sink === "new" ? tinyCode(site, loop) : isAssignment(sink) ? shortAssignmentCode(site, loop) : ""}
        return finish([${operands}]);
      },
    }`,
    { Class, Complex, Storage, MISMATCH, slab: TINY_SLABS[term.dtype], finish, broadcast, fit, wouldClobber },
  );
}

import { Complex } from "../core/complex";
import { canStore, type DType } from "../core/dtype";
import { wouldClobber } from "../core/overlap";
import { Storage, type Strided } from "../core/storage";
import { allocate, TINY_SLABS } from "../core/strided";
import { copyInto, storeInto } from "../loops/copy";
import type { Expression, Sink } from "../loops/expression";
import { instantiateCode } from "../loops/generate-js";
import { type Loop, loopFor, type LoopOperand } from "../loops/loop";
import { canCompile } from "../loops/native/compile-loop";
import { isIntegerPower, nodesOf, type OperandType, resolve } from "../loops/term";
import { broadcaster, mayBroadcast, shapeOf, withoutDots } from "./broadcast";
import type { SomeDense } from "./dense";
import type { fuse } from "./fuse";
import { shortCode, tinyCode } from "./short-loops";
import { REDUCTIONS, type SinkOptions } from "./sinks";
import { evaluateOver, releaseSpent, spentOperandsOf } from "./spent";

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

/** What to do with operands that have passed the tests, if the sink takes the loop's elements. */
function finisher(site: Site, loop: Loop): ((operands: LoopOperand[]) => unknown) | undefined {
  const { sink, options, types, onVectors, Class } = site;
  if (sink === "new") {
    const spent = spentOperandsOf(site.expression).filter((operand) => types[operand] === loop.term.dtype);
    return (operands) => new Class(evaluateOver(spent, loop, operands), false);
  }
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
  const shape = (...all: unknown[]): unknown => stretches && shapeOf(expression, all);
  const [first] = arrayNames(site);
  const target = isAssignment(sink) ? (types[0] as DType) : undefined;
  const spent = spentOperandsOf(expression).filter((operand) => isArrayType(types[operand]));
  const result = `areAlike ? finish([${operands}]) : broadcast([${operands}], rows, cols)`;
  return instantiateCode<Specialised>(
    `{
      accepts: (${operands}) =>
        ${typeTest(site)} && ${valueTest(site, loop)} && (${shapeTest(site)} || ${sink === "new"} && !!shape(${operands})),
      call: (${operands}) => {
        if (!(${typeTest(site)})) return MISMATCH;
        if (!(${valueTest(site, loop)})) return undefined;
        const areAlike = ${shapeTest(site)};
        let rows = ${first}.rows, cols = ${onVectors ? 1 : `${first}.cols`};
        if (areAlike) {
          ${sink === "new" ? tinyCode(onVectors, loop) : ""}
        } else {
          const whole = shape(${operands});
          if (!whole${target ? " || whole.rows !== rows || whole.cols !== cols" : ""}) return undefined;
          rows = whole.rows;
          cols = whole.cols;
        }
        ${sink === "new" || target ? shortCode(onVectors, loop, target) : ""}
        return ${spent.length > 0 ? `releaseSpent(${result}, ${spent.map((k) => `x${k}`).join(", ")})` : result};
      },
    }`,
    {
      ...{ Class, Complex, Storage, MISMATCH, slab: TINY_SLABS[term.dtype] },
      ...{ finish, broadcast, shape, allocate, copyInto, wouldClobber, releaseSpent },
    },
  );
}

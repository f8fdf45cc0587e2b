import * as complexMath from "../core/complex-math";
import { type DType, type ElementArray, isComplex, isSingle } from "../core/dtype";
import { libraryFolder } from "../platform";
import { HELPERS, instantiate, RECIPES } from "./operations";
import { type Input, inputsOf, isInput, type Step, type Term } from "./term";

/** The code of a value: one expression if it is real, two if it is complex. */
type Parts = readonly string[];

function rounded(code: string, dtype: DType): string {
  if (dtype === "bool") return `(${code}) != 0 ? 1 : 0`;
  if (dtype === "i32") return `(${code}) | 0`;
  return isSingle(dtype) ? `Math.fround(${code})` : code;
}

function castParts([re, im = "0"]: Parts, dtype: DType): Parts {
  if (isComplex(dtype)) return [re, im];
  return dtype === "bool" ? [`${re} != 0 || ${im} != 0`] : [re];
}

const isRealValued = (term: Term): boolean => term.op === "cast" && !isInput(term) && !isComplex(term.args[0].dtype);

function stepParts(step: Step, args: readonly Parts[], statements: string[]): Parts {
  if (step.op === "cast") return castParts(args[0], step.dtype);
  const recipe = RECIPES[step.op];
  const computed = step.args[step.args.length - 1].dtype;
  if (!isComplex(computed) || recipe.complex === undefined) {
    return [instantiate((computed === "i32" && recipe.integerJs) || recipe.js, args)];
  }
  // Scaling by a real must not multiply an infinite part by the real's imaginary zero.
  const real = step.op === "mulEach" ? step.args.findIndex(isRealValued) : -1;
  if (real >= 0) return args[1 - real].map((part) => `${part} * ${args[real][0]}`);
  if (typeof recipe.complex !== "string") return recipe.complex.map((template) => instantiate(template, args));
  statements.push(`complexMath.${recipe.complex}(${args.flat().join(", ")});`);
  return ["complexMath.result[0]", "complexMath.result[1]"];
}

/** The slots of element number `element` in the typed array `data`. */
export function slotsCode(data: string, element: string, dtype: DType): Parts {
  return isComplex(dtype) ? [`${data}[2 * (${element})]`, `${data}[2 * (${element}) + 1]`] : [`${data}[${element}]`];
}

/** Statements that compute one element of `term` and store it in `destination`. */
export function elementCode(term: Term, read: (input: Input) => Parts, destination: Parts): string {
  const statements: string[] = [];
  const name = (code: string): string => {
    statements.push(`const t${statements.length} = ${code};`);
    return `t${statements.length - 1}`;
  };
  const visit = (node: Term): Parts =>
    isInput(node)
      ? read(node).map(name)
      : stepParts(node, node.args.map(visit), statements).map((code) => name(rounded(code, node.dtype)));
  const result = visit(term);
  return [...statements, ...destination.map((slot, k) => `${slot} = ${result[k]};`)].join("\n");
}

/** Runs generated source, which holds only our own templates and numbers, with `scope` and the helpers in view. */
export function instantiateCode<T>(source: string, scope: Record<string, unknown> = {}): T {
  const helpers = Object.fromEntries([...HELPERS].filter(([name]) => source.includes(name)));
  const bindings = { ...helpers, complexMath, ...scope };
  return new Function(
    ...Object.keys(bindings),
    `"use strict"; return ${source}\n//# sourceURL=${libraryFolder}/loops/generated.js`,
  )(...Object.values(bindings)) as T;
}

/**
 * Computes `count` elements along one line. Entry 0 of each list is the output and the rest are the term's arrays:
 * `at` holds their first element numbers, and `step` their strides. `scalars` holds two parts for each scalar.
 */
export type Run = (
  count: number,
  data: readonly ElementArray[],
  at: Int32Array,
  step: Int32Array,
  scalars: Float64Array,
) => void;

export function generateRun(term: Term): Run {
  const arrays = inputsOf(term, "array").map(({ operand }) => operand);
  const scalars = inputsOf(term, "scalar").map(({ operand }) => operand);
  const lanes = Array.from({ length: arrays.length + 1 }, (_, k) => k);
  const read = ({ op, operand, dtype }: Input): Parts => {
    const k = op === "array" ? arrays.indexOf(operand) + 1 : scalars.indexOf(operand);
    return op === "array"
      ? slotsCode(`data${k}`, `at${k}`, dtype)
      : [`re${k}`, `im${k}`].slice(0, isComplex(dtype) ? 2 : 1);
  };
  return instantiateCode<Run>(`function (count, data, at, step, scalars) {
    ${lanes.map((k) => `const data${k} = data[${k}], step${k} = step[${k}]; let at${k} = at[${k}];`).join("\n")}
    ${scalars.map((_, k) => `const re${k} = scalars[${2 * k}], im${k} = scalars[${2 * k + 1}];`).join("\n")}
    for (let left = count; left > 0; left--) {
      ${elementCode(term, read, slotsCode("data0", "at0", term.dtype))}
      ${lanes.map((k) => `at${k} = (at${k} + step${k}) | 0;`).join(" ")}
    }
  }`);
}

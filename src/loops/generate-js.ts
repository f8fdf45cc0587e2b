import * as complexMath from "../core/complex-math";
import { type DType, type ElementArray, isComplex, isSingle } from "../core/dtype";
import { libraryFolder } from "../platform";
import type { Fold } from "./folds";
import { Header, Lane } from "./frame";
import { HELPERS, instantiate } from "./operations";
import { type Input, inputsOf, isInput, type Job, type Parts, type Step, templatesOf, type Term } from "./term";

function rounded(code: string, dtype: DType): string {
  if (dtype === "bool") return `(${code}) != 0 ? 1 : 0`;
  if (dtype === "i32") return `(${code}) | 0`;
  return isSingle(dtype) ? `Math.fround(${code})` : code;
}

function stepParts(step: Step, args: readonly Parts[], statements: string[]): Parts {
  const templates = templatesOf(step, "js");
  if (typeof templates !== "string") return templates.map((template) => instantiate(template, args));
  statements.push(`complexMath.${templates}(${args.flat().join(", ")});`);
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

/** Where a fold puts element (i, j) of a tile: in accumulator `base + ((slot + i * slotDown + j) & mask)` of `state`. */
export interface Place {
  state: Float64Array;
  base: number;
  slot: number;
  slotDown: number;
  mask: number;
  /** The element's index in its line is `index + i * indexDown + j * indexAcross`. */
  index: number;
  indexDown: number;
  indexAcross: number;
}

/** Does a job on one tile of a frame. Entry 0 of `data` is the output, and the rest are the term's arrays. */
export type Run = (
  frame: Float64Array,
  data: readonly ElementArray[],
  top: number,
  left: number,
  rows: number,
  cols: number,
  place: Place,
) => void;

/** Statements that replace the accumulator at `state[at]` by the expressions in `next`. */
const updateCode = (next: Parts): string =>
  `const s = state[at]${next.length === 2 ? ", t = state[at + 1]" : ""};
  ${next.map((code, part) => `state[at + ${part}] = ${code};`).join(" ")}`;

function jobCode({ term, fold, output }: Job, read: (input: Input) => Parts): string {
  const outputSlots = output ? slotsCode("data0", "at0", output) : [];
  if (!fold) return elementCode(term, read, outputSlots);
  return `${elementCode(term, read, ["const x", "const y"].slice(0, isComplex(term.dtype) ? 2 : 1))}
    const at = ${fold.start.length} * (base + ((slot + row * slotDown + col) & mask));
    ${fold.finds ? "const i = index + row * indexDown + col * indexAcross;" : ""}
    ${updateCode(fold.step)}
    ${outputSlots.map((slot, part) => `${slot} = state[at + ${part}];`).join(" ")}`;
}

export function generateRun(job: Job): Run {
  const arrays = inputsOf(job.term, "array").map(({ operand }) => operand);
  const scalars = inputsOf(job.term, "scalar").map(({ operand }) => operand);
  const lanes = Array.from({ length: arrays.length + 1 }, (_, k) => k).slice(job.output ? 0 : 1);
  const field = (lane: number, position: number): string => `frame[${Header.length + lane * Lane.length + position}]`;
  const read = ({ op, operand, dtype }: Input): Parts => {
    const k = op === "array" ? arrays.indexOf(operand) + 1 : scalars.indexOf(operand);
    return op === "array"
      ? slotsCode(`data${k}`, `at${k}`, dtype)
      : [`re${k}`, `im${k}`].slice(0, isComplex(dtype) ? 2 : 1);
  };
  const lane = (k: number): string =>
    `const data${k} = data[${k}], down${k} = ${field(k, Lane.down)} | 0, across${k} = ${field(k, Lane.across)} | 0;
    let start${k} = (${field(k, Lane.offset)} + top * down${k} + left * across${k}) | 0;`;
  return instantiateCode<Run>(`function (frame, data, top, left, rows, cols, place) {
    ${lanes.map(lane).join("\n")}
    ${scalars.map((_, k) => `const re${k} = ${field(arrays.length + 1, 2 * k)}, im${k} = ${field(arrays.length + 1, 2 * k + 1)};`).join("\n")}
    ${job.fold ? `const { state } = place, ${PLACE_FIELDS.map((name) => `${name} = place.${name} | 0`).join(", ")};` : ""}
    rows |= 0; cols |= 0;
    for (let row = 0; row < rows; row++) {
      ${lanes.map((k) => `let at${k} = start${k}; start${k} = (start${k} + down${k}) | 0;`).join(" ")}
      for (let col = 0; col < cols; col++) {
        ${jobCode(job, read)}
        ${lanes.map((k) => `at${k} = (at${k} + across${k}) | 0;`).join(" ")}
      }
    }
  }`);
}

const PLACE_FIELDS: readonly (keyof Place)[] = [
  "base",
  "slot",
  "slotDown",
  "mask",
  "index",
  "indexDown",
  "indexAcross",
];

/** What a fold does to accumulators, whose parts lie side by side in `state`. */
export interface Accumulators {
  readonly start: (state: Float64Array, first: number, count: number) => void;
  /** Merges the `count` accumulators from `from` into the first `count`. */
  readonly merge: (state: Float64Array, from: number, count: number) => void;
}

const accumulators = new Map<Fold, Accumulators>();

export function accumulatorsOf(fold: Fold): Accumulators {
  let made = accumulators.get(fold);
  if (made) return made;
  const parts = fold.start.length;
  made = instantiateCode<Accumulators>(
    `{
      start(state, first, count) {
        for (let at = ${parts} * first; count > 0; count--, at += ${parts}) {
          ${fold.start.map((code, part) => `state[at + ${part}] = ${code};`).join(" ")}
        }
      },
      merge(state, from, count) {
        for (let at = 0, other = ${parts} * from; count > 0; count--, at += ${parts}, other += ${parts}) {
          const x = state[other]${parts === 2 ? ", y = state[other + 1]" : ""};
          ${fold.merge ? updateCode(fold.merge) : ""}
        }
      },
    }`,
    { LEAST: -Infinity, GREATEST: Infinity },
  );
  accumulators.set(fold, made);
  return made;
}

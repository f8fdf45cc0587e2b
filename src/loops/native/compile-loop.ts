import { type DType, type ElementArray, isComplex } from "../../core/dtype";
import { instantiate, RECIPES } from "../operations";
import { inputsOf, isElementary, isInput, isIntegerPower, nodesOf, type Step, type Term } from "../term";
import { elementaryNames, GROUP, MOST_LANES } from "./runtime-source";
import { nativeFunction } from "./toolchain";

/** Takes a frame's numbers, then the output's array, then the term's arrays. */
export type NativeLoop = (frame: Float64Array, ...data: ElementArray[]) => void;

const C_TYPES: Partial<Record<DType, string>> = { bool: "unsigned char", i32: "int", f32: "float", f64: "double" };

/** A loop advances by pieces of this many elements. Elementary functions work on buffers of one piece. */
const PIECE = 64;
/** Each piece asks for the memory this many elements ahead, so that loading goes on during the arithmetic. */
const AHEAD = 512;

/** Complex arithmetic and integer powers run in JavaScript only. */
export function canCompile(term: Term): boolean {
  const isPortableOnly = (node: Term): boolean => isComplex(node.dtype) || isIntegerPower(node);
  return !nodesOf(term).some(isPortableOnly) && inputsOf(term, "array").length < MOST_LANES;
}

function converted(code: string, dtype: DType, from: DType): string {
  if (dtype === "bool") return `(${code}) != 0`;
  // Through a wider integer, so that abs(−2³¹) wraps as it does in JavaScript.
  return dtype === "i32" && from === "i32" ? `(int)(i64)(${code})` : code;
}

/** The loops for one piece. Each elementary function is a stage: its arguments are buffered, and so is its result. */
function pieceSource(term: Term, element: (lane: number) => string): string {
  const arrays = inputsOf(term, "array").map(({ operand }) => operand);
  const scalars = inputsOf(term, "scalar").map(({ operand }) => operand);
  const stages: string[] = [];
  let names = 0;

  const loop = (store: string, value: Term): string => {
    const statements: string[] = [];
    const result = visit(value, statements);
    return `_Pragma("GCC ivdep") for (i64 k = 0; k < n; k++) { ${statements.join(" ")} ${store} = ${result}; }`;
  };

  const stage = (step: Step): string => {
    const buffers = step.args.map((arg) => {
      const buffer = `buffer${names++}`;
      const fill = loop(`${buffer}[k]`, arg);
      stages.push(
        `_Alignas(64) double ${buffer}[${PIECE}]; ${fill} for (i64 k = n; k % ${GROUP}; k++) ${buffer}[k] = 0.5;`,
      );
      return buffer;
    });
    const result = `buffer${names++}`;
    const call = `runtime->elementary[${elementaryNames().indexOf(step.op)}](${result}, ${buffers[0]}, ${buffers.at(-1)}, n);`;
    stages.push(`_Alignas(64) double ${result}[${PIECE}]; ${call}`);
    return `${result}[k]`;
  };

  const valueOf = (node: Term, statements: string[]): string => {
    if (isInput(node))
      return node.op === "array" ? element(arrays.indexOf(node.operand) + 1) : `scalar${scalars.indexOf(node.operand)}`;
    if (isElementary(node)) return stage(node);
    const args = node.args.map((arg) => [visit(arg, statements)]);
    const template = node.op === "cast" ? "a" : (RECIPES[node.op].c ?? RECIPES[node.op].js);
    return converted(instantiate(template, args), node.dtype, node.args[0].dtype);
  };

  const visit = (node: Term, statements: string[]): string => {
    const value = valueOf(node, statements);
    statements.push(`${C_TYPES[node.dtype]} t${names} = ${value};`);
    return `t${names++}`;
  };

  const last = loop(element(0), term);
  return [...stages, last].join("\n");
}

export function compileLoop(term: Term): NativeLoop | undefined {
  if (!canCompile(term)) return undefined;
  const lanes = [term, ...inputsOf(term, "array")].map(({ dtype }, k) => ({ k, type: C_TYPES[dtype] }));
  const prototype = `void gramian_loop(const double *frame, ${lanes.map(({ k }) => `void *data${k}`).join(", ")})`;
  const source = `
static void run(i64 count, char *const *at, const i64 *step, const double *scalars) {
  ${lanes.map(({ k, type }) => `${type} *lane${k} = (${type} *)at[${k}]; const i64 step${k} = step[${k}];`).join("\n  ")}
  ${inputsOf(term, "scalar")
    .map((_, k) => `const double scalar${k} = scalars[${2 * k}];`)
    .join("\n  ")}
  for (i64 n; count > 0; count -= n) {
    n = count < ${PIECE} ? count : ${PIECE};
    if (${lanes.map(({ k }) => `step${k} == 1`).join(" && ")}) {
      ${lanes.map(({ k, type }) => `for (int k = 0; k < ${PIECE}; k += 64 / sizeof(${type})) __builtin_prefetch(lane${k} + k + ${AHEAD});`).join("\n")}
      ${pieceSource(term, (lane) => `lane${lane}[k]`)}
    } else {
      ${pieceSource(term, (lane) => `lane${lane}[k * step${lane}]`)}
    }
    ${lanes.map(({ k }) => `lane${k} += n * step${k};`).join(" ")}
  }
}

${prototype} {
  char *data[] = { ${lanes.map(({ k }) => `data${k}`).join(", ")} };
  runtime->drive(run, frame, data);
}
`;
  return nativeFunction(source, prototype);
}

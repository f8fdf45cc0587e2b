import { bytesOf, type DType, type ElementArray, isComplex, isSingle, realOf, slotsOf } from "../../core/dtype";
import { fs } from "../../platform";
import type { Fold } from "../folds";
import { Header, Lane, MOST_TILE } from "../frame";
import { instantiate, RECIPES } from "../operations";
import {
  inputsOf,
  isElementary,
  isInput,
  type Job,
  nodesOf,
  type Parts,
  type Step,
  templatesOf,
  type Term,
} from "../term";
import { usualFolder } from "./cache";
import { cSource, definitions } from "./c-source";
import type { Unit } from "./runtime-source";
import { hasToolchain, nativeLibraries } from "./toolchain";

/** Takes a frame's numbers, the array for a fold's results, the output's array, then the term's arrays. */
export type NativeLoop = (frame: Float64Array, results: Float64Array, ...data: ElementArray[]) => void;

const MOST_LANES = 32;
/** Functions that are not inlined work on buffers of this many elements, in whole groups. */
const PIECE = 128;
const GROUP = 16;
/** A fold of a term with few statements is bound by its accumulators, and takes several rows at once. */
const [LIGHT_STATEMENTS, ROWS_TOGETHER] = [8, 4];
/** The complex functions that have a quick form in complex.h. */
const QUICK_COMPLEX = /\$complex_(exp|log|sqrt|sign)\(/;

/** The templates that singles.h can compute in single precision. */
const QUICK_SINGLE = /^\$(exp|expm1|log|log2|log10|log1p|a?(sin|cos|tan)h?|atan2|cbrt|pow)\(a(, b)?\)$/;

const SLOT_TYPES = { bool: "unsigned char", i32: "int", f32: "float", f64: "double" } as const;
const slotType = (dtype: DType): string => SLOT_TYPES[realOf(dtype)];
/** The parts of a `c64` are combined as doubles and then rounded, as in JavaScript. */
const valueType = (dtype: DType): string => (isComplex(dtype) ? "double" : slotType(dtype));
/** As wide as the values, so that both fill the same lanes of a vector. */
const indexType = (dtype: DType): string => (dtype === "f64" ? "i64" : "int");
const ownSource = (name: string): string => cSource(`loops/native/${name}`);
const interfaceSource = (): string => definitions({ MOST_LANES }) + ownSource("kernel.h");

export const canCompile = (term: Term): boolean => inputsOf(term, "array").length < MOST_LANES;

function rounded(code: string, { dtype, args }: Step): string {
  if (dtype === "bool")
    return args.every((arg) => arg.dtype === "bool") && /^\w+ [&|^] \w+$/.test(code) ? code : `(${code}) != 0`;
  // Through a wider integer, so that abs(−2³¹) wraps as it does in JavaScript.
  if (dtype === "i32") return args[0].dtype === "i32" ? `(int)(i64)(${code})` : code;
  return isSingle(dtype) ? `(float)(${code})` : code;
}

/** See ROUNDED in kernel.h. */
const unfused = (template: string): string => template.replace(/\w+( \* \w+)+/g, "ROUNDED($&)");

/**
 * A function over buffers. The template's `$` functions are first the quick ones, which vectorise, and then the careful
 * ones for the elements that came out as NaN.
 */
function stageSource(name: string, template: string, args: readonly Parts[], parts: number, type: string): string {
  const results = ["re", "im"].slice(0, parts);
  const compute = (kind: string): string => {
    const value = instantiate(
      template,
      args.map((arg) => arg.map((buffer) => `${buffer}[k]`)),
    ).replaceAll("$", `${kind}_`);
    return parts === 1 ? `re[k] = ${value};` : `pair z = ${value}; re[k] = z.first; im[k] = z.second;`;
  };
  const isNaN = results.map((result) => `(${result}[k] != ${result}[k])`).join(" | ");
  const quick = `
#if HAS_QUICK_FUNCTIONS
  i64 padded = (count + ${GROUP - 1}) & -${GROUP}, missed = 0;
  for (i64 k = count; k < padded; k++) ${args
    .flat()
    .map((buffer) => `${buffer}[k] = ${buffer}[0]`)
    .join(", ")};
  INDEPENDENT for (i64 k = 0; k < padded; k++) { ${compute(type === "float" ? "single" : "quick")} }
  for (i64 k = 0; k < padded; k++) missed |= ${isNaN};
  if (missed) for (i64 k = 0; k < count; k++) if (${isNaN}) { ${compute("careful")} }
  return;
#endif`;
  return `
static __attribute__((noinline)) void ${name}(i64 count, ${[...results, ...args.flat()].map((buffer) => `${type} *restrict ${buffer}`).join(", ")}) {
  ${parts === 1 || QUICK_COMPLEX.test(template) ? quick : ""}
  for (i64 k = 0; k < count; k++) { ${compute("careful")} }
}`;
}

/** Writes the C for the elements of a term. What is not inlined is a stage: its arguments are buffered, and its result. */
class Writer {
  /** The functions of the stages, by their source. */
  readonly functions = new Map<string, string>();
  /** What runs for each piece, before the last loop. */
  readonly stages: string[] = [];
  private readonly arrays: number[];
  private readonly scalars: number[];
  private names = 0;

  constructor(term: Term) {
    this.arrays = inputsOf(term, "array").map(({ operand }) => operand);
    this.scalars = inputsOf(term, "scalar").map(({ operand }) => operand);
  }

  /** The names of the parts of element `k`, once `statements` have run. */
  visit(node: Term, statements: string[]): Parts {
    return this.partsOf(node, statements).map((code) => {
      statements.push(`const ${valueType(node.dtype)} t${this.names} = ${code};`);
      return `t${this.names++}`;
    });
  }

  private partsOf(node: Term, statements: string[]): Parts {
    if (isInput(node)) {
      if (node.op === "array") return slotsOfLane(this.arrays.indexOf(node.operand) + 1, node.dtype);
      return ["re", "im"].slice(0, slotsOf(node.dtype)).map((part) => `${part}${this.scalars.indexOf(node.operand)}`);
    }
    const templates = templatesOf(node, "c");
    const call =
      typeof templates === "string"
        ? `complex_${templates}(${node.args.length === 1 ? "ar, ai" : "ar, ai, br, bi"})`
        : undefined;
    const staged = call
      ? isElementary(node)
        ? `$${call}`
        : undefined
      : templates[0].includes("$")
        ? templates[0]
        : undefined;
    if (staged) return this.stage(node, staged).map((code) => rounded(code, node));
    const args = node.args.map((arg) => this.visit(arg, statements));
    if (typeof templates !== "string")
      return templates.map((template) =>
        rounded(instantiate(isComplex(node.dtype) ? unfused(template) : template, args), node),
      );
    const name = `z${this.names++}`;
    statements.push(`const pair ${name} = ${instantiate(call ?? "", args)};`);
    return [`${name}.first`, `${name}.second`].map((code) => rounded(code, node));
  }

  private stage(step: Step, template: string): Parts {
    const buffersFor = ({ dtype }: Term): string[] =>
      Array.from({ length: slotsOf(dtype) }, () => `buffer${this.names++}`);
    const type = step.args[0].dtype === "f32" && QUICK_SINGLE.test(template) ? "float" : "double";
    const declare = (buffers: Parts): string =>
      `_Alignas(64) ${type} ${buffers.map((name) => `${name}[${PIECE}]`).join(", ")};`;
    const inputs = step.args.flatMap((arg) => {
      const [buffers, statements] = [buffersFor(arg), [] as string[]];
      const stores = this.visit(arg, statements).map((value, part) => `${buffers[part]}[k] = ${value};`);
      this.stages.push(declare(buffers) + eachElement([...statements, ...stores]));
      return buffers;
    });
    const results = buffersFor(step);
    const parameters = step.args.map(({ dtype }, k) => [`re${k}`, `im${k}`].slice(0, slotsOf(dtype)));
    const source = stageSource("NAME", template, parameters, results.length, type);
    if (!this.functions.has(source)) this.functions.set(source, `stage${this.functions.size}`);
    this.stages.push(
      `${declare(results)} ${this.functions.get(source)}(count, ${[...results, ...inputs].join(", ")});`,
    );
    return results.map((buffer) => `${buffer}[k]`);
  }
}

const slotsOfLane = (lane: number, dtype: DType): Parts =>
  isComplex(dtype) ? [`lane${lane}[2 * k]`, `lane${lane}[2 * k + 1]`] : [`lane${lane}[k]`];
const eachElement = (statements: readonly string[], pragma: string = "INDEPENDENT"): string =>
  `${pragma} for (i64 k = 0; k < count; k++) { ${statements.join(" ")} }`;

function foldSource({ start, merge = ["s", "t"], finds }: Fold, dtype: DType): string {
  const [least, greatest] =
    dtype === "bool"
      ? [0, 1]
      : dtype === "i32"
        ? ["(-2147483647 - 1)", 2147483647]
        : ["-__builtin_inf()", "__builtin_inf()"];
  const [startFirst, startSecond = 0] = start;
  const [mergeFirst, mergeSecond = 0] = merge;
  return `typedef ${valueType(dtype)} first_type; typedef ${finds ? indexType(dtype) : "double"} second_type;
#define NaN __builtin_nan("")
${definitions({ least, greatest, foldParts: start.length, startFirst, startSecond, mergeFirst, mergeSecond })}${ownSource("fold.c")}`;
}

/**
 * The last loop of a piece, given the element's parts. `rows` declares the lanes of each row that it takes: with several,
 * a fold loads and stores its accumulators once for them all.
 */
function lastLoop(
  job: Job,
  statements: readonly string[],
  [x, y = "0"]: Parts,
  rows: readonly string[] = [""],
): string {
  const { term, fold, inOrder, output } = job;
  const write = (values: Parts): string[] =>
    output ? slotsOfLane(0, output).map((slot, part) => `${slot} = ${values[part]};`) : [];
  if (!fold) return eachElement([...statements, ...write([x, y])]);
  const parts = [
    ["first", "s"],
    ["second", "t"],
  ].slice(0, fold.start.length);
  const at = inOrder ? "0" : "left + k";
  const load = parts.map(([array, name]) => `${array}_type ${name} = ${array}[${at}];`);
  const save = parts.map(([array, name]) => `new_${array}[${at}] = ${name};`);
  const step = [
    ...statements,
    `const first_type x = ${x}, y = ${y};`,
    fold.finds ? "const second_type i = index + ((second_type)(left + k) & -(second_type)index_across);" : "",
    ...parts.map(
      ([array, name], part) =>
        `const ${array}_type next_${name} = ${isComplex(term.dtype) ? unfused(fold.step[part]) : fold.step[part]};`,
    ),
    ...parts.map(([, name]) => `${name} = next_${name};`),
    ...write(["s", "t"]),
  ].join(" ");
  const steps = rows.map((lanes) => `{ ${lanes} ${step} }`);
  return inOrder ? [...load, eachElement(steps, ""), ...save].join(" ") : eachElement([...load, ...steps, ...save]);
}

/** The rows of a long line, whose accumulators are a fixed number of vectors and so can stay in registers. */
function heldLoop({ start }: Fold, oneRow: string): string {
  const parts = ["first", "second"].slice(0, start.length);
  const each = (code: (part: string) => string): string => parts.map(code).join(" ");
  return `if (cols == HELD) {
    const i64 left = 0, count = HELD;
    ${each((part) => `${part}_type ${part}[HELD], *const new_${part} = ${part};`)}
    ${eachElement([each((part) => `${part}[k] = ((${part}_type *)tile->${part})[k];`)])}
    for (; row < rows; row++) { ${oneRow} }
    ${eachElement([each((part) => `((${part}_type *)tile->${part})[k] = ${part}[k];`)])}
  }`;
}

/** Asks for a later piece of a lane, so that loading goes on during a stage. */
const prefetchCode = (dtype: DType | undefined, lane: number): string =>
  dtype
    ? `for (i64 k = 0; k < count * ${bytesOf(dtype)}; k += 64) __builtin_prefetch((char *)lane${lane} + k + ${2 * PIECE * bytesOf(dtype)}, ${Number(lane === 0)});`
    : "";

/** The C files whose functions a term calls. */
function includedSource(term: Term, code: string): string {
  const own = new Set(nodesOf(term).flatMap(({ op }) => RECIPES[op]?.cSource ?? []));
  const isComplexCode = code.includes("complex_");
  const needsMaths = isComplexCode || own.size > 0 || /careful_|wrapping_power/.test(code);
  const files = [
    ...(needsMaths ? ["maths.h"] : []),
    ...(code.includes("single_") ? ["singles.h"] : []),
    ...(isComplexCode ? ["complex.h"] : []),
  ];
  return [...files.map(ownSource), ...[...own].map((source) => source())].join("\n");
}

const prototypeOf = (lanes: number): string =>
  `void gramian_loop(const double *frame, double *results, ${Array.from({ length: lanes }, (_, k) => `void *data${k}`).join(", ")})`;

/** The library for one job. It holds only our own templates and numbers. */
function loopSource(job: Job): string {
  const { term, fold, output } = job;
  const writer = new Writer(term);
  const statements: string[] = [];
  const value = writer.visit(term, statements);
  const dtypes = [output, ...inputsOf(term, "array").map(({ dtype }) => dtype)];
  const lanesOf = (row: string): string =>
    dtypes
      .map(
        (dtype, k) =>
          dtype &&
          `${slotType(dtype)} *const lane${k} = (${slotType(dtype)} *)(at${k} + (${row}) * pitch${k}) + ${slotsOf(dtype)} * left;`,
      )
      .join(" ") + (fold?.finds ? ` const second_type index = first_index + (${row}) * index_down;` : "");
  const isLight = fold?.merge && !job.inOrder && writer.stages.length === 0 && statements.length <= LIGHT_STATEMENTS;
  const together = Array.from({ length: ROWS_TOGETHER }, (_, k) => lanesOf(`row + ${k}`));
  const piece = writer.stages.length > 0 ? `cols - left < ${PIECE} ? cols - left : ${PIECE}` : "cols";
  const code = `${[...writer.functions].map(([source, name]) => source.replace("NAME", name)).join("\n")}
static void run(const struct tile *tile) {
  const i64 rows = tile->rows, cols = tile->cols;
  ${dtypes.map((dtype, k) => (dtype ? `char *const at${k} = tile->at[${k}]; const i64 pitch${k} = tile->pitch[${k}];` : "")).join("\n  ")}
  ${inputsOf(term, "scalar")
    .map((_, k) => `const double re${k} = tile->scalars[${2 * k}], im${k} = tile->scalars[${2 * k + 1}];`)
    .join("\n  ")}
  ${fold ? "first_type *first = tile->first, *new_first = DISGUISED(first); second_type *second = tile->second, *new_second = DISGUISED(second);" : ""}
  const int first_index = tile->index, index_down = tile->index_down, index_across = tile->index_across;
  i64 row = 0;
  ${isLight ? `if (tile->together && cols != HELD) for (const i64 left = 0, count = cols; row + ${ROWS_TOGETHER} <= rows; row += ${ROWS_TOGETHER}) ${lastLoop(job, statements, value, together)}` : ""}
  ${isLight ? heldLoop(fold, lanesOf("row") + lastLoop(job, statements, value)) : ""}
  for (; row < rows; row++) {
    i64 left = 0;
    do {
      const i64 count = ${piece};
      ${lanesOf("row")}
      ${writer.stages.length > 0 ? dtypes.map(prefetchCode).join(" ") : ""}
      ${[...writer.stages, lastLoop(job, statements, value)].join("\n      ")}
    } while (${writer.stages.length > 0 ? `(left += ${PIECE}) < cols` : "0"});
  }
}

static walk_fn *walk;
void gramian_use(walk_fn *walker) { walk = walker; }

${prototypeOf(dtypes.length)} {
  static const struct kernel kernel = { run${fold ? ", start, collapse, store, sizeof(first_type), sizeof(second_type)" : ""} };
  char *data[] = { ${dtypes.map((_, k) => `data${k}`).join(", ")} };
  walk(&kernel, frame, results, data);
}
`;
  return interfaceSource() + includedSource(term, code) + (fold ? foldSource(fold, term.dtype) : "") + code;
}

/** A first call waits for the compiler, so each library gets no more optimisation than shows in its speed. */
export function loopUnit(job: Job): Unit {
  const source = loopSource(job);
  const hasStages = source.includes("stage0");
  const forGcc = [
    ...(hasStages ? [] : ["-O1", "-fstrict-aliasing"]),
    "-ftree-vectorize",
    ...(job.fold ? ["-fpeel-loops"] : []),
    // These would turn the choices in a loop back into branches.
    "-fno-thread-jumps",
    "-fno-tree-sink",
    "-fno-tree-pre",
    ...(hasStages || job.fold ? ["--param=vect-epilogues-nomask=0"] : []),
  ];
  return { source, flags: ["-O2"], forGcc };
}

export function walkerUnit(): Unit {
  const constants = definitions({ MOST_TILE }) + definitions(Header, "HEADER_") + definitions(Lane, "LANE_");
  return { source: constants + interfaceSource() + ownSource("walker.c"), flags: ["-Og"] };
}

export function compileLoop(job: Job): NativeLoop | undefined {
  const libraries = canCompile(job.term) && hasToolchain() && nativeLibraries(walkerUnit(), loopUnit(job));
  if (!libraries) return undefined;
  const [walker, loop] = libraries;
  loop.func("void gramian_use(void *)")(walker.func("void *gramian_walker()")());
  return loop.func(prototypeOf(inputsOf(job.term, "array").length + 1));
}

/** Builds what every compiled loop needs, on a machine that has compiled none. A process that would only wait may do so. */
export function prepareFirstUse(): void {
  if (!fs.existsSync(usualFolder())) nativeLibraries(walkerUnit());
}

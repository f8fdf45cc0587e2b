import type { Complex } from "../core/complex";
import { bytesOf, type DType, type ElementArray, realOf } from "../core/dtype";
import type { Strided } from "../core/storage";
import { allocate, liveData, transposed } from "../core/strided";
import { collapse, driveFold, driveWrite } from "./driver";
import type { Fold } from "./folds";
import { Frame, Header, isColumnMajor, LARGE, type Per, SHORT_LINE } from "./frame";
import { generateFew, MISFIT, type RunFew } from "./generate-few";
import { accumulatorsOf, generateRun, type Run } from "./generate-js";
import { compileLoop, type NativeLoop } from "./native/compile-loop";
import { Tiering } from "./native/tiering";
import { hasToolchain, warnIfSlow } from "./native/toolchain";
import {
  arrayInput,
  type Input,
  inputsOf,
  isElementary,
  isInput,
  isScalar,
  type Job,
  nodesOf,
  type Step,
  type Term,
} from "./term";

export type LoopOperand = Strided | number | Complex;

/**
 * Elementary functions run in C from this many elements. They differ from JavaScript's in the last bits, so the choice
 * goes by size alone and a result never depends on what ran before.
 */
const NATIVE_ELEMENTARY_SIZE = 129;
/** About how many times the work of an addition they are. */
const ELEMENTARY_COST = 4;
/** Fewer elements than this are not worth a plan, or a call into C. */
const FEW = 256;
/** From this many, the lack of a compiler is worth a word. */
const NOTICEABLE = 2 ** 20;
const CHUNK_BYTES = 2 ** 15;

const NO_RESULTS = new Float64Array(1);
let partials = new Float64Array(64);

/** The code for one job, in each language, made when it is first needed. */
class Code {
  readonly native: Tiering<NativeLoop>;
  private generated: Run | undefined;
  private generatedFew: RunFew | undefined;

  constructor(readonly job: Job) {
    this.native = new Tiering(() => compileLoop(job));
  }

  get few(): RunFew {
    return (this.generatedFew ??= generateFew(this.job));
  }

  get run(): Run {
    return (this.generated ??= generateRun(this.job));
  }
}

/** One term as a loop over arrays of one shape: in JavaScript, or in C where that pays. */
export class Loop {
  readonly arrays: readonly Input[];
  readonly hasElementary: boolean;
  private readonly isOneFunction: boolean;
  private readonly scalars: readonly Input[];
  private readonly frame: Frame;
  private readonly writing: Code;
  private readonly folding = new Map<Fold, Code[]>();
  private readonly derived = new Map<string, Loop>();
  private steps: Steps | undefined;

  constructor(readonly term: Term) {
    this.arrays = inputsOf(term, "array");
    this.scalars = inputsOf(term, "scalar");
    this.hasElementary = nodesOf(term).some(isElementary);
    this.isOneFunction = isOneFunction(term);
    const bytes = Math.max(...nodesOf(term).map((node) => (isScalar(node) ? 1 : bytesOf(node.dtype))));
    const chunk = CHUNK_BYTES / (this.hasElementary ? 8 * ELEMENTARY_COST : bytes);
    this.frame = new Frame(this.arrays.length + 1, this.scalars.length, chunk, this.hasElementary);
    this.writing = new Code({ term, output: term.dtype });
  }

  /** The most elements for which code in JavaScript gives this loop's own numbers. */
  get mostInJavaScript(): number {
    return this.hasElementary ? NATIVE_ELEMENTARY_SIZE - 1 : Infinity;
  }

  /** The loop for a term built on this one's. `key` names the construction. */
  derive(key: string, build: (term: Term) => Term): Loop {
    let loop = this.derived.get(key);
    if (!loop) {
      const term = build(this.term);
      this.derived.set(key, (loop = term === this.term ? this : loopFor(term)));
    }
    return loop;
  }

  /** The first array operand, which gives the shape. */
  shapeOf(operands: readonly LoopOperand[]): Strided {
    return operands[this.arrays[0].operand] as Strided;
  }

  /** Whether the arrays are large and all lie by columns, so that the work is best done on their transposes. */
  liesByColumns(operands: readonly LoopOperand[]): boolean {
    const { rows, cols } = this.shapeOf(operands);
    return rows * cols >= LARGE && this.arrays.every(({ operand }) => isColumnMajor(operands[operand] as Strided));
  }

  /** The elements, in a new array that lies by rows, or by columns if the operands do. */
  evaluate(operands: readonly LoopOperand[]): Strided {
    const { rows, cols } = this.shapeOf(operands);
    if (this.isFew(rows * cols)) return this.writing.few(operands, undefined, undefined);
    const { dtype } = this.term;
    const result = this.liesByColumns(operands)
      ? transposed(allocate(dtype, cols, rows, false))
      : allocate(dtype, rows, cols, false);
    this.fill(result, result.storage.data, operands);
    return result;
  }

  /** Fills `target`, which has the term's element type and would clobber no operand. */
  write(target: Strided, operands: readonly LoopOperand[]): void {
    if (this.isFew(target.rows * target.cols)) this.writing.few(operands, target, undefined);
    else this.fill(target, liveData(target), operands);
  }

  /** The fold of each line, of which there is at least one element: a column of `f64`, or of `c128` for two parts. */
  reduce(fold: Fold, per: Per | undefined, operands: readonly LoopOperand[]): Strided {
    const { frame } = this;
    const shape = this.shapeOf(operands);
    if (this.isFewToFold(shape, per)) return this.codeFor(fold, true, undefined).few(operands, undefined, per);
    const layouts = [shape];
    const data: ElementArray[] = [NO_RESULTS];
    this.enter(operands, layouts, data);
    const code = this.planFold(fold, per, layouts, undefined);
    const native = this.nativeFor(code, shape);
    if (native === IN_STEPS) return this.inSteps(operands, (rest, all) => rest.reduce(fold, per, all));
    const parts = fold.start.length;
    const lines = per === undefined ? 1 : per === "row" ? shape.rows : shape.cols;
    const result = allocate(parts === 1 ? "f64" : "c128", lines, 1, false);
    const own = result.storage.data as Float64Array;
    const { groups, numbers } = frame;
    if (groups === 1) numbers[Header.resultsAt] = result.offset * parts;
    else if (partials.length < groups * lines * parts) partials = new Float64Array(groups * lines * parts);
    if (native) native(numbers, groups === 1 ? own : partials, ...data);
    else driveFold(code.run, accumulatorsOf(fold), numbers, data, groups === 1 ? own : partials);
    if (groups === 1) return result;
    collapse(accumulatorsOf(fold), partials, groups, lines);
    for (let k = 0, at = result.offset * parts; k < lines * parts; k++) own[at + k] = partials[k];
    // A packed tile counts its elements, not its rows.
    const isCounted = fold.finds && numbers[Header.packed];
    for (let k = 0; isCounted && k < lines; k++)
      own[2 * (result.offset + k) + 1] = Math.floor(partials[2 * k + 1] / lines);
    return result;
  }

  /** The running results of a fold that takes its elements in order, as a new array of `dtype`. */
  scan(fold: Fold, per: Per | undefined, operands: readonly LoopOperand[], dtype: DType): Strided {
    const { rows, cols } = this.shapeOf(operands);
    if (this.isFew(rows * cols)) return this.codeFor(fold, true, dtype).few(operands, undefined, per);
    const result = allocate(dtype, rows, cols, false);
    const layouts = [result];
    const data = [result.storage.data];
    this.enter(operands, layouts, data);
    if (rows * cols === 0) return result;
    const code = this.planFold(fold, per, layouts, dtype);
    const native = this.nativeFor(code, result);
    if (native === IN_STEPS) return this.inSteps(operands, (rest, all) => rest.scan(fold, per, all, dtype));
    if (native) native(this.frame.numbers, NO_RESULTS, ...data);
    else driveFold(code.run, accumulatorsOf(fold), this.frame.numbers, data, NO_RESULTS);
    return result;
  }

  private fill(target: Strided, output: ElementArray, operands: readonly LoopOperand[]): void {
    const { frame } = this;
    const layouts = [target];
    const data = [output];
    this.enter(operands, layouts, data);
    if (target.rows * target.cols === 0) return;
    const native = this.nativeFor(this.writing, target);
    if (native === IN_STEPS) return this.inSteps(operands, (rest, all) => rest.write(target, all));
    frame.planWrite(layouts);
    if (native) native(frame.numbers, NO_RESULTS, ...data);
    else driveWrite(this.writing.run, frame.numbers, data);
  }

  /** Appends the arrays to `layouts` and `data`, and puts the scalars in the frame. */
  private enter(operands: readonly LoopOperand[], layouts: Strided[], data: ElementArray[]): void {
    const { numbers, scalarsAt } = this.frame;
    const { rows, cols } = layouts[0];
    for (const { operand } of this.arrays) {
      const array = operands[operand] as Strided;
      if (array.rows !== rows || array.cols !== cols) throw new RangeError(MISFIT);
      layouts.push(array);
      data.push(liveData(array));
    }
    for (let k = 0; k < this.scalars.length; k++) {
      const scalar = operands[this.scalars[k].operand] as number | Complex;
      numbers[scalarsAt + 2 * k] = typeof scalar === "number" ? scalar : scalar.re;
      numbers[scalarsAt + 2 * k + 1] = typeof scalar === "number" ? 0 : scalar.im;
    }
  }

  private planFold(fold: Fold, per: Per | undefined, layouts: readonly Strided[], output: DType | undefined): Code {
    const { frame, term } = this;
    frame.planFold(layouts, fold, bytesOf(realOf(term.dtype)), per, output !== undefined);
    return this.codeFor(fold, frame.numbers[Header.lines] > 0 && frame.numbers[Header.width] === 1, output);
  }

  private isFew(count: number): boolean {
    return count > 0 && count < (this.hasElementary ? NATIVE_ELEMENTARY_SIZE : FEW);
  }

  /** A walk would take these in order too. */
  private isFewToFold({ rows, cols }: Strided, per: Per | undefined): boolean {
    return this.isFew(rows * cols) && (per === "col" || (per ? cols : rows * cols) < SHORT_LINE);
  }

  private codeFor(fold: Fold, inOrder: boolean, output: DType | undefined): Code {
    let codes = this.folding.get(fold);
    if (!codes) this.folding.set(fold, (codes = []));
    for (const code of codes) if (code.job.inOrder === inOrder && code.job.output === output) return code;
    const code = new Code({ term: this.term, fold, inOrder, output });
    codes.push(code);
    return code;
  }

  private nativeFor({ native, job }: Code, { rows, cols }: Strided): NativeLoop | typeof IN_STEPS | undefined {
    const count = rows * cols;
    if (this.hasElementary && count < NATIVE_ELEMENTARY_SIZE) return undefined;
    const isAlone = this.isOneFunction && !job.fold;
    const loop = native.whenWorthIt(isAlone ? Infinity : this.hasElementary ? count * ELEMENTARY_COST : count);
    if (loop) return loop;
    if (count >= NOTICEABLE) warnIfSlow();
    return this.hasElementary && !isAlone && hasToolchain() ? IN_STEPS : undefined;
  }

  private inSteps<T>(operands: readonly LoopOperand[], finish: (rest: Loop, operands: LoopOperand[]) => T): T {
    const { first, calls, rest } = (this.steps ??= stepsOf(this.term));
    const all = [...operands];
    calls.forEach(({ loop, args }, k) => {
      all[first + k] = loop.evaluate(
        args.map((arg) => (typeof arg === "number" ? operands[arg] : arg.evaluate(operands))),
      );
    });
    return finish(rest, all);
  }
}

/**
 * Until an expression is worth compiling, each elementary function in it is a step of its own. That gives the same
 * numbers, and needs only one compiled loop for each function.
 */
const IN_STEPS: unique symbol = Symbol("in steps");

interface Steps {
  /** The operand of `rest` that takes the first call's result. */
  readonly first: number;
  /** Each argument is an operand's position, or a loop. */
  readonly calls: readonly { loop: Loop; args: readonly (number | Loop)[] }[];
  readonly rest: Loop;
}

const isLeaf = (term: Term): boolean => isInput(term) || isScalar(term);
const isOneFunction = (term: Term): boolean => isElementary(term) && (term as Step).args.every(isLeaf);

function stepsOf(term: Term): Steps {
  const first =
    Math.max(
      ...nodesOf(term)
        .filter(isInput)
        .map(({ operand }) => operand),
    ) + 1;
  const calls: Steps["calls"][number][] = [];
  const renumbered = (leaf: Term, operand: number): Term =>
    isInput(leaf) ? { ...leaf, operand } : { ...leaf, args: [renumbered(leaf.args[0], operand)] };
  const replace = (node: Term): Term => {
    if (isInput(node)) return node;
    if (!isElementary(node)) return { ...node, args: node.args.map(replace) };
    const inputs = node.args.map((arg, k) => (isLeaf(arg) ? renumbered(arg, k) : arrayInput(k, arg.dtype)));
    const args = node.args.map((arg) => (isLeaf(arg) ? (nodesOf(arg)[0] as Input).operand : loopFor(arg)));
    return arrayInput(first + calls.push({ loop: loopFor({ ...node, args: inputs }), args }) - 1, node.dtype);
  };
  const rest = loopFor(replace(term));
  return { first, calls, rest };
}

const loops = new Map<string, Loop>();
const MOST_CACHED = 2000;

/** The shared loop for a term, so that equal expressions warm up together. */
export function loopFor(term: Term): Loop {
  const key = JSON.stringify(term);
  let loop = loops.get(key);
  if (!loop) {
    if (loops.size >= MOST_CACHED) loops.clear();
    loops.set(key, (loop = new Loop(term)));
  }
  return loop;
}

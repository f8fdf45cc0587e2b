import type { Complex } from "../core/complex";
import type { ElementArray } from "../core/dtype";
import type { Strided } from "../core/storage";
import { allocate, liveData } from "../core/strided";
import { drive, foldPartials } from "./driver";
import { BLOCK, type Fold, Frame, Mode } from "./frame";
import { generateRun, type Run } from "./generate-js";
import { compileLoop, type NativeLoop } from "./native/compile-loop";
import { Tiering } from "./native/tiering";
import { type Input, inputsOf, isElementary, nodesOf, type Term } from "./term";

export type LoopOperand = Strided | number | Complex;

/**
 * Elementary functions run in C from this many elements. They differ from JavaScript's in the last bits, so the choice
 * goes by size alone and a result never depends on what ran before.
 */
export const NATIVE_ELEMENTARY_SIZE = 2 ** 15;

let partials = new Float64Array(64);

/** One term as a loop over arrays of one shape: in JavaScript, or in C where that pays. */
export class Loop {
  readonly arrays: readonly Input[];
  readonly hasElementary: boolean;
  private readonly scalars: readonly Input[];
  private readonly frame: Frame;
  private readonly native: Tiering<NativeLoop>;
  private readonly derived = new Map<string, Loop>();
  private run: Run | undefined;

  constructor(readonly term: Term) {
    this.arrays = inputsOf(term, "array");
    this.scalars = inputsOf(term, "scalar");
    this.hasElementary = nodesOf(term).some(isElementary);
    this.frame = new Frame(this.arrays.length + 1, this.scalars.length);
    this.native = new Tiering(() => compileLoop(term));
  }

  /** The loop for a term built on this one's. `key` names the construction. */
  derive(key: string, build: (term: Term) => Term): Loop {
    let loop = this.derived.get(key);
    if (!loop) {
      const term = build(this.term);
      this.derived.set(key, (loop = term === this.term ? this : new Loop(term)));
    }
    return loop;
  }

  /** The first array operand, which gives the shape. */
  shapeOf(operands: readonly LoopOperand[]): Strided {
    return operands[this.arrays[0].operand] as Strided;
  }

  evaluate(operands: readonly LoopOperand[]): Strided {
    const { rows, cols } = this.shapeOf(operands);
    const result = allocate(this.term.dtype, rows, cols, false);
    this.write(result, operands);
    return result;
  }

  /** Fills `target`, which has the term's element type and would clobber no operand. */
  write(target: Strided, operands: readonly LoopOperand[]): void {
    this.walk(Mode.write, target, liveData(target), operands);
  }

  /** The sum, least or greatest of the elements, which are `f64`. With none, 0. */
  fold(fold: Fold, operands: readonly LoopOperand[]): number {
    const shape = this.shapeOf(operands);
    const blocks = Math.ceil((shape.rows * shape.cols) / BLOCK);
    if (partials.length < blocks) partials = new Float64Array(blocks);
    partials[0] = 0;
    this.walk(Mode[fold], shape, partials, operands);
    return foldPartials(Mode[fold], partials, blocks);
  }

  private walk(mode: number, shape: Strided, output: ElementArray, operands: readonly LoopOperand[]): void {
    const { frame } = this;
    const layouts = [shape];
    const data = [output];
    for (const { operand } of this.arrays) {
      const array = operands[operand] as Strided;
      if (array.rows !== shape.rows || array.cols !== shape.cols)
        throw new RangeError("A loop's arrays must have one shape.");
      layouts.push(array);
      data.push(liveData(array));
    }
    const count = shape.rows * shape.cols;
    if (count === 0) return;
    for (let k = 0; k < this.scalars.length; k++) {
      const scalar = operands[this.scalars[k].operand] as number | Complex;
      frame.scalars[2 * k] = typeof scalar === "number" ? scalar : scalar.re;
      frame.scalars[2 * k + 1] = typeof scalar === "number" ? 0 : scalar.im;
    }
    frame.plan(mode, layouts);
    const native = !this.hasElementary
      ? this.native.whenWorthIt(count)
      : count >= NATIVE_ELEMENTARY_SIZE
        ? this.native.now()
        : undefined;
    if (native) native(frame.numbers, ...data);
    else drive((this.run ??= generateRun(this.term)), frame, data);
  }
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

import { Complex } from "../core/complex";
import { type DType, promote } from "../core/dtype";
import { readElement } from "../core/element";
import type { Strided } from "../core/storage";
import { allocate, liveData, relaid, transposed } from "../core/strided";
import { elementsOf } from "./copy";
import type { Fold } from "./folds";
import type { Per } from "./frame";
import { accumulatorsOf } from "./generate-js";
import type { Loop, LoopOperand } from "./loop";
import { apply, arrayInput, cast, scalarInput, type Term } from "./term";

export const widened = (term: Term): Term => cast(term, promote(term.dtype, "f64"));

const isArray = (operand: LoopOperand): operand is Strided =>
  typeof operand !== "number" && !(operand instanceof Complex);

/** What a reduction works on: the elements that a loop computes, as rows, as columns, or all as one line. */
export class Lines {
  /** How many lines there are. */
  readonly count: number;
  /** How many elements each has. */
  readonly length: number;

  constructor(
    readonly loop: Loop,
    readonly operands: readonly LoopOperand[],
    readonly per?: Per,
  ) {
    const { rows, cols } = loop.shapeOf(operands);
    this.count = per === undefined ? 1 : per === "row" ? rows : cols;
    this.length = per === undefined ? rows * cols : per === "row" ? cols : rows;
  }

  static of(source: Strided, per?: Per): Lines {
    return new Lines(elementsOf(source), [source], per);
  }

  get dtype(): DType {
    return this.loop.term.dtype;
  }

  /** The same lines, of the transposes if that is the order of memory. One line of all elements changes its order. */
  inMemoryOrder(): Lines {
    const { loop, operands, per } = this;
    if (!loop.liesByColumns(operands)) return this;
    const turned = operands.map((operand) => (isArray(operand) ? transposed(operand) : operand));
    return new Lines(loop, turned, per && (per === "row" ? "col" : "row"));
  }

  /** With each element put through `build`, which `key` names. */
  map(key: string, build: (term: Term) => Term): Lines {
    const loop = this.loop.derive(key, build);
    return loop === this.loop ? this : new Lines(loop, this.operands, this.per);
  }

  /** `op` of each element and one more value: a number, or its line's entry in a column. */
  beside(op: string, values: Strided | number): Lines {
    const { loop, operands, per } = this;
    const { rows, cols } = loop.shapeOf(operands);
    const position = operands.length;
    const isOne = typeof values === "number" || this.count === 1;
    const dtype = typeof values === "number" ? "f64" : values.dtype;
    const input = isOne ? scalarInput(position, dtype === "c128") : arrayInput(position, dtype);
    const operand =
      typeof values === "number"
        ? values
        : isOne
          ? (readElement(values, 0, 0) as number | Complex)
          : relaid(
              values,
              0,
              0,
              rows,
              cols,
              per === "row" ? values.rowStride : 0,
              per === "row" ? 0 : values.rowStride,
            );
    const derived = loop.derive(`${op} ${input.op} ${position} ${dtype}`, (term) => apply(op, widened(term), input));
    return new Lines(derived, [...operands, operand], per);
  }

  /** A column with the result for each line: `f64`, or `c128` if the fold has two parts. */
  fold(fold: Fold): Strided {
    const { loop, operands, count } = this;
    if (count * this.length > 0) return loop.reduce(fold, this.per, operands);
    for (const operand of operands) if (isArray(operand)) liveData(operand);
    const result = allocate(fold.start.length === 1 ? "f64" : "c128", count, 1, false);
    accumulatorsOf(fold).start(result.storage.data as Float64Array, result.offset, count);
    return result;
  }
}

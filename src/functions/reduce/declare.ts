/** Makes a public reduction from its descriptor, and enters its rule and its fusion in their tables. */
import { mappable } from "../../core/callback";
import { type DType, floating, isComplex, type RealDType } from "../../core/dtype";
import { readElement } from "../../core/element";
import type { Strided } from "../../core/storage";
import { liveData, transposed } from "../../core/strided";
import { Dense, isSparse, isSparseLine } from "../../dense/dense";
import type { AnyDense } from "../../dense/kinds";
import { Matrix } from "../../dense/matrix";
import { asDense } from "../../dense/plain";
import { REDUCTIONS } from "../../dense/sinks";
import { Vector } from "../../dense/vector";
import { converted } from "../../loops/copy";
import type { Fold } from "../../loops/folds";
import { Lines } from "../../loops/lines";
import { type Result, RESULT_TYPES } from "../../loops/operations";
import { entry, type LineReduction, NO_OPTIONS, present } from "../../loops/reduce";
import { addRule, enforce, raise, refuse } from "../../rules";
import { needsDense, reductionRule, scanRule } from "../../rules/reductions";
import type { AnySparse } from "../../sparse/sparse-matrix";
import { vector } from "../build";
import { areValid, type OptionRules, type Options, optionsOf, SPREAD_OPTIONS, USUAL_OPTIONS } from "./options";
import type { Reducer, Scanner, Searcher, SkipOption, SpreadOptions, Totaller } from "./signatures";

/** All that is said about a reduction, apart from its doc comment. */
export interface ReductionDescriptor<Gives extends Result> {
  readonly name: string;
  readonly gives: Gives;
  readonly ofLines: LineReduction;
  readonly realOnly?: true;
  readonly needsElements?: true;
  readonly takesDdof?: true;
  /** With "whole", one zero can stand for all the absent entries of a sparse matrix. */
  readonly sparse?: "whole" | ((x: AnySparse, options: Options) => unknown);
  /** The element-wise function that a call with two values was meant to be. */
  readonly ofPair?: string;
}

type Takes<Descriptor> = Descriptor extends { realOnly: true } ? RealDType : DType;

/** The type that follows from a descriptor. */
type Declared<Descriptor extends ReductionDescriptor<Result>> = Descriptor extends { sparse: "whole" }
  ? Searcher<Descriptor["gives"], Takes<Descriptor>>
  : Descriptor extends { sparse: object }
    ? Totaller
    : Reducer<
        Descriptor["gives"],
        Takes<Descriptor>,
        Descriptor extends { takesDdof: true } ? SpreadOptions : SkipOption
      >;

/** What the user gets of a reduction's column: its one entry in full precision, or a vector of `dtype`. */
export function answer({ per }: Lines, column: Strided, dtype: DType): unknown {
  if (per) return Vector.over(column.dtype === dtype ? column : converted(column, dtype));
  const value = column.dtype === "f64" ? entry(column, 0) : readElement(column, 0, 0);
  return dtype === "bool" ? value !== 0 : value;
}

/** Lets a fused loop end in `finish`, where the element type and the options are such that `suits` them. */
export function declareSink(
  name: string,
  { rules, needsElements = false }: { rules: OptionRules; needsElements?: boolean },
  suits: (dtype: DType, onVectors: boolean, options: Options) => boolean,
  finish: (lines: Lines, options: Options) => unknown,
): void {
  REDUCTIONS.set(name, {
    needsElements,
    prepare(dtype, onVectors, written = {}) {
      const options: Options = written;
      if (!areValid(options, rules) || (onVectors && options.per) || !suits(dtype, onVectors, options))
        return undefined;
      return (loop, operands) => finish(new Lines(loop, operands, options.per), options);
    },
  });
}

/** The options of a call on `x`. A second argument that is no object is worded by the rule. */
export function optionsFor(name: string, x: unknown, given: unknown, rules: OptionRules): Options {
  if (given === undefined) return NO_OPTIONS;
  if (typeof given !== "object" || given instanceof Dense || Array.isArray(given)) enforce(name, x, given);
  const options = optionsOf(name, given, rules);
  if (options.per && (x instanceof Vector || isSparseLine(x))) {
    throw new TypeError(`${name} of a vector has no rows or columns to go by: leave out { per }.`);
  }
  return options;
}

export function reducer<const Descriptor extends ReductionDescriptor<Result>>(
  descriptor: Descriptor,
): Declared<Descriptor>;
export function reducer(descriptor: ReductionDescriptor<Result>): unknown {
  const { name, gives, ofLines, realOnly = false, needsElements, takesDdof, sparse, ofPair } = descriptor;
  const rules = takesDdof ? SPREAD_OPTIONS : USUAL_OPTIONS;
  const typeOf = RESULT_TYPES[gives];
  const takes = (dtype: DType): boolean => !(realOnly && isComplex(dtype));
  const finish = (lines: Lines, options: Options): unknown =>
    answer(lines, ofLines(lines, options), typeOf(lines.dtype));
  addRule(
    name,
    reductionRule(name, { realOnly, takesSparse: typeof sparse === "function" ? "lines" : sparse, ofPair }),
  );
  declareSink(name, { rules, needsElements }, takes, finish);

  const ofSparse = (x: AnySparse, options: Options): unknown => {
    enforce(name, x);
    if (typeof sparse === "function") return sparse(x, options);
    if (options.per) raise(needsDense(name));
    const stored = x.storedValues();
    if (x.nnz === x.size) return finish(Lines.of(stored), options);
    // These reductions give the same for a part's result as for the part.
    const found = x.nnz > 0 ? [Number(finish(Lines.of(stored), options))] : [];
    return finish(Lines.of(vector([...found, 0], x.dtype)), options);
  };

  return mappable((given: unknown, second?: unknown): unknown => {
    const x = Array.isArray(given) ? asDense(given) : given;
    const options = optionsFor(name, x, second, rules);
    if (x instanceof Dense && takes((x as AnyDense).dtype))
      return finish(Lines.of(x as AnyDense, options.per), options);
    if (isSparseLine(x)) return ofSparse(x.asMatrix(), options);
    return isSparse(x) ? ofSparse(x, options) : refuse(name, x);
  }, name);
}

/** All that is said about a running total, apart from its doc comment. */
export interface ScanDescriptor {
  readonly name: string;
  readonly real: Fold;
  readonly complex: Fold;
  /** What `skipNaN` does to an element. */
  readonly filler: "zeroIfNaN" | "oneIfNaN";
}

export function scanner(descriptor: ScanDescriptor): Scanner;
export function scanner({ name, real, complex, filler }: ScanDescriptor): unknown {
  const finish = (lines: Lines, options: Options): unknown => {
    const { loop, operands, per } = present(lines.inMemoryOrder(), options, filler);
    const result = loop.scan(isComplex(lines.dtype) ? complex : real, per, operands, floating(lines.dtype));
    return per ? Matrix.over(per === lines.per ? result : transposed(result)) : Vector.over(result);
  };
  addRule(name, scanRule(name));
  declareSink(name, { rules: USUAL_OPTIONS }, (_, onVectors, { per }) => onVectors || per !== undefined, finish);

  return mappable((given: unknown, second?: unknown): unknown => {
    const x = asDense(given);
    const options = optionsFor(name, x, second, USUAL_OPTIONS);
    if (!(x instanceof Vector || (x instanceof Matrix && options.per))) refuse(name, x);
    liveData(x as AnyDense);
    return finish(Lines.of(x as AnyDense, options.per), options);
  }, name);
}

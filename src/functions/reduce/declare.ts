/** Makes a public reduction from its descriptor, and enters its rule and its fusion in their tables. */
import { mappable } from "../../core/callback";
import { type DType, isComplex, type RealDType } from "../../core/dtype";
import type { AnyScalar } from "../../core/element";
import type { Strided } from "../../core/storage";
import { liveData, relaid, transposed } from "../../core/strided";
import { tabulate } from "../../dense/convert";
import { Dense, isSparse, isSparseLine } from "../../dense/dense";
import type { AnyDense } from "../../dense/kinds";
import { asDense } from "../../dense/plain";
import { REDUCTIONS } from "../../dense/sinks";
import { Vector } from "../../dense/vector";
import { copyOf } from "../../loops/copy";
import { type Result, RESULT_TYPES } from "../../loops/operations";
import { reduceArray, type Reduction } from "../../loops/reduce";
import { addRule, enforce, refuse } from "../../rules";
import { reductionRule } from "../../rules/functions";
import type { AnySparse } from "../../sparse/sparse-matrix";
import { zeros } from "../build";
import { concat } from "../stack";
import type { Reducer, Searcher, Totaller } from "./signatures";

/** All that is said about a reduction, apart from its doc comment. */
export interface ReductionDescriptor<Gives extends Result> {
  readonly name: string;
  readonly gives: Gives;
  readonly whole: Reduction<AnyScalar>;
  /** A quicker way to the answers for all rows, where there is one. */
  readonly rows?: (source: Strided) => Strided | undefined;
  readonly realOnly?: true;
  readonly needsElements?: true;
  /** With "whole", one zero can stand for all the absent entries of a sparse matrix. */
  readonly sparse?: "whole" | ((x: AnySparse, per: "row" | "col" | undefined) => unknown);
  /** The element-wise function that a call with two values was meant to be. */
  readonly ofPair?: string;
}

type Takes<Descriptor> = Descriptor extends { realOnly: true } ? RealDType : DType;

/** The type that follows from a descriptor. */
type Declared<Descriptor extends ReductionDescriptor<Result>> = Descriptor extends { sparse: "whole" }
  ? Searcher<Descriptor["gives"], Takes<Descriptor>>
  : Descriptor extends { sparse: object }
    ? Totaller
    : Reducer<Descriptor["gives"], Takes<Descriptor>>;

function direction(name: string, x: unknown, options: unknown): "row" | "col" {
  const per = (options as { per?: unknown } | null)?.per;
  if (per !== "row" && per !== "col") {
    enforce(name, x, options);
    throw new TypeError(`The second argument of ${name} is { per: "row" } or { per: "col" }.`);
  }
  if (x instanceof Vector) throw new TypeError(`${name} of a vector is one number: leave out { per }.`);
  return per;
}

export function reducer<const Descriptor extends ReductionDescriptor<Result>>(
  descriptor: Descriptor,
): Declared<Descriptor>;
export function reducer(descriptor: ReductionDescriptor<Result>): unknown {
  const { name, gives, whole, rows, realOnly = false, needsElements = false, sparse, ofPair } = descriptor;
  const takesSparse = typeof sparse === "function" ? "lines" : sparse;
  addRule(name, reductionRule(name, { realOnly, takesSparse, ofPair }));
  REDUCTIONS.set(name, {
    needsElements,
    prepare: (dtype, _, options) => (options || (realOnly && isComplex(dtype)) ? undefined : whole),
  });
  const reduce = (x: unknown, options?: unknown): unknown => {
    if (Array.isArray(x)) x = asDense(x);
    if (isSparseLine(x) && options === undefined) return reduce(x.asMatrix());
    if (isSparse(x)) {
      if (typeof sparse === "function")
        return sparse(x, options === undefined ? undefined : direction(name, x, options));
      enforce(name, x, ...(options === undefined ? [] : [options]));
      return reduceArray(whole, concat(x.storedValues(), zeros(x.nnz < x.size ? 1 : 0, x.dtype)));
    }
    if (!(x instanceof Dense) || (realOnly && isComplex((x as AnyDense).dtype))) refuse(name, x);
    const array = x as AnyDense;
    liveData(array);
    if (options === undefined) return reduceArray(whole, array);
    const lines = direction(name, x, options) === "row" ? array : transposed(array);
    const dtype = RESULT_TYPES[gives](array.dtype);
    const quick = rows?.(lines);
    if (quick) return Vector.over(quick.dtype === dtype ? quick : copyOf(quick, dtype));
    return Vector.over(tabulate(lines.rows, 1, (i) => reduceArray(whole, relaid(lines, i, 0, 1, lines.cols)), dtype));
  };
  return mappable(reduce, name);
}

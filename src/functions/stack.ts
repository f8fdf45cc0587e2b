import { type DType, promote, type Promote } from "../core/dtype";
import { DimensionError } from "../core/errors";
import type { AddSizes } from "../core/size";
import type { Strided } from "../core/storage";
import { allocate, relaid, transposed } from "../core/strided";
import type { AnyDense, AnyVector } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { Vector } from "../dense/vector";
import { copyInto } from "../loops/copy";
import { enforce } from "../rules";

/** A part's size along the joint and across it. A vector is one column of `hstack`, and one row of `vstack`. */
interface Sizes<T> {
  hstack: T extends Matrix<infer R, infer C, DType> ? [C, R] : T extends Vector<infer N, DType> ? [1, N] : never;
  vstack: T extends Matrix<infer R, infer C, DType> ? [R, C] : T extends Vector<infer N, DType> ? [1, N] : never;
  concat: T extends Vector<infer N, DType> ? [N, 1] : never;
}
type Joint = keyof Sizes<unknown>;
type Across<J extends Joint, T> = Extract<Sizes<T>[J][1], number>;
type Along<J extends Joint, T extends readonly unknown[]> = T extends readonly [infer Only]
  ? Sizes<Only>[J][0]
  : T extends readonly [infer First, ...infer Rest]
    ? AddSizes<Sizes<First>[J][0], Along<J, Rest>>
    : number;
type CommonDType<T extends readonly AnyDense[]> = T extends readonly [infer Only extends AnyDense]
  ? Only["dtype"]
  : T extends readonly [infer First extends AnyDense, ...infer Rest extends readonly AnyDense[]]
    ? Promote<First["dtype"], CommonDType<Rest>>
    : T[number]["dtype"];
/** Only an array that is spread into the call, whose length is unknown. */
type Spread<T extends readonly unknown[]> = number extends T["length"] ? T : never;

/** One array of the parts, each above the next; with `sideways`, their transposes. */
function stacked(
  name: string,
  parts: readonly AnyDense[],
  layoutOf: (part: AnyDense) => Strided,
  sideways: boolean = false,
): Strided {
  enforce(name, ...parts);
  if (parts.length === 0) throw new DimensionError(`${name} needs at least 1 part, not 0.`);
  const layouts = parts.map(layoutOf);
  const dtype = layouts.map((layout) => layout.dtype).reduce(promote);
  const [along, across] = [layouts.reduce((total, { rows }) => total + rows, 0), layouts[0].cols];
  const result = sideways ? allocate(dtype, across, along, false) : allocate(dtype, along, across, false);
  const turned = (layout: Strided): Strided => (sideways ? transposed(layout) : layout);
  let start = 0;
  for (const layout of layouts) {
    copyInto(turned(relaid(turned(result), start, 0, layout.rows, across)), turned(layout));
    start += layout.rows;
  }
  return result;
}

/** The parts side by side, as a new matrix. They must have equally many rows; a vector is one column. */
export function hstack<
  First extends AnyDense,
  Rest extends readonly (Matrix<Across<"hstack", First>, number, DType> | Vector<Across<"hstack", First>, DType>)[],
>(
  first: First,
  ...rest: Rest
): Matrix<Across<"hstack", First>, Along<"hstack", [First, ...Rest]>, CommonDType<[First, ...Rest]>>;
export function hstack<T extends readonly AnyDense[]>(
  ...parts: Spread<T>
): Matrix<Across<"hstack", T[number]>, number, CommonDType<T>>;
export function hstack(...parts: AnyDense[]): unknown {
  return Matrix.over(stacked("hstack", parts, transposed, true));
}

/** The parts one above the other, as a new matrix. They must have equally many columns; a vector is one row. */
export function vstack<
  First extends AnyDense,
  Rest extends readonly (Matrix<number, Across<"vstack", First>, DType> | Vector<Across<"vstack", First>, DType>)[],
>(
  first: First,
  ...rest: Rest
): Matrix<Along<"vstack", [First, ...Rest]>, Across<"vstack", First>, CommonDType<[First, ...Rest]>>;
export function vstack<T extends readonly AnyDense[]>(
  ...parts: Spread<T>
): Matrix<number, Across<"vstack", T[number]>, CommonDType<T>>;
export function vstack(...parts: AnyDense[]): unknown {
  return Matrix.over(stacked("vstack", parts, (part) => (part instanceof Vector ? transposed(part) : part)));
}

/** The vectors end to end, as a new vector. */
export function concat<T extends readonly AnyVector[]>(...parts: T): Vector<Along<"concat", T>, CommonDType<T>> {
  return Vector.over(stacked("concat", parts, (part) => part));
}

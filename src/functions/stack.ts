import { type DType, promote, type Promote } from "../core/dtype";
import { DimensionError } from "../core/errors";
import type { AddSizes } from "../core/size";
import type { Strided } from "../core/storage";
import { allocate, relaid, transposed } from "../core/strided";
import { isSparse } from "../dense/dense";
import type { AnyDense, AnyVector } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { Vector } from "../dense/vector";
import { copyInto } from "../loops/copy";
import { enforce } from "../rules";
import type { AnySparse, SparseMatrix } from "../sparse/sparse-matrix";

type Part = AnyDense | AnySparse;

/** A part's size along the joint and across it. A vector is one column of `hstack`, and one row of `vstack`. */
interface Sizes<T> {
  hstack: T extends Matrix<infer R, infer C, DType>
    ? [C, R]
    : T extends Vector<infer N, DType>
      ? [1, N]
      : T extends SparseMatrix<infer R, infer C, DType>
        ? [C, R]
        : never;
  vstack: T extends Matrix<infer R, infer C, DType>
    ? [R, C]
    : T extends Vector<infer N, DType>
      ? [1, N]
      : T extends SparseMatrix<infer R, infer C, DType>
        ? [R, C]
        : never;
  concat: T extends Vector<infer N, DType> ? [N, 1] : never;
}
type Joint = keyof Sizes<unknown>;
type Across<J extends Joint, T> = Extract<Sizes<T>[J][1], number>;
type Along<J extends Joint, T extends readonly unknown[]> = T extends readonly [infer Only]
  ? Sizes<Only>[J][0]
  : T extends readonly [infer First, ...infer Rest]
    ? AddSizes<Sizes<First>[J][0], Along<J, Rest>>
    : number;
type CommonDType<T extends readonly Part[]> = T extends readonly [infer Only extends Part]
  ? Only["dtype"]
  : T extends readonly [infer First extends Part, ...infer Rest extends readonly Part[]]
    ? Promote<First["dtype"], CommonDType<Rest>>
    : T[number]["dtype"];
/** Only an array that is spread into the call, whose length is unknown. */
type Spread<T extends readonly unknown[]> = number extends T["length"] ? T : never;
/** Sparse if some part surely is, and otherwise either. */
type Mixed<T, R extends number, C extends number, D extends DType> = T extends readonly [infer First, ...infer Rest]
  ? [First] extends [AnySparse]
    ? SparseMatrix<R, C, D>
    : Mixed<Rest, R, C, D>
  : SparseMatrix<R, C, D> | Matrix<R, C, D>;

const areDense = (parts: readonly Part[]): parts is readonly AnyDense[] => !parts.some(isSparse);

/** One sparse matrix of parts of which some are sparse, each above the next; with `sideways`, beside it. */
function stackedSparse(name: string, parts: readonly Part[], sideways: boolean): AnySparse {
  enforce(name, ...parts);
  const lead = parts.find(isSparse) as AnySparse;
  const result = lead.stackOf(parts.map((part) => (sideways || part instanceof Vector ? part.T : part)));
  return sideways ? result.T : result;
}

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
/** The parts side by side, as a new sparse matrix if any is sparse. They must have equally many rows. */
export function hstack<
  First extends Part,
  Rest extends readonly (
    | Matrix<Across<"hstack", First>, number, DType>
    | SparseMatrix<Across<"hstack", First>, number, DType>
    | Vector<Across<"hstack", First>, DType>
  )[],
>(
  first: First,
  ...rest: Rest
): Mixed<[First, ...Rest], Across<"hstack", First>, Along<"hstack", [First, ...Rest]>, CommonDType<[First, ...Rest]>>;
export function hstack<T extends readonly AnySparse[]>(
  ...parts: Spread<T>
): SparseMatrix<Across<"hstack", T[number]>, number, CommonDType<T>>;
export function hstack(...parts: Part[]): unknown {
  if (!areDense(parts)) return stackedSparse("hstack", parts, true);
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
/** The parts one above the other, as a new sparse matrix if any is sparse. They must have equally many columns. */
export function vstack<
  First extends Part,
  Rest extends readonly (
    | Matrix<number, Across<"vstack", First>, DType>
    | SparseMatrix<number, Across<"vstack", First>, DType>
    | Vector<Across<"vstack", First>, DType>
  )[],
>(
  first: First,
  ...rest: Rest
): Mixed<[First, ...Rest], Along<"vstack", [First, ...Rest]>, Across<"vstack", First>, CommonDType<[First, ...Rest]>>;
export function vstack<T extends readonly AnySparse[]>(
  ...parts: Spread<T>
): SparseMatrix<number, Across<"vstack", T[number]>, CommonDType<T>>;
export function vstack(...parts: Part[]): unknown {
  if (!areDense(parts)) return stackedSparse("vstack", parts, false);
  return Matrix.over(stacked("vstack", parts, (part) => (part instanceof Vector ? transposed(part) : part)));
}

/** The vectors end to end, as a new vector. */
export function concat<T extends readonly AnyVector[]>(...parts: T): Vector<Along<"concat", T>, CommonDType<T>> {
  return Vector.over(stacked("concat", parts, (part) => part));
}

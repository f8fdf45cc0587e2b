import { Complex } from "../core/complex";
import { complexOf, type ComplexOf, type DType, floating, type Floating, promote, type Promote } from "../core/dtype";
import { DimensionError } from "../core/errors";
import type { AddSizes } from "../core/size";
import type { Strided } from "../core/storage";
import { allocate, relaid, transposed } from "../core/strided";
import { isSparse } from "../dense/dense";
import type { AnyDense, AnyMatrix, AnyVector } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { asDense } from "../dense/plain";
import { Vector } from "../dense/vector";
import { copyInto, fillWith } from "../loops/copy";
import { enforce } from "../rules";
import type { AnySparse, SparseMatrix } from "../sparse/sparse-matrix";

export type Part = AnyDense | AnySparse;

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

/** A number, or a plain array. */
export type Loose = number | Complex | readonly (number | Complex)[] | readonly (readonly (number | Complex)[])[];
/** Only parts of which some are loose. Their sizes are the checker's to work out. */
type SomeLoose<T extends readonly unknown[]> = [Extract<T[number], Loose>] extends [never] ? never : T;
type ArrayDType<T> = T extends Part
  ? T["dtype"]
  : T extends readonly number[] | readonly (readonly number[])[]
    ? "f64"
    : T extends readonly unknown[]
      ? "c128"
      : never;
type Widest<D> = "c128" extends D
  ? "c128"
  : "c64" extends D
    ? [Extract<D, "f64" | "i32">] extends [never]
      ? "c64"
      : "c128"
    : "f64" extends D
      ? "f64"
      : "f32" extends D
        ? "i32" extends D
          ? "f64"
          : "f32"
        : "i32" extends D
          ? "i32"
          : "bool";
/** The element type that holds any of the parts `T`. A number among them counts as it does in arithmetic. */
export type DTypeOfParts<T> = [Extract<T, Complex>] extends [never]
  ? [Extract<T, number>] extends [never]
    ? Widest<ArrayDType<T>>
    : Floating<Widest<ArrayDType<T>>>
  : ComplexOf<Widest<ArrayDType<T>>>;

export type Piece = Part | number | Complex;
export const isNumeral = (part: unknown): part is number | Complex =>
  typeof part === "number" || part instanceof Complex;

/** The run-time form of `DTypeOfParts`. */
export function dtypeOfParts(parts: readonly Piece[]): DType {
  const widest = parts.reduce<DType>((dtype, part) => (isNumeral(part) ? dtype : promote(dtype, part.dtype)), "bool");
  if (parts.some((part) => part instanceof Complex)) return complexOf(widest);
  return parts.some(isNumeral) ? floating(widest) : widest;
}

/** The parts each above the next, or with `sideways` beside it. A number fills a whole line. */
function stacked(name: string, given: readonly (Part | Loose)[], sideways: boolean): Strided | AnySparse {
  const parts = given.map(asDense) as Piece[];
  enforce(name, ...parts);
  if (parts.length === 0) throw new DimensionError(`${name} needs at least 1 part, not 0.`);
  const dtype = dtypeOfParts(parts);
  const isTurned = (part: Part): boolean => sideways || (part instanceof Vector && name !== "concat");
  const first = parts.find((part): part is Part => !isNumeral(part));
  const across = first ? (isTurned(first) ? first.rows : first.cols) : 1;
  const layers = parts.map((part): AnyMatrix | AnySparse => {
    if (!isNumeral(part)) return isTurned(part) ? part.T : part instanceof Vector ? Matrix.over(part) : part;
    const element = allocate(dtype, 1, 1, false);
    fillWith(element, part);
    return Matrix.over(relaid(element, 0, 0, 1, across, 0, 0));
  });
  const lead = parts.find(isSparse);
  if (lead) return sideways ? lead.stackOf(layers).T : lead.stackOf(layers);
  const along = layers.reduce((total, { rows }) => total + rows, 0);
  const result = sideways ? allocate(dtype, across, along, false) : allocate(dtype, along, across, false);
  const turned = (layout: Strided): Strided => (sideways ? transposed(layout) : layout);
  let start = 0;
  for (const layer of layers as AnyMatrix[]) {
    copyInto(turned(relaid(turned(result), start, 0, layer.rows, across)), turned(layer));
    start += layer.rows;
  }
  return result;
}

const asMatrix = (stack: Strided | AnySparse): AnyMatrix | AnySparse => (isSparse(stack) ? stack : Matrix.over(stack));

/**
 * The parts side by side, as a new matrix. They must have equally many rows; a vector is one column.
 *
 * @example hstack(ones(2), eye(2))
 */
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
/** A number fills a whole column, and a plain array counts as a vector or matrix. */
export function hstack<T extends readonly (AnyDense | Loose)[]>(
  ...parts: SomeLoose<T>
): Matrix<number, number, DTypeOfParts<T[number]>>;
export function hstack<T extends readonly (Part | Loose)[]>(
  ...parts: SomeLoose<T>
): Mixed<T, number, number, DTypeOfParts<T[number]>>;
export function hstack(...parts: (Part | Loose)[]): unknown {
  return asMatrix(stacked("hstack", parts, true));
}

/**
 * The parts one above the other, as a new matrix. They must have equally many columns; a vector is one row.
 *
 * @example vstack(ones(2), eye(2))
 */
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
/** A number fills a whole row, and a plain array counts as a vector or matrix. */
export function vstack<T extends readonly (AnyDense | Loose)[]>(
  ...parts: SomeLoose<T>
): Matrix<number, number, DTypeOfParts<T[number]>>;
export function vstack<T extends readonly (Part | Loose)[]>(
  ...parts: SomeLoose<T>
): Mixed<T, number, number, DTypeOfParts<T[number]>>;
export function vstack(...parts: (Part | Loose)[]): unknown {
  return asMatrix(stacked("vstack", parts, false));
}

/**
 * The vectors end to end, as a new vector. Numbers and plain arrays may be among them.
 *
 * @example concat(0, vector([1, 2]), 0)
 */
export function concat<T extends readonly AnyVector[]>(...parts: T): Vector<Along<"concat", T>, CommonDType<T>>;
export function concat<T extends readonly (AnyVector | number | Complex | readonly (number | Complex)[])[]>(
  ...parts: T
): Vector<number, DTypeOfParts<T[number]>>;
export function concat(...parts: (Part | Loose)[]): unknown {
  return Vector.over(stacked("concat", parts, false) as Strided);
}

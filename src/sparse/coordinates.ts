/** `sparse(r, c, { rows, cols, values })`: the entries as three parallel lists, with no array for each. */
import { Complex } from "../core/complex";
import { canStore, type DType, isComplex } from "../core/dtype";
import { fits, isIndex, readElement } from "../core/element";
import { DimensionError } from "../core/errors";
import { checkOptions, type OptionRule } from "../core/options";
import type { Strided } from "../core/storage";
import { relaid, stridedOver } from "../core/strided";
import { tabulate } from "../dense/tabulate";
import type { AnyVector } from "../dense/kinds";
import { Vector } from "../dense/vector";
import { packedArray } from "../loops/copy";
import { maxOf, minOf, reduceArray } from "../loops/reduce";
import { refuse } from "../rules";
import type { Compressed } from "./compressed";
import { doublesOf } from "./convert";
import { compressTriplets } from "./triplets";

type Indices = Vector<number, "i32" | "f32" | "f64"> | ArrayLike<number>;

/** Entry k is `[rows[k], cols[k], values[k]]`. */
export interface Coordinates<Values> {
  readonly rows: Indices;
  readonly cols: Indices;
  /** One for each entry, or one for all. */
  readonly values: Values;
}

const isList = (value: unknown): boolean =>
  value instanceof Vector || Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
const isElement = (value: unknown): boolean =>
  typeof value === "number" || typeof value === "boolean" || value instanceof Complex;
const LIST: OptionRule = ["a vector or an array", isList];

/** @internal */
export function fromCoordinates(
  rows: number,
  cols: number,
  given: Coordinates<unknown>,
  requested?: DType,
): Compressed {
  checkOptions("sparse", given, {
    rows: LIST,
    cols: LIST,
    values: ["a vector, an array or one number", (value) => isList(value) || isElement(value)],
  });
  if ([given.rows, given.cols, given.values].includes(undefined)) {
    throw new TypeError("sparse needs an array of [row, column, value] entries, or all of { rows, cols, values }.");
  }
  const [down, across] = [given.rows, given.cols].map(columnOf);
  const count = down.rows;
  const values = isElement(given.values) ? relaid(columnOf([given.values]), 0, 0, count, 1, 0) : columnOf(given.values);
  if (across.rows !== count || values.rows !== count) {
    throw new DimensionError(
      `sparse needs equally many rows, cols and values, not ${count}, ${across.rows} and ${values.rows}.`,
    );
  }
  const dtype =
    requested ??
    (given.values instanceof Vector || values.dtype === "bool" || isComplex(values.dtype) ? values.dtype : "f64");
  const refuseEntry = (k: number): never =>
    refuse("sparse", rows, cols, [[down, across, values].map((list) => readElement(list, k, 0))], dtype);
  for (let k = 0; k < count && !canStore(dtype, values.dtype); k++)
    if (!fits(dtype, readElement(values, k, 0))) refuseEntry(k);
  const [rowIndices, colIndices] = [indicesIn(down, rows, refuseEntry), indicesIn(across, cols, refuseEntry)];
  return compressTriplets({ rows, cols, dtype, rowIndices, colIndices, values: doublesOf(values, dtype) });
}

function columnOf(list: unknown): Strided {
  if (list instanceof Vector) return list as AnyVector;
  if (Array.isArray(list)) return tabulate(list.length, 1, (k): unknown => list[k]);
  const numbers = list instanceof Int32Array ? new Int32Array(list) : new Float64Array(list as ArrayLike<number>);
  return stridedOver(numbers, list instanceof Int32Array ? "i32" : "f64", numbers.length, 1);
}

function indicesIn(list: Strided, size: number, refuseEntry: (k: number) => never): Int32Array {
  if (list.rows === 0) return new Int32Array(0);
  if (list.dtype === "bool" || isComplex(list.dtype)) refuseEntry(0);
  const areInside =
    list.dtype === "i32" && Number(reduceArray(minOf, list)) >= 0 && Number(reduceArray(maxOf, list)) < size;
  if (!areInside) {
    const numbers = doublesOf(list, "f64");
    for (let k = 0; k < numbers.length; k++) if (!isIndex(numbers[k], size)) refuseEntry(k);
  }
  return packedArray(list, "i32") as Int32Array;
}

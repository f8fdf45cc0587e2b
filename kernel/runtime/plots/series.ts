import { inspect } from "node:util";
import { DimensionError, DTypeError, Matrix, SparseMatrix, Vector } from "../../../src/basics";
import { isComplex, type DType } from "../../../src/core/dtype";
import type { Strided } from "../../../src/core/storage";
import { transposed } from "../../../src/core/strided";
import { packedArray } from "../../../src/loops/copy";
import { Array2DView } from "../../../src/table/view";
import { dateText } from "../../../wire/drawing/dates";

/** One run of real numbers, or of dates. A matrix must have one row or one column. */
export type Values =
  | Vector<number, DType>
  | Matrix<number, number, DType>
  | readonly (number | boolean | Date | null | undefined)[]
  | Array2DView<unknown>
  | ArrayLike<number>;

/** A name for each point or bar. */
export type Labels = readonly (string | boolean | null | undefined)[] | Array2DView<unknown>;

/** A matrix with a point in each row. */
export type PointRows = Matrix<number, number, DType>;

/** Values that were dates, as milliseconds from 1970. */
export class Dates extends Float64Array {}

/** One series or several: the columns of a matrix, a list of series, or an object of series by name. */
export type SeriesData = Values | readonly Values[] | Readonly<Record<string, Values | { x: Values; y: Values }>>;

export interface Series {
  readonly name: string | undefined;
  /** Present where the series brings its own. */
  readonly x?: Float64Array;
  readonly y: Float64Array;
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return (
    Object.prototype.toString.call(value) === "[object Object]" &&
    !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value)
  );
}

export function describeValue(value: unknown): string {
  if (value instanceof SparseMatrix) return "a sparse matrix. Use spy or heatmap, or toDense() first";
  const name: unknown = typeof value === "object" && !isPlainObject(value) ? value?.constructor?.name : undefined;
  if (name === "Array2D") return "an Array2D. Take a col(name), or use toMatrix() first";
  return inspect(value, { depth: 0, maxArrayLength: 3, maxStringLength: 30, breakLength: Infinity });
}

export function checkReal({ dtype }: Pick<Strided, "dtype">, caller: string): void {
  if (isComplex(dtype)) {
    throw new DTypeError(`${caller} needs real numbers, but these are "${dtype}". Take abs(z), z.real() or z.imag().`);
  }
}

/** A copy of all elements, row by row. */
export function elementsOf(source: Strided, caller: string): Float64Array {
  checkReal(source, caller);
  return packedArray(source, "f64") as Float64Array;
}

/** The items of an array, a typed array, or a table's row or column. */
export function itemsOf(data: unknown): ArrayLike<unknown> | undefined {
  if (data instanceof Array2DView) return [...data];
  return Array.isArray(data) || (ArrayBuffer.isView(data) && "length" in data)
    ? (data as ArrayLike<unknown>)
    : undefined;
}

export function labelText(item: unknown): string {
  if (item === null || item === undefined || Number.isNaN(item)) return "missing";
  return item instanceof Date ? dateText(item.getTime()) : String(item);
}

export function namesIn({ name, names }: { name?: string; names?: readonly string[] }): readonly string[] | undefined {
  return names ?? (name === undefined ? undefined : [name]);
}

/** One run of numbers. `role` names it in errors. */
export function toValues(data: unknown, caller: string, role: string): Float64Array {
  if (data instanceof Matrix && data.rows !== 1 && data.cols !== 1) {
    throw new DimensionError(
      `${caller} needs a vector for ${role}, not a ${data.rows}×${data.cols} matrix. Take a col(j).`,
    );
  }
  if (data instanceof Vector || data instanceof Matrix) return elementsOf(data, caller);
  const items = itemsOf(data);
  if (!items) {
    throw new TypeError(`${caller} needs a vector or an array of numbers for ${role}, not ${describeValue(data)}.`);
  }
  const isDated =
    Array.isArray(items) &&
    items.find((item) => item !== null && item !== undefined && !Number.isNaN(item)) instanceof Date;
  const values = new (isDated ? Dates : Float64Array)(items.length);
  for (let i = 0; i < values.length; i++) {
    const item = items[i] ?? NaN;
    const isNumber = typeof item === "number" || typeof item === "boolean" || typeof item === "bigint";
    if (isDated ? !(item instanceof Date) && !Number.isNaN(item) : !isNumber) {
      throw new TypeError(
        `${caller} needs ${isDated ? "dates" : "numbers"} for ${role}, but element ${i} is ${describeValue(item)}.`,
      );
    }
    values[i] = Number(item);
  }
  return values;
}

export function toSeries(data: unknown, caller: string, names: readonly string[] | undefined): Series[] {
  const series = split(data, caller);
  if (names && names.length !== series.length) {
    throw new DimensionError(`${caller} was given ${names.length} names for ${series.length} series.`);
  }
  return names ? series.map((one, k) => ({ ...one, name: names[k] })) : series;
}

function split(data: unknown, caller: string): Series[] {
  if (data instanceof Matrix && (data.rows !== 1 || data.columnNames)) {
    const elements = elementsOf(transposed(data), caller);
    const { rows, cols, columnNames } = data;
    return Array.from({ length: cols }, (_, j) => ({
      name: columnNames?.[j],
      y: elements.subarray(j * rows, (j + 1) * rows),
    }));
  }
  if (isPlainObject(data)) {
    return Object.entries(data).map(([name, values]) => {
      const role = `the series ${JSON.stringify(name)}`;
      if (!isPlainObject(values)) return { name, y: toValues(values, caller, role) };
      return { name, x: toValues(values.x, caller, `x of ${role}`), y: toValues(values.y, caller, `y of ${role}`) };
    });
  }
  if (Array.isArray(data) && (itemsOf(data[0]) || data[0] instanceof Vector || data[0] instanceof Matrix)) {
    return Array.from(data, (values, k) => ({ name: undefined, y: toValues(values, caller, `series ${k}`) }));
  }
  return [{ name: undefined, y: toValues(data, caller, "its data") }];
}

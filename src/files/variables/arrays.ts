/** Arrays of any number of dimensions, as numbers, vectors, matrices and nested lists. */
import { Complex } from "../../core/complex";
import { type DType, DTYPES } from "../../core/dtype";
import type { Strided } from "../../core/storage";
import type { AnyDense } from "../../dense/kinds";
import { Matrix } from "../../dense/matrix";
import { Vector } from "../../dense/vector";
import { tabulate } from "../../dense/tabulate";
import { TYPE_CODES, type TypeCode } from "../binary/stored";
import type { Budget } from "../io/budget";
import { denseArgument } from "../io/dense-argument";

/** The size of one dimension, and how many elements lie between neighbours along it. */
export interface Axis {
  readonly size: number;
  readonly stride: number;
}

export function countOf(shape: readonly number[]): number {
  return shape.includes(0) ? 0 : shape.reduce((product, size) => product * size, 1);
}

export function axesOf(shape: readonly number[], columnMajor: boolean): Axis[] {
  return shape.map((size, k) => ({ size, stride: countOf(columnMajor ? shape.slice(0, k) : shape.slice(k + 1)) }));
}

/** The element type that a file's type has here. Integers that are not `i32` become `f64`, so that sums cannot wrap. */
export function dtypeOfCode(code: TypeCode): DType {
  return DTYPES.find((dtype) => TYPE_CODES[dtype] === code) ?? (code[0] === "c" ? "c128" : "f64");
}

/** Lists, one level for each axis, of `leaf(offset)`. */
export function nestedLists(axes: readonly Axis[], budget: Budget, leaf: (offset: number) => unknown): unknown {
  let count = 1;
  for (const { size } of axes) budget.spendObjects((count *= size));
  const level = (k: number, offset: number): unknown =>
    k === axes.length
      ? leaf(offset)
      : Array.from({ length: axes[k].size }, (_, i) => level(k + 1, offset + i * axes[k].stride));
  return level(0, 0);
}

/** The elements in `flat`, with no copy: a scalar, a vector, a matrix of the last two axes, or lists of those. */
export function shaped(flat: Strided, axes: readonly Axis[], budget: Budget): unknown {
  if (axes.length === 0) return Vector.over(flat).get(0);
  if (axes.length === 1) return Vector.over(flat);
  const [down, across] = axes.slice(-2);
  const { dtype, storage } = flat;
  const strides = { rowStride: Math.max(down.stride, 1), colStride: Math.max(across.stride, 1) };
  return nestedLists(axes.slice(0, -2), budget, (offset) =>
    Matrix.over({ storage, dtype, offset: flat.rows && offset, rows: down.size, cols: across.size, ...strides }),
  );
}

const isScalar = (value: unknown): boolean =>
  typeof value === "number" || typeof value === "boolean" || value instanceof Complex;

/** A value to be written, as a matrix or vector: a scalar is 1×1. `undefined` if it is not made of numbers. */
export function denseToWrite(value: unknown): AnyDense | undefined {
  if (value instanceof Matrix || value instanceof Vector) return denseArgument(value, "") as AnyDense;
  if (isScalar(value)) return Matrix.over(tabulate(1, 1, () => value, undefined));
  if (!Array.isArray(value)) return undefined;
  const list: unknown[] = Array.from(value);
  if (list.every(isScalar)) return Vector.over(tabulate(list.length, 1, (i) => list[i], undefined));
  const cols = (list[0] as unknown[] | null)?.length ?? 0;
  if (!list.every((row) => Array.isArray(row) && row.length === cols && row.every(isScalar))) return undefined;
  return Matrix.over(tabulate(list.length, cols, (i, j) => (list as unknown[][])[i][j], undefined));
}

import { bytesOf, type DType, isComplex } from "../../core/dtype";
import { allocateArray } from "../../core/memory";
import { stridedOver } from "../../core/strided";
import { MAX_ENTRIES, MAX_EXTENT } from "../../sparse/compressed";
import { SparseMatrix } from "../../sparse/sparse-matrix";
import { compressTriplets } from "../../sparse/triplets";
import { Budget } from "../io/budget";
import { fileError, type Source } from "../io/source";
import { axesOf, countOf, nestedLists, shaped } from "../variables/arrays";
import { Collector } from "../variables/collect";

export type Numbers = Float64Array | Float32Array | Int32Array | Uint8Array;

/** The elements of an array, column by column. */
export interface Parts {
  readonly real: Numbers;
  readonly imaginary?: Numbers;
}

const MAX_DIMENSIONS = 64;
const MAX_TEXT_LENGTH = 2 ** 25;

/** Turns MATLAB's arrays into values, in the same way whichever of its formats they come from. */
export class MatlabValues {
  readonly budget: Budget;
  readonly variables: Collector;

  constructor(
    source: Source,
    private readonly asPages: boolean,
  ) {
    this.budget = new Budget(source);
    this.variables = new Collector(source.file);
  }

  damaged(problem: string): Error {
    return fileError(this.budget.file, `is damaged or cut short: ${problem}.`);
  }

  checkShape(shape: readonly number[]): void {
    const isSize = (size: number): boolean => Number.isInteger(size) && size >= 0 && size < 2 ** 31;
    if (shape.length >= 2 && shape.length <= MAX_DIMENSIONS && shape.every(isSize)) return;
    throw this.damaged(`an array cannot have the size ${shape.slice(0, 8).join("×")}`);
  }

  /** A 1×1 array is a scalar. */
  dense(shape: readonly number[], dtype: DType, { real, imaginary }: Parts): unknown {
    const count = countOf(shape);
    if (real.length !== count || (imaginary && imaginary.length !== count)) {
      throw this.damaged(`an array of size ${shape.join("×")} has ${real.length} elements`);
    }
    let data = real;
    if (imaginary || dtype === "bool" || real.BYTES_PER_ELEMENT !== bytesOf(dtype)) {
      this.budget.spend(count * bytesOf(dtype));
      data = allocateArray(dtype, count, false);
      if (imaginary) interleave(real, imaginary, data);
      else if (dtype === "bool") for (let k = 0; k < count; k++) data[k] = Number(real[k] !== 0);
      else data.set(real);
    }
    const axes = shape.length === 2 && count === 1 ? [] : axesOf(shape, true);
    const ordered = this.asPages ? [...axes.slice(2), ...axes.slice(0, 2)] : axes;
    return shaped(stridedOver(data, dtype, count, 1), ordered, this.budget);
  }

  /** The indices count from 0. */
  sparse(shape: readonly number[], dtype: DType, rowsAt: Numbers, colsAt: Numbers, parts: Parts): unknown {
    const [rows, cols] = shape;
    const count = colsAt.length;
    const { real, imaginary } = parts;
    if (Math.max(rows, cols) > MAX_EXTENT || count > MAX_ENTRIES) {
      throw fileError(
        this.budget.file,
        `holds a sparse matrix past the limit of ${MAX_EXTENT} rows, columns or entries.`,
      );
    }
    if (Math.min(rowsAt.length, real.length, imaginary?.length ?? count) < count) {
      throw this.damaged("a sparse matrix lacks some of its entries");
    }
    this.budget.spend(8 * (rows + cols) + 16 * count);
    const checked = (indices: Numbers, limit: number): Int32Array => {
      const used = indices.subarray(0, count);
      if (used.every((index: number) => Number.isInteger(index) && index >= 0 && index < limit))
        return new Int32Array(used);
      throw this.damaged(`a sparse matrix has an entry outside its ${rows}×${cols}`);
    };
    const values = new Float64Array(isComplex(dtype) ? 2 * count : count);
    if (imaginary) interleave(real, imaginary, values);
    else values.set(real.subarray(0, count));
    const [rowIndices, colIndices] = [checked(rowsAt, rows), checked(colsAt, cols)];
    return SparseMatrix.over(compressTriplets({ rows, cols, dtype, rowIndices, colIndices, values }));
  }

  characters(codes: Numbers): string {
    this.checkTextLength(codes.length);
    let text = "";
    for (let at = 0; at < codes.length; at += 4096) {
      text += String.fromCodePoint(
        ...Array.from(codes.subarray(at, at + 4096), (code) => Math.min(code >>> 0, 0x10ffff)),
      );
    }
    return text;
  }

  checkTextLength(length: number): void {
    if (length > MAX_TEXT_LENGTH)
      throw fileError(this.budget.file, `holds a text past the limit of ${MAX_TEXT_LENGTH} characters.`);
    this.budget.spend(2 * length);
  }

  /** One row is a string. Several are a list, without the spaces that pad them to one length. */
  text(shape: readonly number[], characters: ArrayLike<string>): unknown {
    if (countOf(shape) === 0) return "";
    if (characters.length !== countOf(shape)) throw this.damaged(`a text does not have its size, ${shape.join("×")}`);
    const [rows, along, ...others] = axesOf(shape, true);
    const lineAt = (offset: number): string =>
      Array.from({ length: along.size }, (_, j) => characters[offset + j * along.stride]).join("");
    if (shape.length === 2 && rows.size === 1) return lineAt(0);
    return nestedLists([rows, ...others], this.budget, (offset) => lineAt(offset).trimEnd());
  }

  /** A row or a column of cells is a list. Any other shape is nested lists. */
  cells(shape: readonly number[], read: () => unknown): unknown[] {
    this.budget.spendObjects(countOf(shape));
    const items = Array.from({ length: countOf(shape) }, read);
    if (items.length === 0 || (shape.length === 2 && shape.includes(1))) return items;
    return nestedLists(axesOf(shape, true), this.budget, (offset) => items[offset]) as unknown[];
  }

  /** One struct is a record, and several are laid out as cells are. */
  structs(shape: readonly number[], read: () => [field: string, value: unknown][]): unknown {
    const records = this.cells(shape, () => Object.fromEntries(read()));
    return shape.length === 2 && countOf(shape) === 1 ? records[0] : records;
  }
}

function interleave(real: Numbers, imaginary: Numbers, target: Numbers): void {
  for (let k = 0; 2 * k < target.length; k++) {
    target[2 * k] = real[k];
    target[2 * k + 1] = imaginary[k];
  }
}

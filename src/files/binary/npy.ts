import type { DType } from "../../core/dtype";
import { Matrix } from "../../dense/matrix";
import { Vector } from "../../dense/vector";
import { Budget } from "../io/budget";
import { type Dense, denseArgument } from "../io/dense-argument";
import { checkOptions, DTYPE_RULE, oneOf, type ReadOptions } from "../io/options";
import { writeWhole } from "../io/sink";
import { checkPath, fileError, type Source, withContent } from "../io/source";
import { reporter } from "../reporter";
import { axesOf, countOf, shaped } from "../variables/arrays";
import { npyHeader, type NpyHeader, readNpyHeader } from "./npy-header";
import { readStored, sizeOfCode, storedBytes, TYPE_CODES } from "./stored";

/**
 * Reads a NumPy `.npy` file of any numeric type, byte order and memory order. A 1-D array is one column, and a scalar
 * is 1×1. A file of complex numbers needs `{ dtype: "c128" }` or `"c64"`.
 *
 * @example readNpy("weights.npy", { dtype: "f32" })
 * @throws ParseError for pickled objects, more than two dimensions, a damaged file, or a value that `dtype` cannot
 * hold, such as a 64-bit integer that would be rounded.
 */
export function readNpy<D extends DType = "f64">(
  path: string,
  options?: ReadOptions<D>,
): Matrix<number, number, NoInfer<D>>;
/** Reads an array of three dimensions as a list of matrices: NumPy's `a[k, i, j]` is `list[k][i, j]`. */
export function readNpy<D extends DType = "f64">(
  path: string,
  options: ReadOptions<D> & { readonly dimensions: 3 },
): Matrix<number, number, NoInfer<D>>[];
/** Reads an array of four dimensions as lists of matrices. */
export function readNpy<D extends DType = "f64">(
  path: string,
  options: ReadOptions<D> & { readonly dimensions: 4 },
): Matrix<number, number, NoInfer<D>>[][];
export function readNpy(path: string, options: ReadOptions & { readonly dimensions?: number } = {}): unknown {
  checkPath(path, "readNpy");
  checkOptions("readNpy", options, { dtype: DTYPE_RULE, dimensions: oneOf([3, 4]) });
  const { dtype = "f64", dimensions = 2 } = options;
  return withContent(path, (source) => {
    const header = readNpyHeader(source);
    const { shape, foreign } = header;
    if (foreign) throw fileError(path, `holds ${foreign}.`);
    if (Math.max(shape.length, 2) !== dimensions) {
      throw fileError(path, `holds an array of shape (${shape.join(", ")}). ${adviceFor(shape.length)}`);
    }
    const [rows = 1, cols = 1] = shape;
    const result =
      dimensions === 2
        ? Matrix.over(readStored(source, { ...header, rows, cols }, dtype))
        : readNpyArray(source, header, dtype, new Budget(source));
    const extra = source.size - header.position - countOf(shape) * sizeOfCode(header.code);
    if (extra > 0) reporter().warn(`${path}: left ${extra} bytes after the array unread.`);
    return result;
  });
}

function adviceFor(dimensions: number): string {
  if (dimensions <= 2) return "Leave out the option dimensions.";
  return dimensions <= 4
    ? `Pass { dimensions: ${dimensions} } for lists of matrices.`
    : "Use readNpz, which reads any.";
}

/** @internal An array of numbers with any number of dimensions. */
export function readNpyArray(source: Source, header: NpyHeader, dtype: DType, budget: Budget): unknown {
  const flat = readStored(source, { ...header, rows: countOf(header.shape), cols: 1, columnMajor: false }, dtype);
  return shaped(flat, axesOf(header.shape, header.columnMajor), budget);
}

/**
 * Saves a matrix, or a vector as a 1-D array, in NumPy's `.npy` format, with its element type.
 *
 * If writing fails, an existing file is left as it was.
 *
 * @example writeNpy("identity.npy", eye(3))
 */
export function writeNpy(path: string, values: Dense): void {
  checkPath(path, "writeNpy");
  denseArgument(values, "writeNpy");
  writeWhole(path, npyChunks([values], shapeOf(values)));
}

/** @internal */
export function shapeOf(values: Dense): number[] {
  return values instanceof Vector ? [values.length] : [values.rows, values.cols];
}

/** @internal A whole file: an array of `shape` whose elements are those of `pages`, one after another. */
export function* npyChunks(pages: readonly Dense[], shape: readonly number[]): Generator<Uint8Array> {
  const { dtype } = pages[0];
  yield npyHeader((dtype === "bool" ? "|" : "<") + TYPE_CODES[dtype], shape);
  for (const page of pages) yield* storedBytes(page, true);
}

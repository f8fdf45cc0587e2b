import type { DType } from "../../core/dtype";
import type { Size } from "../../core/size";
import { transposed } from "../../core/strided";
import { Matrix } from "../../dense/matrix";
import { type Dense, denseArgument } from "../io/dense-argument";
import { hasLongSignature, otherFormat } from "../io/formats";
import { checkOptions, COUNT_RULE, DTYPE_RULE, oneOf, type ReadOptions } from "../io/options";
import { writeWhole } from "../io/sink";
import { checkPath, fileError, type Source, withProgress, withSource } from "../io/source";
import { reporter } from "../reporter";
import { readStored, sizeOfCode, storedBytes, TYPE_CODES } from "./stored";

const OTHER_CODES = { i8: "i1", u8: "u1", i16: "i2", u16: "u2", u32: "u4", i64: "i8", u64: "u8", f16: "f2" };
const CODES = { ...TYPE_CODES, ...OTHER_CODES };

/** The options of `writeBinary`. */
export interface WriteBinaryOptions {
  /** Which byte of a number comes first: the least significant (`"little"`, the default) or the most. */
  readonly byteOrder?: "little" | "big";
  /** Whether the file goes row by row (`"row"`, the default), as in C, or column by column, as in Fortran. */
  readonly order?: "row" | "col";
}

/** The options of `readBinary`, which say what a raw file cannot say about itself. */
export interface BinaryOptions<R extends number = number, C extends number = number, D extends DType = DType>
  extends ReadOptions<D>, WriteBinaryOptions {
  /** Either size follows from the other and the file's length. With neither, the file is one column. */
  readonly rows?: R | Size<R>;
  readonly cols?: C | Size<C>;
  /** The type of the elements in the file, if it is not `dtype`. */
  readonly stored?: DType | "i8" | "u8" | "i16" | "u16" | "u32" | "i64" | "u64" | "f16";
  /** How many bytes to pass over first. With `rows` and `cols`, it also allows the file to go on after the matrix. */
  readonly offset?: number;
}

const WRITE_RULES = { byteOrder: oneOf(["little", "big"]), order: oneOf(["row", "col"]) };
const READ_RULES = {
  ...WRITE_RULES,
  dtype: DTYPE_RULE,
  rows: COUNT_RULE,
  cols: COUNT_RULE,
  stored: oneOf(Object.keys(CODES)),
  offset: COUNT_RULE,
};

/**
 * Reads a file that holds nothing but elements, as C's `fwrite` or NumPy's `tofile` makes it. Such a file does not
 * describe itself, so the options must: by default it is one column of little-endian `"f64"`.
 *
 * @example readBinary("samples.raw", { cols: 2, stored: "i16", byteOrder: "big" })
 * @throws ParseError if the file's length does not fit the shape, or `dtype` cannot hold a value.
 */
export function readBinary<R extends number = number, C extends number = number, D extends DType = "f64">(
  path: string,
  options: BinaryOptions<R, C, D> = {},
): Matrix<NoInfer<R>, NoInfer<C>, NoInfer<D>> {
  checkPath(path, "readBinary");
  checkOptions("readBinary", options, READ_RULES);
  const { dtype = "f64", stored = dtype, offset = 0 } = options;
  const read = (source: Source): Matrix<R, C, D> => {
    const other = options.offset === undefined ? otherFormat(source) : undefined;
    if (other) {
      const problem = `${other} To read its bytes as they are, pass { offset: 0 }.`;
      if (hasLongSignature(source)) throw fileError(path, problem);
      reporter().warn(`${path}: by its first bytes, it ${problem}`);
    }
    const block = {
      ...shapeOf(source, options, stored),
      position: offset,
      code: CODES[stored],
      littleEndian: options.byteOrder !== "big",
      columnMajor: options.order === "col",
    };
    return Matrix.over(readStored(source, block, dtype)) as Matrix<R, C, D>;
  };
  return withSource(path, (source) => withProgress(source, read));
}

/**
 * Saves the elements of a matrix or vector and nothing else, in its element type: little-endian and row by row, unless
 * the options say otherwise. `writeNpy` records the shape and type too.
 *
 * If writing fails, an existing file is left as it was.
 *
 * @example writeBinary("eye.bin", eye(3))
 */
export function writeBinary(path: string, values: Dense, options: WriteBinaryOptions = {}): void {
  checkPath(path, "writeBinary");
  const source = denseArgument(values, "writeBinary");
  checkOptions("writeBinary", options, WRITE_RULES);
  writeWhole(path, storedBytes(options.order === "col" ? transposed(source) : source, options.byteOrder !== "big"));
}

function shapeOf(source: Source, options: BinaryOptions, stored: keyof typeof CODES): { rows: number; cols: number } {
  const { rows, cols, offset } = options;
  const bytes = source.size - (offset ?? 0);
  if (bytes < 0) throw fileError(source.file, `has ${source.size} bytes, fewer than the offset of ${offset}.`);
  const size = sizeOfCode(CODES[stored]);
  const has = `has ${bytes} bytes${offset ? " after the offset" : ""}`;

  if (rows !== undefined && cols !== undefined) {
    if (offset !== undefined || rows * cols * size >= bytes) return { rows, cols };
    throw fileError(
      source.file,
      `${has}, but ${rows}×${cols} elements of "${stored}" take ${rows * cols * size}. ` +
        "To read only its start, pass { offset: 0 }.",
    );
  }
  const known = rows ?? cols ?? 1;
  const other = bytes === 0 ? 0 : bytes / size / known;
  if (Number.isInteger(other)) return rows === undefined ? { rows: other, cols: known } : { rows, cols: other };
  const unit = known === 1 ? "" : `${rows === undefined ? "rows" : "columns"} of ${known} `;
  throw fileError(source.file, `${has}, which is no whole number of ${unit}"${stored}" elements of ${size} bytes.`);
}

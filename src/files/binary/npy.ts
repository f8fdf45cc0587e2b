import type { DType } from "../../core/dtype";
import { Matrix } from "../../dense/matrix";
import { Vector } from "../../dense/vector";
import { Buffer } from "../../platform";
import { type Dense, denseArgument } from "../io/dense-argument";
import { quoted } from "../io/lines";
import { checkOptions, DTYPE_RULE, type ReadOptions } from "../io/options";
import { writeWhole } from "../io/sink";
import { bytesAt, checkPath, fileError, type Source, withContent } from "../io/source";
import { reporter } from "../reporter";
import { isNumericCode, readStored, sizeOfCode, type StoredArray, storedBytes, TYPE_CODES } from "./stored";

const MAGIC = "\x93NUMPY";
const MAX_HEADER_BYTES = 2 ** 16;
/** NumPy pads the header so that the data can be mapped into memory. */
const ALIGNMENT = 64;

/**
 * Reads a NumPy `.npy` file of any numeric type, byte order and memory order. A 1-D array is one column, and a scalar
 * is 1×1. A file of complex numbers needs `{ dtype: "c128" }` or `"c64"`.
 *
 * @throws ParseError for pickled objects, more than two dimensions, a damaged file, or a value that `dtype` cannot
 * hold, such as a 64-bit integer that would be rounded.
 */
export function readNpy<D extends DType = "f64">(
  path: string,
  options: ReadOptions<D> = {},
): Matrix<number, number, NoInfer<D>> {
  checkPath(path, "readNpy");
  checkOptions("readNpy", options, { dtype: DTYPE_RULE });
  return withContent(path, (source) => {
    const stored = readHeader(source);
    const result = readStored(source, stored, options.dtype ?? "f64");
    const extra = source.size - stored.position - stored.rows * stored.cols * sizeOfCode(stored.code);
    if (extra > 0) reporter().warn(`${path}: left ${extra} bytes after the array unread.`);
    return Matrix.over(result) as Matrix<number, number, D>;
  });
}

/**
 * Saves a matrix, or a vector as a 1-D array, in NumPy's `.npy` format, with its element type.
 *
 * If writing fails, an existing file is left as it was.
 */
export function writeNpy(path: string, values: Dense): void {
  checkPath(path, "writeNpy");
  const source = denseArgument(values, "writeNpy");
  const type = (source.dtype === "bool" ? "|" : "<") + TYPE_CODES[source.dtype];
  const shape = values instanceof Vector ? `(${source.rows},)` : `(${source.rows}, ${source.cols})`;
  const fields = `{'descr': '${type}', 'fortran_order': False, 'shape': ${shape}, }`;
  const opening = `${MAGIC}\x01\x00..${fields}`;
  const length = Math.ceil((opening.length + 1) / ALIGNMENT) * ALIGNMENT;
  const header = Buffer.from(`${opening.padEnd(length - 1)}\n`, "latin1");
  header.writeUInt16LE(length - 10, 8);

  function* chunks(): Generator<Uint8Array> {
    yield header;
    yield* storedBytes(source, true);
  }
  writeWhole(path, chunks());
}

function readHeader(source: Source): StoredArray {
  const { file } = source;
  const start = bytesAt(source, 0, 12);
  const signature = start.toString("latin1", 0, MAGIC.length);
  if (signature.startsWith("PK")) {
    throw fileError(file, "is an .npz archive. Unzip it, and read the .npy files in it one by one.");
  }
  if (start[0] === 0x80 && start[1] <= 5) throw fileError(file, "is a Python pickle, which is never loaded.");
  if (signature !== MAGIC) throw fileError(file, "is not a .npy file: it does not start with NumPy's signature.");
  if (start.length < 12) throw fileError(file, "is cut short in its header.");
  const version = start[6];
  if (version < 1 || version > 3 || start[7] !== 0) {
    throw fileError(file, `has format version ${version}.${start[7]}. Versions 1.0 to 3.0 can be read.`);
  }

  const [fieldsAt, length] = version === 1 ? [10, start.readUInt16LE(8)] : [12, start.readUInt32LE(8)];
  if (fieldsAt + length > source.size) throw fileError(file, "is cut short in its header.");
  if (length > MAX_HEADER_BYTES) throw fileError(file, `has a header of ${length} bytes, past the limit of 64 KiB.`);
  return { ...parseFields(bytesAt(source, fieldsAt, length).toString("latin1"), file), position: fieldsAt + length };
}

/** The header is a Python dictionary with three keys. It is matched, never evaluated. */
function parseFields(text: string, file: string): Omit<StoredArray, "position"> {
  const field = (key: string, value: string): string | undefined =>
    new RegExp(`[{,] ?u?['"]${key}['"] ?: ?(${value}) ?[,}]`).exec(text.replace(/\s+/g, " "))?.[1];
  if (/['"]descr['"]\s*:\s*\[/.test(text)) {
    throw fileError(file, "holds records with named fields. Save the numeric fields as a plain array.");
  }
  const type = field("descr", `u?'[^']*'|u?"[^"]*"`)?.replace(/^u?.|.$/g, "");
  const order = field("fortran_order", "True|False");
  const shape = field("shape", String.raw`\( ?(?:\d+L? ?, ?)*(?:\d+L? ?)?\)`);
  if (type === undefined || order === undefined || shape === undefined) {
    throw fileError(file, `has a damaged header: ${quoted(text.trim())}.`);
  }

  const code = type.replace(/^[<>|=]/, "").replace(/^\?$/, "b1");
  if (code.startsWith("O")) throw fileError(file, "holds pickled Python objects, which are never loaded.");
  if (!isNumericCode(code)) throw fileError(file, `holds elements of type ${quoted(type)}, which are not numbers.`);
  const sizes = shape.match(/\d+/g)?.map(Number) ?? [];
  if (sizes.length > 2) {
    throw fileError(
      file,
      `holds an array of shape ${shape}, but a matrix has two dimensions. Reshape it before saving.`,
    );
  }
  const [rows = 1, cols = 1] = sizes;
  return { code, littleEndian: type[0] !== ">", rows, cols, columnMajor: order === "True" };
}

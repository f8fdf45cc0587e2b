import { Buffer } from "../../platform";
import { wrongFormat } from "../io/formats";
import { quoted } from "../io/lines";
import { bytesAt, fileError, type Source } from "../io/source";
import { isNumericCode } from "./stored";

const MAGIC = "\x93NUMPY";
const MAX_HEADER_BYTES = 2 ** 16;
const MAX_DIMENSIONS = 64;
/** NumPy pads the header so that the data can be mapped into memory. */
const ALIGNMENT = 64;

export interface NpyHeader {
  /** Where the elements start. */
  readonly position: number;
  readonly code: string;
  readonly littleEndian: boolean;
  readonly columnMajor: boolean;
  readonly shape: readonly number[];
  /** What the elements are, if they are not numbers. */
  readonly foreign: string | undefined;
}

/** The header, in format 1.0, of a row-major array whose type is such as "<f8". */
export function npyHeader(type: string, shape: readonly number[]): Buffer {
  const sizes = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const opening = `${MAGIC}\x01\x00..{'descr': '${type}', 'fortran_order': False, 'shape': (${sizes}), }`;
  const length = Math.ceil((opening.length + 1) / ALIGNMENT) * ALIGNMENT;
  const header = Buffer.from(`${opening.padEnd(length - 1)}\n`, "latin1");
  header.writeUInt16LE(length - 10, 8);
  return header;
}

export function readNpyHeader(source: Source): NpyHeader {
  const { file } = source;
  const start = bytesAt(source, 0, 12);
  if (start.toString("latin1", 0, MAGIC.length) !== MAGIC) throw wrongFormat(source, "a .npy file", "readNpy");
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
function parseFields(text: string, file: string): Omit<NpyHeader, "position"> {
  const field = (key: string, value: string): string | undefined =>
    new RegExp(`[{,] ?u?['"]${key}['"] ?: ?(${value}) ?[,}]`).exec(text.replace(/\s+/g, " "))?.[1];
  const isRecords = /['"]descr['"]\s*:\s*\[/.test(text);
  const type = isRecords ? "V" : field("descr", `u?'[^']*'|u?"[^"]*"`)?.replace(/^u?.|.$/g, "");
  const order = field("fortran_order", "True|False");
  const sizes = field("shape", String.raw`\( ?(?:\d+L? ?, ?)*(?:\d+L? ?)?\)`);
  const shape = sizes?.match(/\d+/g)?.map(Number) ?? [];
  if (type === undefined || order === undefined || sizes === undefined || shape.length > MAX_DIMENSIONS) {
    throw fileError(file, `has a damaged header: ${quoted(text.trim())}.`);
  }

  const code = type.replace(/^[<>|=]/, "").replace(/^\?$/, "b1");
  let foreign = isNumericCode(code) ? undefined : `elements of type ${quoted(type)}, which are not numbers`;
  if (code.startsWith("O")) foreign = "pickled Python objects, which are never loaded";
  if (isRecords) foreign = "records with named fields, which can be saved as a plain array for each field";
  return { code, littleEndian: type[0] !== ">", shape, columnMajor: order === "True", foreign };
}

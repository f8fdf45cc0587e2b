import { type DType, type ElementArray, isComplex, isSingle, slotsOf } from "../../core/dtype";
import { ParseError } from "../../core/errors";
import { allocateArray, MAX_SLOTS } from "../../core/memory";
import type { Strided } from "../../core/storage";
import { stridedOver, transposed } from "../../core/strided";
import { Buffer } from "../../platform";
import { rowBlocks } from "../io/dense-argument";
import { holdsAnyNumber, misfit } from "../io/elements";
import { bytesAt, fileError, type Source } from "../io/source";
import { decodeHalf, longDoubleDecoder, type NumberDecoder } from "./floats";

const CHUNK_ELEMENTS = 2 ** 15;
const MAX_READ_BYTES = 2 ** 30;
const HOST_IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** How a file stores its elements: NumPy's kind letter and size in bytes, such as "i2" or "c16". */
export type TypeCode = string;

export const TYPE_CODES: Readonly<Record<DType, TypeCode>> = {
  bool: "b1",
  i32: "i4",
  f32: "f4",
  f64: "f8",
  c64: "c8",
  c128: "c16",
};

/** A block of elements in a file. */
export interface StoredArray {
  readonly position: number;
  readonly code: TypeCode;
  readonly littleEndian: boolean;
  readonly rows: number;
  readonly cols: number;
  readonly columnMajor: boolean;
}

/** The file is sound, but holds an integer that no element here can. */
export class RoundedIntegerError extends ParseError {}

/** A 64-bit integer, or NaN if no double equals it. */
function wideInteger(signed: boolean): NumberDecoder {
  return (view, position, littleEndian) => {
    const [highAt, lowAt] = littleEndian ? [position + 4, position] : [position, position + 4];
    const high = (signed ? view.getInt32(highAt, littleEndian) : view.getUint32(highAt, littleEndian)) * 2 ** 32;
    const low = view.getUint32(lowAt, littleEndian);
    return high + low - high === low ? high + low : NaN;
  };
}

const DECODERS: Readonly<Record<TypeCode, NumberDecoder>> = {
  b1: (view, position) => (view.getUint8(position) === 0 ? 0 : 1),
  i1: (view, position) => view.getInt8(position),
  u1: (view, position) => view.getUint8(position),
  i2: (view, position, littleEndian) => view.getInt16(position, littleEndian),
  u2: (view, position, littleEndian) => view.getUint16(position, littleEndian),
  i4: (view, position, littleEndian) => view.getInt32(position, littleEndian),
  u4: (view, position, littleEndian) => view.getUint32(position, littleEndian),
  i8: wideInteger(true),
  u8: wideInteger(false),
  f2: decodeHalf,
  f4: (view, position, littleEndian) => view.getFloat32(position, littleEndian),
  f8: (view, position, littleEndian) => view.getFloat64(position, littleEndian),
};

export function isNumericCode(code: string): boolean {
  return Object.hasOwn(DECODERS, code) || /^(?:f12|f16|c8|c16|c24|c32)$/.test(code);
}

export function sizeOfCode(code: TypeCode): number {
  return Number(code.slice(1));
}

/** Reads a block as `dtype`. Nothing is allocated until the file is known to hold it. */
export function readStored(source: Source, stored: StoredArray, dtype: DType): Strided {
  const { rows, cols, code } = stored;
  const count = rows * cols;
  const needed = count * sizeOfCode(code);
  const available = Math.max(0, source.size - stored.position);
  if (needed > available) {
    throw fileError(
      source.file,
      `is cut short: ${rows}×${cols} elements take ${needed} bytes, but it has ${available}.`,
    );
  }
  if (Math.max(rows, cols, count * slotsOf(dtype)) > MAX_SLOTS) {
    throw fileError(source.file, `holds ${rows}×${cols} elements, which is past the limit of ${MAX_SLOTS} numbers.`);
  }
  if (code[0] === "c" && !isComplex(dtype)) {
    throw fileError(source.file, `holds complex numbers. Pass { dtype: "${code === "c8" ? "c64" : "c128"}" }.`);
  }

  const data = allocateArray(dtype, count, code[0] !== "c" && isComplex(dtype));
  if (code === TYPE_CODES[dtype] && dtype !== "bool") copyElements(source, stored, data);
  else convertElements(source, stored, data, dtype);
  return stored.columnMajor
    ? transposed(stridedOver(data, dtype, cols, rows, true))
    : stridedOver(data, dtype, rows, cols, true);
}

/** The bytes of the elements in row-major order, a block at a time. */
export function* storedBytes(source: Strided, littleEndian: boolean): Generator<Uint8Array> {
  for (const block of rowBlocks(source)) {
    for (const bytes of byteViews(block)) {
      if (littleEndian !== HOST_IS_LITTLE_ENDIAN) swapBytes(bytes, block.BYTES_PER_ELEMENT);
      yield bytes;
    }
  }
}

/** An array may be longer than a Buffer can be. */
function* byteViews(data: ElementArray): Generator<Buffer> {
  for (let start = 0; start < data.byteLength; start += MAX_READ_BYTES) {
    yield Buffer.from(data.buffer, data.byteOffset + start, Math.min(MAX_READ_BYTES, data.byteLength - start));
  }
}

function swapBytes(bytes: Buffer, size: number): void {
  if (size === 4) bytes.swap32();
  if (size === 8) bytes.swap64();
}

function readFully(source: Source, target: Uint8Array, position: number): void {
  if (source.read(target, position) < target.length) throw fileError(source.file, "became shorter while it was read.");
}

function copyElements(source: Source, { position, littleEndian }: StoredArray, data: ElementArray): void {
  for (const bytes of byteViews(data)) {
    readFully(source, bytes, position + bytes.byteOffset - data.byteOffset);
    if (littleEndian !== HOST_IS_LITTLE_ENDIAN) swapBytes(bytes, data.BYTES_PER_ELEMENT);
  }
}

function convertElements(source: Source, stored: StoredArray, data: ElementArray, dtype: DType): void {
  const { position, code, littleEndian } = stored;
  const parts = code[0] === "c" ? 2 : 1;
  const size = sizeOfCode(code) / parts;
  const total = stored.rows * stored.cols * parts;
  const step = slotsOf(dtype) / parts;
  function* samples(): Generator<DataView> {
    for (let first = 0; first < total; first += CHUNK_ELEMENTS) {
      yield viewOf(bytesAt(source, position + first * size, Math.min(total - first, CHUNK_ELEMENTS) * size));
    }
  }
  const decode =
    DECODERS[parts === 2 ? `f${size}` : code] ?? longDoubleDecoder(source.file, samples(), size, littleEndian);
  const isWideInteger = code === "i8" || code === "u8";
  const isChecked = isWideInteger || !holdsAnyNumber(dtype);

  const chunk = Buffer.allocUnsafeSlow(Math.min(total, CHUNK_ELEMENTS) * size);
  const view = viewOf(chunk);
  for (let first = 0; first < total; first += CHUNK_ELEMENTS) {
    const count = Math.min(CHUNK_ELEMENTS, total - first);
    readFully(source, chunk.subarray(0, count * size), position + first * size);
    for (let k = 0; k < count; k++) {
      const value = decode(view, k * size, littleEndian);
      data[(first + k) * step] = value;
      if (!isChecked) continue;
      const inexact = isWideInteger && (isSingle(dtype) ? Math.fround(value) : value) !== value;
      const problem = inexact ? `is a 64-bit integer that "${dtype}" cannot hold exactly` : misfit(value, dtype);
      if (problem === undefined) continue;
      const wide = code === "i8" ? view.getBigInt64 : view.getBigUint64;
      const text = isWideInteger ? wide.call(view, k * size, littleEndian) : value;
      const { file } = source;
      const message = `${file} holds ${text} at ${placeOf(Math.floor((first + k) / parts), stored)}, which ${problem}.`;
      throw new (inexact ? RoundedIntegerError : ParseError)(message, { file });
    }
  }
}

function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function placeOf(index: number, { rows, cols, columnMajor }: StoredArray): string {
  return columnMajor
    ? `[${index % rows}, ${Math.floor(index / rows)}]`
    : `[${Math.floor(index / cols)}, ${index % cols}]`;
}

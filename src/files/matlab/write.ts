import { bytesOf, type DType, isComplex, isSingle } from "../../core/dtype";
import { stridedOver, transposed } from "../../core/strided";
import type { AnyDense } from "../../dense/kinds";
import { Buffer } from "../../platform";
import { type AnySparse, SparseMatrix } from "../../sparse/sparse-matrix";
import { storedBytes } from "../binary/stored";
import { describeArgument } from "../io/dense-argument";
import { quoted } from "../io/lines";
import { writeWhole } from "../io/sink";
import { checkPath } from "../io/source";
import { denseToWrite } from "../variables/arrays";
import { entriesToWrite, isRecord } from "../variables/collect";
import { CLASSES, COMPLEX_FLAG, HEADER_BYTES, LOGICAL_FLAG, TYPES } from "./level5-codes";
import { Vector } from "../../dense/vector";

const NAME = /^[A-Za-z]\w{0,62}$/;
const FIELD_BYTES = 64;
const MAX_VARIABLE_BYTES = 2 ** 31 - 1;
const MAX_DEPTH = 100;

/** Bytes whose number is known before they are made, since a tag that states it goes first. */
interface Piece {
  readonly length: number;
  chunks(): Iterable<Uint8Array>;
}

/**
 * Saves named values as a `.mat` file, which MATLAB, Octave and SciPy read. Matrices, dense or sparse, keep their
 * element type, and a vector is a column. Strings become text, records structs, and lists cells, unless they hold only
 * numbers.
 *
 * If writing fails, an existing file is left as it was.
 *
 * @example writeMat("system.mat", { A: eye(2), b: vector([1, 2]), title: "Springs" })
 */
export function writeMat(path: string, variables: object): void {
  checkPath(path, "writeMat");
  const header = Buffer.alloc(HEADER_BYTES);
  header.write("MATLAB 5.0 MAT-file, written by Gramian".padEnd(116), "latin1");
  header.write("\0\x01IM", 124, "latin1");
  const arrays = entriesToWrite(variables, "writeMat").map(([name, value]) => array(checked(name), value, [name]));
  writeWhole(path, joined([fixed(header), ...arrays]).chunks());
}

function checked(name: string): string {
  if (NAME.test(name)) return name;
  throw new TypeError(
    `writeMat cannot use the name ${quoted(name)}: MATLAB's start with a letter, and have up to 63 letters, digits and _.`,
  );
}

/** `place` holds the names and indices that lead to the value. */
function array(name: string, value: unknown, place: readonly string[]): Piece {
  if (place.length > MAX_DEPTH) throw new TypeError(`writeMat cannot save ${place[0]}, which seems to hold itself.`);
  const of = (flags: number, shape: number[], parts: Piece[], capacity = 0): Piece => {
    const heading = [element(TYPES.u4, words([flags, capacity])), element(TYPES.i4, words(shape))];
    return element(TYPES.ARRAY, joined([...heading, element(TYPES.i1, fixed(Buffer.from(name))), ...parts]));
  };
  const dense = denseToWrite(value);
  if (dense) return of(flagsOf(dense.dtype), dense instanceof Vector ? [dense.length, 1] : dense.shape, numbers(dense));
  if (value instanceof SparseMatrix) {
    const { columns, rowStarts, values, dtype } = (value as AnySparse).T.compressed();
    const listed = Vector.over(stridedOver(values, dtype, columns.length, 1));
    // MATLAB's sparse matrices are double or logical.
    const entries = dtype === "bool" ? listed : listed.astype(isComplex(dtype) ? "c128" : "f64");
    const indices = [columns, rowStarts].flatMap((list) =>
      numbers(Vector.over(stridedOver(list, "i32", list.length, 1))),
    );
    const flags = (flagsOf(dtype) & ~0xff) | CLASSES.sparse;
    return of(flags, value.shape, [...indices, ...numbers(entries)], Math.max(columns.length, 1));
  }
  if (typeof value === "string") {
    const codes = Array.from(value, (symbol) => symbol.codePointAt(0) ?? 0);
    const text =
      codes.length === value.length
        ? element(TYPES.UTF16, fixed(Buffer.from(value, "utf16le")))
        : element(TYPES.UTF32, words(codes));
    return of(CLASSES.char, [value === "" ? 0 : 1, codes.length], [text]);
  }
  if (Array.isArray(value)) {
    return of(
      CLASSES.cell,
      [1, value.length],
      Array.from(value, (item, k) => array("", item, [...place, `[${k}]`])),
    );
  }
  if (!isRecord(value))
    throw new TypeError(`writeMat cannot save ${place.join("")}, which is ${describeArgument(value)}`);
  const names = Object.keys(value).map((field) => checked(field).padEnd(FIELD_BYTES, "\0"));
  // MATLAB and Octave expect this length in the short form of an element.
  const heading = [words([(4 << 16) | TYPES.i4, FIELD_BYTES]), element(TYPES.i1, fixed(Buffer.from(names.join(""))))];
  const fields = Object.entries(value).map(([field, item]) => array("", item, [...place, `.${field}`]));
  return of(CLASSES.struct, [1, 1], [...heading, ...fields]);
}

function flagsOf(dtype: DType): number {
  if (dtype === "bool") return CLASSES.uint8 | LOGICAL_FLAG;
  if (dtype === "i32") return CLASSES.int32;
  return (isSingle(dtype) ? CLASSES.single : CLASSES.double) | (isComplex(dtype) ? COMPLEX_FLAG : 0);
}

/** The real parts column by column, and then any imaginary ones. */
function numbers(dense: AnyDense): Piece[] {
  const parts: AnyDense[] = isComplex(dense.dtype) ? [dense.real(), dense.imag()] : [dense];
  return parts.map((part) =>
    element({ bool: TYPES.u1, i32: TYPES.i4, f32: TYPES.f4 }[part.dtype as string] ?? TYPES.f8, {
      length: part.size * bytesOf(part.dtype),
      chunks: () => storedBytes(transposed(part), true),
    }),
  );
}

function element(type: number, content: Piece): Piece {
  if (content.length > MAX_VARIABLE_BYTES) {
    throw new RangeError("A variable in a .mat file is limited to 2 GiB. Save it with writeNpy.");
  }
  return joined([words([type, content.length]), content, fixed(Buffer.alloc(-content.length & 7))]);
}

function words(values: readonly number[]): Piece {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, k) => bytes.writeUInt32LE(value, 4 * k));
  return fixed(bytes);
}

function fixed(bytes: Buffer): Piece {
  return { length: bytes.length, chunks: () => [bytes] };
}

function joined(pieces: readonly Piece[]): Piece {
  return {
    length: pieces.reduce((total, { length }) => total + length, 0),
    *chunks(): Generator<Uint8Array> {
      for (const piece of pieces) yield* piece.chunks();
    },
  };
}

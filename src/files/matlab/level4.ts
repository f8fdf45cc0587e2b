/** The MAT-files of MATLAB 4, which instruments and simulators still write: matrices, each after five integers. */
import { readStored, sizeOfCode } from "../binary/stored";
import { bytesAt, type Source } from "../io/source";
import { nameIn } from "./level5";
import type { MatlabValues, Numbers } from "./values";

const CODES = ["f8", "f4", "i4", "i2", "u2", "u1"];
const [TEXT, SPARSE] = [1, 2];
const HEADER_BYTES = 20;

interface Header {
  readonly littleEndian: boolean;
  readonly code: string;
  readonly kind: number;
  readonly rows: number;
  readonly cols: number;
  readonly isComplex: boolean;
  readonly nameLength: number;
}

/** The digits of the first integer give the byte order, a zero, the element type and the kind of matrix. */
export function level4Header(source: Source, position: number): Header | undefined {
  const bytes = bytesAt(source, position, HEADER_BYTES);
  if (bytes.length < HEADER_BYTES) return undefined;
  const littleEndian = bytes.readUInt32LE(0) < 1000;
  const [type, rows, cols, imaginary, nameLength] = [0, 4, 8, 12, 16].map((at) =>
    littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at),
  );
  const digits = littleEndian ? type : type - 1000;
  const [code, kind] = [CODES[Math.floor(digits / 10)], digits % 10];
  if (!code || kind > SPARSE || imaginary > 1 || nameLength < 1 || nameLength > 4096) return undefined;
  return { littleEndian, code, kind, rows, cols, isComplex: imaginary === 1, nameLength };
}

export function readLevel4(source: Source, values: MatlabValues): void {
  for (let position = 0; position < source.size;) {
    const header = level4Header(source, position);
    if (!header) throw values.damaged(`no variable starts at byte ${position}`);
    const { code, kind, rows, cols, isComplex, nameLength } = header;
    const shape = [rows, cols];
    values.checkShape(shape);
    values.budget.spendObjects(1);
    const name = nameIn(bytesAt(source, position + HEADER_BYTES, nameLength));
    position += HEADER_BYTES + nameLength;
    const dtype = code === "f4" ? "f32" : code === "i4" ? "i32" : "f64";
    const part = (): Numbers => {
      const { data } = readStored(source, { ...header, position, columnMajor: true }, dtype).storage;
      position += rows * cols * sizeOfCode(code);
      return data;
    };
    const parts = { real: part(), imaginary: isComplex ? part() : undefined };

    let value: unknown;
    if (kind === TEXT) value = values.text(shape, values.characters(parts.real).replaceAll("\0", " "));
    else if (kind === SPARSE) value = sparseOf(parts.real, rows, cols, values);
    else value = values.dense(shape, isComplex ? (dtype === "f32" ? "c64" : "c128") : dtype, parts);
    values.variables.add(name, value);
  }
}

/** Each row holds an entry's row, column and one or two parts. The last row holds the size. */
function sparseOf(table: Numbers, rows: number, cols: number, values: MatlabValues): unknown {
  if (rows === 0 || cols < 3 || cols > 4) throw values.damaged("a sparse matrix is not a table of entries");
  const column = (j: number): Numbers => table.subarray(j * rows, (j + 1) * rows - 1);
  const fromZero = (j: number): Numbers => new Float64Array(column(j)).map((index) => index - 1);
  const shape = [table[rows - 1], table[2 * rows - 1]];
  values.checkShape(shape);
  const parts = { real: column(2), imaginary: cols === 4 ? column(3) : undefined };
  return values.sparse(shape, cols === 4 ? "c128" : "f64", fromZero(0), fromZero(1), parts);
}

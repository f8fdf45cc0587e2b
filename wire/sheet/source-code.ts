/** A sheet as code that makes the same values. */
import type { ElementType } from "../grid";
import { fullText } from "./cell-text";
import { type Cell, cellAt, isComplexCell, type Sheet } from "./sheet";

export type Language = "TypeScript" | "NumPy" | "MATLAB";

interface Dialect {
  readonly special: Readonly<Record<string, string>>;
  complex(re: string, im: string): string;
  bigint(digits: string): string;
  text(text: string): string;
  /** `dtype` is absent for a table. */
  array(rows: readonly string[][], dtype: ElementType | undefined, isVector: boolean): string;
}

function nested(rows: readonly string[][], isVector: boolean, indent: string): string {
  return isVector
    ? `[${rows.flat().join(", ")}]`
    : `[\n${rows.map((row) => `${indent}[${row.join(", ")}],\n`).join("")}]`;
}

const NUMPY_TYPES = {
  bool: "bool",
  i32: "np.int32",
  f32: "np.float32",
  f64: "float",
  c64: "np.complex64",
  c128: "complex",
};

const DIALECTS: Record<Language, Dialect> = {
  TypeScript: {
    special: {},
    complex: (re, im) => `complex(${re}, ${im})`,
    bigint: (digits) => `${digits}n`,
    text: (text) => JSON.stringify(text),
    array(rows, dtype, isVector) {
      if (!dtype) return `Array2D.from(${nested(rows, false, "  ")})`;
      const type = dtype === "i32" || dtype === "f32" || dtype === "c64" ? `, "${dtype}"` : "";
      return `${isVector ? "vector" : "matrix"}(${nested(rows, isVector, "  ")}${type})`;
    },
  },
  NumPy: {
    special: { NaN: "np.nan", Infinity: "np.inf", "-Infinity": "-np.inf", "-0": "-0.0", true: "True", false: "False" },
    complex: (re, im) => `complex(${re}, ${im})`,
    bigint: (digits) => digits,
    text: (text) => JSON.stringify(text),
    array: (rows, dtype, isVector) =>
      `np.array(${nested(rows, isVector, "    ")}, dtype=${dtype ? NUMPY_TYPES[dtype] : "object"})`,
  },
  MATLAB: {
    special: { Infinity: "Inf", "-Infinity": "-Inf" },
    complex: (re, im) => `complex(${re}, ${im})`,
    bigint: (digits) => `"${digits}"`,
    // A string has no escapes there, so a control character is joined on by its code.
    text: (text) =>
      `"${text.replaceAll('"', '""').replace(/[\p{Cc}\u2028\u2029]/gu, (c) => `"+char(${c.charCodeAt(0)})+"`)}"`,
    array(rows, dtype, isVector) {
      const body = isVector ? rows.flat().join("; ") : `\n${rows.map((row) => `  ${row.join(", ")}\n`).join("")}`;
      const type = dtype === "i32" ? "int32" : dtype === "f32" || dtype === "c64" ? "single" : undefined;
      return !dtype ? `{${body}}` : type ? `${type}([${body}])` : `[${body}]`;
    },
  },
};

/** Every number has all its digits. A sparse matrix is written dense. */
export function sourceCode(sheet: Sheet, isVector: boolean, language: Language): string {
  const dialect = DIALECTS[language];
  const plain = (value: number | boolean): string => {
    const text = fullText(value, sheet.dtype);
    return dialect.special[text] ?? text;
  };
  const literal = (cell: Cell): string => {
    if (isComplexCell(cell)) return dialect.complex(plain(cell.re), plain(cell.im));
    if (typeof cell === "string") return dialect.text(cell);
    if (typeof cell !== "object") return plain(cell ?? (sheet.dtype === "bool" ? false : 0));
    return cell.approximately !== undefined && /^-?\d+$/.test(cell.text)
      ? dialect.bigint(cell.text)
      : dialect.text(cell.text);
  };
  const rows = Array.from({ length: sheet.rows }, (_, i) =>
    Array.from({ length: sheet.cols }, (_, j) => literal(cellAt(sheet, i, j))),
  );
  return dialect.array(rows, sheet.dtype, isVector);
}

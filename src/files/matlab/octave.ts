/** What Octave's `save` writes by default: each value as text, below lines such as "# name: A" and "# rows: 2". */
import type { DType } from "../../core/dtype";
import { Buffer } from "../../platform";
import { isRoundedInteger, parseNumber } from "../io/decimal";
import { lineError, Lines, quoted } from "../io/lines";
import { listed } from "../io/notes";
import { bytesAt, fileError, type Source } from "../io/source";
import { countOf } from "../variables/arrays";
import { Unreadable } from "../variables/collect";
import type { MatlabValues, Parts } from "./values";

const KEYWORD = /^[#%] *([a-z_]+): *(.*)$/;
const NUMERIC_TYPE = /^(?:(?:float )?(?:complex )?|u?int\d+ |bool |null_)(?:scalar|matrix)$|^bool$/;

export function isOctaveText(source: Source): boolean {
  return /^[#%] name: .*\r?\n[#%] type: /m.test(bytesAt(source, 0, 1024).toString("latin1"));
}

/** One plain matrix in Octave's format is a table like any other. Anything else would be misread as one. */
export function refuseOctaveVariables(source: Source): void {
  if (!isOctaveText(source)) return;
  const names: string[] = [];
  let isPlain = true;
  for (let lines = octaveLines(source), line; (line = lines.next()) !== undefined;) {
    const [, key, value] = KEYWORD.exec(line) ?? [];
    if (key === "name" && value !== "<cell-element>") names.push(quoted(value));
    if (key === "ndims" || (key === "type" && !NUMERIC_TYPE.test(value.replace(/^global /, "")))) isPlain = false;
  }
  if (isPlain && names.length === 1) return;
  const count =
    names.length === 1 ? "a variable that is no plain table" : `${names.length === 2 ? "two" : names.length} variables`;
  throw fileError(source.file, `is an Octave file with ${count}: ${listed(names)}. Use readMat.`);
}

function octaveLines(source: Source): Lines {
  return new Lines(source, { name: "utf-8", start: 0, guessed: false });
}

export class OctaveReader {
  private readonly lines: Lines;
  /** A line that was looked at and not yet taken. */
  private ahead: string | undefined;
  private variable = "";
  private hasRoundedInteger = false;

  constructor(
    private readonly source: Source,
    private readonly values: MatlabValues,
  ) {
    this.lines = octaveLines(source);
  }

  read(): void {
    for (let line; (line = this.peek()) !== undefined;) {
      if (/^[#%]/.test(line) && !KEYWORD.test(line)) this.take();
      else this.values.variables.add((this.variable = this.keyword("name")), this.value());
    }
  }

  private error(problem: string): Error {
    const { file, count } = this.lines;
    return lineError({ file, line: count, text: this.ahead ?? "" }, `${problem}, in ${quoted(this.variable)}.`);
  }

  /** The next line that is not blank. */
  private peek(): string | undefined {
    while (!this.ahead?.trim() && (this.ahead = this.lines.next()) !== undefined);
    return this.ahead;
  }

  private take(): string {
    const line = this.peek();
    if (line === undefined) throw this.error("the file is cut short");
    this.ahead = undefined;
    return line;
  }

  private has(key: string): boolean {
    return KEYWORD.exec(this.peek() ?? "")?.[1] === key;
  }

  private keyword(key: string): string {
    if (this.peek() !== undefined && !this.has(key)) throw this.error(`"# ${key}:" should come next`);
    return KEYWORD.exec(this.take())?.[2].trim() ?? "";
  }

  private count(key: string): number {
    const count = Number(this.keyword(key));
    if (Number.isInteger(count) && count >= 0 && count < 2 ** 31) return count;
    throw this.error(`"# ${key}:" should give a whole number`);
  }

  /** With "ndims", the elements follow column by column. Otherwise they are laid out in rows. */
  private shape(): { shape: number[]; byRows: boolean } {
    const byRows = !this.has("ndims");
    const shape = byRows ? [this.count("rows"), this.count("columns")] : Array.from(this.numbers(this.count("ndims")));
    this.values.checkShape(shape);
    return { shape, byRows };
  }

  /** The next `count` numbers, on any number of whole lines. A complex one, "(1,2)", counts as two. */
  private numbers(count: number): Float64Array {
    if (2 * count > this.source.size) throw this.error(`the file is too short for ${count} numbers`);
    const numbers = new Float64Array(count);
    for (let k = 0; k < count;) {
      for (const [text] of this.take().matchAll(/[^\s(),]+/g)) {
        const value = text === "NA" ? NaN : parseNumber(text);
        if (value === undefined) throw this.error(`${quoted(text)} stands where a number should`);
        if (k === count) throw this.error(`there are more than ${count} numbers`);
        this.hasRoundedInteger ||= isRoundedInteger(text, value);
        numbers[k++] = value;
      }
    }
    return numbers;
  }

  private inner(): [name: string, value: unknown] {
    return [this.keyword("name"), this.values.variables.inside(this.variable, () => this.value())];
  }

  private value(): unknown {
    const { values } = this;
    values.budget.spendObjects(1);
    const type = this.keyword("type").replace(/^global /, "");
    if (NUMERIC_TYPE.test(type)) return this.dense(type);
    if (/^sparse (?:complex |bool )?matrix$/.test(type)) return this.sparse(type);
    if (/^(?:null_)?(?:sq_)?string$/.test(type)) return this.text();
    if (/^(?:double_)?range$/.test(type)) return this.range();
    if (/(?:diagonal|permutation) matrix$/.test(type)) return this.special(type);
    if (type === "cell") return values.cells(this.shape().shape, () => this.inner()[1]);
    if (type === "scalar struct" || type === "struct") return this.struct(type);
    if (type !== "function handle") throw this.error(`a value of the type ${quoted(type)} cannot be read`);
    // An anonymous function is followed by the variables that it captured.
    while (this.peek() !== undefined && !this.has("name") && !this.has("length")) this.take();
    if (this.has("length")) for (let left = this.count("length"); left > 0; left--) this.inner();
    return new Unreadable("a function handle");
  }

  private dense(type: string): unknown {
    const { shape, byRows } = type.endsWith("matrix") ? this.shape() : { shape: [1, 1], byRows: false };
    const slots = type.includes("complex") ? 2 : 1;
    this.hasRoundedInteger = false;
    const numbers = this.numbers(slots * countOf(shape));
    if (this.hasRoundedInteger && type.includes("int")) return new Unreadable("64-bit integers that would be rounded");
    const [rows, cols] = shape;
    const part = (slot: number): Float64Array | Int32Array =>
      (type.startsWith("int32") ? new Int32Array(countOf(shape)) : new Float64Array(countOf(shape))).map(
        (_: number, k: number) => numbers[slots * (byRows ? (k % rows) * cols + Math.floor(k / rows) : k) + slot],
      );
    return this.values.dense(shape, dtypeOf(type), { real: part(0), imaginary: slots === 2 ? part(1) : undefined });
  }

  private sparse(type: string): unknown {
    const count = this.count("nnz");
    const { shape } = this.shape();
    const width = type.includes("complex") ? 4 : 3;
    const table = this.numbers(count * width);
    const column = (j: number, shift = 0): Float64Array =>
      new Float64Array(count).map((_, k) => table[k * width + j] + shift);
    const parts = { real: column(2), imaginary: width === 4 ? column(3) : undefined };
    return this.values.sparse(shape, dtypeOf(type), column(0, -1), column(1, -1), parts);
  }

  /** Diagonal and permutation matrices are saved by their few entries, and are dense here. */
  private special(type: string): unknown {
    const isDiagonal = type.includes("diagonal");
    const order = isDiagonal ? 0 : this.count("size");
    const shape = isDiagonal ? this.shape().shape : [order, order];
    const byColumns = isDiagonal || this.keyword("orient") === "c";
    const [rows, cols] = shape;
    const slots = type.includes("complex") ? 2 : 1;
    const listed = this.numbers(slots * Math.min(rows, cols));
    this.values.budget.spend(8 * slots * countOf(shape));
    const blank = (): Float64Array => new Float64Array(countOf(shape));
    const parts: Parts = { real: blank(), imaginary: slots === 2 ? blank() : undefined };
    for (let k = 0; k < Math.min(rows, cols); k++) {
      const other = isDiagonal ? k : listed[k] - 1;
      if (!Number.isInteger(other) || other < 0 || other >= rows) throw this.error("a permutation leaves its matrix");
      const place = byColumns ? k * rows + other : other * rows + k;
      parts.real[place] = isDiagonal ? listed[slots * k] : 1;
      if (parts.imaginary) parts.imaginary[place] = listed[2 * k + 1];
    }
    return this.values.dense(shape, dtypeOf(type), parts);
  }

  private range(): unknown {
    if (/^[#%]/.test(this.peek() ?? "")) this.take();
    const [base, limit, step] = this.numbers(3);
    // Rounding may leave the last step just short of the limit.
    const count = Math.max(0, Math.floor(((limit - base) / step) * (1 + 4 * Number.EPSILON)) + 1);
    this.values.checkShape([1, count]);
    this.values.budget.spend(8 * count);
    const within = step > 0 ? Math.min : Math.max;
    return this.values.dense([1, count], "f64", {
      real: new Float64Array(count).map((_, k) => within(base + k * step, limit)),
    });
  }

  private text(): unknown {
    if (this.has("ndims")) {
      const { shape } = this.shape();
      return this.values.text(shape, this.characters(countOf(shape)));
    }
    const count = this.count("elements");
    this.values.budget.spendObjects(count);
    const rows = Array.from({ length: count }, () => this.characters(this.count("length")));
    return count > 1 ? rows.map((row) => row.trimEnd()) : (rows[0] ?? "");
  }

  /** A text of so many bytes, which may hold line ends. */
  private characters(length: number): string {
    const lines: string[] = [];
    for (let taken = 0; taken <= length && length > 0;) {
      const line = this.lines.next();
      if (line === undefined) throw this.error("the file is cut short");
      lines.push(line);
      taken += Buffer.byteLength(line) + 1;
    }
    return lines.join("\n");
  }

  /** Several structs are saved field by field, each as a cell array. */
  private struct(type: string): unknown {
    const shape = this.has("ndims") ? this.shape().shape : [1, 1];
    const count = this.count("length");
    this.values.budget.spendObjects(count * Math.max(1, countOf(shape)));
    const fields = Array.from({ length: count }, (): [string, unknown[]] => {
      if (type === "scalar struct") return this.scalarField();
      const name = this.keyword("name");
      const isCells = this.keyword("type") === "cell" && countOf(this.shape().shape) === countOf(shape);
      if (!isCells) throw this.error(`the field ${quoted(name)} does not have a value for each struct`);
      return [name, Array.from({ length: countOf(shape) }, () => this.inner()[1])];
    });
    let index = -1;
    return this.values.structs(shape, () => (index++, fields.map(([name, items]) => [name, items[index]])));
  }

  private scalarField(): [string, unknown[]] {
    const [name, value] = this.inner();
    return [name, [value]];
  }
}

function dtypeOf(type: string): DType {
  const isSingle = type.startsWith("float");
  if (type.includes("complex")) return isSingle ? "c64" : "c128";
  return isSingle ? "f32" : type.includes("bool") ? "bool" : type.startsWith("int32") ? "i32" : "f64";
}

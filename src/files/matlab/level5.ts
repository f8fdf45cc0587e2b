/** The MAT-files of MATLAB 5 to 7: tagged elements, each of which may be compressed or hold others. */
import { bytesOf, type DType } from "../../core/dtype";
import { Buffer, zlib } from "../../platform";
import { readStored, RoundedIntegerError, sizeOfCode } from "../binary/stored";
import { inflateExactly } from "../io/budget";
import { bytesAt, fileError, type Source, sourceOver } from "../io/source";
import { countOf } from "../variables/arrays";
import { Unreadable } from "../variables/collect";
import { CLASSES, COMPLEX_FLAG, dtypeOfFlags, HEADER_BYTES, LOGICAL_FLAG, TYPES } from "./level5-codes";
import type { MatlabValues, Numbers, Parts } from "./values";

const MAX_VARIABLE_BYTES = 2 ** 32 - 2 ** 10;
const NUMBER_CODES = new Map<number, string>(
  Object.entries(TYPES).flatMap(([code, type]) => (/^[a-z]/.test(code) ? [[type, code]] : [])),
);

interface Element {
  readonly type: number;
  readonly bytes: Buffer;
}

/** Gives the elements inside another, one for each call. */
type Next = () => Element;

export class Level5Reader {
  /** The name of the variable that is being read. */
  private variable = "";

  constructor(
    private readonly source: Source,
    private readonly littleEndian: boolean,
    private readonly values: MatlabValues,
  ) {}

  read(): void {
    const { source, values } = this;
    for (let position = HEADER_BYTES; position < source.size;) {
      const tag = bytesAt(source, position, 8);
      const length = tag.length === 8 ? this.word(tag, 4) : Infinity;
      if (position + 8 + length > source.size) throw values.damaged("a variable runs past the end of the file");
      const stored = { type: this.word(tag, 0), bytes: bytesAt(source, position + 8, length) };
      position += 8 + length;
      this.variable = "";
      const value = this.array(stored.type === TYPES.COMPRESSED ? this.unpacked(stored.bytes) : stored, true);
      // What has no name is MATLAB's own store for objects and functions.
      if (this.variable !== "") values.variables.add(this.variable, value);
    }
  }

  private word(bytes: Buffer, at: number): number {
    return this.littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
  }

  /** The first bytes say how large the whole is, so that too large a claim costs nothing. */
  private unpacked(packed: Buffer): Element {
    let start: Buffer = Buffer.alloc(0);
    try {
      start = zlib.inflateSync(packed.subarray(0, 1024), { finishFlush: zlib.constants.Z_SYNC_FLUSH });
    } catch {
      // Reported below, as a start that is too short.
    }
    if (start.length < 8) throw this.values.damaged("a compressed variable cannot be unpacked");
    const length = this.word(start, 4);
    this.values.budget.spend(length);
    if (length > MAX_VARIABLE_BYTES) throw fileError(this.source.file, "has a variable past the limit of 4 GiB.");
    return {
      type: this.word(start, 0),
      bytes: inflateExactly(this.source.file, packed, 8 + length, "zlib").subarray(8),
    };
  }

  private elementsIn(bytes: Buffer): Next {
    let at = 0;
    return () => {
      if (at + 8 > bytes.length) throw this.values.damaged("a part of a variable is missing");
      const first = this.word(bytes, at);
      // Up to four bytes may share eight with their tag.
      const isSmall = first >>> 16 !== 0;
      const [start, length] = isSmall ? [at + 4, first >>> 16] : [at + 8, this.word(bytes, at + 4)];
      if (start + length > (isSmall ? at + 8 : bytes.length))
        throw this.values.damaged("a part runs past its variable");
      at = Math.ceil((start + length) / 8) * 8;
      return { type: first & 0xffff, bytes: bytes.subarray(start, start + length) };
    };
  }

  private numbers({ type, bytes }: Element, dtype: DType = "f64"): Numbers {
    const code = NUMBER_CODES.get(type);
    const rows = code ? bytes.length / sizeOfCode(code) : NaN;
    if (!code || !Number.isInteger(rows)) throw this.values.damaged("a part of a variable should hold numbers");
    this.values.budget.spend(rows * bytesOf(dtype));
    const stored = { position: 0, code, littleEndian: this.littleEndian, rows, cols: 1, columnMajor: false };
    return readStored(sourceOver(this.source.file, bytes), stored, dtype).storage.data;
  }

  private array({ type, bytes }: Element, isVariable: boolean = false): unknown {
    const { values } = this;
    if (type !== TYPES.ARRAY) throw values.damaged("it has something else where an array should be");
    if (bytes.length === 0) return values.dense([0, 0], "f64", { real: new Float64Array(0) });
    values.budget.spendObjects(1);
    const next = this.elementsIn(bytes);
    const flagBytes = next().bytes;
    if (flagBytes.length !== 8) throw values.damaged("an array has no flags");
    const flags = this.word(flagBytes, 0);
    const shape = (flags & 0xff) === CLASSES.opaque ? [1, 1] : this.shape(next());
    const name = next().bytes;
    if (isVariable) this.variable = nameIn(name);
    try {
      return this.content(flags, shape, next, bytes.length);
    } catch (error) {
      if (error instanceof RoundedIntegerError) return new Unreadable("64-bit integers that would be rounded");
      throw error;
    }
  }

  private shape({ type, bytes }: Element): number[] {
    const shape = Array.from(this.numbers({ type, bytes: bytes.subarray(0, 1024) }));
    this.values.checkShape(shape);
    return shape;
  }

  private content(flags: number, shape: number[], next: Next, length: number): unknown {
    const { values } = this;
    const kind = flags & 0xff;
    const inner = (): unknown => values.variables.inside(this.variable, () => this.array(next()));
    if (kind >= CLASSES.double && kind <= CLASSES.uint64) {
      return values.dense(shape, dtypeOfFlags(flags), this.parts(flags, next(), next));
    }
    switch (kind) {
      case CLASSES.sparse:
        return this.sparse(flags, shape, next);
      case CLASSES.char:
        return this.text(shape, next());
      case CLASSES.cell:
        if (8 * countOf(shape) > length) throw values.damaged(`it lacks the cells of a ${shape.join("×")} array`);
        return values.cells(shape, inner);
      case CLASSES.object:
      case CLASSES.struct: {
        if (kind === CLASSES.object) next();
        const fields = this.fields(next);
        return values.structs(shape, () => fields.map((field) => [field, inner()]));
      }
      case CLASSES.function:
        return new Unreadable("a function handle");
      case CLASSES.opaque:
        next();
        return new Unreadable(
          `a MATLAB ${nameIn(next().bytes).slice(0, 40)} object: save it as numbers, char or cells`,
        );
      default:
        throw values.damaged(`it has an array of the unknown class ${kind}`);
    }
  }

  private parts(flags: number, first: Element, next: Next): Parts {
    const dtype = dtypeOfFlags(flags);
    const partType = dtype === "c64" || dtype === "f32" ? "f32" : dtype === "i32" ? "i32" : "f64";
    const real = dtype === "bool" && first.type === TYPES.u1 ? first.bytes : this.numbers(first, partType);
    return { real, imaginary: flags & COMPLEX_FLAG ? this.numbers(next(), partType) : undefined };
  }

  private sparse(flags: number, shape: number[], next: Next): unknown {
    const rowsAt = this.numbers(next(), "i32");
    const starts = this.numbers(next(), "i32");
    const count = starts[shape[1]];
    const rises = starts.every((start: number, j: number) => (j === 0 ? start === 0 : start >= starts[j - 1]));
    if (shape.length > 2 || !rises || !(count <= rowsAt.length)) {
      throw this.values.damaged("the columns of a sparse matrix do not add up");
    }
    const colsAt = new Int32Array(count);
    for (let j = 0; j < shape[1]; j++) colsAt.fill(j, starts[j], starts[j + 1]);
    const first = next();
    // MATLAB labels a logical matrix's bytes as doubles.
    const isBytes = flags & LOGICAL_FLAG && first.bytes.length < 8 * count;
    const parts = this.parts(flags, isBytes ? { ...first, type: TYPES.u1 } : first, next);
    return this.values.sparse(shape, dtypeOfFlags(flags), rowsAt, colsAt, parts);
  }

  private text(shape: number[], { type, bytes }: Element): unknown {
    // Old programs write a text of spaces with no bytes.
    if (bytes.length === 0) return "";
    const stored =
      type === TYPES.UTF16 ? TYPES.u2 : type === TYPES.UTF32 ? TYPES.u4 : type === TYPES.i1 ? TYPES.u1 : type;
    if (type === TYPES.UTF8) this.values.checkTextLength(bytes.length);
    const text =
      type === TYPES.UTF8 ? bytes.toString() : this.values.characters(this.numbers({ type: stored, bytes }, "i32"));
    // Programs count a text's length in UTF-16 units, in characters or in bytes.
    if (shape.length === 2 && shape[0] === 1) return text;
    if (text.length === countOf(shape) || type !== TYPES.UTF8 || bytes.length !== countOf(shape)) {
      return this.values.text(shape, text.length === countOf(shape) ? text : [...text]);
    }
    const decoded = (lines: unknown): unknown =>
      Array.isArray(lines) ? lines.map(decoded) : Buffer.from(lines as string, "latin1").toString();
    return decoded(this.values.text(shape, bytes.toString("latin1")));
  }

  private fields(next: Next): string[] {
    const [length] = this.numbers(next(), "i32");
    const { bytes } = next();
    const count = bytes.length === 0 ? 0 : bytes.length / length;
    if (!Number.isInteger(count) || count < 0) throw this.values.damaged("the fields of a struct have no names");
    this.values.budget.spendObjects(count);
    const seen = new Set<string>();
    return Array.from({ length: count }, (_, k) => {
      const name = nameIn(bytes.subarray(k * length, (k + 1) * length));
      // Names that were cut to fit may have become equal.
      const unique = seen.has(name) ? `${name}_${k}` : name;
      seen.add(unique);
      return unique;
    });
  }
}

export function nameIn(bytes: Buffer): string {
  return bytes.toString("utf8", 0, 4096).split("\0")[0];
}

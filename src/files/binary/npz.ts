import { bytesOf } from "../../core/dtype";
import { Buffer } from "../../platform";
import { Budget } from "../io/budget";
import { type Dense, describeArgument } from "../io/dense-argument";
import { wrongFormat } from "../io/formats";
import { quoted } from "../io/lines";
import { writeWhole } from "../io/sink";
import { bytesAt, checkPath, fileError, type Source, sourceOver, withContent } from "../io/source";
import { isZip, unzip, zipEntries, type ZipPart, zipped } from "../io/zip";
import { axesOf, countOf, denseToWrite, dtypeOfCode, nestedLists } from "../variables/arrays";
import { Collector, entriesToWrite, Unreadable, type Variables } from "../variables/collect";
import { npyChunks, readNpyArray, shapeOf } from "./npy";
import { npyHeader, type NpyHeader, readNpyHeader } from "./npy-header";
import { RoundedIntegerError, sizeOfCode } from "./stored";

/**
 * Reads the arrays of a NumPy `.npz` archive, compressed or not, into a record. By its dimensions, each is a number, a
 * vector, a matrix, or nested lists of matrices. Text comes as strings. A `.npy` file gives one array, `arr_0`.
 *
 * Pickled objects, records and dates are left out, with a warning.
 *
 * @example const { X, y } = readNpz("train.npz")
 * @throws ParseError for a damaged archive, or one that would expand past the limit.
 */
export function readNpz<T = Variables>(path: string): T {
  checkPath(path, "readNpz");
  return withContent(path, (source) => {
    const budget = new Budget(source);
    const variables = new Collector(path);
    if (bytesAt(source, 1, 5).toString() === "NUMPY") {
      variables.add("arr_0", readArray(source, budget));
      return variables.finish() as T;
    }
    if (!isZip(source)) throw wrongFormat(source, "an .npz archive", "readNpz");
    const entries = zipEntries(source);
    if (entries.length > 0 && !entries.some(({ name }) => name.endsWith(".npy"))) {
      throw wrongFormat(source, "an .npz archive", "readNpz");
    }
    budget.spendObjects(entries.length);
    for (const { size } of entries) budget.spend(size);
    for (const entry of entries) {
      const { name } = entry;
      if (!name.endsWith(".npy")) variables.add(name, new Unreadable("not a NumPy array"));
      else variables.add(name.slice(0, -4), readArray(sourceOver(`${path} (${name})`, unzip(source, entry)), budget));
    }
    return variables.finish() as T;
  });
}

function readArray(source: Source, budget: Budget): unknown {
  const header = readNpyHeader(source);
  const { code, shape, foreign } = header;
  if (/^[US]\d+$/.test(code)) return readTexts(source, header, budget);
  if (foreign) return new Unreadable(foreign);
  const dtype = dtypeOfCode(code);
  // A header that claims more than there is gets its own error.
  budget.spend(Math.min(countOf(shape), source.size / sizeOfCode(code)) * bytesOf(dtype));
  try {
    return readNpyArray(source, header, dtype, budget);
  } catch (error) {
    if (error instanceof RoundedIntegerError) return new Unreadable("64-bit integers that would be rounded");
    throw error;
  }
}

/** NumPy pads each text with zeros to one length: bytes for the type "S", and UTF-32 for "U". */
function readTexts(source: Source, header: NpyHeader, budget: Budget): unknown {
  const { code, shape, position, littleEndian } = header;
  const size = sizeOfCode(code) * (code[0] === "U" ? 4 : 1);
  if (!(position + size * countOf(shape) <= source.size)) throw fileError(source.file, "is cut short.");
  const bytes = bytesAt(source, position, size * countOf(shape));
  if (code[0] === "U" && !littleEndian) bytes.swap32();
  return nestedLists(axesOf(shape, header.columnMajor), budget, (index) => {
    const item = bytes.subarray(index * size, (index + 1) * size);
    const used = item.findLastIndex((byte) => byte !== 0) + 1;
    if (code[0] === "S") return item.toString("utf8", 0, used);
    let text = "";
    for (let at = 0; at < used; at += 4) text += String.fromCodePoint(Math.min(item.readUInt32LE(at), 0x10ffff));
    return text;
  });
}

/**
 * Saves named values as a NumPy `.npz` archive: numbers, vectors, matrices, strings, and lists of them that are alike
 * in shape, which add a dimension.
 *
 * If writing fails, an existing file is left as it was.
 *
 * @example writeNpz("model.npz", { W: eye(2), b: vector([1, 2]), rate: 0.1 })
 */
export function writeNpz(path: string, variables: object): void {
  checkPath(path, "writeNpz");
  const parts = entriesToWrite(variables, "writeNpz").map(([name, value]): ZipPart => {
    if (!/^[^/\\:\0]{1,200}$/.test(name)) throw new TypeError(`writeNpz cannot name an array ${quoted(name)}.`);
    const { leaves, shape } = stacked(value, name);
    const isText = typeof leaves[0] === "string";
    return {
      name: `${name}.npy`,
      chunks: () => (isText ? textChunks(leaves as string[], shape) : npyChunks(leaves as Dense[], shape)),
    };
  });
  writeWhole(path, zipped(parts));
}

/** A value as one array: its innermost matrices or texts in order, and its whole shape. */
function stacked(value: unknown, name: string, depth: number = 0): { leaves: (Dense | string)[]; shape: number[] } {
  if (typeof value === "string") return { leaves: [value], shape: [] };
  const dense = denseToWrite(value);
  if (dense) return { leaves: [dense], shape: dense === value || Array.isArray(value) ? shapeOf(dense) : [] };
  if (!Array.isArray(value) || depth > 30) {
    throw new TypeError(`writeNpz cannot save ${quoted(name)}, which holds ${describeArgument(value)}`);
  }
  const items = Array.from(value, (item) => stacked(item, name, depth + 1));
  const kinds = items.map(
    ({ leaves: [leaf], shape }) => `${typeof leaf === "string" ? "text" : leaf.dtype} (${shape})`,
  );
  const odd = kinds.find((kind) => kind !== kinds[0]);
  if (odd) throw new TypeError(`writeNpz cannot make one array of ${quoted(name)}: it has ${kinds[0]} and ${odd}.`);
  return { leaves: items.flatMap(({ leaves }) => leaves), shape: [items.length, ...items[0].shape] };
}

function* textChunks(texts: readonly string[], shape: readonly number[]): Generator<Uint8Array> {
  const length = texts.reduce((longest, text) => Math.max(longest, [...text].length), 1);
  yield npyHeader(`<U${length}`, shape);
  const bytes = Buffer.alloc(4 * length * texts.length);
  texts.forEach((text, i) =>
    [...text].forEach((symbol, k) => bytes.writeUInt32LE(symbol.codePointAt(0) ?? 0, 4 * (i * length + k))),
  );
  yield bytes;
}

/** Zip archives, as far as .npz files and workbooks use them. Sizes come from the directory, and are held to. */
import { Buffer, zlib } from "../../platform";
import { inflateExactly } from "./budget";
import { quoted } from "./lines";
import { bytesAt, fileError, type Source } from "./source";

const [LOCAL_HEADER, DIRECTORY_ENTRY, END, WIDE_END] = [0x04034b50, 0x02014b50, 0x06054b50, 0x06064b50];
const [STORED, DEFLATED] = [0, 8];
/** Stands for a number that is in the 64-bit record instead. */
const WIDE = 0xffffffff;
const MAX_DIRECTORY_BYTES = 2 ** 26;
const MAX_ENTRY_BYTES = 2 ** 32 - 2 ** 10;

export interface ZipEntry {
  readonly name: string;
  readonly size: number;
  readonly packedSize: number;
  readonly position: number;
  readonly method: number;
  readonly isEncrypted: boolean;
  readonly checksum: number;
}

export function isZip(source: Source): boolean {
  return /^504b(?:0304|0506)$/.test(bytesAt(source, 0, 4).toString("hex"));
}

export function zipEntries(source: Source): ZipEntry[] {
  const damaged = (): Error => fileError(source.file, "is a zip archive that is damaged or cut short.");
  const directory = directoryOf(source);
  if (!directory) throw damaged();
  const entries: ZipEntry[] = [];
  let packedTotal = 0;
  for (let at = 0; at < directory.length;) {
    if (at + 46 > directory.length || directory.readUInt32LE(at) !== DIRECTORY_ENTRY) throw damaged();
    const nameEnd = at + 46 + directory.readUInt16LE(at + 28);
    const extraEnd = nameEnd + directory.readUInt16LE(at + 30);
    const wide = wideNumbers(directory.subarray(nameEnd, extraEnd));
    const [size, packedSize, position] = [24, 20, 42]
      .map((offset) => directory.readUInt32LE(at + offset))
      .map((value) => (value === WIDE ? (wide.shift() ?? value) : value));
    // Entries that overlap are a way to make a small archive huge.
    packedTotal += packedSize;
    if (packedTotal > source.size) throw damaged();
    entries.push({
      name: directory.toString("utf8", at + 46, nameEnd),
      size,
      packedSize,
      position,
      method: directory.readUInt16LE(at + 10),
      isEncrypted: (directory[at + 8] & 1) === 1,
      checksum: directory.readUInt32LE(at + 16),
    });
    at = extraEnd + directory.readUInt16LE(at + 32);
  }
  return entries;
}

function directoryOf(source: Source): Buffer | undefined {
  const tail = bytesAt(source, Math.max(0, source.size - 2 ** 17), 2 ** 17);
  const end = tail.subarray(0, -18).lastIndexOf(fields([4, END]));
  if (end < 0) return undefined;
  const wide = end - 76;
  const [length, position] =
    wide >= 0 && tail.readUInt32LE(wide) === WIDE_END
      ? [Number(tail.readBigUInt64LE(wide + 40)), Number(tail.readBigUInt64LE(wide + 48))]
      : [tail.readUInt32LE(end + 12), tail.readUInt32LE(end + 16)];
  if (length > MAX_DIRECTORY_BYTES || position + length > source.size) return undefined;
  return length === 0 && position > 0 ? undefined : bytesAt(source, position, length);
}

function wideNumbers(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const block = extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
    return Array.from({ length: block.length >> 3 }, (_, k) => Number(block.readBigUInt64LE(8 * k)));
  }
  return [];
}

/** The content of an entry, checked against its size and checksum. The caller has found room for `entry.size`. */
export function unzip(source: Source, entry: ZipEntry): Buffer {
  const refusal = (problem: string): Error => fileError(source.file, `has a part, ${quoted(entry.name)}, ${problem}.`);
  if (entry.isEncrypted) throw refusal("that needs a password");
  if (entry.method !== STORED && entry.method !== DEFLATED) throw refusal("that is compressed by an unusual method");
  if (Math.max(entry.size, entry.packedSize) > MAX_ENTRY_BYTES) throw refusal("past the limit of 4 GiB");
  const header = bytesAt(source, entry.position, 30);
  if (header.length < 30 || header.readUInt32LE(0) !== LOCAL_HEADER) throw refusal("that is damaged");
  const start = entry.position + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
  const packed = bytesAt(source, start, entry.packedSize);
  const content = entry.method === STORED ? packed : inflateExactly(source.file, packed, entry.size, "none");
  if (content.length !== entry.size || zlib.crc32(content) !== entry.checksum) throw refusal("that is damaged");
  return content;
}

/** A file to put in an archive. Its chunks are asked for twice, since its checksum goes before it. */
export interface ZipPart {
  readonly name: string;
  chunks(): Iterable<Uint8Array>;
}

/** An archive with no compression and a fixed date, so that the same content gives the same bytes. */
export function* zipped(parts: readonly ZipPart[]): Generator<Uint8Array> {
  const directory: Buffer[] = [];
  let position = 0;
  for (const part of parts) {
    let [size, checksum] = [0, 0];
    for (const chunk of part.chunks()) [size, checksum] = [size + chunk.length, zlib.crc32(chunk, checksum)];
    const name = Buffer.from(part.name);
    if (position + size + name.length > MAX_ENTRY_BYTES || parts.length >= 0xffff) {
      throw new RangeError("An archive is limited to 4 GiB and 65,534 arrays. Save the large ones with writeNpy.");
    }
    // Version 2.0, names in UTF-8, midnight of 1 January 1980.
    const common = Buffer.concat([
      fields([2, 20], [2, 0x800], [2, STORED], [2, 0], [2, 0x21]),
      fields([4, checksum], [4, size], [4, size], [2, name.length], [2, 0]),
    ]);
    directory.push(fields([4, DIRECTORY_ENTRY], [2, 20]), common, Buffer.alloc(10), fields([4, position]), name);
    yield Buffer.concat([fields([4, LOCAL_HEADER]), common, name]);
    yield* part.chunks();
    position += 30 + name.length + size;
  }
  const listing = Buffer.concat(directory);
  yield listing;
  yield fields([4, END], [4, 0], [2, parts.length], [2, parts.length], [4, listing.length], [4, position], [2, 0]);
}

function fields(...numbers: [bytes: number, value: number][]): Buffer {
  const bytes = Buffer.alloc(numbers.reduce((total, [size]) => total + size, 0));
  numbers.reduce((at, [size, value]) => bytes.writeUIntLE(value, at, size), 0);
  return bytes;
}

import { ParseError } from "../../core/errors";
import { Buffer, fs, os, paths, process, zlib } from "../../platform";
import { reporter } from "../reporter";
import { withCleanup } from "./cleanup";

/** A gzip file is unpacked in memory, since Node has no synchronous stream for it. */
const MAX_UNPACKED_BYTES = 2 ** 30;
const MAX_READ_BYTES = 2 ** 24;
/** Deflate cannot do better. */
export const MAX_DEFLATE_RATIO = 1032;

/** The bytes of a file that is being read. */
export interface Source {
  /** The path as the user gave it. */
  readonly file: string;
  readonly size: number;
  /** Fills `target` from `position` on, and gives the number of bytes, which is smaller only at the end. */
  read(target: Uint8Array, position: number): number;
}

export function checkPath(path: unknown, caller: string): asserts path is string {
  if (typeof path !== "string" || path === "") {
    throw new TypeError(`${caller} takes the path of a file as its first argument.`);
  }
}

/** As in a shell, pandas and R, a path may start at "~", the home folder. */
export function expandHome(path: string): string {
  return /^~[/\\]/.test(path) ? paths.join(os.homedir(), path.slice(2)) : path;
}

/** An error about a file as a whole. */
export function fileError(file: string, problem: string): ParseError {
  return new ParseError(`${file} ${problem}`, { file });
}

/** Up to `length` bytes from `position` on. */
export function bytesAt(source: Source, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(Math.max(0, Math.min(length, source.size - position)));
  return bytes.length === 0 ? bytes : bytes.subarray(0, source.read(bytes, position));
}

/** Opens a file for the duration of `use`. */
export function withSource<T>(file: string, use: (source: Source) => T): T {
  const size = sizeOf(file);
  const descriptor = fs.openSync(expandHome(file), "r");
  const raw: Source = {
    file,
    size,
    read(target: Uint8Array, position: number): number {
      return fs.readSync(descriptor, target, 0, target.length, position);
    },
  };
  const close = (): void => fs.closeSync(descriptor);
  return withCleanup(close, () => use(raw));
}

/** Like `withSource`, for formats with a signature or in text: gzip is unpacked. */
export function withContent<T>(file: string, use: (source: Source) => T): T {
  return withSource(file, (raw) => withProgress(isGzip(raw) ? unpacked(raw) : raw, use));
}

/** Reads in steps, and tells the reporter of each. */
export function withProgress<T>(source: Source, use: (source: Source) => T): T {
  const task = reporter().begin(source.file, source.size);
  const read = (target: Uint8Array, position: number): number => {
    let filled = 0;
    while (filled < target.length) {
      const count = source.read(target.subarray(filled, filled + MAX_READ_BYTES), position + filled);
      if (count === 0) break;
      filled += count;
      task.advance(position + filled);
    }
    return filled;
  };
  try {
    return use({ ...source, read });
  } finally {
    task.finish();
  }
}

function sizeOf(file: string): number {
  const stats = fs.statSync(expandHome(file), { throwIfNoEntry: false });
  if (stats === undefined) {
    throw Object.assign(new Error(`Cannot read ${file}: no such file (ENOENT).${hintForMissing(file)}`), {
      code: "ENOENT",
    });
  }
  // Opening a pipe would block where no interrupt can reach.
  if (!stats.isFile()) {
    throw new Error(`Cannot read ${file}: it is ${stats.isDirectory() ? "a folder" : "a pipe or device"}, not a file.`);
  }
  return stats.size;
}

function hintForMissing(file: string): string {
  if (/^https?:\/\//i.test(file)) return " Only local files are read: download it first.";
  return paths.isAbsolute(expandHome(file)) ? "" : ` The working folder is ${process.cwd()}.`;
}

function isGzip(source: Source): boolean {
  return bytesAt(source, 0, 3).toString("hex") === "1f8b08";
}

function unpacked(source: Source): Source {
  const tooLarge = "unpacks to more than the limit of 1 GiB for gzip files. Unpack it first.";
  if (source.size > MAX_UNPACKED_BYTES) throw fileError(source.file, tooLarge);
  const packed = bytesAt(source, 0, source.size);
  // The last four bytes state the unpacked size, unless the file was cut short. A little unpacking shows which.
  const stated = packed.length < 4 ? 0 : packed.readUInt32LE(packed.length - 4);
  const claimsTooMuch = stated > MAX_UNPACKED_BYTES && stated <= MAX_DEFLATE_RATIO * packed.length;
  const maxOutputLength = Math.min(MAX_UNPACKED_BYTES, claimsTooMuch ? 64 * packed.length : Infinity);
  try {
    return sourceOver(source.file, zlib.gunzipSync(packed, { maxOutputLength, chunkSize: 2 ** 20 }));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ERR_BUFFER_TOO_LARGE") throw fileError(source.file, tooLarge);
    const fault = code === "Z_BUF_ERROR" ? "cut short. Download or copy it again" : `damaged (${message})`;
    throw fileError(source.file, `is a gzip file that is ${fault}.`);
  }
}

/** Bytes in memory, as if they were a file. */
export function sourceOver(file: string, content: Buffer): Source {
  return {
    file,
    size: content.length,
    read: (target: Uint8Array, position: number): number => content.copy(target, 0, Math.min(position, content.length)),
  };
}

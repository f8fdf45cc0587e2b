/** The texts that the front end sets breakpoints in. A file goes by its path, and a cell by a hash of its code. */
import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { CELL_PATH_START } from "../../../wire/debugger";
import { readSourceText } from "../../common/source-text";

/** What the front end needs in order to work out a cell's path by itself. No such file is ever written. */
export const CELL_PATHS = {
  hashMethod: "Murmur2",
  hashSeed: 0x6a09e667,
  tmpFilePrefix: `${CELL_PATH_START}${randomUUID()}/`,
  tmpFileSuffix: ".ts",
} as const;

const MURMUR = 0x5bd1e995;

/** Austin Appleby's 32-bit MurmurHash2 of the text's UTF-8, which the Jupyter debug protocol prescribes. */
function hashOf(text: string): number {
  const bytes = Buffer.from(text);
  const whole = bytes.length - (bytes.length % 4);
  let hash = CELL_PATHS.hashSeed ^ bytes.length;
  for (let at = 0; at < whole; at += 4) {
    const word = Math.imul(bytes.readInt32LE(at), MURMUR);
    hash = Math.imul(hash, MURMUR) ^ Math.imul(word ^ (word >>> 24), MURMUR);
  }
  if (whole < bytes.length) hash = Math.imul(hash ^ bytes.readUIntLE(whole, bytes.length - whole), MURMUR);
  hash = Math.imul(hash ^ (hash >>> 13), MURMUR);
  return (hash ^ (hash >>> 15)) >>> 0;
}

export class Sources {
  private readonly cells = new Map<string, string>();

  /** Gives the cell's path, under which its text can be read from now on. */
  addCell(code: string): string {
    const path = `${CELL_PATHS.tmpFilePrefix}${hashOf(code)}${CELL_PATHS.tmpFileSuffix}`;
    this.cells.set(path, code);
    return path;
  }

  textOf(path: string): string | undefined {
    return this.cells.get(path) ?? (existsSync(path) ? readSourceText(path) : undefined);
  }
}

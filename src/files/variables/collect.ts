/** What the files that hold several named values have in common. */
import { quoted } from "../io/lines";
import { listed } from "../io/notes";
import { fileError } from "../io/source";
import { reporter } from "../reporter";

/** The values in a file, by name. Only the file knows their types. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Variables = Record<string, any>;

const MAX_DEPTH = 100;

/** Stands for a sound value that has no counterpart here, such as a function handle. */
export class Unreadable {
  constructor(readonly what: string) {}
}

/** Gathers a file's variables. One that cannot be held does not keep the others from being read. */
export class Collector {
  private readonly entries = new Map<string, unknown>();
  private readonly leftOut = new Set<string>();
  private depth = 0;

  constructor(private readonly file: string) {}

  add(name: string, value: unknown): void {
    if (this.entries.has(name))
      reporter().warn(`${this.file}: has several variables named ${quoted(name)}; took the last.`);
    if (value instanceof Unreadable) this.leftOut.add(`${quoted(name)} (${value.what})`);
    else this.entries.set(name, value);
  }

  /** Reads a cell or a field of the variable `name`. What cannot be held is `null`. */
  inside(name: string, read: () => unknown): unknown {
    if (++this.depth > MAX_DEPTH) throw fileError(this.file, `nests cells and structs more than ${MAX_DEPTH} deep.`);
    const value = read();
    this.depth--;
    if (!(value instanceof Unreadable)) return value;
    this.leftOut.add(`a part of ${quoted(name)} (${value.what})`);
    return null;
  }

  finish(): Variables {
    if (this.leftOut.size > 0) reporter().warn(`${this.file}: left out ${listed([...this.leftOut])}.`);
    return Object.fromEntries(this.entries);
  }
}

/** The entries of a writer's second argument, which must be a plain record. */
export function entriesToWrite(record: unknown, caller: string): [string, unknown][] {
  if (isRecord(record)) return Object.entries(record);
  throw new TypeError(`${caller} takes a record of named values as its second argument, such as { A, b }.`);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

import { join, resolve, sep } from "node:path";
import type { Span } from "../../../wire/editor";
import { placeOf } from "../../common/excerpt";
import { tidy, tidyError } from "./messages";
import type { Positions } from "./positions";

/** A cell or a local file. */
export interface Unit {
  readonly name: string;
  readonly source: string;
  /** What it was compiled to. */
  readonly code: string;
  readonly isCell: boolean;
  readonly positions: Positions;
}

export interface Location {
  readonly unit: Unit;
  readonly span: Span;
}

/** One call in a stack trace. It has a location if it is in a cell or local file. */
export interface Frame {
  readonly text: string;
  readonly location?: Location;
}

/** Enough that the user's frames are still there below the library's. */
const STACK_DEPTH = 50;
const ROOT = resolve(__dirname, "../../..");
const OWN_FOLDERS = ["kernel", "src"].map((folder) => join(ROOT, folder, sep));

/** Makes every stack trace on this thread speak of the user's cells and files, and leave out the kernel's frames. */
export class Traces {
  private readonly units = new Map<string, Unit>();
  private readonly frames = new WeakMap<object, Frame[]>();
  private lastThrow: { thrown: unknown; location: Location } | undefined;
  private readonly replaced = {
    prepareStackTrace: Reflect.get(Error, "prepareStackTrace"),
    stackTraceLimit: Error.stackTraceLimit,
  };

  constructor() {
    Error.stackTraceLimit = STACK_DEPTH;
    Error.prepareStackTrace = (error, sites) => this.format(error, sites);
  }

  /** Returns the file name under which the unit's code is to be compiled. */
  register(unit: Unit): string {
    const filename = `${unit.name} #${this.units.size + 1}`;
    this.units.set(filename, unit);
    return filename;
  }

  unitNamed(filename: string): Unit | undefined {
    return this.units.get(filename);
  }

  /** The latest unit in whose compiled code the text is. */
  unitHolding(text: string): Unit | undefined {
    return [...this.units.values()].findLast(({ code }) => code.includes(text));
  }

  noteThrow(thrown: unknown, location: Location): void {
    if (!(thrown instanceof Error)) this.lastThrow = { thrown, location };
  }

  /** Where a value was thrown from, innermost call first. */
  framesOf(thrown: unknown): readonly Frame[] {
    if (this.lastThrow && Object.is(this.lastThrow.thrown, thrown)) return [frameAt(this.lastThrow.location)];
    if (typeof thrown !== "object" || thrown === null) return [];
    // V8 may put off formatting a trace until it is read.
    Reflect.get(thrown, "stack");
    return this.frames.get(thrown) ?? [];
  }

  dispose(): void {
    Object.assign(Error, this.replaced);
  }

  private format(error: Error, sites: readonly NodeJS.CallSite[]): string {
    tidyError(error);
    const frames = sites.flatMap((site) => this.frameOf(site) ?? []);
    this.frames.set(error, frames);
    return [Error.prototype.toString.call(error), ...describeFrames(frames)].join("\n");
  }

  private frameOf(site: NodeJS.CallSite): Frame | undefined {
    const file = site.getFileName();
    if (!file || file.startsWith("node:") || OWN_FOLDERS.some((folder) => file.startsWith(folder))) return undefined;
    const unit = this.units.get(file);
    if (!unit) return { text: (site as { toString(): string }).toString() };
    const span = unit.positions.spanAt(site.getLineNumber() ?? 1, site.getColumnNumber() ?? 1);
    return span && frameAt({ unit, span }, callerOf(site));
  }
}

/** The lines of a stack trace, with what runaway recursion repeats said once. */
export function describeFrames(frames: readonly Frame[]): string[] {
  const texts = frames.map((frame) => frame.text);
  const lines: string[] = [];
  for (let index = 0; index < texts.length;) {
    const { period, length } = repetitionAt(texts, index);
    lines.push(...texts.slice(index, index + period).map((text) => `    at ${text}`));
    if (length > period)
      lines.push(`    … the ${period === 1 ? "call above repeats" : `${period} calls above repeat`}`);
    index += length;
  }
  return lines;
}

/** How far a cycle of calls that starts at `start` goes on, if it comes round more than three times. */
function repetitionAt(texts: readonly string[], start: number): { period: number; length: number } {
  for (let period = 1; start + 3 * period < texts.length; period++) {
    let length = period;
    while (start + length < texts.length && texts[start + length] === texts[start + length - period]) length++;
    if (length > 3 * period) return { period, length };
  }
  return { period: 1, length: 1 };
}

function frameAt(location: Location, caller?: string): Frame {
  const { line, column } = placeOf(location.unit.source, location.span.start);
  const place = `${location.unit.name}:${line}:${column}`;
  return { text: caller ? `${caller} (${place})` : place, location };
}

function callerOf(site: NodeJS.CallSite): string | undefined {
  // TypeScript makes up a name for an unnamed default export.
  const name = tidy(site.getFunctionName() ?? "").replace(/^default_\d+$/, "default");
  if (name === "" || name.includes("(")) return undefined;
  if (site.isConstructor()) return `new ${name}`;
  const owner = site.isToplevel() ? null : site.getTypeName();
  return owner && owner !== "Object" && owner !== "Function" ? `${owner}.${name}` : name;
}

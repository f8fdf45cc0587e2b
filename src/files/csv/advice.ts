/** An error may come with options that could cure it. Each is tried, and only those that work are offered. */
import { ParseError } from "../../core/errors";
import { Buffer } from "../../platform";
import { type Source, sourceOver } from "../io/source";
import type { CsvOptions } from "./options";
import { linesAfter, takeSample } from "./sample";

/** Options, and the end of the sentence "Pass these ...". */
type Advice = readonly [options: CsvOptions, purpose: string];

const MAX_MISSING_WORDS = 5;
const candidates = new WeakMap<object, Advice[]>();

/** Notes more cures to try, best first. */
export function advising(error: ParseError, ...advice: (Advice | false)[]): ParseError {
  candidates.set(error, [...(candidates.get(error) ?? []), ...advice.filter((item) => item !== false)]);
  return error;
}

/** Cures are tried on the top of the file, followed by the lines from the fault on if that lies further down. */
export function withAdvice<T>(source: Source, options: CsvOptions, read: (part: Source, given: CsvOptions) => T): T {
  try {
    return read(source, options);
  } catch (error) {
    if (!(error instanceof ParseError) || !candidates.has(error)) throw error;
    const lines = linesAfter(options.skipRows ?? 0, source, options);
    const excerpt = ["\n".repeat(lines.count) + takeSample(lines, options).lines.join("\n")];
    const gap = (error.line ?? 0) - 1 - lines.count;
    for (let k = 0; k < gap; k++) lines.next();
    const part = sourceOver(
      source.file,
      Buffer.from(excerpt.concat(gap < 0 ? [] : takeSample(lines, options).lines).join("\n")),
    );
    const tried = ([cure, purpose]: Advice): string[] => {
      const maxRows = cure.maxRows ? Math.max(1, cure.maxRows - Math.max(gap, 0)) : options.maxRows;
      try {
        read(part, { ...options, ...cure, maxRows, encoding: "utf-8" });
        const [[name, value]] = Object.entries(cure);
        return [
          `{ ${name}: ${Array.isArray(value) ? `[${value.map((item) => JSON.stringify(item)).join(", ")}]` : JSON.stringify(value)} } ${purpose}`,
        ];
      } catch (next) {
        // A file may have several words for a missing value.
        const more = cure.missing && candidates.get(next as Error)?.find(([{ missing }]) => missing);
        return more && Number(cure.missing?.length) < MAX_MISSING_WORDS ? tried(more) : [];
      }
    };
    const cures = candidates.get(error)?.flatMap(tried).join(", or ");
    throw cures ? new ParseError(`${error.message} Pass ${cures}.`, { ...error }) : error;
  }
}

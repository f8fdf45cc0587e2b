import type { Fields } from "./codec";

/** History is not kept across restarts, so there is only one session. */
const SESSION = 1;

interface Entry {
  readonly line: number;
  readonly input: string;
  output: string | null;
}

type Row = [session: number, line: number, text: string | [input: string, output: string | null]];

/** The cells that have been run, numbered from 1. */
export class History {
  private readonly entries: Entry[] = [];

  /** The execution count. */
  get count(): number {
    return this.entries.length;
  }

  add(input: string): void {
    this.entries.push({ line: this.count + 1, input, output: null });
  }

  /** Records the plain text of the latest cell's result. */
  setOutput(text: string): void {
    this.entries[this.count - 1].output = text;
  }

  /** Answers the content of a `history_request`. */
  query(request: Fields): Row[] {
    return this.select(request).map(({ line, input, output }) => [
      SESSION,
      line,
      request.output === true ? [input, output] : input,
    ]);
  }

  private select(request: Fields): Entry[] {
    const number = (name: string, otherwise: number): number =>
      typeof request[name] === "number" ? request[name] : otherwise;
    const last = (entries: Entry[]): Entry[] => entries.slice(Math.max(0, entries.length - number("n", Infinity)));

    switch (request.hist_access_type) {
      case "range": {
        if (![0, SESSION].includes(number("session", 0))) return [];
        const [start, stop] = [number("start", 0), number("stop", 0) || Infinity];
        return this.entries.filter(({ line }) => line >= start && line < stop);
      }
      case "search": {
        const pattern = typeof request.pattern === "string" ? request.pattern : "*";
        const found = this.entries.filter(({ input }) => matchesGlob(input, pattern));
        const latest = new Map(found.map((entry) => [entry.input, entry]));
        return last(request.unique === true ? found.filter((entry) => latest.get(entry.input) === entry) : found);
      }
      default:
        return last(this.entries);
    }
  }
}

/** Matches `*` and `?`. A regular expression could backtrack for minutes, on the thread that holds the sockets. */
function matchesGlob(text: string, pattern: string): boolean {
  let [inText, inPattern, star, starInText] = [0, 0, -1, 0];
  while (inText < text.length) {
    if (pattern[inPattern] === "*") [star, starInText] = [inPattern++, inText];
    else if (pattern[inPattern] === "?" || pattern[inPattern] === text[inText])
      [inText, inPattern] = [inText + 1, inPattern + 1];
    else if (star >= 0) [inText, inPattern] = [++starInText, star + 1];
    else return false;
  }
  return /^\**$/.test(pattern.slice(inPattern));
}

/** The user's scripts among those that V8 has compiled, and the way between V8's locations and the user's lines. */
import type { Debugger } from "node:inspector";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { type Statement, statementAt } from "../../common/statements";
import type { Inspector } from "./inspector";
import type { Sources } from "./sources";

const ROOT = resolve(__dirname, "../../..");
/** The name under which a cell or a TypeScript file is compiled ends in its number. */
const COMPILED_NAME = / #\d+$/;

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** The scripts that are not the user's: Node's, packages' and ours. */
export const FOREIGN_SCRIPTS = [
  "^node:",
  "/node_modules/",
  "/loops/generated\\.js$",
  ...["kernel", "src", "wire"].map((folder) => `^${escapeRegExp(pathToFileURL(join(ROOT, folder)).href)}/`),
];
const FOREIGN = new RegExp(FOREIGN_SCRIPTS.join("|"));

export interface Script {
  readonly id: string;
  readonly url: string;
  /** A "plain" one is a JavaScript file, which runs as it is written. */
  readonly kind: "cell" | "file" | "plain";
  readonly name: string;
  readonly path: string;
  /** The path that a cell with its text would have. A file in JupyterLab's editor goes by that. */
  readonly cellPath?: string;
  readonly source?: string;
}

/** A place in the user's text. */
export interface Place {
  readonly script: Script;
  readonly line: number;
  /** Absent from a plain script. */
  readonly statement?: Statement;
}

export type StatementFinder = (code: string) => Promise<readonly Statement[]>;

export class Scripts {
  private readonly urls = new Map<string, string>();
  private readonly scripts = new Map<string, Promise<Script | undefined>>();
  private readonly statements = new Map<string, readonly Statement[]>();

  constructor(
    private readonly inspector: Inspector,
    private readonly sources: Sources,
    private readonly findStatements: StatementFinder,
  ) {}

  /** Notes a script, and tells whether it is one that we compiled. */
  add(id: string, url: string): boolean {
    const isCompiled = COMPILED_NAME.test(url);
    if (isCompiled || (url.startsWith("file:") && !FOREIGN.test(url))) this.urls.set(id, url);
    return isCompiled;
  }

  has(id: string): boolean {
    return this.urls.has(id);
  }

  async all(): Promise<Script[]> {
    return (await Promise.all([...this.urls.keys()].map((id) => this.get(id)))).flatMap((script) => script ?? []);
  }

  async get(id: string): Promise<Script | undefined> {
    const url = this.urls.get(id);
    if (url !== undefined && !this.scripts.has(id)) this.scripts.set(id, this.load(id, url));
    return this.scripts.get(id);
  }

  async statementsOf(code: string): Promise<readonly Statement[]> {
    const statements = this.statements.get(code) ?? (await this.findStatements(code));
    this.statements.set(code, statements);
    return statements;
  }

  /** Each is `undefined` if the location is in code that is not the user's, or that was only generated for it. */
  async placesOf(locations: readonly Debugger.Location[]): Promise<(Place | undefined)[]> {
    const places = new Map<Debugger.Location, Place | undefined>();
    for (const id of new Set(locations.map(({ scriptId }) => scriptId))) {
      const script = await this.get(id);
      const own = locations.filter(({ scriptId }) => scriptId === id);
      const found = script ? await this.placesIn(script, own) : [];
      own.forEach((location, k) => places.set(location, found[k]));
    }
    return locations.map((location) => places.get(location));
  }

  /** Where V8 has to stop for a breakpoint on each line: once in each function that has a statement starting there. */
  async locationsOf(script: Script, lines: readonly number[]): Promise<Debugger.Location[]> {
    const locations: Debugger.Location[] = [];
    // V8 lists at most a thousand at a time.
    for (let start: Debugger.Location | undefined = { scriptId: script.id, lineNumber: 0 }; start;) {
      const found: Debugger.GetPossibleBreakpointsReturnType = await this.inspector.post(
        "Debugger.getPossibleBreakpoints",
        { start },
      );
      locations.push(
        ...found.locations.map(({ scriptId, lineNumber, columnNumber }) => ({ scriptId, lineNumber, columnNumber })),
      );
      const last = found.locations.length < 1000 ? undefined : locations.at(-1);
      start = last && { ...last, columnNumber: last.columnNumber! + 1 };
    }
    const chosen = new Map<string, Debugger.Location>();
    (await this.placesIn(script, locations)).forEach((place, k) => {
      if (!place || !isStop(place) || !lines.includes(place.line)) return;
      const key = `${place.line} ${place.statement?.owner}`;
      if (!chosen.has(key)) chosen.set(key, locations[k]);
    });
    return [...chosen.values()];
  }

  private async placesIn(script: Script, locations: readonly Debugger.Location[]): Promise<(Place | undefined)[]> {
    if (script.source === undefined) return locations.map(({ lineNumber }) => ({ script, line: lineNumber + 1 }));
    const positions = locations.map(({ lineNumber, columnNumber = 0 }) => [lineNumber, columnNumber] as const);
    const [offsets, statements] = await Promise.all([
      this.inspector.call("locate", script.url, positions),
      this.statementsOf(script.source),
    ]);
    return offsets.map((offset) => {
      const statement = offset === null ? undefined : statementAt(statements, offset);
      return statement && { script, line: statement.line, statement };
    });
  }

  private async load(id: string, url: string): Promise<Script | undefined> {
    if (!COMPILED_NAME.test(url)) return { id, url, kind: "plain", name: fileURLToPath(url), path: fileURLToPath(url) };
    const unit = await this.inspector.call("unit", url);
    if (!unit) return undefined;
    const { name, source, path } = unit;
    const cellPath = this.sources.addCell(source);
    return { id, url, kind: path === undefined ? "cell" : "file", name, path: path ?? cellPath, cellPath, source };
  }
}

export function isStop({ statement }: Place): boolean {
  return statement?.kind !== "container";
}

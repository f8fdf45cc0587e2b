import type { Debugger } from "node:inspector";
import { realpathSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { stoppingLine } from "../../common/statements";
import type { Inspector } from "./inspector";
import { escapeRegExp, type Script, type Scripts } from "./scripts";
import type { Sources } from "./sources";

const PLAIN_SCRIPT = /\.[cm]?js$/;

/** The lines to stop at, by the path of their source, and V8's breakpoints for them in every run of that source. */
export class Breakpoints {
  readonly lines = new Map<string, readonly number[]>();
  /** By the id of a script that we compiled, or by the path of a plain one. */
  private readonly installed = new Map<string, string[]>();
  /** Changes are made one after another. */
  private latest: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly inspector: Inspector,
    private readonly scripts: Scripts,
    private readonly sources: Sources,
  ) {}

  /** Replaces the breakpoints of one source. Gives the line that each has moved to, if there is any code for it. */
  set(path: string, wanted: readonly number[]): Promise<(number | undefined)[]> {
    return this.inTurn(async () => {
      const text = this.sources.textOf(path);
      const statements = text === undefined ? [] : await this.scripts.statementsOf(text);
      // After a restart, the front end sets a cell's breakpoints again without saying what its code is.
      const moved = wanted.map((line) => (text === undefined ? line : stoppingLine(statements, line)));
      const lines = [...new Set(moved.filter((line) => line !== undefined))];
      if (lines.length > 0) this.lines.set(path, lines);
      else this.lines.delete(path);
      await this.inspector.call("waitForBreakpoints", this.lines.size > 0);
      if (PLAIN_SCRIPT.test(path)) await this.installByUrl(path, lines);
      for (const script of await this.scripts.all()) if (isOf(script, path)) await this.install(script);
      return moved;
    });
  }

  /** Call when a cell or file has been compiled. It waits to be let go. */
  async prepare(id: string, url: string): Promise<void> {
    try {
      await this.inTurn(async () => {
        const script = this.lines.size > 0 ? await this.scripts.get(id) : undefined;
        if (script) await this.install(script);
      });
    } finally {
      await this.inspector.call("letGo", url);
    }
  }

  private inTurn<T>(change: () => Promise<T>): Promise<T> {
    const done = this.latest.then(change);
    this.latest = done.catch(() => undefined);
    return done;
  }

  private async install(script: Script): Promise<void> {
    const lines = [...this.lines].flatMap(([path, some]) => (isOf(script, path) ? some : []));
    const locations = lines.length > 0 ? await this.scripts.locationsOf(script, lines) : [];
    await this.replace(
      script.id,
      "Debugger.setBreakpoint",
      locations.map((location) => ({ location })),
    );
  }

  /** An edited module is loaded under its URL with a query. */
  private installByUrl(path: string, lines: readonly number[]): Promise<void> {
    const urlRegex = `^${escapeRegExp(pathToFileURL(realPathOf(path)).href)}(\\?|$)`;
    return this.replace(
      path,
      "Debugger.setBreakpointByUrl",
      lines.map((line) => ({ urlRegex, lineNumber: line - 1 })),
    );
  }

  private async replace(key: string, method: string, requests: readonly object[]): Promise<void> {
    const ids = this.installed.get(key) ?? [];
    this.installed.set(key, ids);
    for (const breakpointId of ids.splice(0)) await this.inspector.post("Debugger.removeBreakpoint", { breakpointId });
    for (const request of requests) {
      ids.push((await this.inspector.post<Debugger.SetBreakpointReturnType>(method, request)).breakpointId);
    }
  }
}

function isOf(script: Script, path: string): boolean {
  return script.cellPath === path || (script.kind === "file" && script.path === realPathOf(path));
}

function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

import { existsSync, readFileSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, relative } from "node:path";
import { pathToFileURL } from "node:url";
import type { CompiledModule } from "../../language/emit/compiled";
import { Host } from "./host";
import { type Environment, link } from "./link";
import type * as LocalCompiler from "./local-compiler";
import { asRequired, importPackage, namespaceOf, readJson } from "./packages";
import { Positions } from "./positions";
import { isPath, isTypeScript, resolveFile } from "./resolve";
import type { Traces } from "./traces";

const OWN_NAME = "gramian";

/** One version of a local TypeScript file. */
interface LocalModule {
  readonly compiled: CompiledModule;
  readonly module: { exports: object };
  /** The specifiers of the imports that have values. */
  readonly imports: readonly string[];
  /** The packages among those, loaded ahead because `require` cannot wait for an ES module. */
  readonly packages: Map<string, object>;
  /** What it has loaded, each as a test of whether that is still as it was. */
  readonly dependencies: Map<string, (seen: Set<LocalModule>) => boolean>;
  readonly start: () => unknown;
  state: "new" | "running" | "done";
  /** For a file with top-level `await`, the end of its run. */
  finished?: Promise<unknown>;
}

/** Loads what cells import. A local file runs once, and again when it or anything that it imports has been edited. */
export class ModuleLoader {
  private readonly checked = new Map<string, CompiledModule>();
  private readonly loaded = new Map<string, LocalModule>();

  constructor(
    private readonly library: object,
    private readonly folder: string,
    private readonly environment: Environment,
    private readonly traces: Traces,
  ) {}

  /** Prepares for a cell, given the files that the checker compiled for it. */
  beginCell(modules: readonly CompiledModule[]): void {
    for (const module of modules) if (existsSync(module.path)) this.checked.set(realpathSync(module.path), module);
    // An interrupt may have cut a file short.
    for (const [path, local] of this.loaded) if (local.state !== "done") this.loaded.delete(path);
  }

  async import(specifier: string, from: string): Promise<object> {
    if (specifier === OWN_NAME) return this.library;
    const path = resolveFile(specifier, from);
    if (path?.endsWith(".json")) return namespaceOf(readJson(path));
    if (isTypeScript(path)) {
      this.forgetIfEdited(path);
      const local = this.open(path);
      await this.loadAhead(local, new Set());
      await this.finish(local);
      const { exports } = local.module;
      return Object.hasOwn(exports, "__esModule") ? exports : namespaceOf(exports);
    }
    if (!path && isPath(specifier)) throw notFound(specifier, from);
    try {
      return await importPackage(path ? pathToFileURL(path).href : specifier, from);
    } catch (error) {
      const isMissing =
        error instanceof Error && error.message.startsWith("Cannot find package") && error.message.endsWith(from);
      throw isMissing ? notFound(specifier, from) : error;
    }
  }

  require(specifier: string, from: string): unknown {
    if (specifier === OWN_NAME) return this.library;
    const path = resolveFile(specifier, from);
    if (path?.endsWith(".json")) return readJson(path);
    if (!isTypeScript(path)) return createRequire(from)(specifier);
    this.forgetIfEdited(path);
    const local = this.open(path);
    if (local.state === "new" && local.compiled.hasTopLevelAwait) {
      throw new TypeError(`Cannot require "${specifier}", which has a top-level await. Use import.`);
    }
    this.run(local);
    return local.module.exports;
  }

  /** The `require` of the file at `path`. */
  requireAt(path: string, load = (specifier: string): unknown => this.require(specifier, path)): NodeJS.Require {
    return Object.assign(load, createRequire(path));
  }

  private forgetIfEdited(path: string): void {
    const local = this.loaded.get(path);
    if (local?.state === "done" && !this.isCurrent(local, new Set())) this.loaded.delete(path);
  }

  private isCurrent(local: LocalModule, seen: Set<LocalModule>): boolean {
    if (seen.has(local)) return true;
    seen.add(local);
    const { path, source } = local.compiled;
    if (this.loaded.get(path) !== local || textOf(path) !== source) return false;
    return [...local.dependencies.values()].every((isSame) => isSame(seen));
  }

  private open(path: string): LocalModule {
    const local = this.loaded.get(path) ?? this.compile(path);
    this.loaded.set(path, local);
    return local;
  }

  private compile(path: string): LocalModule {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- TypeScript is slow to load and seldom needed here
    const compiler = require("./local-compiler") as typeof LocalCompiler;
    const source = textOf(path) ?? "";
    const name = relative(this.folder, path);
    const checked = this.checked.get(path);
    const isChecked = checked?.source.replace(/^\uFEFF/, "") === source;
    if (!isChecked) compiler.requireValidSyntax(name, source);
    const compiled = isChecked ? { ...checked, path, source } : compiler.emitUncheckedModule(path, source);
    const { code, mappings } = compiler.compileModule(compiled);
    const unit = {
      name,
      source: isChecked ? checked.source : source,
      isCell: false,
      positions: new Positions(isChecked ? checked.source : source, mappings, compiled.anchors),
    };
    const local: LocalModule = {
      compiled,
      module: { exports: {} },
      imports: compiled.imports.filter((specifier) => code.includes(`require(${JSON.stringify(specifier)})`)),
      packages: new Map(),
      dependencies: new Map(),
      state: "new",
      start: () => {
        const linkable = {
          // On the first line, which has nothing of the user's, so that no position moves.
          code: `return (${compiled.hasTopLevelAwait ? "async " : ""}() => {${code}\n})();`,
          filename: this.traces.register(unit),
          libraryNames: compiled.libraryNames,
          host: new Host(path, unit, this, this.traces),
          module: local.module,
          require: this.requireAt(path, (specifier) => this.requireFor(local, specifier)),
        };
        return link(linkable, this.environment);
      },
    };
    return local;
  }

  /** Loads, depth first, whatever a file imports that has to be waited for. */
  private async loadAhead(local: LocalModule, seen: Set<LocalModule>): Promise<void> {
    if (local.state !== "new" || seen.has(local)) return;
    seen.add(local);
    const from = local.compiled.path;
    for (const specifier of local.imports) {
      const path = resolveFile(specifier, from);
      if (isTypeScript(path)) {
        this.forgetIfEdited(path);
        const imported = this.open(path);
        const isCycle = seen.has(imported);
        await this.loadAhead(imported, seen);
        if (imported.compiled.hasTopLevelAwait && !isCycle) await this.finish(imported);
      } else if (specifier !== OWN_NAME && !path?.endsWith(".json")) {
        local.packages.set(specifier, asRequired(await this.import(specifier, from)));
      }
    }
  }

  private requireFor(local: LocalModule, specifier: string): unknown {
    const from = local.compiled.path;
    const exported = local.packages.get(specifier) ?? this.require(specifier, from);
    const path = resolveFile(specifier, from);
    const imported = path && this.loaded.get(path);
    if (imported) {
      local.dependencies.set(path, (seen) => this.isCurrent(imported, seen));
    } else if (path?.endsWith(".json")) {
      const text = textOf(path);
      local.dependencies.set(path, () => textOf(path) === text);
    }
    return exported;
  }

  private async finish(local: LocalModule): Promise<void> {
    this.run(local);
    await local.finished;
  }

  private run(local: LocalModule): void {
    if (local.state !== "new") return;
    local.state = "running";
    const succeed = (): void => void (local.state = "done");
    const fail = (error: unknown): never => {
      this.loaded.delete(local.compiled.path);
      throw error;
    };
    try {
      const outcome = local.start();
      if (outcome instanceof Promise) local.finished = outcome.then(succeed, fail);
      else succeed();
    } catch (error) {
      fail(error);
    }
  }
}

function textOf(path: string): string | undefined {
  return existsSync(path) ? readFileSync(path, "utf8").replace(/^\uFEFF/, "") : undefined;
}

function notFound(specifier: string, from: string): Error {
  const remedy = isPath(specifier) ? "" : " Install it there with npm install.";
  return Object.assign(new Error(`Cannot find "${specifier}" from ${dirname(from)}.${remedy}`), {
    code: "ERR_MODULE_NOT_FOUND",
  });
}

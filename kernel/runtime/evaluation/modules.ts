import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, relative } from "node:path";
import { pathToFileURL } from "node:url";
import type { CompiledModule } from "../../common/compiled";
import { readSourceText } from "../../common/source-text";
import { editionOf, forgetEditedScripts, isLocalScript } from "./editions";
import { Host } from "./host";
import { type Environment, link } from "./link";
import type * as LocalCompiler from "./local-compiler";
import { asRequired, importPackage, namespaceOf, readJson } from "./packages";
import { isPath, isTypeScript, isUnresolved, resolveAsRequire, resolveFile } from "./resolve";
import type { Traces } from "./traces";

const OWN_NAME = "gramian";

/** One version of a local TypeScript file. */
interface LocalModule {
  readonly path: string;
  readonly source: string;
  readonly program: LocalCompiler.Program;
  readonly module: { exports: object };
  /** The packages that it imports, loaded ahead because `require` cannot wait for an ES module. */
  readonly packages: Map<string, object>;
  /** What it has loaded, each as a test of whether that is still as it was. */
  readonly dependencies: Map<string, (seen: Set<LocalModule>) => boolean>;
  state: "new" | "running" | "done";
  /** For a file with top-level `await`, the end of its run. */
  finished?: Promise<unknown>;
}

/** Loads what cells import. A local file runs once, and again when it or anything that it imports has been edited. */
export class ModuleLoader {
  private readonly checked = new Map<string, CompiledModule>();
  private readonly loaded = new Map<string, LocalModule>();

  constructor(
    private readonly library: () => object,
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
    if (specifier === OWN_NAME) return this.library();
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
    if (isLocalScript(path)) forgetEditedScripts(path);
    try {
      return await importPackage(path ? pathToFileURL(path).href : specifier, from);
    } catch (error) {
      const required = !path && isUnresolved(error) ? resolveAsRequire(specifier, from) : undefined;
      if (required) return await this.import(required, from);
      const isMissing =
        error instanceof Error && error.message.startsWith("Cannot find package") && error.message.endsWith(from);
      throw isMissing ? notFound(specifier, from) : error;
    }
  }

  require(specifier: string, from: string): unknown {
    if (specifier === OWN_NAME) return this.library();
    const path = resolveFile(specifier, from);
    if (path?.endsWith(".json")) return readJson(path);
    if (isLocalScript(path)) forgetEditedScripts(path);
    if (!isTypeScript(path)) return createRequire(from)(specifier);
    this.forgetIfEdited(path);
    const local = this.open(path);
    if (local.state === "new" && local.program.hasTopLevelAwait) {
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
    const { path, source } = local;
    if (this.loaded.get(path) !== local || textOf(path) !== source) return false;
    return [...local.dependencies.values()].every((isSame) => isSame(seen));
  }

  private open(path: string): LocalModule {
    const local = this.loaded.get(path) ?? this.compile(path);
    this.loaded.set(path, local);
    return local;
  }

  private compile(path: string): LocalModule {
    // TypeScript is slow to load, and most notebooks never need it on this thread.
    const { compileFile } = require("./local-compiler") as typeof LocalCompiler;
    const source = textOf(path) ?? "";
    const program = compileFile(path, relative(this.folder, path), source, this.checked.get(path));
    return {
      path,
      source,
      program,
      module: { exports: {} },
      packages: new Map(),
      dependencies: new Map(),
      state: "new",
    };
  }

  private start(local: LocalModule): unknown {
    const { path, module } = local;
    const { code, unit, libraryNames } = local.program;
    const host = new Host(path, unit, this, this.traces);
    const require = this.requireAt(path, (specifier) => this.requireFor(local, specifier));
    return link({ code, filename: this.traces.register(unit), libraryNames, host, module, require }, this.environment);
  }

  /** Loads, depth first, whatever a file imports that has to be waited for. */
  private async loadAhead(local: LocalModule, seen: Set<LocalModule>): Promise<void> {
    if (local.state !== "new" || seen.has(local)) return;
    seen.add(local);
    const from = local.path;
    for (const specifier of local.program.imports) {
      const path = resolveFile(specifier, from);
      if (isTypeScript(path)) {
        this.forgetIfEdited(path);
        const imported = this.open(path);
        const isCycle = seen.has(imported);
        await this.loadAhead(imported, seen);
        if (imported.program.hasTopLevelAwait && !isCycle) await this.finish(imported);
      } else if (specifier !== OWN_NAME && !path?.endsWith(".json")) {
        local.packages.set(specifier, asRequired(await this.import(specifier, from)));
      }
    }
  }

  private requireFor(local: LocalModule, specifier: string): unknown {
    const from = local.path;
    const exported = local.packages.get(specifier) ?? this.require(specifier, from);
    const path = resolveFile(specifier, from);
    const imported = path && this.loaded.get(path);
    if (imported) {
      local.dependencies.set(path, (seen) => this.isCurrent(imported, seen));
    } else if (path?.endsWith(".json")) {
      const text = textOf(path);
      local.dependencies.set(path, () => textOf(path) === text);
    } else if (isLocalScript(path)) {
      const edition = editionOf(path);
      local.dependencies.set(path, () => existsSync(path) && editionOf(path) === edition);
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
      this.loaded.delete(local.path);
      throw error;
    };
    try {
      const outcome = this.start(local);
      if (outcome instanceof Promise) local.finished = outcome.then(succeed, fail);
      else succeed();
    } catch (error) {
      fail(error);
    }
  }
}

function textOf(path: string): string | undefined {
  return existsSync(path) ? readSourceText(path) : undefined;
}

function notFound(specifier: string, from: string): Error {
  const remedy = isPath(specifier) ? "" : " Install it there with npm install.";
  return Object.assign(new Error(`Cannot find "${specifier}" from ${dirname(from)}.${remedy}`), {
    code: "ERR_MODULE_NOT_FOUND",
  });
}

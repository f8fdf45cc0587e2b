import { join } from "node:path";
import type { CompiledCell, Script } from "../../common/compiled";
import { adaptBuiltIns } from "./built-ins";
import { describeFailure, type Failure } from "./failure";
import { CellHost } from "./host";
import { createEnvironment, type Environment, link, type Providers } from "./link";
import { ModuleLoader } from "./modules";
import { Positions } from "./positions";
import { Traces } from "./traces";
import { Scope } from "./variable";

export interface EvaluatorOptions extends Providers {
  /** The absolute path from which cells import. */
  readonly folder: string;
}

/** How a cell ended. The value is in a field so that a promise, as a result, is not awaited. */
export type Outcome =
  { readonly status: "ok"; readonly value: unknown } | { readonly status: "error"; readonly thrown: unknown };

/**
 * Runs compiled cells and keeps their variables. An interrupt may end a run between any two instructions, with no
 * `finally`, so nothing here waits for a run's end to put things in order. It takes over the thread's stack traces.
 */
export class Evaluator {
  readonly scope = new Scope();
  readonly traces = new Traces();
  private readonly restoreBuiltIns = adaptBuiltIns(this.traces);
  private readonly unsetBy = new WeakMap<CompiledCell, Set<string>>();
  readonly environment: Environment;
  private readonly loader: ModuleLoader;

  constructor(private readonly options: EvaluatorOptions) {
    this.environment = createEnvironment(options);
    this.loader = new ModuleLoader(options.library, options.folder, this.environment, this.traces);
  }

  /** Runs a cell, synchronously up to its first `await` or import. Never rejects. */
  async run(cell: CompiledCell): Promise<Outcome> {
    try {
      const { host, body } = this.prepare(cell);
      await (this.environment.debugging?.run(body) ?? body());
      const value = host.result;
      // The cell's functions keep its host alive.
      host.result = undefined;
      return { status: "ok", value };
    } catch (thrown) {
      return { status: "error", thrown };
    }
  }

  /** The names that a cell declares but has not given a value, because it failed or was interrupted first. */
  unset(cell: CompiledCell): string[] {
    return [...(this.unsetBy.get(cell) ?? cell.declared)];
  }

  /** Describes any thrown value, from a cell or from a timer, for Jupyter. */
  describeError(thrown: unknown): Failure {
    return describeFailure(thrown, this.traces);
  }

  /** Gives the thread its stack traces and built-in functions back. */
  dispose(): void {
    this.traces.dispose();
    this.restoreBuiltIns();
  }

  private prepare(cell: CompiledCell): { host: CellHost; body: () => Promise<void> } {
    const unset = new Set(cell.declared);
    this.unsetBy.set(cell, unset);
    this.loader.beginCell(cell.modules ?? []);
    for (const name of cell.assignedInFunctions) this.scope.variable(name).isAssignedInFunctions = true;
    const { code, mappings, anchors } = this.chooseScript(cell);
    const unit = {
      name: cell.name,
      source: cell.source,
      code,
      isCell: true,
      positions: new Positions(cell.source, mappings, anchors),
    };
    const path = cell.path ?? join(this.options.folder, "[cell]");
    const host = new CellHost(this.scope, unset, path, unit, this.loader, this.traces);
    const module = { exports: {} };
    const linkable = {
      code,
      filename: this.traces.register(unit),
      libraryNames: cell.libraryNames,
      host,
      module,
      require: Object.assign(this.loader.requireAt(path), { main: module }),
      outerScope: cell.callsEval ? this.scope.asObject() : undefined,
    };
    return { host, body: link(linkable, this.environment) as () => Promise<void> };
  }

  private chooseScript({ script, fastScript, declared }: CompiledCell): Script {
    const canMirror = (name: string): boolean =>
      this.scope.variable(name).isQuiet && (declared.includes(name) || this.scope.has(name));
    if (!fastScript?.mirrored.every(canMirror)) return script;
    for (const name of fastScript.counters) this.scope.variable(name).prepareForNumbers();
    return fastScript;
  }
}

import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import type { Span } from "../../../wire/editor";
import type { ModuleLoader } from "./modules";
import type { Traces, Unit } from "./traces";
import type { Box, Scope } from "./variable";
import { Watch } from "./watch";

/** What generated code needs that belongs to its own cell or file. */
export class Host {
  readonly meta: object;

  constructor(
    /** The file that imports are resolved from. For a cell, an imaginary one in the notebook's folder. */
    readonly path: string,
    protected readonly unit: Unit,
    private readonly loader: ModuleLoader,
    private readonly traces: Traces,
  ) {
    this.meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
  }

  async import(specifier: unknown): Promise<object> {
    return await this.loader.import(String(specifier), this.path);
  }

  require(specifier: string): unknown {
    return this.loader.require(specifier, this.path);
  }

  throwing(thrown: unknown, span: Span): unknown {
    this.traces.noteThrow(thrown, { unit: this.unit, span });
    return thrown;
  }
}

interface ImportBinding {
  readonly specifier: string;
  readonly module: object;
  readonly key: string;
  readonly read: () => unknown;
}

/** The host of one run of a cell. */
export class CellHost extends Host {
  /** The value of the last expression. */
  result: unknown;
  private readonly watches = new Map<string, Watch>();

  constructor(
    private readonly scope: Scope,
    /** The names that the cell declares. Each is taken out when it gets its value. */
    private readonly unset: Set<string>,
    ...rest: ConstructorParameters<typeof Host>
  ) {
    super(...rest);
  }

  box(name: string): Box {
    return this.scope.variable(name).box;
  }

  watch(name: string): Watch {
    const watch = new Watch(this.scope.variable(name), this.unit.name);
    if (!this.unset.has(name)) watch.adopt();
    this.watches.set(name, watch);
    return watch;
  }

  isDefined(name: string): boolean {
    return this.scope.has(name) || name in globalThis;
  }

  declare(name: string, value: unknown): void {
    this.scope.variable(name).declare(value);
    this.noteDeclared(name);
  }

  declareImport(name: string, { specifier, module, key, read }: ImportBinding): void {
    if (!(key in module)) throw new SyntaxError(`The module "${specifier}" has no export named "${key}".`);
    // Exported functions are hardly ever reassigned, and a plain field is quicker to call.
    if (typeof read() === "function") return this.declare(name, read());
    this.scope.variable(name).declareLive(read);
    this.noteDeclared(name);
  }

  private noteDeclared(name: string): void {
    this.unset.delete(name);
    this.watches.get(name)?.adopt();
  }
}

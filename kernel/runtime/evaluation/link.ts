import { dirname } from "node:path";
import { runInThisContext } from "node:vm";
import { Dense } from "../../../src/dense/dense";
import { fuse } from "../../../src/dense/fuse";
import { formula } from "../../../src/functions/formula";
import { HOST, SUPPORT } from "../../common/compiled";
import { chained, condition, maskWarning } from "./conditions";
import { afterNumber, binary, negate } from "./dispatch";
import {
  fromEnd,
  indexable,
  keepWhole,
  lastIndex,
  liveVector,
  refuseRange,
  slot,
  snapshot,
  viewAt,
  viewIn,
} from "./elements";
import type { Host } from "./host";
import { tidyError } from "./messages";

type Names = Readonly<Record<string, unknown>>;

/** What an environment is made from. The functions load their parts, and are not called until those are needed. */
export interface Providers {
  /** Some of the names that are in scope without an import. */
  readonly loaded: Names;
  /** What `import "gramian"` gives. Its names are in scope too. */
  readonly library: () => object;
  /** The routes through products. */
  readonly algebra: () => object;
  /** Whether the calling code belongs to a cell that was interrupted. Such code never gets past an `await`. */
  readonly isInterrupted: () => boolean;
}

/** What all generated code runs against. */
export interface Environment {
  /** The names that need no import: all of them, or at least those that are wanted. */
  readonly globals: (wanted?: readonly string[]) => Names;
  readonly support: object;
  /** Present while the debugger is turned on. */
  debugging?: {
    /** Returns when the script of that name has its breakpoints. */
    compiled(filename: string): void;
    run(cell: () => Promise<void>): Promise<void>;
  };
}

export interface Linkable {
  /** A function's body. */
  readonly code: string;
  /** The name that V8's stack frames are to carry. */
  readonly filename: string;
  readonly libraryNames: readonly string[];
  readonly host: Host;
  readonly module: { exports: unknown };
  readonly require: NodeJS.Require;
  /** An object in which names that are not found otherwise are looked up. */
  readonly outerScope?: object;
}

export function createEnvironment({ loaded, library, algebra, isInterrupted }: Providers): Environment {
  let all: Names | undefined;
  // A promise of its own each time, so that whatever waits for it can be collected.
  const never = (): Promise<never> => new Promise(() => {});
  const same = (value: unknown): unknown => value;
  const elements = { slot, snapshot, indexable, lastIndex, fromEnd, viewAt, viewIn, keepWhole, refuseRange };
  const operations = { binary, afterNumber, negate, ...elements, liveVector, fuse, isView: ArrayBuffer.isView };
  const environment: Environment = {
    globals: (wanted) =>
      wanted?.every((name) => Object.hasOwn(loaded, name)) ? loaded : (all ??= { ...library(), ...loaded }),
    support: {
      ...operations,
      get algebra(): object {
        return algebra();
      },
      // A debugger must be able to stop inside the callback.
      formula: (...made: Parameters<typeof formula>): unknown => {
        const attach = formula(...made);
        return (callback: object, constants: () => unknown[]) =>
          environment.debugging ? callback : attach(callback, constants);
      },
      condition,
      maskWarning,
      chained,
      Dense,
      tidyError,
      isInterrupted,
      never,
      same,
    },
  };
  return environment;
}

/** Runs generated code with the names that it expects in scope, and gives what it returns. */
export function link(unit: Linkable, environment: Environment): unknown {
  const { support, debugging } = environment;
  const globals = environment.globals(unit.libraryNames);
  const { host, module, require, filename, outerScope } = unit;
  const names: Record<string, unknown> = {
    ...Object.fromEntries(
      unit.libraryNames.filter((name) => Object.hasOwn(globals, name)).map((name) => [name, globals[name]]),
    ),
    [HOST]: host,
    [SUPPORT]: support,
    require,
    module,
    exports: module.exports,
    __filename: host.path,
    __dirname: dirname(host.path),
  };
  // On the first line, which has nothing of the user's, so that no position moves.
  const code = outerScope ? `with (this) return (function () {${unit.code}\n})();` : unit.code;
  // From Node 24, V8 finds no breakpoints in a script of `compileFunction` once its outermost part has been collected.
  const source = `(function (${Object.keys(names).join()}) {${code}\n})`;
  const compiled = runInThisContext(source, { filename, displayErrors: false }) as (...values: unknown[]) => unknown;
  debugging?.compiled(filename);
  return Reflect.apply(compiled, outerScope, Object.values(names));
}

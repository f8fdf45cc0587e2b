/**
 * The debugger's part on the user's thread, where the values are. It is loaded when the debugger is first turned on,
 * and is called only through the inspector. Arguments and results are plain data.
 */
import { resolve } from "node:path";
import { promiseHooks } from "node:v8";
import { DEBUGGER_METADATA } from "../../../wire/debugger";
import { GRID_MIME_TYPE, type SavedOutput } from "../../../wire/grid";
import { allowReuse } from "../../../src/dense/spent";
import { SUPPORT } from "../../common/compiled";
import { keptValues } from "../display/kept-values";
import type { Evaluator } from "../evaluation";
import type { Bundle, Question, Reply } from "../messages";
import type { Member } from "../variables/members";
import { blockPreviewOf } from "../variables/preview";
import { liveGridOf } from "../variables/live-grid";
import { type FrameInfo, FrameVariables } from "./frame-variables";
import { type ShownVariable, Unfoldable } from "./values";

/** How long a new script waits for its breakpoints, should the supervisor never let it go. */
const MOST_WAIT_MS = 30_000;
/** The lines that make a script's constants, before any of the user's code runs. */
const PRELUDE_LINE = /^\s*var \S*\$\$/;

export interface ScopeSummary {
  readonly name: string;
  readonly variablesReference: number;
}

export interface Runner {
  readonly evaluator: Evaluator;
  /** What the names of files are relative to. */
  readonly folder: string;
  answer(question: Question): Reply;
  /** Makes the repairs after which the running code may be terminated. */
  prepareToEnd(): void;
}

export class Agent {
  private readonly evaluator: Evaluator;
  private readonly unfoldable = new Unfoldable();
  private readonly frames = new Map<number, FrameVariables>();
  private readonly ready = new Set<string>();
  private readonly grids: string[] = [];
  private hasBreakpoints = false;
  private exposesErrors = false;

  constructor(private readonly runner: Runner) {
    this.evaluator = runner.evaluator;
  }

  start(): void {
    allowReuse(false);
    this.evaluator.environment.debugging = {
      compiled: (url) => this.waitUntilReady(url),
      run: (body) => {
        this.forget();
        return this.exposesErrors ? runUncaught(body) : body();
      },
    };
  }

  stop(): void {
    allowReuse(true);
    this.evaluator.environment.debugging = undefined;
    this.hasBreakpoints = this.exposesErrors = false;
    this.forget();
  }

  waitForBreakpoints(hasBreakpoints: boolean): void {
    this.hasBreakpoints = hasBreakpoints;
  }

  letGo(url: string): void {
    this.ready.add(url);
  }

  exposeErrors(exposesErrors: boolean): void {
    this.exposesErrors = exposesErrors;
  }

  unit(url: string): { name: string; source: string; path?: string } | undefined {
    const unit = this.evaluator.traces.unitNamed(url);
    return (
      unit && {
        name: unit.name,
        source: unit.source,
        path: unit.isCell ? undefined : resolve(this.runner.folder, unit.name),
      }
    );
  }

  /** The offset in the user's text for each of V8's lines and columns. */
  locate(url: string, positions: readonly (readonly [line: number, column: number])[]): (number | null)[] {
    const unit = this.evaluator.traces.unitNamed(url)!;
    const lines = unit.code.split(/\r\n|[\n\r\u2028\u2029]/);
    return positions.map(([line, column]) =>
      line === 0 || PRELUDE_LINE.test(lines[line] ?? "")
        ? null
        : (unit.positions.nearestOffset(line + 1, column + 1) ?? null),
    );
  }

  enter(info: FrameInfo, objects: readonly object[]): void {
    this.frames.set(info.position, new FrameVariables(info, objects));
  }

  forget(): void {
    this.frames.clear();
    this.unfoldable.clear();
    for (const id of this.grids.splice(0)) keptValues.release(id);
  }

  prepareToEnd(): void {
    this.forget();
    this.runner.prepareToEnd();
  }

  answer(question: Question): Reply {
    return this.runner.answer(question);
  }

  /** At the top level, the first scope holds everything, since that is the one that JupyterLab shows. */
  scopes(position: number): ScopeSummary[] {
    const frame = this.frames.get(position);
    const locals = (): Member[] => (frame?.info.isTopLevel ? this.visibleIn(frame) : [...(frame?.locals ?? [])]);
    return [
      { name: "Locals", variablesReference: this.unfoldable.add(locals) },
      { name: "Globals", variablesReference: this.unfoldable.add(() => this.globalsOf(frame)) },
    ];
  }

  variables(reference: number): ShownVariable[] {
    return this.unfoldable.membersAt(reference);
  }

  notebookVariables(): ShownVariable[] {
    return this.variables(this.unfoldable.add(() => this.globalsOf(undefined)));
  }

  /** `run` evaluates the code with an object of further names, and `read` gives what a local holds now. */
  evaluate(
    position: number | undefined,
    run: (names: object) => unknown,
    read: (name: string) => unknown,
  ): ShownVariable {
    const frame = position === undefined ? undefined : this.frames.get(position);
    try {
      const value = run(this.namesFor(frame));
      const shown = this.unfoldable.show("", value);
      const text = blockPreviewOf(value);
      return text.includes("\n")
        ? { ...shown, value: `${shown.value.split(/ ?[[{]/)[0]}\n${text}`.trimStart() }
        : shown;
    } catch (thrown) {
      const { ename, evalue } = this.evaluator.describeError(thrown);
      return { name: "", value: `${ename}: ${evalue}`, variablesReference: 0 };
    } finally {
      // V8's scopes are copies, made at the stop, and the code may have assigned to a variable since.
      for (const name of frame?.locals.keys() ?? []) {
        try {
          frame!.locals.set(name, read(name));
        } catch {
          // Its declaration has not been reached.
        }
      }
    }
  }

  /** A variable as an output. It has no data if there is no such variable. */
  render(name: string, position: number | null): Bundle {
    const visible = this.visibleIn(position === null ? undefined : this.frames.get(position));
    const found = visible.find(([other]) => other === name) ?? this.unfoldable.find(name);
    if (!found) return { data: {}, metadata: {} };
    const grid = liveGridOf(found[1]);
    if (grid?.id) this.grids.push(grid.id);
    const output: SavedOutput | undefined = grid && { version: 1, parts: [{ label: name, grid }] };
    return {
      data: { "text/plain": blockPreviewOf(found[1]), ...(output && { [GRID_MIME_TYPE]: output }) },
      metadata: { [DEBUGGER_METADATA]: true },
    };
  }

  private isInFile(frame: FrameVariables | undefined): frame is FrameVariables {
    return frame !== undefined && this.evaluator.traces.unitNamed(frame.info.url)?.isCell !== true;
  }

  private globalsOf(frame: FrameVariables | undefined): Member[] {
    const { scope, traces, environment } = this.evaluator;
    if (!this.isInFile(frame)) return scope.entries();
    return frame.fileVariables(traces.unitNamed(frame.info.url)?.code ?? "", environment.globals());
  }

  private visibleIn(frame: FrameVariables | undefined): Member[] {
    return [...(frame?.locals ?? []), ...this.globalsOf(frame).filter(([name]) => !frame?.locals.has(name))];
  }

  /** The names that the code may use and that V8 would not find, or would find with a stale value. */
  private namesFor(frame: FrameVariables | undefined): object {
    const { scope, environment } = this.evaluator;
    const globals = new Map(this.globalsOf(frame));
    const isInFile = this.isInFile(frame as FrameVariables | undefined);
    // A cell's constants are its own variables too. All else at its top level lives in the notebook's boxes.
    const isV8s = (name: string): boolean =>
      frame !== undefined &&
      (frame.locals.has(name) ||
        (frame.outer.get(name) !== undefined &&
          (!globals.has(name) || Object.is(frame.outer.get(name), globals.get(name)))) ||
        (isInFile && frame.outer.has(name)));
    const others: Record<string, unknown> = { ...environment.globals(), [SUPPORT]: environment.support };
    return new Proxy(Object.create(null) as object, {
      has: (_, name) => typeof name === "string" && !isV8s(name) && (globals.has(name) || Object.hasOwn(others, name)),
      get(_, name): unknown {
        if (typeof name !== "string") return undefined;
        if (!globals.has(name)) return others[name];
        return isInFile ? globals.get(name) : scope.variable(name).peek();
      },
      set(_, name, value): boolean {
        if (isInFile || !globals.has(String(name)))
          throw new TypeError(`The debugger cannot assign to ${String(name)}.`);
        return Reflect.set(scope.variable(String(name)).box, "value", value);
      },
    });
  }

  /** The inspector's calls, `letGo` among them, get through while this thread waits. */
  private waitUntilReady(url: string): void {
    const sleeper = new Int32Array(new SharedArrayBuffer(4));
    const deadline = Date.now() + MOST_WAIT_MS;
    while (this.hasBreakpoints && !this.ready.delete(url) && Date.now() < deadline) Atomics.wait(sleeper, 0, 0, 1);
  }
}

/**
 * Runs a cell so that V8 takes its errors to be uncaught: with no `try` of ours on the stack, and with no handler on its
 * promise until that has settled.
 */
function runUncaught(body: () => Promise<void>): Promise<void> {
  return new Promise((settle) => {
    process.nextTick(() => {
      const early = new WeakSet<Promise<unknown>>();
      let running: Promise<void> | undefined = undefined;
      const finish = (): void => {
        stopWatching();
        settle(running);
      };
      const stopWatching = promiseHooks.onSettled((promise) => {
        if (!running) early.add(promise);
        else if (promise === running) finish();
      }) as () => void;
      running = body();
      if (early.has(running)) finish();
    });
  });
}

import { AsyncResource } from "node:async_hooks";
import { clearInterval, setImmediate } from "node:timers";
import * as basics from "../../../src/basics";
import { cleanUpAbandonedFiles } from "../../../src/files/io/cleanup";
import type { CompiledCell } from "../../common/compiled";
import { cellContexts, cleanUpAfter, isInterrupted, type CellContext } from "../cell-context";
import { Evaluator } from "../evaluation";
import { applyMove, setErrorDescriber } from "../interact/interact";
import { INTERRUPTED, type Move, plainFailure, type Outcome } from "../messages";
import * as notebook from "../notebook";
import { bundleOf } from "../rich-value";
import { isDisplayHandle } from "../showing";
import { Outlines } from "../variables/outlines";
import { emit } from "./events";
import { forgetHalfLoadedModules, type Stop } from "./termination";

interface Run {
  /** Absent from the run of a control's callback. */
  readonly cell?: CompiledCell;
  readonly context: CellContext;
}

/** Runs cells one at a time, and reports how each ended. */
export class Cells {
  readonly evaluator: Evaluator;
  private readonly outlines = new Outlines();
  private current?: Run;

  constructor(folder: string) {
    const library = (): object => require("../../../src") as object;
    const algebra = (): object => (require("../../../src/algebra") as typeof import("../../../src/algebra")).ALGEBRA;
    this.evaluator = new Evaluator({ library, algebra, loaded: { ...basics, ...notebook }, folder, isInterrupted });
    setErrorDescriber((thrown) => this.evaluator.describeError(thrown));
  }

  start(run: number, cell: CompiledCell, wantsResult: boolean): void {
    this.begin(run, cell, (context) => this.evaluate(cell, context, wantsResult));
  }

  /** Runs the callback of controls that have moved, as a cell is run, so that it can be interrupted as one. */
  move(run: number, move: Move): void {
    this.begin(run, undefined, () => applyMove(move).then(() => ({ status: "ok" })));
  }

  private begin(run: number, cell: CompiledCell | undefined, work: (context: CellContext) => Promise<Outcome>): void {
    const current: Run = { cell, context: { run, interrupted: false, unfinishedDisplays: [], intervals: [] } };
    this.current = current;
    // A resource of its own, since a termination leaves the context behind on whichever resource is running.
    new AsyncResource("Cell").runInAsyncScope(() =>
      cellContexts.run(current.context, async () => {
        const outcome = await work(current.context);
        // One more turn lets the cell's unhandled rejections show before it ends.
        setImmediate(() => this.end(current, outcome));
      }),
    );
  }

  /** Ends the running cell for good. `stops` tells what had to be terminated on the way. */
  interrupt(stops: readonly Stop[]): void {
    if (stops.length > 0) {
      forgetHalfLoadedModules();
      cleanUpAbandonedFiles();
    }
    const { current } = this;
    cleanUpAfter([...stops, ...(current ? [current.context] : [])].map(({ run }) => run));
    for (const { run } of stops.filter((stop) => stop.run !== current?.context.run)) {
      const text = "Interrupted: a callback that this cell started was stopped.\n";
      emit({ kind: "output", run, output: { kind: "stream", name: "stderr", text } });
    }
    if (!current) return;
    current.context.interrupted = true;
    for (const interval of current.context.intervals ?? []) clearInterval(interval);
    const stop = stops.find(({ run }) => run === current.context.run);
    const failure = stop ? { ...this.evaluator.describeError(stop.error), fault: undefined } : INTERRUPTED;
    this.end(current, { status: "error", failure });
  }

  /** Called when the process has nothing left to do, so that a cell which is still waiting can never go on. */
  failIfStuck(): void {
    if (!this.current) return;
    const failure = plainFailure("Error", "The code is waiting for a promise that nothing is left to settle.");
    this.end(this.current, { status: "error", failure });
  }

  variables(): [name: string, value: unknown][] {
    return this.evaluator.scope.entries();
  }

  /** Reports an error from a timer or a promise that nothing awaits. */
  reportStray(thrown: unknown): void {
    emit({ kind: "stray", run: cellContexts.getStore()?.run, failure: this.evaluator.describeError(thrown) });
  }

  private async evaluate(cell: CompiledCell, context: CellContext, wantsResult: boolean): Promise<Outcome> {
    try {
      const ended = await this.evaluator.run(cell);
      await Promise.all(context.unfinishedDisplays ?? []);
      if (ended.status === "error") return { status: "error", failure: this.evaluator.describeError(ended.thrown) };
      if (!wantsResult || ended.value === undefined || isDisplayHandle(ended.value)) return { status: "ok" };
      return { status: "ok", result: await bundleOf(ended.value) };
    } catch (thrown) {
      return { status: "error", failure: this.evaluator.describeError(thrown) };
    }
  }

  private end(run: Run, outcome: Outcome): void {
    if (run !== this.current) return;
    run.context.unfinishedDisplays = run.context.intervals = undefined;
    const unset = run.cell ? this.evaluator.unset(run.cell) : [];
    const outlines = run.cell ? this.outlines.changesAfter(run.cell.source, this.evaluator.scope.quietEntries()) : [];
    const event = { kind: "done", run: run.context.run, unset, outlines } as const;
    try {
      emit({ ...event, outcome });
    } catch (thrown) {
      // The result's bundle is not JSON, or is too long for a string.
      emit({ ...event, outcome: { status: "error", failure: this.evaluator.describeError(thrown) } });
    }
    this.current = undefined;
  }
}

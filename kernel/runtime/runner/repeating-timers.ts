/**
 * An interrupt ends what a cell would repeat for ever. It spares a timeout that is set once, since a promise may wait
 * for it, and the timers of packages and of Node, which may serve other cells too.
 */
import { executionAsyncResource } from "node:async_hooks";
import { cellContexts, isInterrupted } from "../cell-context";
import { callersOf } from "./call-sites";

type SetTimer = (...parameters: unknown[]) => unknown;

/** The file name that a notebook cell's code has in V8's stack frames. */
const CELL_FILE = /^Cell(?: \[\d+\])? #\d+$/;

function isCalledByCell(callee: (...parameters: never[]) => unknown): boolean {
  return CELL_FILE.test(callersOf(callee, 1)[0]?.getFileName() ?? "");
}

/** Whether `callback` is the running timer's own, or a new closure of it such as `() => tick()`. */
function isRunningCallback(callback: unknown): boolean {
  const timer = executionAsyncResource() as { _onTimeout?: unknown; _onImmediate?: unknown };
  const running = timer._onTimeout ?? timer._onImmediate;
  if (typeof running !== "function" || typeof callback !== "function") return false;
  return running.name === callback.name && String(running) === String(callback);
}

/** Notes an interval, so that an interrupt can clear it. Its ID, unlike its object, keeps no arguments alive. */
function setNoted(set: SetTimer, self: unknown, parameters: unknown[]): unknown {
  const interval = Reflect.apply(set, self, parameters) as NodeJS.Timeout;
  const intervals = cellContexts.getStore()?.intervals;
  if (intervals && isCalledByCell(setNoted)) intervals.push(Number(interval));
  return interval;
}

/** Gives a timer that does nothing to a timer of an interrupted cell that sets itself again. */
function setUnlessChained(set: SetTimer, self: unknown, parameters: unknown[]): unknown {
  const isChained = isInterrupted() && isRunningCallback(parameters[0]) && isCalledByCell(setUnlessChained);
  return Reflect.apply(set, self, isChained ? [(): void => {}] : parameters);
}

/** Wraps the global timer functions. A proxy keeps their names, and what `promisify` looks for. */
export function watchRepeatingTimers(): void {
  const traps = { setInterval: setNoted, setTimeout: setUnlessChained, setImmediate: setUnlessChained };
  for (const [name, apply] of Object.entries(traps)) {
    Reflect.set(globalThis, name, new Proxy(Reflect.get(globalThis, name) as SetTimer, { apply }));
  }
}

/**
 * The user's side of a forced interrupt. V8's termination unwinds the stack without running any `finally` block, Node's
 * own included, so what those blocks would have restored is restored here.
 */
import { cellContexts } from "../cell-context";
import { INTERRUPTED } from "../messages";
import { CALL_SITES_FILE, callersOf } from "./call-sites";
import { rescueImmediates } from "./immediates";
import { PREPARE_KEY, Slot, Stage } from "./shared";

/** Node's scheduling code, whose lists would be left half updated. */
const FRAGILE_MODULE =
  /node:(internal\/)?(async_hooks|timers|linkedlist|priority_queue|fixed_queue|process\/(task_queues|promises))/;
/** The native code that calls this function of Node's swallows a termination, and V8 then accepts no other. */
const SWALLOWING_FUNCTION = "promiseRejectHandler";
/** V8's own functions that may be about to call that one. */
const SWALLOWING_BUILTINS = ["reject", "then"];

// Taken now, because loading `node:domain`, as ts-node does, replaces it with a function that only throws.
const captureUncaught = process.setUncaughtExceptionCaptureCallback.bind(process);

/** Where the user's code was when it was stopped. */
export interface Stop {
  readonly error: Error;
  readonly run?: number;
}

/** Lets the watchdog call into this thread just before it terminates it. `onStop` is told where that happened. */
export function allowTermination(shared: Int32Array, onStop: (stop: Stop) => void): void {
  const prepareForTermination = (): void => {
    if (Atomics.load(shared, Slot.Stage) !== Stage.Requested || !isSafeToStop(prepareForTermination)) return;
    onStop(repairAhead());
    Atomics.store(shared, Slot.Stage, Stage.Prepared);
    // No code may run between the repairs and the termination. Atomics.wait would crash inside another Atomics.wait.
    while (Atomics.load(shared, Slot.Stage) === Stage.Prepared);
  };
  Object.defineProperty(globalThis, Symbol.for(PREPARE_KEY), { value: prepareForTermination });
}

/** Makes the repairs. The code that is running must then be terminated before it goes any further. */
export function repairAhead(): Stop {
  const error = Object.assign(new Error(INTERRUPTED.evalue), { name: INTERRUPTED.ename });
  const stop = { error, run: cellContexts.getStore()?.run };
  rescueImmediates();
  clearAsyncStack();
  return stop;
}

/** Whether some code is running below the inspector's call to `entry`, and is not in the middle of scheduling. */
function isSafeToStop(entry: () => void): boolean {
  const interrupted = callersOf(entry, 10).slice(1);
  const files = interrupted.map((site) => site.getFileName());
  if (interrupted.some((site) => site.getFunctionName() === SWALLOWING_FUNCTION)) return false;
  if (!files[0] && SWALLOWING_BUILTINS.includes(interrupted[0]?.getFunctionName() ?? "")) return false;
  return interrupted.length > 0 && !files.includes(CALL_SITES_FILE) && !FRAGILE_MODULE.test(files.find(Boolean) ?? "");
}

/** Node aborts on an unbalanced stack of async contexts. Its handling of an uncaught error is what empties that stack. */
function clearAsyncStack(): void {
  const alreadyCaptured = process.hasUncaughtExceptionCaptureCallback();
  if (!alreadyCaptured) captureUncaught(() => {});
  (process as unknown as { _fatalException(error: Error): void })._fatalException(new Error(INTERRUPTED.evalue));
  if (!alreadyCaptured) captureUncaught(null);
}

/** Forgets modules whose loading was cut short, so that the next `require` loads them afresh. */
export function forgetHalfLoadedModules(): void {
  for (const [path, cached] of Object.entries(require.cache)) {
    if (cached?.loaded === false) delete require.cache[path];
  }
}

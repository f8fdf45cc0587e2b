import { AsyncLocalStorage } from "node:async_hooks";
import type { Output } from "./messages";

/** One run of a cell. It follows the cell's timers, promises and callbacks for as long as they live. */
export interface CellContext {
  readonly run: number;
  interrupted: boolean;
  /** Asynchronous displays, which the cell waits for before it ends. Absent once it has ended. */
  unfinishedDisplays?: Promise<void>[];
  /** The IDs of the intervals that the cell's code has set, which an interrupt clears. Absent once it has ended. */
  intervals?: number[];
  /** Takes the output in place of the cell, inside the callback of `interact`. */
  capture?: (output: Output) => void;
}

export const cellContexts = new AsyncLocalStorage<CellContext>();

/** Whether the calling code was started by a cell that has been interrupted, and so must not go on after an `await`. */
export function isInterrupted(): boolean {
  return cellContexts.getStore()?.interrupted === true;
}

const cleanUps = new Set<{ readonly context: CellContext | undefined; readonly cleanUp: () => void }>();

/**
 * Calls `cleanUp` if the calling code is interrupted, since no `finally` block runs then. Gives the function to call
 * when the work has ended by itself.
 */
export function whenInterrupted(cleanUp: () => void): () => void {
  const entry = { context: cellContexts.getStore(), cleanUp };
  cleanUps.add(entry);
  return (): void => void cleanUps.delete(entry);
}

/** Does what `whenInterrupted` was asked for by the code of these runs, the latest first. */
export function cleanUpAfter(runs: readonly (number | undefined)[]): void {
  for (const entry of [...cleanUps].reverse()) {
    const { context, cleanUp } = entry;
    if (!runs.includes(context?.run)) continue;
    cleanUps.delete(entry);
    if (context) cellContexts.run(context, cleanUp);
    else cleanUp();
  }
}

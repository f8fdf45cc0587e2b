import { AsyncLocalStorage } from "node:async_hooks";

/** One run of a cell. It follows the cell's timers, promises and callbacks for as long as they live. */
export interface CellContext {
  readonly run: number;
  interrupted: boolean;
  /** Asynchronous displays, which the cell waits for before it ends. Absent once it has ended. */
  unfinishedDisplays?: Promise<void>[];
  /** The IDs of the intervals that the cell's code has set, which an interrupt clears. Absent once it has ended. */
  intervals?: number[];
}

export const cellContexts = new AsyncLocalStorage<CellContext>();

/** Whether the calling code was started by a cell that has been interrupted, and so must not go on after an `await`. */
export function isInterrupted(): boolean {
  return cellContexts.getStore()?.interrupted === true;
}

/** What the runner's two threads share. */
import type { MessagePort } from "node:worker_threads";

/** Places in the shared array. */
export const enum Slot {
  /** The latest run that an interrupt has reached. */
  InterruptedRun,
  /** A `Stage`. */
  Stage,
  /** Counts the answers to `prompt`. */
  Answers,
  Count,
}

/** How far an interrupt has come. */
export const enum Stage {
  /** The user's thread has handled it, or there is none. */
  Handled,
  Requested,
  /** The user's thread is stopped in `prepareForTermination`, and waits for the next stage. */
  Prepared,
  Terminating,
}

/** The key, in the global symbol registry, under which the watchdog finds `prepareForTermination`. */
export const PREPARE_KEY = "gramian.prepareForTermination";

export interface WatchdogData {
  readonly shared: Int32Array;
  readonly answers: MessagePort;
}

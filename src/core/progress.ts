/** How a long iteration tells its host how far it has come. Without a host, nothing is shown. */

/** `fraction` is from 0 to 1. It may be called at every step: `status` is asked for only when it is to be shown. */
export type Report = (fraction: number, status: () => string) => void;

export interface Watcher {
  readonly report: Report;
  finish(succeeded: boolean): void;
}

let watch: ((label: string) => Watcher) | undefined;

/** Lets a host, such as the kernel, show the iterations that turn out to be long. */
export function setIterationWatcher(begin: typeof watch): void {
  watch = begin;
}

/** Runs an iteration, which reports its progress under `label`. */
export function withProgress<T>(label: string, iteration: (report: Report) => T): T {
  const watcher = watch?.(label);
  let succeeded = false;
  try {
    const result = iteration(watcher?.report ?? ((): void => {}));
    succeeded = true;
    return result;
  } finally {
    watcher?.finish(succeeded);
  }
}

/** The share of the digits from `first` down to `target` that an error has gained. */
export function digitsGained(first: number, error: number, target: number): number {
  return Math.min(Math.max(Math.log(error / first) / Math.log(target / first), 0), 1) || 0;
}

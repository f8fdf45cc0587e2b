/** A long job that is under way. */
export interface Task {
  /** May be called often: whoever shows the task throttles it. */
  advance(done: number): void;
  /** Called exactly once, whether the job succeeded or not. */
  finish(): void;
}

/** Where readers send their warnings and their progress. */
export interface Reporter {
  warn(text: string): void;
  /** A read of `totalBytes` has begun. Short reads are announced too. */
  begin(label: string, totalBytes: number): Task;
}

const CONSOLE_REPORTER: Reporter = {
  warn: (text: string): void => console.warn(text),
  begin: (): Task => ({ advance: (): void => {}, finish: (): void => {} }),
};

let current: Reporter = CONSOLE_REPORTER;

/** Lets a host, such as the kernel, take over. Without one, warnings go to the console and progress is not shown. */
export function setReporter(next: Reporter = CONSOLE_REPORTER): void {
  current = next;
}

export function reporter(): Reporter {
  return current;
}

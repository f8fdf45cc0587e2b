import { spawn, type ChildProcess } from "node:child_process";
import { totalmem } from "node:os";
import { join } from "node:path";

export interface LaunchOptions {
  /** Where relative imports are looked for. */
  readonly folder: string;
  /** What the user's code sees in `process.argv` after Node's own path. */
  readonly argv?: readonly string[];
  /** Whether `process.stdin` is this process's own. Otherwise it is empty. */
  readonly inheritStdin?: boolean;
}

/** V8's flags for the user's code. Those in NODE_OPTIONS win. */
function v8Flags(): string[] {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const flags = {
    // V8's default stops at 2 or 4 GB. Typed arrays live outside the heap and have no such limit.
    "max-old-space-size": Math.max(512, Math.floor((0.75 * memory) / 2 ** 20)),
  };
  const chosen = (process.env.NODE_OPTIONS ?? "").replaceAll("_", "-");
  return Object.entries(flags)
    .filter(([name]) => !chosen.includes(`--${name}`))
    .map(([name, value]) => `--${name}=${value}`);
}

/** The environment of the user's code. */
function environment(): NodeJS.ProcessEnv {
  return { ...process.env };
}

/** Starts the runner. This is the one place that sets its flags and environment. */
export function launchRunner({ folder, argv = [], inheritStdin }: LaunchOptions): ChildProcess {
  return spawn(process.execPath, [...v8Flags(), join(__dirname, "../runner/main.js"), folder, ...argv], {
    env: environment(),
    stdio: [inheritStdin ? "inherit" : "ignore", "pipe", "pipe", "pipe", "pipe"],
    // A process group of its own keeps Jupyter's signals away, and lets one signal end all that the cells started.
    detached: process.platform !== "win32",
    windowsHide: true,
  });
}

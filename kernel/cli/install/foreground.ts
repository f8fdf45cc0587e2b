import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";

export interface ProcessOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
}

/** Runs a program on this terminal as if it were this process, and gives its exit status. */
export async function runInForeground(program: string, args: string[], options: ProcessOptions): Promise<number> {
  const child = spawn(program, args, { ...options, stdio: "inherit" });
  const forward = (signal: NodeJS.Signals): void => {
    // A terminal sends Ctrl+C to the child as well, and Jupyter takes a second one as "yes, stop".
    if (signal !== "SIGINT" || !process.stdin.isTTY) child.kill(signal === "SIGHUP" ? "SIGTERM" : signal);
  };
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  for (const signal of signals) process.on(signal, forward);
  try {
    const [status, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
    return status ?? 128 + constants.signals[signal];
  } finally {
    for (const signal of signals) process.off(signal, forward);
  }
}

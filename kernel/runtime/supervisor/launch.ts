import { spawn, type ChildProcess } from "node:child_process";
import { closeSync } from "node:fs";
import { totalmem } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";
import type { RunnerSettings } from "../messages";
import { outputPipes } from "./output-pipes";

export interface LaunchOptions extends RunnerSettings {
  /** What the user's code sees in `process.argv` after Node's own path. */
  readonly argv?: readonly string[];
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

/**
 * Lets glibc reuse freed arrays of up to 32 MB, and keep 256 MB for that. By default it hands them back to the system,
 * which must then clear each page again for the next temporary. With native code, the library raises the limit itself.
 */
const MALLOC_SETTINGS = `glibc.malloc.mmap_threshold=${2 ** 25}:glibc.malloc.trim_threshold=${2 ** 28}`;

/** The environment of the user's code. */
function environment(): NodeJS.ProcessEnv {
  return { GLIBC_TUNABLES: MALLOC_SETTINGS, ...process.env };
}

/** Starts the runner, and gives it with its standard output and error. */
export function launchRunner({ argv = [], ...settings }: LaunchOptions): {
  child: ChildProcess;
  stdout: Readable;
  stderr: Readable;
} {
  const entry = join(__dirname, "../runner/main.js");
  const pipes = outputPipes();
  const outputs = pipes?.map(({ writer }) => writer) ?? (["pipe", "pipe"] as const);
  const child = spawn(process.execPath, [...v8Flags(), entry, JSON.stringify(settings), ...argv], {
    env: environment(),
    stdio: [settings.inheritStdin ? "inherit" : "ignore", ...outputs, "pipe", "pipe", "pipe"],
    // A process group of its own keeps Jupyter's signals away, and lets one signal end all that the cells started.
    detached: process.platform !== "win32",
    windowsHide: true,
  });
  for (const { writer } of pipes ?? []) closeSync(writer);
  return { child, stdout: pipes?.[0].reader ?? child.stdout!, stderr: pipes?.[1].reader ?? child.stderr! };
}

/** Lets tests under Wine compare with NumPy. There is no Python for Windows here, so Linux runs it, asked through files. */
import childProcess, { type ExecFileSyncOptions } from "node:child_process";
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const POLL_MS = 20;

interface Call {
  readonly args: string[];
  readonly input?: string;
  readonly cwd?: string;
}

function put(path: string, value: object): void {
  writeFileSync(`${path}.draft`, JSON.stringify(value));
  renameSync(`${path}.draft`, path);
}

function take<T>(path: string): T | undefined {
  if (!existsSync(path)) return undefined;
  const value = JSON.parse(readFileSync(path, "utf8")) as T;
  rmSync(path);
  return value;
}

/** On Linux: serves calls until the function that it gives is called. */
export function servePython(python: string, folder: string): () => void {
  const onLinux = (text: string): string => (/^Z:\\/i.test(text) ? text.slice(2).replaceAll("\\", "/") : text);
  const timer = setInterval(() => {
    const call = take<Call>(join(folder, "call"));
    if (!call) return;
    const options = {
      input: call.input,
      cwd: call.cwd && onLinux(call.cwd),
      encoding: "utf8",
      maxBuffer: 2 ** 30,
    } as const;
    const { status, stdout, stderr } = childProcess.spawnSync(python, call.args.map(onLinux), options);
    put(join(folder, "answer"), { status, stdout, stderr });
  }, POLL_MS);
  return (): void => clearInterval(timer);
}

/** Under Wine: sends each call of python.exe there. */
export function forwardPython(folder: string): void {
  const { execFileSync } = childProcess;
  const forward = (file: string, args: string[], options: ExecFileSyncOptions = {}): unknown => {
    if (!file.endsWith("python.exe")) return execFileSync(file, args, options);
    put(join(folder, "call"), { args, input: options.input, cwd: options.cwd });
    for (const pause = new Int32Array(new SharedArrayBuffer(4)); ; Atomics.wait(pause, 0, 0, POLL_MS)) {
      const answer = take<{ status: number; stdout: string; stderr: string }>(join(folder, "answer"));
      if (answer?.status === 0) return answer.stdout;
      if (answer) throw new Error(`Python failed:\n${answer.stderr}`);
    }
  };
  Object.assign(childProcess, { execFileSync: forward });
}

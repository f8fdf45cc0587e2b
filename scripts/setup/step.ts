import { spawn } from "node:child_process";
import { once } from "node:events";
import { ROOT, SetupError } from "./checkout";

const TICK_MS = 2000;

export interface StepOptions {
  /** Turns a failed step's output into one sentence with the remedy, if it knows the cause. */
  diagnose?: (output: string) => string | undefined;
  env?: NodeJS.ProcessEnv;
}

/** Runs one step of the set-up, showing its title and a growing row of dots. Its output is shown only if it fails. */
export async function runStep(
  title: string,
  program: string,
  args: string[],
  { diagnose, env }: StepOptions = {},
): Promise<void> {
  const started = Date.now();
  process.stderr.write(`${title}...`);
  const ticker = setInterval(() => process.stderr.write("."), TICK_MS);
  const child = spawn(program, args, { cwd: ROOT, env, stdio: ["ignore", "pipe", "pipe"] });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", (text) => (output += text));
  const [status] = await once(child, "close").catch((error: Error) => {
    output += error.message;
    return [1];
  });
  clearInterval(ticker);
  process.stderr.write(status === 0 ? ` done (${Math.ceil((Date.now() - started) / 1000)} s)\n` : "\n");
  if (status !== 0) {
    throw new SetupError(diagnose?.(output) ?? `${output.trimEnd()}\n${title} failed: see the message above.`);
  }
}

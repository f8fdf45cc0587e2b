/** Tells whether a build step has to run again. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** The file itself, or every file in the folder at any depth; nothing if the path does not exist. */
export function filesAt(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return readdirSync(path)
    .filter((name) => name !== "node_modules")
    .sort()
    .flatMap((name) => filesAt(join(path, name)));
}

function fingerprint(paths: string[]): string {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(filesAt)) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest("hex");
}

export interface Target {
  /** Where the state after the last successful run is kept. */
  stamp: string;
  inputs: string[];
  outputs: string[];
}

/**
 * Runs `make` unless the inputs and the outputs are just as its last successful run left them. It is told whether the
 * outputs are, and so whether it may build on them.
 */
export async function makeIfStale(target: Target, make: (outputsIntact: boolean) => Promise<void>): Promise<void> {
  const [lastInputs, lastOutputs] = existsSync(target.stamp) ? readFileSync(target.stamp, "utf8").split(" ") : [];
  // Taken first, so that a file edited during the run makes the next one stale.
  const inputs = fingerprint(target.inputs);
  const outputsIntact = lastOutputs === fingerprint(target.outputs);
  if (outputsIntact && lastInputs === inputs) return;
  rmSync(target.stamp, { force: true });
  await make(outputsIntact);
  mkdirSync(dirname(target.stamp), { recursive: true });
  writeFileSync(target.stamp, `${inputs} ${fingerprint(target.outputs)}`);
}

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { rand, seed } from "../src";
import { removeFolder, scratchFolder } from "../test/support/python";
import { agree } from "./digest";
import { type Engine, type InputFiles, startEngine } from "./engines";
import { median, QUICK, type Row } from "./report";
import { type EngineName, type Inputs, PYTHON_PEERS, type Workload } from "./workloads";

const ROUNDS = QUICK ? 1 : 9;
/** Long enough for the previous engine's idle threads to stop spinning. */
const PAUSE_MS = 150;
/** A peer that is only there for interest gets this long in all, and at least one sample. */
const BYSTANDER_MS = 1500;

export const versions = new Map<EngineName, string>();

export function writeInputs(inputs: Inputs, folder: string): InputFiles {
  seed(1);
  const files = Object.entries(inputs).map(([name, shape]) => {
    const path = join(folder, name);
    writeFileSync(path, rand(shape.reduce((a, b) => a * b)).toTypedArray());
    return [name, [path, shape]];
  });
  return Object.fromEntries(files) as InputFiles;
}

/** The times of each engine, which take turns, after a round that warms them up. */
export async function sampleInTurns(engines: readonly Engine[], repeats: number): Promise<number[][]> {
  const samples = engines.map((): number[] => []);
  for (let round = -1; round < ROUNDS; round++) {
    for (const [k, engine] of engines.entries()) {
      await sleep(PAUSE_MS);
      const time = await engine.sample(repeats);
      if (round >= 0) samples[k].push(time);
    }
  }
  return samples;
}

/** Times Gramian, the first peer and those in Python in turns, then the other peers, and checks that all results agree. */
export async function measure(
  workload: Workload,
  env: NodeJS.ProcessEnv = {},
  bystanders: boolean = true,
): Promise<Row> {
  const { name, inputs, repeats, turns, maxRatio, programs } = workload;
  console.error(`${name}…`);
  const names = (Object.keys(programs) as EngineName[]).slice(0, bystanders ? undefined : 2);
  const folder = scratchFolder();
  const files = writeInputs(inputs, folder);
  const engines: Engine[] = [];
  const start = async (engineName: EngineName): Promise<Engine> => {
    const program = programs[engineName] ?? "";
    const engine = await startEngine(engineName, env);
    engines.push(engine);
    await engine.prepare(files, typeof program === "string" ? { body: program } : program);
    if (!versions.has(engineName)) versions.set(engineName, await engine.version());
    return engine;
  };
  try {
    const rivals: Engine[] = [];
    for (const [k, each] of names.entries()) if (k < 2 || PYTHON_PEERS.includes(each)) rivals.push(await start(each));
    const inTurns = await sampleInTurns(rivals, repeats);
    const samples = names.map((_, k) => inTurns[k] ?? []);
    const expected = await rivals[0].digest();
    for (let k = 1; k < names.length; k++) {
      const engine = rivals[k] ?? (await start(names[k]));
      for (
        let spent = 0;
        k >= rivals.length && spent < BYSTANDER_MS && samples[k].length < ROUNDS;
        spent += samples[k].at(-1) ?? 0
      ) {
        samples[k].push(await engine.sample(1));
      }
      const found = await engine.digest();
      if (!agree(expected, found))
        throw new Error(`${name}: Gramian gives ${expected.join()} but ${names[k]} ${found.join()}.`);
    }
    const [value, ...others] = samples.map((times) => median(times) * (turns ? 1e6 / turns : 1));
    return {
      work: name,
      value,
      unit: turns ? "ns" : "ms",
      maxRatio,
      peers: Object.fromEntries(others.map((time, k) => [names[k + 1], time])),
    };
  } finally {
    await Promise.all(engines.map((engine) => engine.stop()));
    removeFolder(folder);
  }
}

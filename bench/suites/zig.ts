/** The operations and programs with Zig, as on a machine that has no compiler, beside the same with the system's. */
import { findCompiler, findZig } from "../../src/loops/native/compiler";
import { removeFolder, scratchFolder } from "../../test/support/python";
import { startEngine } from "../engines";
import { sampleInTurns, writeInputs } from "../measure";
import { measureOperations } from "../operations/measure";
import { DATA_PROGRAMS } from "../programs/data";
import { GRID_PROGRAMS } from "../programs/grids";
import { meanRow, median, type Row } from "../report";
import type { Program, Workload } from "../workloads";

const MAX_MEAN = 1.2;

async function measureProgram({ name, inputs, programs, repeats }: Workload, env: NodeJS.ProcessEnv): Promise<Row> {
  const folder = scratchFolder();
  const engines = await Promise.all([startEngine("Gramian", env), startEngine("Gramian")]);
  try {
    const files = writeInputs(inputs, folder);
    for (const engine of engines) await engine.prepare(files, programs.Gramian as Program);
    const [value, cc] = (await sampleInTurns(engines, repeats)).map((times) => median(times));
    return { work: name, value, unit: "ms", peers: { cc } };
  } finally {
    await Promise.all(engines.map((engine) => engine.stop()));
    removeFolder(folder);
  }
}

export async function run(only?: RegExp): Promise<Row[]> {
  const zig = findZig();
  if (!zig || findCompiler() === zig) throw new Error("This suite needs both Zig and a compiler of the system's.");
  const env = { GRAMIAN_CC: zig };
  const programs: Row[] = [];
  for (const workload of [...GRID_PROGRAMS, ...DATA_PROGRAMS]) {
    if (only?.test(workload.name) ?? true) programs.push(await measureProgram(workload, env));
  }
  const groups = await measureOperations({ env, peer: "cc" }, only);
  const operations = groups.flatMap(([, rows]) => rows);
  if (only) return [...programs, ...operations];
  return [
    ...groups.map(([name, rows]) => meanRow(name, rows, undefined, "cc")),
    meanRow("all operations", operations, MAX_MEAN, "cc"),
    meanRow("programs", programs, MAX_MEAN, "cc"),
  ];
}

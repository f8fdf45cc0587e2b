/** Times every operation of the library on two engines, at three sizes, and in other element types and layouts. */
import { setTimeout as sleep } from "node:timers/promises";
import { removeFolder, scratchFolder } from "../../test/support/python";
import { agree } from "../digest";
import { type Engine, type InputFiles, startEngine } from "../engines";
import { writeInputs } from "../measure";
import { median, QUICK, type Row } from "../report";
import type { Program } from "../workloads";
import { GROUPS } from ".";
import { POOL_SIZE, setUpFor } from "./inputs";
import { type Group, type Operation, SIZES, type Variant } from "./operation";

/** The settings of the kernel that is measured. Its peer is NumPy, or under any other name a kernel with the usual ones. */
export interface Contest {
  readonly env?: NodeJS.ProcessEnv;
  readonly peer: string;
}

const MAX_RATIO = 1.15;
const SAMPLE_MS = QUICK ? 1 : 10;
/** The first half warm up. */
const SAMPLES = QUICK ? 1 : 10;
/** Where the last sample takes less than this share of the first that counts, the warm-up was too short. */
const [STILL_FALLING, MOST_ROUNDS] = [0.75, 3];
/** A row that is slower than this gets as few as three. */
const BUDGET_MS = 600;
/** Long enough for the other engine's idle threads to stop spinning. */
const PAUSE_MS = QUICK ? 0 : 30;

/** One set of inputs, and the operations that run on it. */
interface Batch {
  readonly label: string;
  readonly side: number;
  readonly variant?: Variant;
  readonly operations: Operation[];
}

function batchesOf(group: Group, only: RegExp): Batch[] {
  const batches = new Map<string, Batch>();
  for (const operation of group.operations) {
    const { sides, variants = [] } = { ...group, ...operation[2] };
    const cases = [
      ...SIZES.map((size, k) => ({ label: `${size}, n = ${sides[k]}`, side: sides[k] })),
      ...variants.map((variant) => ({ label: `large, n = ${sides[2]}, ${variant}`, side: sides[2], variant })),
    ];
    for (const each of cases.filter(({ label }) => only.test(`${group.name}: ${operation[0]}; ${label}`))) {
      if (!batches.has(each.label)) batches.set(each.label, { ...each, operations: [] });
      batches.get(each.label)?.operations.push(operation);
    }
  }
  return [...batches.values()];
}

/** The median time of one call, in microseconds, once it is warm. */
async function timeOf(engine: Engine): Promise<number> {
  await sleep(PAUSE_MS);
  let time = Infinity;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const samples = await engine.series(SAMPLES, SAMPLE_MS, BUDGET_MS);
    const later = samples.slice(samples.length >> 1);
    time = median(later);
    if (samples.length < SAMPLES || later[later.length - 1] > STILL_FALLING * later[0]) break;
  }
  return 1000 * time;
}

const statementsOf = (code: string): string => (code.includes("result = ") ? code : `result = ${code}`);

/** In a function on both sides, which V8 optimises once and not for each sample. */
const cellOf = (code: string): Program => ({
  setUp: `function operation() { ${statementsOf(code)} }`,
  body: "operation()",
});

async function measureBatch([gramian, rival]: Engine[], peer: string, group: Group, batch: Batch): Promise<Row[]> {
  const isNumPy = peer === "NumPy";
  const setUps = setUpFor(
    batch.operations.flatMap(([ours, theirs]) => [ours, theirs]).join("\n"),
    batch.side,
    batch.variant,
  );
  await Promise.all(
    [gramian, rival].map((engine, k) => engine.prepare({}, { setUp: setUps[isNumPy ? k : 0], body: "" })),
  );
  const rows: Row[] = [];
  for (const [ours, theirs, details] of batch.operations) {
    const { agree: extent, maxRatio = MAX_RATIO } = { ...group, ...details };
    const work = `\`${ours.replace(/; result = \w+$/, "")}\`; ${batch.label}`;
    try {
      await gramian.prepare({}, cellOf(ours));
      await rival.prepare({}, isNumPy ? { body: statementsOf(theirs) } : cellOf(ours));
      const [value, other] = [await timeOf(gramian), await timeOf(rival)];
      const [expected, found] = [await gramian.digest(), await rival.digest()];
      if (!agree(expected, found, { extent, isSingle: `${ours} ${batch.variant}`.includes("f32") })) {
        throw new Error(`Gramian gives ${expected.join()} but ${peer} ${found.join()}.`);
      }
      rows.push({ work, value, unit: "µs", peers: { [peer]: other }, maxRatio: isNumPy ? maxRatio : undefined });
    } catch (error) {
      // The other rows are still worth having.
      console.error(`${work} failed: ${(error as Error).message}`);
      process.exitCode = 1;
    }
  }
  return rows;
}

async function measureGroup(group: Group, only: RegExp, pool: InputFiles, { env, peer }: Contest): Promise<Row[]> {
  const batches = batchesOf(group, only);
  if (batches.length === 0) return [];
  console.error(`${group.name}…`);
  const engines = await Promise.all([startEngine("Gramian", env), startEngine(peer === "NumPy" ? peer : "Gramian")]);
  try {
    await Promise.all(engines.map((engine) => engine.prepare(pool, { body: "" })));
    const rows: Row[] = [];
    for (const batch of batches) rows.push(...(await measureBatch(engines, peer, group, batch)));
    return rows;
  } finally {
    await Promise.all(engines.map((engine) => engine.stop()));
  }
}

/** The rows that match, under the name of each group. */
export async function measureOperations(contest: Contest, only: RegExp = /(?:)/): Promise<[string, Row[]][]> {
  const folder = scratchFolder();
  try {
    const pool = writeInputs({ pool: [POOL_SIZE] }, folder);
    const groups: [string, Row[]][] = [];
    for (const group of GROUPS) groups.push([group.name, await measureGroup(group, only, pool, contest)]);
    return groups;
  } finally {
    removeFolder(folder);
  }
}

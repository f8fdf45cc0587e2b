/** Every operation of the library beside NumPy's or SciPy's, at three sizes, and in other element types and layouts. */
import { setTimeout as sleep } from "node:timers/promises";
import { removeFolder, scratchFolder } from "../../test/support/python";
import { agree } from "../digest";
import { type Engine, type InputFiles, startEngine } from "../engines";
import { writeInputs } from "../measure";
import { GROUPS } from "../operations";
import { POOL_SIZE, setUpFor } from "../operations/inputs";
import { type Group, type Operation, SIZES, type Variant } from "../operations/operation";
import { meanRow, median, QUICK, type Row } from "../report";

export { overview } from "../operations/overview";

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

async function measureBatch([gramian, numpy]: Engine[], group: Group, batch: Batch): Promise<Row[]> {
  const setUps = setUpFor(
    batch.operations.flatMap(([ours, theirs]) => [ours, theirs]).join("\n"),
    batch.side,
    batch.variant,
  );
  await Promise.all([gramian, numpy].map((engine, k) => engine.prepare({}, { setUp: setUps[k], body: "" })));
  const rows: Row[] = [];
  for (const [ours, theirs, details] of batch.operations) {
    const { agree: extent, maxRatio = MAX_RATIO } = { ...group, ...details };
    const work = `\`${ours.replace(/; result = \w+$/, "")}\`; ${batch.label}`;
    try {
      // In a function on both sides, which V8 optimises once and not for each sample.
      await gramian.prepare({}, { setUp: `function operation() { ${statementsOf(ours)} }`, body: "operation()" });
      await numpy.prepare({}, { body: statementsOf(theirs) });
      const [value, peer] = [await timeOf(gramian), await timeOf(numpy)];
      const [expected, found] = [await gramian.digest(), await numpy.digest()];
      if (!agree(expected, found, { extent, isSingle: `${ours} ${batch.variant}`.includes("f32") })) {
        throw new Error(`Gramian gives ${expected.join()} but NumPy ${found.join()}.`);
      }
      rows.push({ work, value, unit: "µs", peers: { NumPy: peer }, maxRatio });
    } catch (error) {
      // The other rows are still worth having.
      console.error(`${work} failed: ${(error as Error).message}`);
      process.exitCode = 1;
    }
  }
  return rows;
}

async function measureGroup(group: Group, only: RegExp, pool: InputFiles): Promise<Row[]> {
  const batches = batchesOf(group, only);
  if (batches.length === 0) return [];
  console.error(`${group.name}…`);
  const engines = await Promise.all([startEngine("Gramian"), startEngine("NumPy")]);
  try {
    await Promise.all(engines.map((engine) => engine.prepare(pool, { body: "" })));
    const rows: Row[] = [];
    for (const batch of batches) rows.push(...(await measureBatch(engines, group, batch)));
    return rows;
  } finally {
    await Promise.all(engines.map((engine) => engine.stop()));
  }
}

export async function run(only: RegExp = /(?:)/): Promise<Row[]> {
  const folder = scratchFolder();
  try {
    const pool = writeInputs({ pool: [POOL_SIZE] }, folder);
    const groups: [string, Row[]][] = [];
    for (const group of GROUPS) groups.push([group.name, await measureGroup(group, only, pool)]);
    const rows = groups.flatMap(([, found]) => found);
    const sizes = SIZES.map((size): [string, Row[]] => [size, rows.filter(({ work }) => work.includes(`; ${size},`))]);
    const means = [...groups, ...sizes].flatMap(([name, some]) => (some.length > 0 ? [meanRow(name, some)] : []));
    return [...rows, ...means, meanRow("all operations", rows, 0.5)];
  } finally {
    removeFolder(folder);
  }
}

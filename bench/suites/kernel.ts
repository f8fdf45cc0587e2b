/** What a user waits for that is not arithmetic: the launch, a cell's round trip, and a plain loop against Node's. */
import { execFileSync } from "node:child_process";
import { startKernel, type TestKernel } from "../../test/support/kernel";
import { median, QUICK, type Row } from "../report";

const ROUNDS = QUICK ? 1 : 7;
const ROUND_TRIPS = QUICK ? 5 : 60;
const EARLIER_CELLS = QUICK ? 20 : 500;

/** Prints its own time in milliseconds, and its result. */
const LOOP = `
  const started = performance.now();
  let total = 0;
  for (let i = 0; i < ${QUICK ? 1e6 : 2e8}; i++) total += Math.sqrt(i) * 0.5 + (i % 7);
  console.log(performance.now() - started, total);`;

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function sample(count: number, measure: (round: number) => Promise<number>): Promise<number> {
  const samples: number[] = [];
  for (let round = 0; round < count; round++) samples.push(await measure(round));
  return median(samples);
}

async function timeToFirstResult(): Promise<number> {
  const start = performance.now();
  const kernel = await startKernel();
  await kernel.evaluate("matrix([[1, 2], [3, 4]]) * eye(2)");
  const elapsed = performance.now() - start;
  await kernel.stop();
  return elapsed;
}

/** Every cell differs, so that no cache can answer for it. */
function roundTrip(kernel: TestKernel): Promise<number> {
  return sample(ROUND_TRIPS, (round) => timed(() => kernel.evaluate(`const x = ${round} + ${Math.random()}; x * 2`)));
}

async function loopRow(kernel: TestKernel): Promise<Row> {
  const [ours, nodes]: number[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    const [ourTime, ourTotal] = (await kernel.evaluate(LOOP)).split(" ").map(Number);
    // In a function, as the top level of a module is.
    const printed = execFileSync(process.execPath, ["-e", `(() => {${LOOP}})()`], { encoding: "utf8" });
    const [nodeTime, nodeTotal] = printed.split(" ").map(Number);
    if (ourTotal !== nodeTotal) throw new Error(`The loop gave ${ourTotal} in a cell and ${nodeTotal} in Node.`);
    ours.push(ourTime);
    nodes.push(nodeTime);
  }
  const work = "numeric loop at the top level of a cell";
  return { work, value: median(ours), unit: "ms", peers: { Node: median(nodes) }, maxRatio: 1.2 };
}

export async function run(): Promise<Row[]> {
  const launch = await sample(ROUNDS, timeToFirstResult);
  const kernel = await startKernel();
  try {
    const fresh = await roundTrip(kernel);
    for (let i = 0; i < EARLIER_CELLS; i++) {
      await kernel.evaluate(`const A${i} = eye(3) * ${i}; function f${i}(x: number) { return x + A${i}[0, 0]; }`);
    }
    const later = await roundTrip(kernel);
    return [
      { work: "launch to the first result", value: launch, unit: "ms", maxValue: 1500 },
      { work: "round trip of a one-line cell", value: fresh, unit: "ms", maxValue: 10 },
      {
        work: `the same after ${EARLIER_CELLS} cells`,
        value: later,
        unit: "ms",
        peers: { "at first": fresh },
        maxRatio: 2,
      },
      await loopRow(kernel),
    ];
  } finally {
    await kernel.stop();
  }
}

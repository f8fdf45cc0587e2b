/** The kernel under abuse. Each part throws if the kernel misbehaves, and otherwise reports what the abuse cost. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { ABUSIVE_CELLS, SLOW_TO_CHECK } from "../../test/support/abusive-cells";
import { isRunning, startKernel, type TestKernel } from "../../test/support/kernel";
import { median, QUICK, type Row } from "../report";

const CELLS = QUICK ? 100 : 5000;
const INTERRUPTS = QUICK ? 20 : 200;
const RESTARTS = QUICK ? 2 : 50;
const PRINTING_MS = QUICK ? 1000 : 20_000;

/** None of these ends by itself. */
const ENDLESS_CELLS = [
  "for (;;) kept.steps++;",
  "await new Promise(() => {});",
  "for (;;) await null;",
  "for (;;) await new Promise((r) => setTimeout(r));",
  "for (;;) await new Promise((r) => setImmediate(r));",
  "await new Promise((r) => setTimeout(r, 5)); for (;;) {}",
  // This loop has an end, because a timer that an early interrupt does not reach still fires.
  "await new Promise(() => setTimeout(() => { for (const end = Date.now() + 2000; Date.now() < end; ); }));",
  "for (;;) console.log(kept.steps);",
  "for (;;) display(eye(3));",
  "for (;;) solve(rand(60, 60) + 60 * eye(60), ones(60));",
  "for (;;) sum(exp(rand(300, 300)));",
  'prompt("?")',
];

/** The resident memory of the kernel's two processes. */
function megabytes(pids: readonly number[]): number {
  const sizes = execFileSync("ps", ["-o", "rss=", "-p", pids.join()], { encoding: "utf8" });
  return sizes
    .trim()
    .split(/\s+/)
    .reduce((total, kilobytes) => total + Number(kilobytes) / 1024, 0);
}

async function processesOf(kernel: TestKernel): Promise<number[]> {
  return [kernel.process.pid!, Number(await kernel.evaluate("process.pid"))];
}

async function manyCells(kernel: TestKernel): Promise<Row[]> {
  const pids = await processesOf(kernel);
  const [times, sizes]: number[][] = [[], []];
  for (let i = 0; i < CELLS; i++) {
    const start = performance.now();
    const text = await kernel.evaluate(`const A = full(1000, 1000, ${i}); const B = A + A; B[999, 999]`);
    times.push(performance.now() - start);
    assert.equal(text, String(2 * i));
    if (i % 10 === 0) sizes.push(megabytes(pids));
  }
  // The first tenth is left out, since it includes the warming up.
  const compare = (work: string, unit: string, samples: number[]): Row => {
    const tenth = samples.length / 10;
    const peers = { "second tenth": median(samples.slice(tenth, 2 * tenth)) };
    return { work, value: median(samples.slice(-tenth)), unit, peers, maxRatio: 1.5 };
  };
  return [
    compare(`last tenth of ${CELLS} cells that redefine two 8 MB matrices: round trip`, "ms", times),
    compare("the same: memory", "MB", sizes),
  ];
}

/** Interrupts a request, and gives the time until it has ended. */
async function timeInterrupt(kernel: TestKernel, id: string, bySignal: boolean = false): Promise<number> {
  const start = performance.now();
  if (bySignal) process.kill(-kernel.process.pid!, "SIGINT");
  else await kernel.interrupt();
  assert.equal((await kernel.result(id)).error?.ename, "Interrupted");
  return performance.now() - start;
}

async function manyInterrupts(kernel: TestKernel): Promise<Row[]> {
  await kernel.evaluate("const kept = { steps: 0 }; const M = 7 * eye(3); let round = 0;");
  let slowest = 0;
  for (let i = 1; i <= INTERRUPTS; i++) {
    const id = kernel.execute(ENDLESS_CELLS[i % ENDLESS_CELLS.length], { allow_stdin: true });
    await kernel.next(id, "execute_input");
    // Often early, to land in the check or on the way to the user's thread.
    await sleep(150 * Math.random() ** 3);
    slowest = Math.max(slowest, await timeInterrupt(kernel, id, Math.random() < 0.5));
    const health = "await new Promise((r) => setTimeout(() => setImmediate(r))); ++round + trace(M * M)";
    assert.equal(await kernel.evaluate(health), String(i + 147));
  }
  return [
    { work: `slowest of ${INTERRUPTS} interrupts at random moments`, value: slowest, unit: "ms", maxValue: 1000 },
  ];
}

async function abusiveCells(kernel: TestKernel): Promise<Row[]> {
  const rows: Row[] = [];
  for (const { name, code, outcome } of ABUSIVE_CELLS) {
    const start = performance.now();
    const { text, error } = await kernel.run(code);
    assert.equal(error?.ename ?? text, outcome);
    rows.push({ work: name, value: performance.now() - start, unit: "ms", note: error?.ename });
  }
  const checking = kernel.execute(SLOW_TO_CHECK);
  await sleep(2000);
  rows.push({
    work: "interrupting a long type check",
    value: await timeInterrupt(kernel, checking),
    unit: "ms",
    maxValue: 1000,
  });
  return rows;
}

async function endlessPrinting(kernel: TestKernel): Promise<Row[]> {
  const pids = await processesOf(kernel);
  const before = megabytes(pids);
  const id = kernel.execute('for (;;) console.log("x".repeat(1000));');
  await sleep(PRINTING_MS);
  const growth = megabytes(pids) - before;
  return [
    { work: `memory gained in ${PRINTING_MS / 1000} s of endless printing`, value: growth, unit: "MB", maxValue: 200 },
    { work: "interrupting it", value: await timeInterrupt(kernel, id), unit: "ms", maxValue: 1000 },
  ];
}

/** Every other kernel is killed, as Jupyter does to one that is slow to shut down. */
async function manyRestarts(): Promise<Row[]> {
  const pids: number[] = [];
  for (let i = 0; i < RESTARTS; i++) {
    await withKernel(async (kernel) => {
      pids.push(...(await processesOf(kernel)));
      await kernel.next(kernel.execute("console.log(1); for (;;) {}"), "stream");
      if (i % 2 === 0) await kernel.request("control", "shutdown_request", { restart: true });
      else kernel.process.kill("SIGKILL");
      await kernel.exited;
    });
  }
  await sleep(1000);
  return [
    {
      work: `left behind by ${RESTARTS} restarts`,
      value: pids.filter(isRunning).length,
      unit: "processes",
      maxValue: 0,
    },
  ];
}

async function withKernel<T>(work: (kernel: TestKernel) => Promise<T>): Promise<T> {
  const kernel = await startKernel();
  try {
    return await work(kernel);
  } finally {
    await kernel.stop();
  }
}

export async function run(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const part of [manyCells, manyInterrupts, abusiveCells, endlessPrinting]) rows.push(...(await withKernel(part)));
  return [...rows, ...(await manyRestarts())];
}

import { startKernel } from "../../test/support/kernel";
import { QUICK, type Row } from "../report";

const SCALE = QUICK ? 0.1 : 1;

/** In a fresh kernel, how many megabytes `work` adds to the peak resident size of the process that runs it. */
async function growth(warmUp: string, work: string): Promise<{ growth: number; peak: number }> {
  const kernel = await startKernel();
  try {
    await kernel.evaluate(`${warmUp}; undefined`);
    const before = Number(await kernel.evaluate("process.memoryUsage.rss()"));
    const peak = Number(await kernel.evaluate(`${work}; process.resourceUsage().maxRSS * 1024`));
    return { growth: (peak - before) / 1e6, peak: peak / 1e6 };
  } finally {
    await kernel.stop();
  }
}

async function fused(size: number): Promise<Row> {
  const { growth: value } = await growth(
    "function fused(n: number) { const [a, b, c, d] = [rand(n), rand(n), rand(n), rand(n)]; return 2 * a + b.mulEach(c) - d; } rand(100); backend()",
    `const result = fused(${size})`,
  );
  const peers = { "inputs + result": (5 * 8 * size) / 1e6 };
  return { work: `peak growth, fused row, ${size / 1e6}M elements`, value, unit: "MB", peers, maxRatio: 1.1 };
}

async function temporaries(count: number, megabytes: number): Promise<Row> {
  const { peak } = await growth(
    `let x = ones(${(megabytes * 1e6) / 8})`,
    `for (let k = 0; k < ${count}; k++) x = x + 1`,
  );
  return {
    work: `peak, ${count.toLocaleString("en")} temporaries of ${megabytes} MB`,
    value: peak,
    unit: "MB",
    maxValue: megabytes === 8 ? 1000 : undefined,
  };
}

export async function run(): Promise<Row[]> {
  return [
    await fused(4e6 * SCALE),
    await fused(4e7 * SCALE),
    await temporaries(1e4 * SCALE, 8),
    await temporaries(1e5 * SCALE, 8),
    await temporaries(1e3 * SCALE, 80),
  ];
}

/** What compiling adds to a function's first large call, in a new kernel with an empty cache. */
import { startKernel } from "../../test/support/kernel";
import { removeFolder, scratchFolder } from "../../test/support/python";
import { median, type Row } from "../report";

const SET_UP = `const n = 1500, data = new Float64Array(n * n).map(Math.random), u = Vector.wrap(data), A = Matrix.wrap(data, n, n);
const P = Matrix.wrap(data.slice(0, 250_000).map((x, k) => (k % 501 === 0 ? 500 : x)), 500, 500); let result: any;`;

const CALLS = [
  "2 * u + u .* u",
  "exp(u)",
  "abs(u * complex(1, 2))",
  "sum(u)",
  'argmin(A, { per: "row" })',
  "u[u > 0.5]",
  "A + A.T",
  "sort(u)",
  "median(u)",
  "randn(n, n)",
  "fft(u)",
  "A * A",
  "inv(P)",
  "sparseEye(n * n) * u",
];

async function firstCall(call: string): Promise<Row> {
  const cache = scratchFolder();
  const kernel = await startKernel({ env: { GRAMIAN_CACHE: cache } });
  try {
    await kernel.evaluate(SET_UP);
    const times: number[] = [];
    for (let k = 0; k < 6; k++) {
      times.push(
        Number(await kernel.evaluate(`const began = performance.now(); result = ${call}; performance.now() - began`)),
      );
    }
    const later = median(times.slice(1));
    // Compiling may wait for a second call.
    const value = Math.max(...times) - later;
    return {
      work: `\`${call}\``,
      value,
      unit: "ms",
      maxValue: 300,
      note: `later calls take ${later.toPrecision(2)} ms`,
    };
  } finally {
    await kernel.stop();
    removeFolder(cache);
  }
}

export async function run(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const call of CALLS) rows.push(await firstCall(call));
  return rows;
}

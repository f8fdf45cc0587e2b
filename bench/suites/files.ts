/** `readCsv` beside `numpy.loadtxt`. Each read has a process of its own, so that its peak memory can be told. */
import { execFileSync } from "node:child_process";
import { appendFileSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { removeFolder, ROOT, runPython, scratchFolder } from "../../test/support/python";
import { median, QUICK, type Row } from "../report";

const ROWS = QUICK ? 20_000 : 1_000_000;
const ROUNDS = QUICK ? 1 : 5;
const LARGE_BYTES = QUICK ? 1e7 : 600e6;

interface Reading {
  readonly ms: number;
  readonly rows: number;
  /** Of the bit patterns of all elements, so that one wrong last digit shows. */
  readonly checksum: string;
  readonly peakBytes?: number;
}

const MAKE = `
import sys, numpy as np
np.savetxt(sys.argv[1], 100 * np.random.default_rng(1).standard_normal((${ROWS}, 10)), sys.argv[2], ",")
`;

const NUMPY = `
import hashlib, json, sys, time, numpy as np
start = time.perf_counter()
A = np.loadtxt(sys.argv[1], delimiter=",")
ms = 1000 * (time.perf_counter() - start)
print(json.dumps(dict(ms=ms, rows=len(A), checksum=hashlib.sha256(A).hexdigest())))
`;

const GRAMIAN = `
const { readCsv } = require(process.argv[1]);
const start = performance.now();
const A = readCsv(process.argv[2]);
const ms = performance.now() - start;
const peakBytes = 1024 * process.resourceUsage().maxRSS;
const checksum = require("node:crypto").createHash("sha256").update(A.toTypedArray()).digest("hex");
console.log(JSON.stringify({ ms, rows: A.rows, checksum, peakBytes }));
`;

function measure(work: string, file: string, rounds: number): Row[] {
  const ours: Reading[] = [];
  const theirs: Reading[] = [];
  for (let round = 0; round < rounds; round++) {
    ours.push(JSON.parse(execFileSync(process.execPath, ["-e", GRAMIAN, ROOT, file], { encoding: "utf8" })));
    theirs.push(JSON.parse(runPython(NUMPY, { args: [file] })));
    if (ours[round].checksum !== theirs[round].checksum) throw new Error(`${work}: readCsv and NumPy disagree.`);
  }
  const shape = `${ours[0].rows.toLocaleString("en-US")}×10`;
  return [
    {
      work: `readCsv, ${shape}, ${work}`,
      value: median(ours.map(({ ms }) => ms)),
      unit: "ms",
      peers: { "numpy.loadtxt": median(theirs.map(({ ms }) => ms)) },
      maxRatio: 1.2,
      note: `a file of ${Math.round(statSync(file).size / 1e6)} MB`,
    },
    {
      work: "its peak memory, Node's own included",
      value: Math.max(...ours.map(({ peakBytes = NaN }) => peakBytes)) / 1e6,
      unit: "MB",
      peers: { result: (ours[0].rows * 10 * 8) / 1e6 },
      maxRatio: 3,
    },
  ];
}

export async function run(): Promise<Row[]> {
  const folder = scratchFolder();
  const file = join(folder, "table.csv");
  try {
    runPython(MAKE, { args: [file, "%.3f"] });
    const rows = measure("3 decimals", file, ROUNDS);
    runPython(MAKE, { args: [file, "%.17g"] });
    rows.push(...measure("17 digits", file, ROUNDS));
    const content = readFileSync(file);
    while (statSync(file).size < LARGE_BYTES) appendFileSync(file, content);
    return [...rows, ...measure("17 digits", file, 1)];
  } finally {
    removeFolder(folder);
  }
}

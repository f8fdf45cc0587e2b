import { execSync, spawn } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { startKernel } from "../test/support/kernel";
import { PYTHON, ROOT } from "../test/support/python";
import { type Digest, digestOf, NUMBERS_OF } from "./digest";
import { type EngineName, type Program, PYTHON_PEERS } from "./workloads";

/** Raw `f64` files, by the name of the variable that each becomes. */
export type InputFiles = Readonly<Record<string, readonly [path: string, shape: readonly number[]]>>;

/** A process that runs one workload. Each times itself, so that no message's latency counts. */
export interface Engine {
  version(): Promise<string>;
  prepare(inputs: InputFiles, program: Program): Promise<unknown>;
  /** Milliseconds for one run of the body, as the mean of `repeats`. */
  sample(repeats: number): Promise<number>;
  /** Up to `count` samples, each of as many runs as fill `ms`. After `budgetMs` in all, three are enough. */
  series(count: number, ms: number, budgetMs: number): Promise<number[]>;
  digest(): Promise<Digest>;
  stop(): Promise<void>;
}

/** Every sample is a cell, sent to a real kernel. */
async function startGramian(env: NodeJS.ProcessEnv): Promise<Engine> {
  const kernel = await startKernel({ env });
  await kernel.evaluate(
    `import { readFileSync } from "node:fs"; let result: any; ${digestOf.toString()} ${NUMBERS_OF}`,
  );
  let body = "";
  const printed = async <T>(code: string): Promise<T> => JSON.parse(await kernel.evaluate(code)) as T;
  return {
    version: () => kernel.evaluate(`console.log(JSON.stringify(backend()))`),
    async prepare(inputs, program) {
      body = program.body;
      const loads = Object.entries(inputs).map(([name, [path, shape]]) => {
        const values = `Vector.wrap(new Float64Array(new Uint8Array(readFileSync(${JSON.stringify(path)})).buffer))`;
        return `const ${name} = ${values}.reshape(${shape.join(", ")});`;
      });
      await kernel.evaluate(`${loads.join(" ")} ${program.setUp ?? ""}; undefined`);
    },
    sample: (repeats) =>
      printed(`const began = performance.now();
        for (let repeat = 0; repeat < ${repeats}; repeat++) { ${body} }
        console.log((performance.now() - began) / ${repeats});`),
    series: (count, ms, budgetMs) =>
      printed(`const times: number[] = [], deadline = performance.now() + ${budgetMs};
        function runs(repeats: number) { for (let repeat = 0; repeat < repeats; repeat++) { ${body} } return repeats; }
        while (times.length < ${count} && (times.length < 3 || performance.now() < deadline)) {
          const began = performance.now();
          let done = runs(1);
          while (performance.now() - began < ${ms}) done += runs(1 + (done >> 2));
          times.push((performance.now() - began) / done);
        }
        console.log(JSON.stringify(times));`),
    digest: () => printed(`console.log(JSON.stringify(digestOf(numbersOf(result))))`),
    stop: () => kernel.stop(),
  };
}

function startPeer(command: string, args: string[]): Engine {
  const child = spawn(command, args, { cwd: ROOT, stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ask = async <T>(...request: unknown[]): Promise<T> => {
    child.stdin.write(`${JSON.stringify(request)}\n`);
    const { done, value } = await lines.next();
    if (done) throw new Error(`${args.join(" ")} ended during ${String(request[0])}.`);
    const answer = JSON.parse(value) as { value: T; error?: string };
    if (answer.error) throw new Error(answer.error);
    return answer.value;
  };
  return {
    version: () => ask("version"),
    prepare: (inputs, { setUp = "", body }) => ask("prepare", inputs, setUp, body),
    sample: (repeats) => ask("sample", repeats),
    series: (...limits) => ask("series", ...limits),
    digest: () => ask("digest"),
    stop: async () => void child.stdin.end(),
  };
}

const PEERS = join(ROOT, ".cache", "peers");
/** numpy-ts needs Node 22, so the JavaScript peers all run on it. */
const PEER_NODE = join(PEERS, "node_modules", "node", "bin", process.platform === "win32" ? "node.exe" : "node");
const PEER_PACKAGES = { node: "22", "numpy-ts": "~1.7", "ml-matrix": "6", mathjs: "15" };

function installPeers(): void {
  if (existsSync(PEER_NODE)) return;
  console.error("Installing the JavaScript peers…");
  mkdirSync(PEERS, { recursive: true });
  writeFileSync(join(PEERS, "package.json"), JSON.stringify({ private: true, dependencies: PEER_PACKAGES }));
  execSync("npm install --prefix . --no-audit --no-fund --loglevel error --cache ../npm", {
    cwd: PEERS,
    stdio: ["ignore", "ignore", "inherit"],
  });
}

export async function startEngine(name: EngineName, env: NodeJS.ProcessEnv = {}): Promise<Engine> {
  if (name === "Gramian") return startGramian(env);
  if (PYTHON_PEERS.includes(name)) return startPeer(PYTHON, [join(__dirname, "peers", "numpy_peer.py"), name]);
  installPeers();
  return startPeer(PEER_NODE, [
    "--expose-gc",
    "-r",
    "ts-node/register/transpile-only",
    join(__dirname, "peers", "js-peer.ts"),
    name,
    PEERS,
  ]);
}

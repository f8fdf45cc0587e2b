/**
 * Runs one staged test file with Vitest's own `expect` and runner, but without Vite, whose native parts are not for
 * every platform. Its argument is a `Job`, as JSON.
 */
import { writeFileSync } from "node:fs";
import Module from "node:module";
import { join } from "node:path";
import { forwardPython } from "./python-bridge";

export interface Job {
  /** The test file, from the root of the staged tree. */
  readonly file: string;
  /** A pattern for the full names of tests that cannot run on this platform. */
  readonly leftOut: string;
  /** What starts this Node, if that takes an emulator. */
  readonly launcher?: string;
  /** The folder for temporary files, if it is not the system's. */
  readonly scratch?: string;
}

export interface Report {
  readonly passed: number;
  readonly leftOut: number;
  readonly failures: string[];
}

interface Task {
  readonly name: string;
  readonly tasks?: Task[];
  readonly result?: { state: string; errors?: { message: string; cause?: { message: string } }[] };
}

const TIMEOUT_MS = 600_000;
const TREE = join(__dirname, "..", "..");
/** The compiler would turn `import()` into `require`, which Vitest refuses. */
const load = new Function("name", "return import(name)") as (name: string) => Promise<Record<string, never>>;

async function run({ file, leftOut, launcher, scratch }: Job): Promise<Report> {
  if (launcher) process.execPath = launcher;
  if (scratch) process.env.TEMP = scratch;
  if (process.platform === "win32") forwardPython(TREE);
  const config = {
    root: TREE,
    setupFiles: [],
    sequence: { hooks: "stack" },
    testTimeout: TIMEOUT_MS,
    hookTimeout: TIMEOUT_MS,
    maxConcurrency: 1,
    testNamePattern: new RegExp(`^(?!.*(?:${leftOut}))`, "s"),
  };
  const state = { config, environment: { name: "node" }, metaEnv: process.env, current: undefined as unknown };
  Object.assign(globalThis, { __vitest_worker__: state });
  const [vitest, { startTests }] = await Promise.all([load("vitest"), load("@vitest/runner")]);
  const resetModules = (): void => {
    for (const path of Object.keys(require.cache)) if (path.startsWith(join(TREE, "src"))) delete require.cache[path];
  };
  const api = { ...vitest, vi: { ...(vitest.vi as object), resetModules } };
  const loader = Module as unknown as { _load(name: string, ...rest: unknown[]): unknown };
  const { _load } = loader;
  loader._load = (name, ...rest): unknown => (name === "vitest" ? api : _load(name, ...rest));

  const runner = {
    config,
    importFile: (path: string): unknown => require(path),
    onBeforeRunTask: (task: unknown): void => void (state.current = task),
  };
  const files = await (startTests as (paths: string[], runner: object) => Promise<Task[]>)([join(TREE, file)], runner);
  const all = (task: Task): Task[] => [task, ...(task.tasks ?? []).flatMap(all)];
  const tasks = files.flatMap(all);
  const tests = tasks.filter((task) => !task.tasks);
  return {
    passed: tests.filter(({ result }) => result?.state === "pass").length,
    leftOut: tests.filter(({ result }) => result?.state !== "pass" && result?.state !== "fail").length,
    failures: tasks.flatMap(({ name, result }) =>
      (result?.errors ?? [])
        .slice(0, 1)
        .map(({ message, cause }) => `${name}: ${message.slice(0, 500)} ${cause?.message ?? ""}`),
    ),
  };
}

void run(JSON.parse(process.argv[2]) as Job).then((report) => {
  writeFileSync(join(TREE, "report.json"), JSON.stringify(report));
  process.exit(0);
});

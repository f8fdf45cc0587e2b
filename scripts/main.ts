/** The tasks behind `npm start`, `npm test` and the other scripts of package.json. Each sets up what it needs. */
import { join } from "node:path";
import { runInForeground } from "../kernel/cli/install/foreground";
import { build } from "./setup/build";
import { CODE_CACHE, ROOT, SetupError, TSC, packageCommand } from "./setup/checkout";
import { ensurePython } from "./setup/python";
import { start } from "./setup/start";
import { runStep } from "./setup/step";
import { WHEEL_FOLDER, stageWheel } from "./setup/wheel";

/** Gives the exit status, or nothing for success. */
type Task = (args: string[]) => Promise<number | void>;

const TYPED_PROJECTS = ["tsconfig.json", "labextension/tsconfig.json", "scripts/tsconfig.json"];
// With no build state, so that the check leaves dist/ as it is.
const CHECK_ONLY = ["--noEmit", "--incremental", "false", "--tsBuildInfoFile", "null"];
const PRETTIER = packageCommand("prettier");
const VITEST = packageCommand("vitest");

function node(args: string[], env: NodeJS.ProcessEnv = {}): Promise<number> {
  return runInForeground(process.execPath, args, {
    cwd: ROOT,
    env: { GRAMIAN_CACHE: CODE_CACHE, ...process.env, ...env },
  });
}

function typescript(file: string, args: string[], env?: NodeJS.ProcessEnv): Promise<number> {
  return node([packageCommand("ts-node"), file, ...args], env);
}

const TASKS: Record<string, Task> = {
  start,
  build,
  async test(args) {
    const python = await ensurePython(["lab", "test"]);
    await build();
    return node([VITEST, "run", ...args], { GRAMIAN_PYTHON: python });
  },
  async "test:install"(args) {
    await ensurePython(["lab"]);
    await build();
    return node([VITEST, "run", ...args], { GRAMIAN_TEST_INSTALLS: "1" });
  },
  async "test:platforms"(args) {
    const python = await ensurePython(["lab", "test", "compiler"]);
    await build();
    const { testPlatforms } = require("./platforms") as typeof import("./platforms");
    return testPlatforms(args, python);
  },
  async bench(args) {
    const python = await ensurePython(["lab", "test", "bench"]);
    await build();
    return typescript(join("bench", "main.ts"), args, { GRAMIAN_PYTHON: python });
  },
  async notebooks(args) {
    const python = await ensurePython(["lab"]);
    await build();
    return typescript(join("scripts", "run-notebooks.ts"), args, { GRAMIAN_PYTHON: python });
  },
  async wheel() {
    const python = await ensurePython([]);
    await runStep("Building the wheel", python, [
      "-m",
      "pip",
      "wheel",
      "--no-deps",
      "--no-cache-dir",
      "-w",
      WHEEL_FOLDER,
      ".",
    ]);
    console.error(`The wheel is in ${WHEEL_FOLDER}`);
  },
  async "stage-wheel"([folder]) {
    await build();
    stageWheel(folder);
  },
  async docs() {
    await build();
    return typescript(join("scripts", "api-reference.ts"), []);
  },
  lint: (args) => node([packageCommand("eslint"), "--max-warnings=0", ...args]),
  format: () => node([PRETTIER, "--write", "--log-level=warn", "."]),
  "format:check": () => node([PRETTIER, "--check", "."]),
  async typecheck() {
    let status = 0;
    for (const project of TYPED_PROJECTS) {
      status = (await node([TSC, "--project", project, ...CHECK_ONLY])) || status;
    }
    return status;
  },
};

async function main([name, ...args]: string[]): Promise<number> {
  try {
    if (!Object.hasOwn(TASKS, name)) throw new SetupError(`Name a task: ${Object.keys(TASKS).join(", ")}.`);
    return (await TASKS[name](args)) ?? 0;
  } catch (error) {
    console.error(error instanceof SetupError ? error.message : error);
    return 1;
  }
}

void main(process.argv.slice(2)).then((status) => (process.exitCode = status));

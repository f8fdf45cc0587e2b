/** The checkout's Python environment, and a Jupyter set-up in a scratch folder that knows this checkout's build. */
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { pythonIn } from "../../kernel/cli/install/environment";
import { kernelspec } from "../../kernel/cli/install/kernelspec";
import { BUILT_EXTENSION, EXTENSION_NAME, KERNEL_NAME } from "../../kernel/cli/install/package";
import { ROOT } from "../../scripts/setup/checkout";
import { VENV } from "../../scripts/setup/python";
import { jupyterFoldersUnder } from "../../scripts/setup/start";

export { ROOT };

/** The interpreter that `npm test` sets up. It has JupyterLab, NumPy, SciPy and jupyter_kernel_test. */
export const PYTHON = pythonIn(VENV);

export interface PythonOptions {
  args?: string[];
  input?: string;
  cwd?: string;
  env?: NodeJS.ProcessEnv;
}

/** Runs a Python program and gives what it printed. A failure throws, with Python's traceback in the message. */
export function runPython(program: string, { args = [], input, cwd, env }: PythonOptions = {}): string {
  if (!existsSync(PYTHON)) throw new Error(`There is no ${PYTHON}. Run the tests with "npm test", which creates it.`);
  return execFileSync(PYTHON, ["-c", program, ...args], {
    input,
    cwd,
    env: { ...process.env, PYTHONUTF8: "1", ...env },
    encoding: "utf8",
    maxBuffer: 1 << 30,
    stdio: "pipe",
  });
}

/** A new empty folder, with a space in its path to expose faulty quoting. The caller removes it. */
export function scratchFolder(): string {
  return realpathSync(mkdtempSync(join(tmpdir(), "gramian test-")));
}

export function removeFolder(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

/** Variables that keep all of Jupyter's own files under `home`, and hide the developer's. */
export function isolatedJupyter(home: string): NodeJS.ProcessEnv {
  return { ...jupyterFoldersUnder(home), JUPYTER_PATH: join(home, "data"), JUPYTER_CONFIG_PATH: undefined };
}

/** Hides the copy that `npm start` may have put in .venv. */
function disableExtension(home: string): void {
  const folder = join(home, "config", "labconfig");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "page_config.json"), JSON.stringify({ disabledExtensions: { [EXTENSION_NAME]: true } }));
}

/**
 * Registers this checkout's kernel under `home`, with the extension unless it is turned off, and gives the whole
 * environment in which Jupyter's programs find them.
 */
export function jupyterEnvironment(home: string, { extension = true } = {}): NodeJS.ProcessEnv {
  const kernel = join(home, "data", "kernels", KERNEL_NAME);
  mkdirSync(kernel, { recursive: true });
  writeFileSync(join(kernel, "kernel.json"), JSON.stringify(kernelspec(PYTHON)));
  if (extension) cpSync(BUILT_EXTENSION, join(home, "data", "labextensions", EXTENSION_NAME), { recursive: true });
  else disableExtension(home);
  return { ...process.env, ...isolatedJupyter(home), PATH: dirname(PYTHON) + delimiter + process.env.PATH };
}

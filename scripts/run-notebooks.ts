/** Runs the worked examples with this checkout's kernel, and saves their outputs in place. */
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { jupyterEnvironment, PYTHON, removeFolder, ROOT, scratchFolder } from "../test/support/python";

const FOLDER = join(ROOT, "notebooks");
const OPTIONS = ["--execute", "--inplace", "--ExecutePreprocessor.record_timing=False"];

const [prefix = ""] = process.argv.slice(2);
const notebooks = readdirSync(FOLDER).filter((name) => name.startsWith(prefix) && name.endsWith(".ipynb"));
const home = scratchFolder();
try {
  const env = jupyterEnvironment(home, { extension: false });
  execFileSync(PYTHON, ["-m", "nbconvert", ...OPTIONS, ...notebooks], { cwd: FOLDER, env, stdio: "inherit" });
} finally {
  removeFolder(home);
}

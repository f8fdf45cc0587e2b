/** Runs the worked examples with this checkout's kernel, and saves their outputs in place. */
import { execFileSync } from "node:child_process";
import { examplePaths } from "../kernel/cli/examples";
import { EXAMPLES } from "../kernel/cli/install/package";
import { jupyterEnvironment, PYTHON, removeFolder, scratchFolder } from "../test/support/python";

const OPTIONS = ["--execute", "--inplace", "--ExecutePreprocessor.record_timing=False"];

const [prefix = ""] = process.argv.slice(2);
const notebooks = examplePaths().filter((name) => name.startsWith(prefix) && name.endsWith(".ipynb"));
const home = scratchFolder();
try {
  const env = jupyterEnvironment(home, { extension: false });
  execFileSync(PYTHON, ["-m", "nbconvert", ...OPTIONS, ...notebooks], { cwd: EXAMPLES, env, stdio: "inherit" });
} finally {
  removeFolder(home);
}

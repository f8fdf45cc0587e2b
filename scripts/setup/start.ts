/** `npm start`: sets everything up inside the checkout, and opens JupyterLab on the tour. */
import { existsSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { examplePaths } from "../../kernel/cli/examples";
import { EXAMPLES } from "../../kernel/cli/install/package";
import { register } from "../../kernel/cli/install/registration";
import { runJupyterLab } from "../../kernel/cli/lab";
import { TOUR } from "../../wire/examples";
import { build } from "./build";
import { CODE_CACHE, ROOT } from "./checkout";
import { VENV, ensureCompiler, ensurePython, venvIsLinked } from "./python";
import { makeIfStale } from "./stale";
import { runStep } from "./step";

const JUPYTER_HOME = join(ROOT, ".jupyter");
const TOUR_ARGUMENTS = [`--ServerApp.root_dir=${EXAMPLES}`, `--LabApp.default_url=/lab/tree/${TOUR}`];

/** Variables that keep all the files that Jupyter writes for itself under `home`. */
export function jupyterFoldersUnder(home: string): NodeJS.ProcessEnv {
  return {
    JUPYTER_CONFIG_DIR: join(home, "config"),
    JUPYTER_DATA_DIR: join(home, "data"),
    JUPYTER_RUNTIME_DIR: join(home, "runtime"),
    JUPYTERLAB_SETTINGS_DIR: join(home, "settings"),
    JUPYTERLAB_WORKSPACES_DIR: join(home, "workspaces"),
    IPYTHONDIR: join(home, "ipython"),
  };
}

/** JupyterLab's arguments: the user's, after those that open the tour unless the user's say what to open. */
export function labArguments(args: string[], cwd: string): string[] {
  const namesPlace = (arg: string): boolean =>
    arg.startsWith("-")
      ? /^--(notebook-dir|\w+\.(root_dir|default_url))(=|$)/.test(arg)
      : existsSync(resolve(cwd, arg));
  return args.some(namesPlace) ? args : [...TOUR_ARGUMENTS, ...args];
}

/**
 * Lets the worked examples show their saved outputs in full. It is done only once, so that a notebook from elsewhere
 * that is later put in their folder stays untrusted.
 */
function trustExamples(python: string, env: NodeJS.ProcessEnv): Promise<void> {
  return makeIfStale({ stamp: join(JUPYTER_HOME, "examples.stamp"), inputs: [], outputs: [] }, async () => {
    const examples = examplePaths().filter((path) => path.endsWith(".ipynb"));
    const trust = ["-c", "from nbformat.sign import TrustNotebookApp; TrustNotebookApp.launch_instance()"];
    await runStep("Trusting the examples", python, [...trust, ...examples.map((name) => join(EXAMPLES, name))], {
      env,
    });
  });
}

export async function start(args: string[]): Promise<number> {
  const python = await ensurePython(["lab"]);
  await ensureCompiler(python);
  await build();
  const data = venvIsLinked() ? join(JUPYTER_HOME, "data") : join(VENV, "share", "jupyter");
  register(data, python);

  const cwd = process.env.INIT_CWD ?? ROOT;
  const env = {
    GRAMIAN_CACHE: CODE_CACHE,
    ...process.env,
    ...jupyterFoldersUnder(JUPYTER_HOME),
    JUPYTER_PATH: [data, process.env.JUPYTER_PATH].filter(Boolean).join(delimiter),
    PATH: [dirname(python), process.env.PATH].join(delimiter),
  };
  await trustExamples(python, env);
  console.error("Starting JupyterLab. Press Ctrl+C twice to stop it.");
  return runJupyterLab(python, labArguments(args, cwd), { cwd, env });
}

/** Finds the Python environment that the user's Jupyter runs in, and asks it where Jupyter looks for things. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";

export interface JupyterEnvironment {
  python: string;
  /** The environment's own share/jupyter. */
  environmentData: string;
  userData: string;
  /** Every data folder that Jupyter reads, the one that wins first. */
  searchPath: string[];
  /** Whether this is a virtual or conda environment that the user can write to. */
  isPrivate: boolean;
  labVersion: string | null;
}

const WINDOWS = process.platform === "win32";

const PROBE = `
import sys
sys.path = [folder for folder in sys.path if folder]
import json, os
from importlib import metadata
from jupyter_core import paths
try:
    lab = metadata.version("jupyterlab")
except metadata.PackageNotFoundError:
    lab = None
isolated = sys.prefix != sys.base_prefix or os.path.isdir(os.path.join(sys.prefix, "conda-meta"))
print(json.dumps(dict(
    python=sys.executable, environmentData=paths.ENV_JUPYTER_PATH[0], userData=paths.jupyter_data_dir(),
    searchPath=paths.jupyter_path(), isPrivate=isolated and os.access(sys.prefix, os.W_OK), labVersion=lab)))
`;

/** The interpreter of the virtual environment at `prefix`. */
export function pythonIn(prefix: string): string {
  return WINDOWS ? join(prefix, "Scripts", "python.exe") : join(prefix, "bin", "python");
}

function probe(python: string): JupyterEnvironment | undefined {
  const { status, stdout } = spawnSync(python, ["-c", PROBE], { encoding: "utf8" });
  // Start-up hooks may print too, so only the last line is ours.
  const answer = status === 0 ? stdout.trim().split("\n").at(-1) : undefined;
  return answer?.startsWith("{") ? (JSON.parse(answer) as JupyterEnvironment) : undefined;
}

/** The interpreters that one of Jupyter's commands may belong to. */
function interpretersBehind(command: string): string[] {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const script = folders.map((folder) => join(folder, WINDOWS ? `${command}.exe` : command)).find(existsSync);
  if (!script) return [];
  const folder = dirname(realpathSync(script));
  if (WINDOWS) return [join(folder, "python.exe"), join(folder, "..", "python.exe")];
  const shebang = /^#!\s*(\/.*python[\d.]*)(\s|$)/.exec(readFileSync(script, "utf8"));
  return [...(shebang ? [shebang[1]] : []), join(folder, "python")];
}

/**
 * The environment that GRAMIAN_PYTHON names; or else that at `prefix`, that of the `jupyter` on PATH, or the first
 * Python on PATH that has Jupyter.
 */
export function findJupyter(prefix?: string): JupyterEnvironment | undefined {
  const chosen = process.env.GRAMIAN_PYTHON;
  const candidates = chosen
    ? [chosen]
    : [
        ...(prefix === undefined ? [] : [pythonIn(prefix)]),
        ...["jupyter-lab", "jupyter"].flatMap(interpretersBehind),
        ...["python3", "python", "py"],
      ];
  for (const python of new Set(candidates)) {
    const environment = probe(python);
    if (environment) return environment;
  }
  return undefined;
}

export function jupyterNotFound(): Error {
  const chosen = process.env.GRAMIAN_PYTHON;
  return new Error(
    chosen
      ? `${chosen} is not a Python that has Jupyter: run "pip install jupyterlab" there, or set GRAMIAN_PYTHON to one that has it.`
      : 'Jupyter was not found: run "pip install jupyterlab", activate the environment that has it, or set GRAMIAN_PYTHON to its Python.',
  );
}

/** Says what is wrong, if the environment has no JupyterLab that can load the extension. */
export function labProblem({ python, labVersion }: JupyterEnvironment): string | undefined {
  if (labVersion?.startsWith("4.")) return undefined;
  const found = labVersion === null ? "none" : labVersion;
  return `Grids and underlines need JupyterLab 4, and this environment has ${found}: run "pip install --upgrade jupyterlab" for ${python}.`;
}

/** `gramian lab` */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { findJupyter, jupyterNotFound, labProblem } from "./install/environment";
import { type ProcessOptions, runInForeground } from "./install/foreground";
import { kernelHome, register } from "./install/registration";

// Unlike `python -m`, this keeps the current folder off the path, where a user's random.py would break Jupyter.
const LAUNCH =
  "import sys; sys.path = [p for p in sys.path if p]; from jupyterlab.labapp import main; sys.exit(main())";

export function runJupyterLab(python: string, args: string[], options: ProcessOptions = {}): Promise<number> {
  // In a container root is often the only user, and Jupyter refuses to start without this.
  const asRoot = process.getuid?.() === 0 && !args.includes("--allow-root") ? ["--allow-root"] : [];
  return runInForeground(python, ["-c", LAUNCH, ...args, ...asRoot], options);
}

/** Starts the user's JupyterLab and gives its exit status. If Gramian is not registered, it is for this run only. */
export async function lab(args: string[]): Promise<number> {
  const jupyter = findJupyter();
  if (!jupyter) throw jupyterNotFound();
  const problem = labProblem(jupyter);
  if (problem) throw new Error(problem);
  if (kernelHome(jupyter.searchPath)) return runJupyterLab(jupyter.python, args);

  const data = mkdtempSync(join(tmpdir(), "gramian-lab-"));
  try {
    register(data, jupyter.python);
    const JUPYTER_PATH = [data, process.env.JUPYTER_PATH].filter(Boolean).join(delimiter);
    return await runJupyterLab(jupyter.python, args, { env: { ...process.env, JUPYTER_PATH } });
  } finally {
    rmSync(data, { recursive: true, force: true });
  }
}

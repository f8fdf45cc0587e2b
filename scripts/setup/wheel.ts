/** Lays out what the Python wheel carries. python/hatch_build.py asks for this, and packs the result. */
import { cpSync, existsSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type Kernelspec, kernelspec } from "../../kernel/cli/install/kernelspec";
import { writeFiles } from "../../kernel/cli/install/owned-folder";
import { jupyterFolders } from "../../kernel/cli/install/registration";
import { ROOT } from "./checkout";

export const WHEEL_FOLDER = join(ROOT, "dist", "wheel");

function readJson<T>(name: string): T {
  return JSON.parse(readFileSync(join(ROOT, name), "utf8")) as T;
}

/** The installed packages that the product needs at run time, as paths in the checkout. */
function runtimePackages(): string[] {
  const { packages } = readJson<{ packages: Record<string, { dev?: boolean }> }>("package-lock.json");
  return Object.keys(packages).filter((path) => path !== "" && !packages[path].dev && existsSync(join(ROOT, path)));
}

function removeAllBut(folder: string, kept: string): void {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory() && entry.name !== kept) rmSync(join(folder, entry.name), { recursive: true });
  }
}

/**
 * Jupyter reads "python" as its own interpreter, so this holds no path of the machine that built it. `python -m` would
 * put the notebook's folder first on the path, where a user's signal.py would take the place of Python's own.
 */
export function wheelKernelspec(): Kernelspec {
  const launch = "import sys; sys.path[:] = filter(None, sys.path); from gramian import main; main()";
  // From Python 3.11 on, the variable also covers what Python imports before it runs that line.
  return { ...kernelspec(undefined, ["python", "-c", launch]), env: { PYTHONSAFEPATH: "gramian" } };
}

/** Fills `folder` with package/, the npm package and its dependencies, and jupyter/, which goes to share/jupyter. */
export function stageWheel(folder: string): void {
  const { files } = readJson<{ files: string[] }>("package.json");
  for (const path of ["package.json", "LICENSE", ...files, ...runtimePackages()]) {
    const filter = (source: string): boolean => !source.endsWith(".map");
    cpSync(join(ROOT, path), join(folder, "package", path), { recursive: true, dereference: true, filter });
  }
  const addons = join(folder, "package", "node_modules", "zeromq", "build");
  removeAllBut(addons, process.platform);
  removeAllBut(join(addons, process.platform), process.arch);

  for (const [path, contents] of jupyterFolders(wheelKernelspec())) writeFiles(join(folder, "jupyter", path), contents);
}

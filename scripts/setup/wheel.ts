/** Lays out what the Python wheel carries. python/hatch_build.py asks for this, and packs the result. */
import { cpSync, existsSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { kernelspec } from "../../kernel/cli/install/kernelspec";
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

  // Jupyter reads "python" as its own interpreter, so the kernelspec holds no path of the machine that built it.
  const spec = kernelspec(undefined, ["python", "-m", "gramian"]);
  for (const [path, contents] of jupyterFolders(spec)) writeFiles(join(folder, "jupyter", path), contents);
}

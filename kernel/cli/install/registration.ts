/** Puts the kernelspec and the extension into one of Jupyter's data folders. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Kernelspec, kernelspec } from "./kernelspec";
import { type Files, checkFillable, fill, readFiles } from "./owned-folder";
import { BUILT_EXTENSION, EXTENSION_NAME, KERNEL_NAME, LOGOS } from "./package";

export const KERNEL_FOLDER = join("kernels", KERNEL_NAME);
export const EXTENSION_FOLDER = join("labextensions", EXTENSION_NAME);

/** What Jupyter needs, by folder within a data folder. */
export function jupyterFolders(spec: Kernelspec): Map<string, Files> {
  if (!existsSync(join(BUILT_EXTENSION, "package.json"))) {
    throw new Error(`The extension is missing from ${BUILT_EXTENSION}: run "npm run build" first.`);
  }
  return new Map([
    [KERNEL_FOLDER, readFiles(LOGOS).set("kernel.json", JSON.stringify(spec, null, 2))],
    [EXTENSION_FOLDER, readFiles(BUILT_EXTENSION)],
  ]);
}

/** Changes nothing if someone else's files are in the way. `python` is where the kernel will look for OpenBLAS. */
export function register(data: string, python: string | undefined): void {
  const folders = jupyterFolders(kernelspec(python));
  for (const [path, files] of folders) checkFillable(join(data, path), files);
  for (const [path, files] of folders) fill(join(data, path), files);
}

/** The first of these data folders that has the kernel, which is the one that Jupyter uses. */
export function kernelHome(searchPath: string[]): string | undefined {
  return searchPath.find((data) => existsSync(join(data, KERNEL_FOLDER, "kernel.json")));
}

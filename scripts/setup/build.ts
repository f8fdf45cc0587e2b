/** Builds the library, the kernel and the extension into dist/. */
import { chmodSync, cpSync, existsSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { examplePaths } from "../../kernel/cli/examples";
import { BUILT_EXTENSION, COMMAND_SCRIPT } from "../../kernel/cli/install/package";
import { ROOT, TSC, packageCommand } from "./checkout";
import { filesAt, makeIfStale } from "./stale";
import { runStep } from "./step";

const DIST = join(ROOT, "dist");
const COMPILED_FOLDERS = ["src", "kernel", "wire"];
const SHARED_INPUTS = ["package.json", "package-lock.json", "tsconfig.json"];
const EXTENSION_SCRIPT = "scripts/build-extension.ts";

function inCheckout(paths: string[]): string[] {
  return paths.map((path) => join(ROOT, path));
}

function stamp(name: string): string {
  return join(ROOT, ".cache", `${name}.stamp`);
}

function hasSource(output: string): boolean {
  return existsSync(join(ROOT, relative(DIST, output).replace(/\.(js|d\.ts)$/, ".ts")));
}

function buildKernel(): Promise<void> {
  const outputs = COMPILED_FOLDERS.map((folder) => join(DIST, folder));
  const inputs = inCheckout([...COMPILED_FOLDERS, ...SHARED_INPUTS]);
  return makeIfStale({ stamp: stamp("kernel"), inputs, outputs }, async (outputsIntact) => {
    // An incremental build neither restores a lost output nor removes that of a deleted source.
    if (!outputsIntact || !outputs.flatMap(filesAt).every(hasSource)) {
      for (const old of [...outputs, join(DIST, ".tsbuildinfo")]) rmSync(old, { recursive: true, force: true });
    }
    await runStep("Building the library and the kernel", process.execPath, [TSC]);
    for (const file of filesAt(join(ROOT, "src")).filter((path) => /\.[ch]$/.test(path))) {
      cpSync(file, join(DIST, relative(ROOT, file)));
    }
    chmodSync(COMMAND_SCRIPT, 0o755);
  });
}

function buildExtension(): Promise<void> {
  const examples = examplePaths().map((path) => join("notebooks", path));
  const inputs = inCheckout(["labextension", "wire", ...examples, EXTENSION_SCRIPT, ...SHARED_INPUTS]);
  return makeIfStale({ stamp: stamp("extension"), inputs, outputs: [BUILT_EXTENSION] }, () =>
    runStep("Building the JupyterLab extension", process.execPath, [packageCommand("ts-node"), EXTENSION_SCRIPT]),
  );
}

export async function build(): Promise<void> {
  await buildKernel();
  await buildExtension();
}

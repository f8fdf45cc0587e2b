/** Builds the library, the kernel and the extension into dist/. */
import { chmodSync, rmSync } from "node:fs";
import { join } from "node:path";
import { BUILT_EXTENSION, COMMAND_SCRIPT } from "../../kernel/cli/install/package";
import { ROOT, TSC, packageCommand } from "./checkout";
import { makeIfStale } from "./stale";
import { runStep } from "./step";

const COMPILED_FOLDERS = ["src", "kernel", "wire"];
const SHARED_INPUTS = ["package.json", "package-lock.json", "tsconfig.json"];
const EXTENSION_SCRIPT = "scripts/build-extension.ts";

function inCheckout(paths: string[]): string[] {
  return paths.map((path) => join(ROOT, path));
}

function stamp(name: string): string {
  return join(ROOT, ".cache", `${name}.stamp`);
}

function buildKernel(): Promise<void> {
  const outputs = inCheckout(COMPILED_FOLDERS.map((folder) => join("dist", folder)));
  const inputs = inCheckout([...COMPILED_FOLDERS, ...SHARED_INPUTS]);
  return makeIfStale({ stamp: stamp("kernel"), inputs, outputs }, async () => {
    // An incremental build would neither restore a lost output nor remove that of a deleted source.
    for (const old of [...outputs, join(ROOT, "dist", ".tsbuildinfo")]) rmSync(old, { recursive: true, force: true });
    await runStep("Building the library and the kernel", process.execPath, [TSC]);
    chmodSync(COMMAND_SCRIPT, 0o755);
  });
}

function buildExtension(): Promise<void> {
  const inputs = inCheckout(["labextension", "wire", EXTENSION_SCRIPT, ...SHARED_INPUTS]);
  return makeIfStale({ stamp: stamp("extension"), inputs, outputs: [BUILT_EXTENSION] }, () =>
    runStep("Building the JupyterLab extension", process.execPath, [packageCommand("ts-node"), EXTENSION_SCRIPT]),
  );
}

export async function build(): Promise<void> {
  await buildKernel();
  await buildExtension();
}

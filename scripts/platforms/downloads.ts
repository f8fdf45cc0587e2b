/** Other platforms' builds of Node and of the native packages. They are kept in the checkout's cache. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../setup/checkout";
import { diagnosePip } from "../setup/python";
import { runStep } from "../setup/step";

export const PLATFORMS_FOLDER = join(ROOT, ".cache", "platforms");

type System = "linux" | "win32";

/** Runs a download unless the same one has been completed in `folder`. */
async function once(folder: string, what: readonly string[], download: () => Promise<void>): Promise<void> {
  const stamp = join(folder, "downloaded.stamp");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === what.join(" ")) return;
  mkdirSync(folder, { recursive: true });
  await download();
  writeFileSync(stamp, what.join(" "));
}

/** Installs npm packages for another platform in `folder`/node_modules. */
export function fetchPackages(folder: string, system: System, arch: string, packages: string[]): Promise<void> {
  // Without --force, npm refuses a package that is not for this machine.
  const flags = [
    `--prefix=${folder}`,
    `--os=${system}`,
    `--cpu=${arch}`,
    "--force",
    "--ignore-scripts",
    "--no-bin-links",
  ];
  return once(folder, packages, () =>
    runStep(`Downloading ${packages.join(", ")}`, "npm", ["install", ...flags, ...packages]),
  );
}

/** Gives the path of the program. */
export async function fetchNode(system: System, arch: string, major: number): Promise<string> {
  const name = `node-${system === "win32" ? "win" : system}-${arch}`;
  const folder = join(PLATFORMS_FOLDER, `${name}-${major}`);
  await fetchPackages(folder, system, arch, [`${name}@${major}`]);
  return join(folder, "node_modules", name, "bin", system === "win32" ? "node.exe" : "node");
}

/** Unpacks wheels for the platform with this tag into `folder`. */
export function fetchWheels(python: string, folder: string, tag: string, packages: string[]): Promise<void> {
  const flags = [
    "--no-cache-dir",
    "--no-compile",
    "--no-deps",
    "--upgrade",
    "--only-binary=:all:",
    `--platform=${tag}`,
  ];
  const args = ["-m", "pip", "install", ...flags, `--target=${folder}`, ...packages];
  return once(folder, packages, () =>
    runStep(`Downloading ${packages.join(", ")}`, python, args, { diagnose: diagnosePip }),
  );
}

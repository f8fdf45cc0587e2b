/** Builds the prebuilt JupyterLab extension into dist/labextension, with npm packages alone. */
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readExamples } from "../kernel/cli/examples";
import { ROOT, TSC } from "./setup/checkout";

const SOURCE = join(ROOT, "labextension");
const STAGE = join(ROOT, ".cache", "extension");
const COMPILED = join(STAGE, "labextension", "src");
const OUTPUT = join(ROOT, "dist", "labextension");

/** Bundled packages whose licences the builder's own report misses. */
const UNREPORTED = ["ag-grid-community", "ag-stack"];

interface Manifest {
  version: string;
  license: string;
}

interface LicenceReport {
  packages: { name: string; versionInfo: string; licenseId: string; extractedText: string }[];
}

function installed(...path: string[]): string {
  return join(ROOT, "node_modules", ...path);
}

function readJson<T>(file: string): T {
  return JSON.parse(readFileSync(file, "utf8")) as T;
}

function editJson<T>(file: string, edit: (content: T) => T): void {
  writeFileSync(file, `${JSON.stringify(edit(readJson<T>(file)), undefined, 2)}\n`);
}

/** Runs a Node program, and shows what it printed only if it fails. */
function run(...args: string[]): void {
  const { status, stdout, stderr, error } = spawnSync(process.execPath, args, { cwd: ROOT, encoding: "utf8" });
  if (status === 0) return;
  console.error(error?.message ?? stdout + stderr);
  process.exit(1);
}

function licenceOf(name: string): LicenceReport["packages"][number] {
  const { version, license } = readJson<Manifest>(installed(name, "package.json"));
  const extractedText = readFileSync(installed(name, "LICENSE.txt"), "utf8");
  return { name, versionInfo: version, licenseId: license, extractedText };
}

// A file left by an older version, such as pictures.js, would be bundled in place of pictures/index.js.
rmSync(STAGE, { recursive: true, force: true });
run(TSC, "--project", SOURCE);
writeFileSync(join(COMPILED, "examples", "examples.json"), JSON.stringify(readExamples()));
run(
  installed("@jupyter", "builder", "lib", "build-labextension.js"),
  "--core-package-file",
  installed("@jupyterlab", "core-meta", "core.package.json"),
  SOURCE,
);
editJson<LicenceReport>(join(OUTPUT, "static", "third-party-licenses.json"), ({ packages }) => ({
  packages: [...packages.filter(({ name }) => !UNREPORTED.includes(name)), ...UNREPORTED.map(licenceOf)],
}));
editJson<Manifest>(join(OUTPUT, "package.json"), (manifest) => ({
  ...manifest,
  version: readJson<Manifest>(join(ROOT, "package.json")).version,
}));

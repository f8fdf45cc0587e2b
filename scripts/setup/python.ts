/** Makes the checkout's virtual environment, and keeps its packages up to date. */
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pythonIn } from "../../kernel/cli/install/environment";
import { findCompiler } from "../../src/loops/native/compiler";
import { nativeAllowed } from "../../src/native/ffi";
import { ROOT, SetupError } from "./checkout";
import { runStep } from "./step";

export const VENV = join(ROOT, ".venv");

const OLDEST_MINOR = 10;
const COMMANDS = ["python3", "python", "py", "python3.14", "python3.13", "python3.12", "python3.11", "python3.10"];

/** Each is a file in scripts/requirements/. */
const GROUPS = {
  lab: "JupyterLab and OpenBLAS",
  test: "the Python packages for tests",
  compiler: "a C compiler",
  bench: "Numba and JAX",
};
type Group = keyof typeof GROUPS;

function versionOf(command: string): number[] | undefined {
  const { status, stdout } = spawnSync(command, ["-c", "import sys; print('%d.%d' % sys.version_info[:2])"], {
    encoding: "utf8",
  });
  return status === 0 ? stdout.trim().split(".").map(Number) : undefined;
}

/** The Python to make the environment from: GRAMIAN_PYTHON, or the first on PATH that is new enough. */
export function findPython(): string {
  const chosen = process.env.GRAMIAN_PYTHON;
  let found: string | undefined;
  for (const command of chosen ? [chosen] : COMMANDS) {
    const version = versionOf(command);
    if (!version) continue;
    if (version[0] === 3 && version[1] >= OLDEST_MINOR) return command;
    found ??= `${command} is ${version.join(".")}`;
  }
  found ??= chosen ? `${chosen} does not run` : "there is none on PATH";
  throw new SetupError(
    `Gramian needs Python 3.${OLDEST_MINOR} or later, but ${found}: install it from python.org, or set GRAMIAN_PYTHON to its path.`,
  );
}

export function diagnoseVenv(output: string): string | undefined {
  return /ensurepip is not|No module named '?(venv|ensurepip)/.test(output)
    ? 'This Python cannot make virtual environments: install its venv module ("apt install python3-venv" on Debian and Ubuntu), then try again.'
    : undefined;
}

export function diagnosePip(output: string): string | undefined {
  // With no index to ask, pip reports that the package has no versions at all.
  return /\(from versions: none\)|ERROR: .*(Connection|ReadTimeout|Max retries)/.test(output) &&
    /Retrying|Connection|ReadTimeout/.test(output)
    ? "The Python package index cannot be reached: check your network and pip's proxy and index settings, then try again."
    : undefined;
}

/** A .venv that is a link leads out of the checkout, so it is used as it is and never changed. */
export function venvIsLinked(): boolean {
  return lstatSync(VENV, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
}

function stampOf(group: Group): string {
  return join(VENV, `gramian-${group}.stamp`);
}

function requirementsOf(group: Group): string {
  return join(ROOT, "scripts", "requirements", `${group}.txt`);
}

/** Includes the checkout's path, because pip writes that into the commands that it installs. */
function wantedStamp(group: Group): string {
  return `${ROOT}\n${readFileSync(requirementsOf(group), "utf8")}`;
}

function isInstalled(group: Group): boolean {
  return existsSync(stampOf(group)) && readFileSync(stampOf(group), "utf8") === wantedStamp(group);
}

async function install(python: string, group: Group): Promise<void> {
  // An out-of-date stamp may mean an interrupted run, whose half-written packages pip would take for whole.
  const repair = existsSync(stampOf(group));
  const flags = ["--no-cache-dir", "--no-compile", "--no-input", "--prefer-binary", "--disable-pip-version-check"];
  const args = ["-m", "pip", "install", ...flags, "--retries=2", ...(repair ? ["--force-reinstall"] : [])];
  writeFileSync(stampOf(group), "unfinished");
  await runStep(`Installing ${GROUPS[group]}`, python, [...args, "-r", requirementsOf(group)], {
    diagnose: diagnosePip,
  });
  writeFileSync(stampOf(group), wantedStamp(group));
}

/** Brings a C compiler if there is none. Everything works without one, so a failure is only mentioned. */
export async function ensureCompiler(python: string): Promise<void> {
  if (!nativeAllowed() || venvIsLinked() || process.env.GRAMIAN_CC) return;
  const isHalfInstalled = existsSync(stampOf("compiler")) && !isInstalled("compiler");
  if (!isHalfInstalled && findCompiler() !== undefined) return;
  try {
    await install(python, "compiler");
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    if (findCompiler() === undefined) rmSync(stampOf("compiler"));
    console.error("No C compiler was found or could be downloaded, so work on large arrays will be slower.");
  }
}

/** Gives the environment's interpreter, once it has these groups of packages. */
export async function ensurePython(groups: Group[]): Promise<string> {
  const python = pythonIn(VENV);
  if (venvIsLinked() || (groups.length > 0 && existsSync(python) && groups.every(isInstalled))) return python;
  if (spawnSync(python, ["-m", "pip", "install", "--help"]).status !== 0) {
    const base = findPython();
    rmSync(VENV, { recursive: true, force: true });
    await runStep("Making a Python environment in .venv", base, ["-m", "venv", VENV], { diagnose: diagnoseVenv });
  }
  for (const group of groups) if (!isInstalled(group)) await install(python, group);
  return python;
}

/** The tests on a Node that is not this machine's: Windows' under Wine, and ARM64's under QEMU. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, mkdirSync, openSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { findZig } from "../../src/loops/native/compiler";
import { ROOT, SetupError } from "../setup/checkout";
import { runStep } from "../setup/step";
import { fetchNode, fetchPackages, fetchWheels, PLATFORMS_FOLDER } from "./downloads";
import { servePython } from "./python-bridge";
import type { Job, Report } from "./run-file";
import { stageCheckout } from "./stage";

/** The one that pip installs. */
const NODE_MAJOR = 24;
/** Later ones reserve memory in a way that Wine 8 does not support, and do not start. */
const WINE_NODE_MAJOR = 22;
const FILE_LIMIT_MS = 1_800_000;
/** These test the compiler, a bundler or a search of folders, none of which depends on the processor. */
const HOST_ONLY = /types\.test|index\.test|targets\.test|discover\.test/;
/** Emulation is slow, so ARM64 runs only what depends on the processor. */
const NUMERICS = "backend core dense functions linalg loops rearrange signal sparse statistics structure"
  .split(" ")
  .map((folder) => `test/src/${folder}/`);
const WINDOWS_KERNEL = ["messages", "output", "interrupt", "extension-requests"].map(
  (name) => `test/jupyter/${name}.test`,
);
/** Windows has no signals, no /dev, no permission bits, and no shell to stand in for a compiler. */
const ONLY_POSIX =
  "SIG[A-Z]+|/dev/|permissions|(others|other users) can write|a failing compiler|a compiler that cannot";
/** Wine 8 lacks `cabsf` and `csqrt`, and ends a process whose LAPACK calls one. */
const NEEDS_LAPACK = "on openblas";
/** The compiler for ARM64 is a script around this machine's Zig. */
const NEEDS_OWN_COMPILER = "Zig among the Python packages|a compiler that cannot|key names the processor";
const ARM_LIBRARIES = "/usr/aarch64-linux-gnu";

const KOFFI = `koffi@${(require(join(ROOT, "node_modules", "koffi", "package.json")) as { version: string }).version}`;

function requirement(file: string, name: string): string {
  const lines = readFileSync(join(ROOT, "scripts", "requirements", file), "utf8").split("\n");
  return lines.find((line) => line.startsWith(name))?.split(";")[0] ?? name;
}

function need(command: string, packages: string): void {
  if (spawnSync(command, ["--version"]).status === 0) return;
  throw new SetupError(`There is no ${command}. On Debian and Ubuntu: apt install ${packages}`);
}

function writeScript(path: string, body: string): string {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  return path;
}

const inShell = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

export async function testUnderWine(chosen: string[], python: string): Promise<boolean> {
  need("wine", "wine wine64");
  const folder = join(PLATFORMS_FOLDER, "wine");
  const tree = join(folder, "tree");
  const node = await fetchNode("win32", "x64", WINE_NODE_MAJOR);
  await fetchPackages(folder, "win32", "x64", [KOFFI]);
  const wheels = [requirement("lab.txt", "scipy-openblas32"), requirement("compiler.txt", "ziglang")];
  await fetchWheels(python, join(tree, ".venv", "Lib", "site-packages"), "win_amd64", wheels);
  // It only has to exist: its calls go to Linux.
  writeScript(join(tree, ".venv", "Scripts", "python.exe"), "");
  const env = { WINEPREFIX: join(folder, "prefix"), WINEDEBUG: "-all", WINEDLLOVERRIDES: "mscoree,mshtml=" };
  if (!existsSync(env.WINEPREFIX))
    await runStep("Setting up Wine", "wine", ["winecfg", "-v", "win10"], { env: { ...process.env, ...env } });
  // Python must reach the tests' scratch folders, and Wine sets TEMP by itself.
  mkdirSync(join(folder, "scratch"), { recursive: true });
  const scratch = `Z:${join(folder, "scratch").replaceAll("/", "\\")}`;
  const stop = servePython(python, tree);
  try {
    const files = chosen.length > 0 ? chosen : ["test/src/", ...WINDOWS_KERNEL];
    return await runFiles(
      tree,
      files,
      ["wine", node],
      { leftOut: ONLY_POSIX, scratch },
      { ...env, GRAMIAN_CACHE: `${scratch}\\cache` },
    );
  } finally {
    stop();
  }
}

export async function testUnderQemu(chosen: string[], python: string): Promise<boolean> {
  need("qemu-aarch64", "qemu-user libc6-arm64-cross libstdc++6-arm64-cross libatomic1-arm64-cross");
  const folder = join(PLATFORMS_FOLDER, "arm64");
  const tree = join(folder, "tree");
  const node = await fetchNode("linux", "arm64", NODE_MAJOR);
  await fetchPackages(folder, "linux", "arm64", [KOFFI]);
  const packages = join(tree, ".venv", "lib", "python3", "site-packages");
  await fetchWheels(python, packages, "manylinux2014_aarch64", [requirement("lab.txt", "scipy-openblas32")]);
  writeScript(join(tree, ".venv", "bin", "python"), `exec ${inShell(python)} "$@"`);
  const launcher = writeScript(
    join(folder, "node"),
    `exec qemu-aarch64 -cpu cortex-a72 -L ${ARM_LIBRARIES} -E LD_LIBRARY_PATH=${inShell(folder)} ${inShell(node)} "$@"`,
  );
  const zig = findZig();
  if (!zig) throw new SetupError("There is no Zig to compile for ARM64 with.");
  // This machine's Zig compiles for the emulated processor, which is not its native one.
  const retarget = 'for word; do shift; [ "$word" = -mcpu=native ] || set -- "$@" "$word"; done';
  const compiler = writeScript(join(folder, "zig"), `${retarget}\nexec ${inShell(zig)} "$@" -target aarch64-linux-gnu`);
  // OpenBLAS's Fortran library names zlib but calls none of it, and Debian's cross packages have none.
  writeFileSync(join(folder, "empty.c"), "");
  const empty = ["cc", "-shared", "-nostdlib", join(folder, "empty.c"), "-o", join(folder, "libz.so.1")];
  await runStep("Making an empty libz", compiler, empty);
  // With GLib's own allocator, QEMU can hang in a process that has forked to start the compiler.
  const G_SLICE = "always-malloc";
  const env = { GRAMIAN_CC: compiler, GRAMIAN_CACHE: join(folder, "cache"), OPENBLAS_CORETYPE: undefined, G_SLICE };
  return runFiles(
    tree,
    chosen.length > 0 ? chosen : NUMERICS,
    [launcher],
    { leftOut: NEEDS_OWN_COMPILER, launcher },
    env,
  );
}

/** Runs each test file whose path has one of `filters` in a process of its own. */
async function runFiles(
  tree: string,
  filters: string[],
  [program, ...args]: string[],
  job: Omit<Job, "file">,
  changes: NodeJS.ProcessEnv,
): Promise<boolean> {
  stageCheckout(tree);
  const files = readdirSync(join(tree, "test"), { recursive: true, encoding: "utf8" })
    .map((file) => `test/${file}`)
    .filter(
      (file) => file.endsWith(".test.ts") && !HOST_ONLY.test(file) && filters.some((filter) => file.includes(filter)),
    );
  const env = { ...process.env, GRAMIAN_PYTHON: undefined, VIRTUAL_ENV: undefined, ...changes };
  const [log, reportFile] = [join(tree, "log.txt"), join(tree, "report.json")];
  const total = { passed: 0, failed: 0, leftOut: 0 };
  for (const file of files.sort()) {
    rmSync(reportFile, { force: true });
    // Windows' Node cannot write to a pipe of Linux.
    const output = openSync(log, "w");
    const argument = JSON.stringify({
      ...job,
      leftOut: program === "wine" && /\/(linalg|signal)\//.test(file) ? `${job.leftOut}|${NEEDS_LAPACK}` : job.leftOut,
      file: file.replace(/ts$/, "js"),
    });
    const options = { cwd: tree, env, timeout: FILE_LIMIT_MS };
    await once(
      spawn(program, [...args, "scripts/platforms/run-file.js", argument], {
        ...options,
        stdio: ["ignore", output, output],
      }),
      "exit",
    );
    closeSync(output);
    const { passed, leftOut, failures } = existsSync(reportFile)
      ? (JSON.parse(readFileSync(reportFile, "utf8")) as Report)
      : { passed: 0, leftOut: 0, failures: [`It ended with no report:\n${readFileSync(log, "utf8").slice(-2000)}`] };
    console.error(`${file}: ${passed} passed, ${failures.length} failed, ${leftOut} left out`);
    for (const failure of failures) console.error(`  FAIL ${failure}`);
    Object.assign(total, {
      passed: total.passed + passed,
      failed: total.failed + failures.length,
      leftOut: total.leftOut + leftOut,
    });
  }
  console.error(`${total.passed} passed, ${total.failed} failed, ${total.leftOut} skipped`);
  return total.failed === 0 && total.passed > 0;
}

import { childProcess, fs, os, paths, process } from "../../platform";

const TIME_LIMIT_MS = 30_000;

/** No fused multiply-add and no fast maths: arithmetic must round exactly as JavaScript's does. */
const BASE_FLAGS = [
  "-O3",
  "-shared",
  "-fPIC",
  "-std=gnu11",
  "-ffp-contract=off",
  "-fno-math-errno",
  "-fno-trapping-math",
  "-fwrapv",
  "-pthread",
];

/** From the fastest to the most portable. The first that builds and loads is used. */
export const flagSets = (): string[][] => [
  ...(process.arch === "x64"
    ? [["-march=native", "-mprefer-vector-width=512", "-DVECTOR_MATHS", "-lmvec"], ["-march=native"]]
    : [["-mcpu=native"]]),
  [],
];

function executablePath(command: string): string | undefined {
  const folders = command.includes("/") ? [""] : (process.env.PATH ?? "").split(paths.delimiter).filter(Boolean);
  return folders
    .map((folder) => paths.resolve(folder, command))
    .find((path) => {
      try {
        fs.accessSync(path, fs.constants.X_OK);
        return fs.statSync(path).isFile();
      } catch {
        return false;
      }
    });
}

/** The path of the C compiler: the one that `GRAMIAN_CC` or `CC` names, or else the first on `PATH`. */
export function findCompiler(): string | undefined {
  const { GRAMIAN_CC, CC } = process.env;
  const path = (GRAMIAN_CC || CC ? [GRAMIAN_CC || CC || ""] : ["cc", "gcc", "clang"]).map(executablePath).find(Boolean);
  // Without the developer tools, macOS has a stand-in that opens a dialog.
  const isStandIn =
    process.platform === "darwin" &&
    path?.startsWith("/usr/bin/") &&
    childProcess.spawnSync("xcode-select", ["-p"]).status !== 0;
  return isStandIn ? undefined : path;
}

function processorIdentity(): string {
  try {
    const firstProcessor = fs.readFileSync("/proc/cpuinfo", "utf8").split("\n\n")[0].split("\n");
    return firstProcessor.filter((line) => /^(model|cpu family|flags|features|cpu part|isa)/i.test(line)).join("\n");
  } catch {
    return os.cpus()[0]?.model ?? "";
  }
}

/** Changes with the compiler and with the processor, since code is built for this one's instructions. */
export function toolchainIdentity(compiler: string): string {
  const { size, mtimeMs } = fs.statSync(compiler);
  return [
    fs.realpathSync(compiler),
    size,
    mtimeMs,
    process.platform,
    process.arch,
    ...BASE_FLAGS,
    processorIdentity(),
  ].join("\n");
}

export function compile(compiler: string, flags: readonly string[], source: string, output: string): void {
  const args = [...BASE_FLAGS, "-x", "c", "-", "-o", output, ...flags, "-lm", "-ldl"];
  // An interrupt goes to the whole process group, and must not be mistaken for a broken compiler.
  const options = { input: source, encoding: "utf8", timeout: TIME_LIMIT_MS, detached: true } as const;
  const { status, error, stderr } = childProcess.spawnSync(compiler, args, options);
  if (status === 0) return;
  const lines = (stderr ?? "").split("\n").filter(Boolean);
  const reason =
    lines.find((line) => line.includes("error")) ??
    lines[0] ??
    (status === null ? error?.message : `exit status ${status}`);
  throw new Error(`${compiler} failed: ${reason}`);
}

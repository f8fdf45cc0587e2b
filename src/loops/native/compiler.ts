import { type Machine, packageFolders, thisMachine } from "../../native/machine";
import { childProcess, fs, os, paths, process } from "../../platform";

const TIME_LIMIT_MS = 30_000;
const SHELL = "/bin/sh";

/** No fused multiply-add and no fast maths: arithmetic must round exactly as JavaScript's does. */
const BASE_FLAGS = "-O3 -std=gnu11 -ffp-contract=off -fno-math-errno -fno-trapping-math -fwrapv".split(" ");

/** With a C library, Zig's first build would take minutes. What is left undefined, the system's loader finds in Node. */
const ZIG_FLAGS = "-ffreestanding -fbuiltin -fno-sanitize=undefined -fno-stack-protector -g0".split(" ");
/** Every stack that the code runs on is committed whole, so none need be probed. */
const WINDOWS_FLAGS = ["-mno-stack-arg-probe", "-c"];
const WINDOWS_LINK = "lld-link -lldmingw -dll -export-all-symbols -entry:DllMainCRTStartup -noimplib".split(" ");

/** On macOS, gcc is another name for clang. */
export const isGcc = (compiler: string): boolean =>
  process.platform === "linux" && paths.basename(fs.realpathSync(compiler)).includes("gcc");
const isZig = (compiler: string): boolean => /^zig(\.exe)?$/.test(paths.basename(compiler));

/** The compiler's arguments, for each run that it takes to build `source` into the library `output`. */
export function compilerRuns(
  compiler: string,
  flags: readonly string[],
  source: string,
  output: string,
  platform: NodeJS.Platform = process.platform,
): string[][] {
  const common = [...BASE_FLAGS, ...flags, source];
  const library = [...common, "-shared", "-fPIC", "-o", output];
  if (!isZig(compiler)) return [["-pipe", "-pthread", ...library, "-lm", "-ldl"]];
  if (platform !== "win32") {
    return [
      [
        "cc",
        "-nostdlib",
        ...ZIG_FLAGS,
        ...library,
        ...(platform === "darwin" ? ["-Wl,-undefined,dynamic_lookup"] : []),
      ],
    ];
  }
  // Called directly, its compiler and linker need no cache of their own, whose locks fail under Wine.
  const target = `--target=${process.arch === "arm64" ? "aarch64" : "x86_64"}-windows-gnu`;
  return [
    ["clang", target, ...ZIG_FLAGS, ...WINDOWS_FLAGS, ...common, "-o", `${output}.o`],
    [...WINDOWS_LINK, `-out:${output}`, `${output}.o`],
  ];
}

/** From the fastest to the most portable. The first that builds and loads is used. */
export const flagSets = (): string[][] => [
  ...(process.arch === "x64"
    ? [["-march=native", "-mprefer-vector-width=512"], ["-march=native"]]
    : [["-mcpu=native"]]),
  [],
];

function executablePath(command: string): string | undefined {
  const folders =
    paths.basename(command) !== command ? [""] : (process.env.PATH ?? "").split(paths.delimiter).filter(Boolean);
  return folders
    .flatMap((folder) =>
      (process.platform === "win32" ? [`${command}.exe`, command] : [command]).map((name) =>
        paths.resolve(folder, name),
      ),
    )
    .find((path) => {
      try {
        fs.accessSync(path, fs.constants.X_OK);
        return fs.statSync(path).isFile();
      } catch {
        return false;
      }
    });
}

function systemCompiler(): string | undefined {
  // Only Zig's linker has been taught what a library for Windows needs.
  if (process.platform === "win32") return undefined;
  const path = ["cc", "gcc", "clang"].map(executablePath).find(Boolean);
  // Without the developer tools, macOS has a stand-in that opens a dialog.
  const isStandIn =
    process.platform === "darwin" &&
    path?.startsWith("/usr/bin/") &&
    childProcess.spawnSync("xcode-select", ["-p"]).status !== 0;
  return isStandIn ? undefined : path;
}

/** Zig, from the Python package `ziglang` in the environment that Gramian runs from, or else from `PATH`. */
export function findZig(machine: Machine = thisMachine()): string | undefined {
  const inWheels = packageFolders(machine).map((folder) => paths.join(folder, "ziglang", "zig"));
  return [...inWheels, "zig"].map(executablePath).find(Boolean);
}

/** The path of the C compiler: the one that `GRAMIAN_CC` or `CC` names, or else the system's, or else Zig. */
export function findCompiler(machine?: Machine): string | undefined {
  const { GRAMIAN_CC, CC } = process.env;
  if (GRAMIAN_CC) return executablePath(GRAMIAN_CC);
  return (CC && process.platform !== "win32" ? executablePath(CC) : undefined) ?? systemCompiler() ?? findZig(machine);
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

/** One library to build. */
export interface Build {
  readonly source: string;
  readonly flags: readonly string[];
  readonly output: string;
}

/** A shell's arguments for running the commands side by side. Their words stay arguments, and are never parsed. */
function sideBySide(commands: readonly (readonly string[])[]): string[] {
  let position = 0;
  const starts = commands.map((words, k) => `${words.map(() => `"\${${++position}}"`).join(" ")} & job${k}=$!;`);
  const waits = commands.map((_, k) => `wait $job${k} || failure=$?;`);
  return ["-c", [...starts, ...waits, "exit ${failure:-0}"].join(" "), "sh", ...commands.flat()];
}

function run(compiler: string, [command, ...args]: readonly string[], folder: string): void {
  const zigCache = paths.join(folder, "zig");
  const { status, error, stderr } = childProcess.spawnSync(command, args, {
    encoding: "utf8",
    timeout: TIME_LIMIT_MS,
    windowsHide: true,
    env: { ...process.env, ZIG_GLOBAL_CACHE_DIR: zigCache, ZIG_LOCAL_CACHE_DIR: zigCache },
    // An interrupt goes to the whole process group, and must not be mistaken for a broken compiler.
    ...{ detached: process.platform !== "win32" },
  });
  if (status === 0) return;
  const lines = (stderr ?? "").split("\n").filter(Boolean);
  const reason =
    lines.find((line) => line.includes("error")) ??
    lines[0] ??
    (status === null ? error?.message : `exit status ${status}`);
  throw new Error(`${compiler} failed: ${reason}`);
}

/** Builds the libraries, side by side where there is a shell. Other files are left beside the outputs. */
export function compile(compiler: string, builds: readonly Build[]): void {
  const folder = paths.dirname(builds[0].output);
  const commands = builds.flatMap(({ source, flags, output }) => {
    fs.writeFileSync(`${output}.c`, source);
    return compilerRuns(compiler, flags, `${output}.c`, output).map((args) => [compiler, ...args]);
  });
  if (commands.length > 1 && process.platform !== "win32" && fs.existsSync(SHELL))
    run(compiler, [SHELL, ...sideBySide(commands)], folder);
  else for (const command of commands) run(compiler, command, folder);
}

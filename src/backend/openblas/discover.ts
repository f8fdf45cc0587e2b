import { type Machine, namesIn, packageFolders } from "../../native/machine";
import { childProcess, fs, paths } from "../../platform";

export { type Machine, thisMachine } from "../../native/machine";

/** Where a library with BLAS and LAPACK may be, best first. Nothing here loads one. */

export interface Candidate {
  /** A file, or a bare name for the system's loader to look up. */
  readonly path: string;
  /** A guess is expected to be absent, so its failure to load is not worth reporting. */
  readonly isGuess: boolean;
}

const WHEEL = "scipy_openblas32";
const WHEEL_LIBRARY = /^(lib)?scipy_openblas.*\.(so|dylib|dll)$/;
const PYTHON_TIMEOUT_MS = 10_000;

const SYSTEM_LIBRARIES: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: [
    "/opt/homebrew/opt/openblas/lib/libopenblas.dylib",
    "/usr/local/opt/openblas/lib/libopenblas.dylib",
    "/opt/local/lib/libopenblas.dylib",
  ],
  win32: ["libopenblas.dll", "openblas.dll"],
};
// Fedora's threaded build ends in "p", and its plain name is the serial one.
const UNIX_LIBRARIES = ["libopenblasp.so.0", "libopenblas.so.0", "libopenblas.so"];

/** Lazy, so that Python is started only when looking in folders has found nothing that loads. */
export function* candidates({ env, platform, packageRoot }: Machine): Generator<Candidate> {
  if (env.GRAMIAN_BLAS) {
    yield { path: env.GRAMIAN_BLAS, isGuess: false };
    return;
  }
  yield* packageFolders({ env, platform, packageRoot }).flatMap(wheelIn);

  for (const interpreter of [env.GRAMIAN_PYTHON, pythonOnPath(env, platform)])
    if (interpreter) yield* wheelSeenBy(interpreter, env);

  if (env.CONDA_PREFIX) {
    const name = { darwin: "lib/libopenblas.0.dylib", win32: "Library/bin/openblas.dll" }[platform as string];
    yield { path: paths.join(env.CONDA_PREFIX, name ?? "lib/libopenblas.so.0"), isGuess: true };
  }
  for (const path of SYSTEM_LIBRARIES[platform] ?? UNIX_LIBRARIES) yield { path, isGuess: true };
}

function wheelIn(sitePackages: string): Candidate[] {
  const folder = paths.join(sitePackages, WHEEL, "lib");
  const names = namesIn(folder).filter((name) => WHEEL_LIBRARY.test(name));
  return names.map((name) => ({ path: paths.join(folder, name), isGuess: false }));
}

function pythonOnPath(env: NodeJS.ProcessEnv, platform: NodeJS.Platform): string | undefined {
  const names = platform === "win32" ? ["python.exe"] : ["python3", "python"];
  const folders = (env.PATH ?? env.Path ?? "").split(paths.delimiter).filter(Boolean);
  return folders
    .flatMap((folder) => names.map((name) => paths.join(folder, name)))
    .filter((path) => platform !== "darwin" || path !== "/usr/bin/python3") // It may only open an installer's dialog.
    .find((path) => fs.existsSync(path));
}

/** Finds a wheel in a user's or a distribution's folders, which only the interpreter knows. */
function wheelSeenBy(python: string, env: NodeJS.ProcessEnv): Candidate[] {
  // The first entry of sys.path is the working directory, which must not get to choose what is loaded.
  const script = "import sys; sys.path[:] = filter(None, sys.path); import json; print(json.dumps(sys.path))";
  try {
    const output = childProcess.execFileSync(python, ["-c", script], {
      env,
      encoding: "utf8",
      stdio: ["ignore", "pipe", "ignore"],
      timeout: PYTHON_TIMEOUT_MS,
      windowsHide: true,
    });
    return (JSON.parse(output) as string[]).flatMap(wheelIn);
  } catch {
    return [];
  }
}

import { firstLine, loadKoffi } from "../../native/ffi";
import { fs } from "../../platform";
import type { Backend } from "../backend";
import { candidates, type Machine, thisMachine } from "./discover";
import { NativeBackend } from "./lapack";
import { Library, UnsuitableLibrary } from "./library";

export type OpenBlasSearch =
  | { readonly found: true; readonly backend: Backend; readonly description: string; readonly path: string }
  | { readonly found: false; readonly reason: string };

const REMEDY = "Run `pip install scipy-openblas32` in Jupyter's environment, or set GRAMIAN_BLAS to a library's path.";

/**
 * Loads the first usable library, or says why there is none. It ignores `GRAMIAN_NATIVE` and remembers nothing, so an
 * installer can ask what a kernel with the given environment would find.
 */
export function findOpenBlas(overrides: Partial<Machine> = {}): OpenBlasSearch {
  try {
    loadKoffi();
  } catch (error) {
    return { found: false, reason: `Native calls are unavailable, as koffi did not load: ${firstLine(error)}.` };
  }
  const failures = new Map<string, string>();
  for (const { path, isGuess } of candidates({ ...thisMachine(), ...overrides })) {
    if (failures.has(path)) continue;
    try {
      const library = new Library(path);
      return { found: true, backend: new NativeBackend(library), description: library.describe(), path };
    } catch (error) {
      const isAbsent = isGuess && !fs.existsSync(path) && !(error instanceof UnsuitableLibrary);
      if (!isAbsent) failures.set(path, `Cannot use ${path}: ${firstLine(error)}.`);
    }
  }
  const causes = failures.size > 0 ? [...failures.values()] : ["OpenBLAS was not found."];
  return { found: false, reason: [...causes, REMEDY].join(" ") };
}

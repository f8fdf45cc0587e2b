import { NATIVE_BAN, nativeAllowed } from "../native/ffi";
import type { Backend } from "./backend";
import { findOpenBlas, type OpenBlasSearch } from "./openblas";
import { portable } from "./portable";
import { smallBackend } from "./small";

/** Below about this many multiplications, a native call costs more than the work. */
const NATIVE_WORK = 512;

/** The portable reflections cost more for each step, so the decompositions that use them go native sooner. */
const NATIVE_REFLECTIONS = 27;

let search: OpenBlasSearch | undefined;

/** The outcome of the one search for a native library, which waits until something needs it. */
export function nativeLibrary(): OpenBlasSearch {
  return (search ??= nativeAllowed() ? findOpenBlas() : { found: false, reason: `${NATIVE_BAN} turns off OpenBLAS.` });
}

/** The faster back end for a job of about `work` multiplications. */
export function backendFor(work: number): Backend {
  return work < NATIVE_WORK ? portable : fastest();
}

/** As `backendFor`, for a job that is one of the orthogonal or iterative decompositions. */
export function decomposerFor(work: number): Backend {
  return work < NATIVE_WORK ? small : fastest();
}

const small = smallBackend((a) =>
  a.rows * a.cols * Math.min(a.rows, a.cols) < NATIVE_REFLECTIONS ? portable : fastest(),
);

function fastest(): Backend {
  const library = nativeLibrary();
  return library.found ? library.backend : portable;
}

import { NATIVE_BAN, nativeAllowed } from "../native/ffi";
import type { Backend } from "./backend";
import { findOpenBlas, type OpenBlasSearch } from "./openblas";
import { portable } from "./portable";

/** Below about this many multiplications, a native call costs more than the work. */
const NATIVE_WORK = 512;

let search: OpenBlasSearch | undefined;

/** The outcome of the one search for a native library, which waits until something needs it. */
export function nativeLibrary(): OpenBlasSearch {
  return (search ??= nativeAllowed() ? findOpenBlas() : { found: false, reason: `${NATIVE_BAN} turns off OpenBLAS.` });
}

/** The faster back end for a job of about `work` multiplications. */
export function backendFor(work: number): Backend {
  if (work < NATIVE_WORK) return portable;
  const library = nativeLibrary();
  return library.found ? library.backend : portable;
}

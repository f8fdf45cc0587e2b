import type * as koffi from "koffi";
import { isNode, loadPackage, process } from "../platform";

export type Koffi = typeof koffi;

/** Native calls run on a stack of koffi's own, and OpenBLAS's threaded LU recurses with frames of half a megabyte. */
const STACK_BYTES = 16 * 1024 * 1024;

let loaded: Koffi | undefined;

/** Whether native code may run. `GRAMIAN_NATIVE=0` turns off OpenBLAS and compiled loops. */
export function nativeAllowed(): boolean {
  return isNode && process.env.GRAMIAN_NATIVE?.trim() !== "0";
}

/** Why `nativeAllowed` is false, as the start of a sentence. */
export const NATIVE_BAN: string = isNode ? "GRAMIAN_NATIVE=0" : "running outside Node";

/** The foreign function interface, loaded on first use. Throws where koffi has no binary for the platform. */
export function loadKoffi(): Koffi {
  if (loaded) return loaded;
  const ffi = loadPackage<Koffi>("koffi");
  try {
    ffi.config({ sync_stack_size: STACK_BYTES });
  } catch {
    // Other code on this thread has used koffi already, which fixes its settings. `hasDeepStack` tells the outcome.
  }
  return (loaded = ffi);
}

/** Whether native calls have the stack that LAPACK needs. */
export function hasDeepStack(): boolean {
  return (loadKoffi().config().sync_stack_size ?? 0) >= STACK_BYTES / 2;
}

/** Why native code did not load or build, short enough for `backend()` to put inside a sentence. */
export function firstLine(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split("\n")[0].replace(/\.$/, "");
}

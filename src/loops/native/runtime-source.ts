import { cSource } from "./c-source";

/** The source of a library, and the flags that it adds to the usual ones. */
export interface Unit {
  readonly source: string;
  readonly flags?: readonly string[];
  /** Further flags, which other compilers would refuse. */
  readonly forGcc?: readonly string[];
}

const joined = (...names: string[]): string => names.map((name) => cSource(`loops/native/${name}`)).join("\n");

/** `source`, with `runtime` in view. */
export const librarySource = (source: string): string => joined("runtime.h", "bind.c", "windows.c") + source;

/** The one library that holds the threads. A first call waits for it, and it computes nothing, so it is not optimised. */
export const runtimeUnit = (): Unit => ({
  source: joined("runtime.h", "system.h", "pool.c", "windows.c"),
  flags: ["-O0"],
});

import { nativeLibrary } from "../backend/select";
import { loopStatus } from "../loops/native/status";

export interface BackendStatus {
  /** What runs large products and decompositions. */
  readonly name: "openblas" | "portable";
  /** The library's version, processor kernel, threads and path, or why the portable code runs instead. */
  readonly linearAlgebra: string;
  /** Whether large element-wise loops run as compiled C. */
  readonly compiledLoops: boolean;
  /** The compiler and threads, or why loops run as JavaScript. */
  readonly loops: string;
}

/**
 * Which code does the heavy arithmetic on this machine, and if it is not the fastest, why not.
 *
 * @example backend()
 */
export function backend(): BackendStatus {
  const library = nativeLibrary();
  const loops = loopStatus();
  return {
    name: library.found ? "openblas" : "portable",
    linearAlgebra: library.found ? `${library.description} from ${library.path}` : `TypeScript: ${library.reason}`,
    compiledLoops: loops.native,
    loops: loops.detail,
  };
}

import { firstLine, loadKoffi, NATIVE_BAN, nativeAllowed } from "../../native/ffi";
import { os, process } from "../../platform";
import { LibraryCache } from "./cache";
import { compile, findCompiler, flagSets, toolchainIdentity } from "./compiler";
import { librarySource, runtimeSource } from "./runtime-source";

export type NativeFunction = (...args: unknown[]) => unknown;

function threadCount(): number {
  const wanted = Number(process.env.GRAMIAN_THREADS);
  return Number.isInteger(wanted) && wanted >= 1 ? Math.min(wanted, 256) : os.availableParallelism();
}

/** A compiler that has built the runtime, which is loaded and running. */
export class Toolchain {
  readonly cache = new LibraryCache();
  readonly threads = threadCount();
  /** Why a later library did not build, if one did not. */
  failure: string | undefined;
  private readonly identity: string;
  private readonly functions = new Map<string, NativeFunction | undefined>();
  private flags: readonly string[] = [];
  private runtime: unknown;

  constructor(readonly compiler: string) {
    this.identity = toolchainIdentity(compiler);
    let failure: unknown;
    for (const flags of flagSets()) {
      try {
        this.flags = flags;
        const path = this.build(runtimeSource());
        this.runtime = loadKoffi().load(path).func("void *gramian_start(const char *, int)")(path, this.threads);
        if (this.runtime) return;
        failure = new Error("the compiled runtime has unresolved symbols");
      } catch (error) {
        failure = error;
      }
    }
    throw failure;
  }

  load(source: string, prototype: string): NativeFunction | undefined {
    const key = prototype + source;
    if (this.functions.has(key)) return this.functions.get(key);
    let loaded: NativeFunction | undefined;
    try {
      const library = loadKoffi().load(this.build(librarySource(source)));
      library.func("void gramian_bind(void *)")(this.runtime);
      loaded = library.func(prototype);
    } catch (error) {
      this.failure = firstLine(error);
    }
    this.functions.set(key, loaded);
    return loaded;
  }

  private build(source: string): string {
    const { compiler, flags } = this;
    return this.cache.obtain([this.identity, ...flags, source].join("\n"), (output) =>
      compile(compiler, flags, source, output),
    );
  }
}

function start(): Toolchain | string {
  if (process.platform === "win32") return "compiled loops need Linux or macOS";
  const compiler = findCompiler();
  if (compiler === undefined) return "no C compiler was found; install gcc or clang, or name one in GRAMIAN_CC";
  try {
    return new Toolchain(compiler);
  } catch (error) {
    return firstLine(error);
  }
}

let started: Toolchain | string | undefined;

/** The toolchain, started on first use, or the reason why there is none. */
export function toolchain(): Toolchain | string {
  return nativeAllowed() ? (started ??= start()) : NATIVE_BAN;
}

/**
 * Compiles C, or takes it from the cache, and gives the function that `prototype` declares; `undefined` where that
 * cannot be done. The source sees `runtime`, as declared in runtime.h. No user's text may enter it.
 */
export function nativeFunction(source: string, prototype: string): NativeFunction | undefined {
  const tools = toolchain();
  return typeof tools === "string" ? undefined : tools.load(source, prototype);
}

import { firstLine, type Koffi, loadKoffi, NATIVE_BAN, nativeAllowed } from "../../native/ffi";
import { os, process } from "../../platform";
import { LibraryCache } from "./cache";
import { compile, findCompiler, flagSets, isGcc, toolchainIdentity } from "./compiler";
import { librarySource, runtimeUnit, type Unit } from "./runtime-source";

export type NativeFunction = (...args: unknown[]) => unknown;

type Library = ReturnType<Koffi["load"]>;

function threadCount(): number {
  const wanted = Number(process.env.GRAMIAN_THREADS);
  return Number.isInteger(wanted) && wanted >= 1 ? Math.min(wanted, 256) : os.availableParallelism();
}

/** The runtime links to nothing on Windows, so it is handed the system's libraries. */
function connectToWindows(runtime: Library, path: string): void {
  const kernel32 = loadKoffi().load("kernel32.dll");
  const open = kernel32.func("void *LoadLibraryW(const char16_t *)");
  const addressIn = kernel32.func("void *GetProcAddress(void *, const char *)");
  // Never freed, so that the library is not unloaded under its threads at exit.
  open(path);
  const system: unknown = open("kernel32.dll");
  runtime.func("void gramian_connect(void *, void *, void *)")(
    addressIn(system, "GetProcAddress"),
    system,
    open("ucrtbase.dll"),
  );
}

/** A compiler that has built the runtime, which is loaded and running. */
export class Toolchain {
  readonly cache = new LibraryCache();
  readonly threads = threadCount();
  /** Why a later library did not build, if one did not. */
  failure: string | undefined;
  private readonly identity: string;
  private readonly libraries = new Map<string, Library | undefined>();
  private flags: readonly string[] = [];
  private runtime: unknown;

  constructor(readonly compiler: string) {
    this.identity = toolchainIdentity(compiler);
    let failure: unknown;
    for (const flags of flagSets()) {
      try {
        this.flags = flags;
        const [path] = this.build([runtimeUnit()]);
        const library = loadKoffi().load(path);
        if (process.platform === "win32") connectToWindows(library, path);
        this.runtime = library.func("void *gramian_start(const char *, int)")(path, this.threads);
        if (this.runtime) return;
        failure = new Error("the compiled runtime has unresolved symbols");
      } catch (error) {
        failure = error;
      }
    }
    throw failure;
  }

  /** The libraries, built side by side if need be, loaded, and bound to the runtime. */
  load(units: readonly Unit[]): Library[] | undefined {
    const keyOf = ({ source, flags = [] }: Unit): string => flags.join(" ") + source;
    const wanted = units.filter((unit) => !this.libraries.has(keyOf(unit)));
    try {
      this.build(wanted.map((unit) => ({ ...unit, source: librarySource(unit.source) }))).forEach((path, k) => {
        const library = loadKoffi().load(path);
        library.func("void gramian_bind(void *)")(this.runtime);
        this.libraries.set(keyOf(wanted[k]), library);
      });
    } catch (error) {
      this.failure = firstLine(error);
      if (wanted.length === 1) this.libraries.set(keyOf(wanted[0]), undefined);
    }
    const libraries = units.map((unit) => this.libraries.get(keyOf(unit)));
    return libraries.every((library) => library !== undefined) ? libraries : undefined;
  }

  private build(units: readonly Unit[]): string[] {
    const builds = units.map(({ source, flags = [], forGcc = [] }) => ({
      source,
      flags: [...this.flags, ...flags, ...(isGcc(this.compiler) ? forGcc : [])],
    }));
    return this.cache.obtain(
      builds.map(({ source, flags }) => [this.identity, ...flags, source].join("\n")),
      (outputs) =>
        compile(
          this.compiler,
          builds.flatMap((build, k) => (outputs[k] ? [{ ...build, output: outputs[k] }] : [])),
        ),
    );
  }
}

function start(): Toolchain | string {
  const compiler = findCompiler();
  if (compiler === undefined) return 'no C compiler was found; run "pip install ziglang", or name one in GRAMIAN_CC';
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

let hasWarned = false;

/** Says once, if it is so, that nothing can be compiled. Turning native code off is no cause. */
export function warnIfSlow(): void {
  const reason = nativeAllowed() && !hasWarned && toolchain();
  if (typeof reason !== "string") return;
  hasWarned = true;
  console.warn(`Work on large arrays is slower than it could be, because ${reason}.`);
}

/** Whether compiled code is in use already. Asking starts nothing. */
export const isRunning = (): boolean => typeof started === "object" && nativeAllowed();

export const hasToolchain = (): boolean => typeof toolchain() !== "string";

/**
 * Compiles C, or takes it from the cache; `undefined` where that cannot be done. Each source sees `runtime`, as declared
 * in runtime.h. No user's text may enter it.
 */
export function nativeLibraries(...units: Unit[]): Library[] | undefined {
  const tools = toolchain();
  return typeof tools === "string" ? undefined : tools.load(units);
}

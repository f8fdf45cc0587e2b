import type { LibraryHandle } from "koffi";
import type { FloatDType } from "../../core/dtype";
import { hasDeepStack, loadKoffi } from "../../native/ffi";
import { process } from "../../platform";
import type { Block, FloatArray } from "../block";

export type NativeFunction = (...args: unknown[]) => number;

/** The CBLAS routines for one element type. Those that are Hermitian for complex types are symmetric for real ones. */
export type Blas = Record<keyof typeof BLAS, NativeFunction>;
export type LapackRoutine = keyof typeof LAPACK;

/** The library may well load, but we cannot call it. */
export class UnsuitableLibrary extends Error {}

const LETTERS = { f32: "s", f64: "d", c64: "c", c128: "z" } as const;

// Arguments: i is an int, p a pointer, r a real number, and s a scalar, which complex routines take by pointer.
const BLAS = {
  gemm: { real: "gemm", complex: "gemm", types: "iiiiiispipispi" },
  gemv: { real: "gemv", complex: "gemv", types: "iiiispipispi" },
  herk: { real: "syrk", complex: "herk", types: "iiiiirpirpi" },
  trsm: { real: "trsm", complex: "trsm", types: "iiiiiiispipi" },
  trsv: { real: "trsv", complex: "trsv", types: "iiiiipipi" },
} as const;

// Fortran takes every argument by pointer, and then the length of each of its one-letter options by value.
const LAPACK = {
  getrf: { real: ["getrf", 6], complex: ["getrf", 6], options: 0 },
  potrf: { real: ["potrf", 5], complex: ["potrf", 5], options: 1 },
  geqrf: { real: ["geqrf", 8], complex: ["geqrf", 8], options: 0 },
  geqp3: { real: ["geqp3", 9], complex: ["geqp3", 10], options: 0 },
  ungqr: { real: ["orgqr", 9], complex: ["ungqr", 9], options: 0 },
  unmqr: { real: ["ormqr", 13], complex: ["unmqr", 13], options: 2 },
  heevd: { real: ["syevd", 11], complex: ["heevd", 13], options: 2 },
  geev: { real: ["geev", 14], complex: ["geev", 14], options: 2 },
  gees: { real: ["gees", 15], complex: ["gees", 15], options: 2 },
  ggev: { real: ["ggev3", 17], complex: ["ggev3", 17], options: 2 },
  gesdd: { real: ["gesdd", 14], complex: ["gesdd", 15], options: 1 },
} as const;

const byDType = <T>(make: (dtype: FloatDType) => T): Record<FloatDType, T> => ({
  f32: make("f32"),
  f64: make("f64"),
  c64: make("c64"),
  c128: make("c128"),
});

/**
 * After a call, OpenBLAS's threads spin for tens of milliseconds, on cores that our loops or the browser could use. This
 * makes it 2²¹ cycles, unless the user has chosen. The library reads the setting as it loads.
 */
function loadWithShortSpin(path: string): LibraryHandle {
  const isChosen = "OPENBLAS_THREAD_TIMEOUT" in process.env;
  if (!isChosen) process.env.OPENBLAS_THREAD_TIMEOUT = "21";
  try {
    return loadKoffi().load(path);
  } finally {
    if (!isChosen) delete process.env.OPENBLAS_THREAD_TIMEOUT;
  }
}

/** A shared library with every routine that we call. All are bound at once, so none is found missing halfway. */
export class Library {
  readonly blas: Record<FloatDType, Blas>;
  readonly lapack: Record<FloatDType, Record<LapackRoutine, NativeFunction>>;
  /** Real dot products, both summed in double precision. */
  readonly dot: Record<"f32" | "f64", NativeFunction>;

  private readonly handle: LibraryHandle;
  private readonly prefix: string;

  /** Throws an error that says why, if the library cannot be used. */
  constructor(readonly path: string) {
    if (!hasDeepStack()) throw new UnsuitableLibrary("koffi was already in use, with too small a stack for LAPACK");
    this.handle = loadWithShortSpin(path);
    this.prefix = this.has("scipy_cblas_dgemm") ? "scipy_" : "";
    this.blas = byDType((dtype) => this.bindBlas(dtype));
    this.lapack = byDType((dtype) => this.bindLapack(dtype));
    const dotTypes = ["int", "void *", "int", "void *", "int"];
    this.dot = { f32: this.bind("cblas_dsdot", "double", dotTypes), f64: this.bind("cblas_ddot", "double", dotTypes) };
    if (this.hasWideIntegers())
      throw new UnsuitableLibrary("it uses 64-bit integers, and a build with 32-bit ones is needed");
  }

  /** Such as "OpenBLAS 0.3.30 (Haswell, 8 threads)". */
  describe(): string {
    if (!this.has(`${this.prefix}openblas_get_config`)) return "BLAS and LAPACK";
    const [name, version] = String(this.bind("openblas_get_config", "str", [])()).split(" ");
    const core = String(this.bind("openblas_get_corename", "str", [])());
    const threads = this.bind("openblas_get_num_threads", "int", [])();
    return `${name} ${version} (${core}, ${threads} ${threads === 1 ? "thread" : "threads"})`;
  }

  private bindBlas(dtype: FloatDType): Blas {
    const isReal = dtype === "f32" || dtype === "f64";
    const real = dtype === "f32" || dtype === "c64" ? "float" : "double";
    const cTypes: Record<string, string> = { i: "int", p: "void *", r: real, s: isReal ? real : "void *" };
    return mapValues(BLAS, (routine) => {
      const types = Array.from(routine.types, (letter) => cTypes[letter]);
      return this.bind(`cblas_${LETTERS[dtype]}${isReal ? routine.real : routine.complex}`, "void", types);
    });
  }

  private bindLapack(dtype: FloatDType): Record<LapackRoutine, NativeFunction> {
    return mapValues(LAPACK, (routine) => {
      const [name, count] = dtype === "f32" || dtype === "f64" ? routine.real : routine.complex;
      const types = [...Array<string>(count).fill("void *"), ...Array<string>(routine.options).fill("size_t")];
      return this.bind(`${LETTERS[dtype]}${name}_`, "void", types);
    });
  }

  /** The names do not always tell, but the width of the version number that LAPACK writes does. */
  private hasWideIntegers(): boolean {
    const parts = [0, 1, 2].map(() => Int32Array.of(-1, -1));
    this.bind("ilaver_", "void", ["void *", "void *", "void *"])(...parts);
    return parts[0][1] !== -1;
  }

  private bind(name: string, result: string, types: string[]): NativeFunction {
    if (!this.has(this.prefix + name)) throw new UnsuitableLibrary(`it lacks the routine ${name}`);
    return this.handle.func(this.prefix + name, result, types);
  }

  private has(symbol: string): boolean {
    try {
      this.handle.symbol(symbol);
      return true;
    } catch {
      return false;
    }
  }
}

/** The array that starts at a block's first element, which koffi passes as its address. */
export function pointerTo(block: Block): FloatArray {
  return block.offset === 0 ? block.data : block.data.subarray(block.offset * block.slots);
}

function mapValues<K extends string, V, W>(record: Record<K, V>, change: (value: V) => W): Record<K, W> {
  return Object.fromEntries(Object.entries<V>(record).map(([key, value]) => [key, change(value)])) as Record<K, W>;
}

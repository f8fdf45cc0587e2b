/** Below this many elements, a call into C costs more than it saves. */
const SMALLEST_NATIVE_SIZE = 256;
/** A program that has come this far is likely to go on, and what is compiled is kept for later runs. */
const WORK_BEFORE_COMPILING = 2 ** 20;
/** A loop that has been called this often is part of an iteration, and will be called many times more. */
const CALLS_BEFORE_COMPILING = 512;

/** Decides when native code that gives the same results as its JavaScript twin is worth compiling. */
export class Tiering<T> {
  private work = 0;
  private tried = false;
  private compiled: T | undefined;

  constructor(private readonly compile: () => T | undefined) {}

  now(): T | undefined {
    if (!this.tried) {
      this.compiled = this.compile();
      this.tried = true;
    }
    return this.compiled;
  }

  /** The native code for a call on `count` elements, once the calls so far add up to enough work. */
  whenWorthIt(count: number): T | undefined {
    if (count < SMALLEST_NATIVE_SIZE) return undefined;
    this.work += Math.max(count, WORK_BEFORE_COMPILING / CALLS_BEFORE_COMPILING);
    return this.work >= WORK_BEFORE_COMPILING ? this.now() : undefined;
  }
}

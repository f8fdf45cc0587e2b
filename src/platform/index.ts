/**
 * All that the library takes from Node. Nothing here is imported statically, so the library bundles for a browser, where
 * the portable code runs and the rest says that it needs Node.
 */
import type * as NodeBuffer from "node:buffer";
import type * as NodeChildProcess from "node:child_process";
import type * as NodeCrypto from "node:crypto";
import type * as NodeFs from "node:fs";
import type * as NodeModule from "node:module";
import type * as NodeOs from "node:os";
import type * as NodePath from "node:path";
import type * as NodeUtil from "node:util";
import type * as NodeV8 from "node:v8";
import type * as NodeVm from "node:vm";
import type * as NodeZlib from "node:zlib";

export const isNode: boolean = typeof globalThis.process?.getBuiltinModule === "function";

function absent<T>(name: string): T {
  const refuse = (): never => {
    throw new Error(`This needs Node, since a browser has no ${name}.`);
  };
  return new Proxy({}, { get: refuse }) as T;
}

const builtin = <T>(name: string): T =>
  isNode ? (globalThis.process.getBuiltinModule(`node:${name}`) as T) : absent(`${name} module`);

export const buffers = builtin<typeof NodeBuffer>("buffer");
export const childProcess = builtin<typeof NodeChildProcess>("child_process");
export const crypto = builtin<typeof NodeCrypto>("crypto");
export const fs = builtin<typeof NodeFs>("fs");
export const os = builtin<typeof NodeOs>("os");
export const paths = builtin<typeof NodePath>("path");
export const zlib = builtin<typeof NodeZlib>("zlib");
export const process: NodeJS.Process = isNode ? globalThis.process : absent("process");
export const Buffer: BufferConstructor = isNode ? globalThis.Buffer : absent("Buffer");
export type Buffer = globalThis.Buffer;

/** The folder of the library's own files: src/, or its compiled form. */
export const libraryFolder: string = isNode && typeof __dirname === "string" ? paths.dirname(__dirname) : "gramian";

/** A package that is loaded only when it is used. */
export function loadPackage<T>(name: string): T {
  const { createRequire } = builtin<typeof NodeModule>("module");
  return createRequire(paths.resolve(libraryFolder, "index.js"))(name) as T;
}

/** Any value as text, for messages and tables. */
export function inspect(value: unknown, options: NodeUtil.InspectOptions): string {
  if (isNode) return builtin<typeof NodeUtil>("util").inspect(value, options);
  return typeof value === "string" ? `'${value}'` : String(value);
}

/** The system grants more memory than it has, and kills the process when the pages are touched. This much is safe. */
export function usableBytes(): number {
  if (!isNode) return Infinity;
  const limit = Math.min(os.totalmem(), process.constrainedMemory() || Infinity);
  // Elsewhere "free" leaves out memory that the system would give back.
  return process.platform === "linux" ? Math.min(limit, os.freemem()) : limit;
}

/** Memory that need not be zeroed. A Buffer is limited to 4 GB in Node 20. */
export function staleBytes(count: number): ArrayBuffer {
  return isNode && count < 2 ** 32 ? (Buffer.allocUnsafeSlow(count).buffer as ArrayBuffer) : new ArrayBuffer(count);
}

/** The memory that array buffers hold. */
export const externalBytes = (): number => builtin<typeof NodeV8>("v8").getHeapStatistics().external_memory;

/** V8 collects young objects before it makes an array buffer, if the young ones hold this much and more than the new one. */
export const V8_YOUNG_BYTES: number = 2 ** (isNode && parseInt(process.versions.v8) >= 13 ? 27 : 25);

let sweepsAtOnce = false;

/** From now on, a collection has freed the dead array buffers when it ends, so the next array takes their place. */
export function sweepAtOnce(): void {
  builtin<typeof NodeV8>("v8").setFlagsFromString("--no-concurrent-array-buffer-sweeping");
  sweepsAtOnce = true;
}

/** A function that collects the young generation on this thread, and has freed its array buffers when it returns. */
export function youngCollector(): (() => void) | undefined {
  const { setFlagsFromString } = builtin<typeof NodeV8>("v8");
  // Each flag is put back at once, since V8 takes cached code only under the flags that it was made with.
  const withFlag = <T>(during: string, after: string, work: () => T): T => {
    setFlagsFromString(during);
    try {
      return work();
    } finally {
      setFlagsFromString(after);
    }
  };
  const inNewContext = (): unknown => builtin<typeof NodeVm>("vm").runInNewContext("globalThis.gc");
  const gc = inNewContext() ?? withFlag("--expose-gc", "--no-expose-gc", inNewContext);
  if (typeof gc !== "function") return undefined;
  const collect = (): void => void (gc as (options: object) => unknown)({ type: "minor" });
  const features = ["parallel-scavenge", ...(sweepsAtOnce ? [] : ["concurrent-array-buffer-sweeping"])];
  const [off, on] = ["--no-", "--"].map((prefix) => features.map((name) => prefix + name).join(" "));
  return () => withFlag(off, on, collect);
}

/** Where in memory an array lies, which JavaScript has no say in. */
import { process } from "../platform";
import { loadKoffi, nativeAllowed } from "./ffi";

export const CACHE_LINE = 64;
const MADV_HUGEPAGE = 14;
/** A multiple of every page size that Linux uses. */
const PAGE_BYTES = 65536n;

/** What `load` gives, from the first call on; nothing if that throws, or if native code is turned off. */
function ifNative<T>(load: () => T): () => T | undefined {
  let loaded: T | null | undefined;
  return () => {
    try {
      if (loaded === undefined && nativeAllowed()) loaded = load();
    } catch {
      loaded = null;
    }
    return loaded ?? undefined;
  };
}

const addressing = ifNative(() => loadKoffi().address);
const advising = ifNative(() => loadKoffi().load("libc.so.6").func("int madvise(uintptr_t, size_t, int)"));

/** The bytes before a buffer's first whole cache line, if that can be known. Vectors that cross lines load a third slower. */
export function bytesBeforeLine(buffer: ArrayBuffer): number {
  return Number(-(addressing()?.(buffer) ?? 0n) & BigInt(CACHE_LINE - 1));
}

/** Asks Linux to back a large buffer with huge pages, which make its first use several times cheaper. Only a hint. */
export function adviseHugePages(buffer: ArrayBuffer): void {
  const madvise = nativeAllowed() && process.platform === "linux" ? advising() : undefined;
  const address = madvise && addressing()?.(buffer);
  if (!madvise || address === undefined) return;
  const start = ((address + PAGE_BYTES - 1n) / PAGE_BYTES) * PAGE_BYTES;
  madvise(start, ((address + BigInt(buffer.byteLength) - start) / PAGE_BYTES) * PAGE_BYTES, MADV_HUGEPAGE);
}

import { process } from "../platform";
import { loadKoffi, nativeAllowed } from "./ffi";

const MADV_HUGEPAGE = 14;
/** A multiple of every page size that Linux uses. */
const PAGE_BYTES = 65536n;

type Advise = (array: ArrayBufferView) => void;

function loadAdvice(): Advise | null {
  try {
    const koffi = loadKoffi();
    const madvise = koffi.load("libc.so.6").func("int madvise(uintptr_t, size_t, int)");
    return (array) => {
      const address = koffi.address(array.buffer) + BigInt(array.byteOffset);
      const start = ((address + PAGE_BYTES - 1n) / PAGE_BYTES) * PAGE_BYTES;
      madvise(start, ((address + BigInt(array.byteLength) - start) / PAGE_BYTES) * PAGE_BYTES, MADV_HUGEPAGE);
    };
  } catch {
    return null;
  }
}

let advise: Advise | null | undefined;

/** Asks Linux to back a large array with huge pages, which make its first use several times cheaper. Only a hint. */
export function adviseHugePages(array: ArrayBufferView): void {
  if (!nativeAllowed() || process.platform !== "linux") return;
  if (advise === undefined) advise = loadAdvice();
  advise?.(array);
}

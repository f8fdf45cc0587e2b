/**
 * A loop that makes one temporary after another would spend most of its time on fresh memory: V8 lets tens of megabytes
 * of dead arrays gather, which have left the caches by the time they are used again, and glibc hands freed pages back to
 * the system, which must then fault them in and zero them. This has the same few megabytes used again instead.
 */
import { externalBytes, process, V8_YOUNG_BYTES, youngCollector } from "../platform";
import { loadKoffi, nativeAllowed } from "./ffi";

const MEGABYTE = 2 ** 20;
/** The bytes between collections. A larger array has its pages mapped afresh whatever we do. */
const [SHORTEST_INTERVAL, LONGEST_INTERVAL, LARGEST_ARRAY] = [8 * MEGABYTE, 64 * MEGABYTE, 128 * MEGABYTE];
/** Before 2.35, glibc refuses to keep a larger one. */
const LARGEST_IN_OLD_GLIBC = 32 * MEGABYTE;
/** An array that outlives two collections must wait for a full one, so this many are made in between. */
const FEWEST_ARRAYS = 5;
const [M_TRIM_THRESHOLD, M_MMAP_THRESHOLD] = [-1, -3];

function keepFreedPages(): void {
  if (process.platform !== "linux") return;
  try {
    const mallopt = loadKoffi().load("libc.so.6").func("int mallopt(int, int)");
    if (!mallopt(M_MMAP_THRESHOLD, LARGEST_ARRAY)) mallopt(M_MMAP_THRESHOLD, LARGEST_IN_OLD_GLIBC);
    mallopt(M_TRIM_THRESHOLD, 4 * LONGEST_INTERVAL);
  } catch {
    // Not glibc.
  }
}

/** `null` where there is no way to collect. */
let collect: (() => void) | null | undefined;
let interval = SHORTEST_INTERVAL;
let allocated = 0;
/** As `allocated`, with the array for which the last collection made room. */
let young = 0;
let held = 0;
/** The most that arrays have taken at once. Up to there, the pages have been used before. */
let highWater = 0;

function start(): (() => void) | null {
  keepFreedPages();
  return youngCollector() ?? null;
}

function freeDeadArrays(): void {
  collect?.();
  // Where arrays live longer, collecting early would only promote them.
  const [before, now] = [held, (held = externalBytes())];
  const next = now - before > allocated / 4 ? 2 * interval : 0.7 * interval;
  interval = Math.min(Math.max(next, SHORTEST_INTERVAL), LONGEST_INTERVAL);
  allocated = 0;
}

/** Call before allocating an array. It frees those that have died young: now and then, and rather than take fresh pages. */
export function makeRoom(bytes: number): void {
  if (collect === null || bytes > LARGEST_ARRAY) return;
  const isV8Due = young >= Math.max(V8_YOUNG_BYTES, bytes);
  young += bytes;
  allocated += bytes;
  if (allocated < SHORTEST_INTERVAL || !nativeAllowed() || !(collect ??= start())) return;
  // With a collection of ours as well, the arrays in use would have outlived two.
  if (isV8Due) return void ([young, allocated] = [bytes, 0]);
  const wouldGrow = externalBytes() + bytes > highWater + MEGABYTE;
  if (wouldGrow || allocated >= Math.max(interval, FEWEST_ARRAYS * bytes)) {
    freeDeadArrays();
    young = bytes;
  }
  if (wouldGrow) highWater = Math.max(highWater, held + Math.max(bytes, SHORTEST_INTERVAL));
}

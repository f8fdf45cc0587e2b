/** A forced interrupt runs no `finally` block, so what an open file needs undone is also noted here. */
const pending = new Set<() => void>();

/** Runs `work`, and then `cleanUp` whether it failed or not. */
export function withCleanup<T>(cleanUp: () => void, work: () => T): T {
  pending.add(cleanUp);
  try {
    return work();
  } finally {
    if (pending.delete(cleanUp)) cleanUp();
  }
}

/** Closes the files of reads and writes that were terminated, and removes their drafts. None may be under way. */
export function cleanUpAbandonedFiles(): void {
  for (const cleanUp of [...pending].reverse()) {
    pending.delete(cleanUp);
    try {
      cleanUp();
    } catch {
      // The call that could have reported this has ended.
    }
  }
}

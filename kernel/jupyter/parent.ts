const POLL_INTERVAL_MS = 500;

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Calls `onGone` once the process that launched the kernel has ended. */
export function watchParent(onGone: () => void): void {
  const parent = process.ppid;
  // Behind a wrapper script, Jupyter is not the direct parent. On Windows the variable holds a handle, not an id.
  const jupyter = process.platform === "win32" ? NaN : Number(process.env.JPY_PARENT_PID);
  const watched = [parent, jupyter].filter((pid) => pid > 1 && isAlive(pid));
  const timer = setInterval(() => {
    if (process.ppid === parent && watched.every(isAlive)) return;
    clearInterval(timer);
    onGone();
  }, POLL_INTERVAL_MS).unref();
}

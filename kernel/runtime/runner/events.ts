import { writeSync } from "node:fs";
import { EVENT_FD, type Event } from "../messages";

/**
 * Sends an event in one blocking write. So it leaves during a busy loop, an interrupt cannot cut it in two, and code
 * that prints faster than the client reads is made to wait.
 */
export function emit(event: Event): void {
  const line = `${JSON.stringify(event)}\n`;
  try {
    writeSync(EVENT_FD, line);
  } catch (error) {
    // The supervisor is gone, and the watchdog is about to end this process.
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  }
}

import { spawnSync } from "node:child_process";
import { constants, mkdtempSync, openSync, rmSync } from "node:fs";
import { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface Pipe {
  readonly reader: Socket;
  /** The descriptor to hand to a child, and then to close. */
  readonly writer: number;
}

/**
 * Pipes for a child's standard output and error. Node's own are sockets, which Linux will not open as `/dev/stdout`.
 * There are none on other systems, where Node's serve, or if none can be made.
 */
export function outputPipes(): Pipe[] | undefined {
  if (process.platform !== "linux") return undefined;
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), "gramian-"));
    const paths = [join(folder, "stdout"), join(folder, "stderr")];
    if (spawnSync("mkfifo", paths).status !== 0) return undefined;
    return paths.map((path) => ({
      reader: new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false }),
      writer: openSync(path, constants.O_WRONLY),
    }));
  } catch {
    return undefined;
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

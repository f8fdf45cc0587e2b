import type { Readable } from "node:stream";

/** Calls `receive` with each line of a stream, parsed as JSON. */
export function readJsonLines<T>(stream: Readable, receive: (message: T) => void): void {
  let unfinished = "";
  stream.setEncoding("utf8").on("data", (chunk: string) => {
    const lines = chunk.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop()!;
    for (const line of lines) receive(JSON.parse(line) as T);
  });
}

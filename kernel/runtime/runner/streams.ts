import { Console } from "node:console";
import { inspect } from "node:util";
import { Writable } from "node:stream";
import { StringDecoder } from "node:string_decoder";
import type { StreamName } from "../messages";
import { publish } from "../output";

type Callback = (error?: Error | null) => void;

/** Stands in for `process.stdout` or `process.stderr`. It has no buffer that an interrupt could leave locked. */
class CellStream extends Writable {
  private readonly decoder = new StringDecoder();

  constructor(
    private readonly name: StreamName,
    readonly fd: number,
  ) {
    super({ autoDestroy: false, emitClose: false });
  }

  override write(chunk: string | Uint8Array, encoding?: BufferEncoding | Callback, callback?: Callback): boolean {
    const data = typeof chunk === "string" && typeof encoding === "string" ? Buffer.from(chunk, encoding) : chunk;
    // Text cannot complete a character whose first bytes came before it.
    const text = typeof data === "string" ? this.decoder.end() + data : this.decoder.write(data);
    if (text !== "") publish({ kind: "stream", name: this.name, text });
    const written = typeof encoding === "function" ? encoding : callback;
    if (written) process.nextTick(written, null);
    return true;
  }

  /** Like a real standard stream, it stays open for the next cell. */
  override end(...parameters: unknown[]): this {
    const [chunk, encoding] = parameters.filter((parameter) => typeof parameter !== "function");
    if (chunk !== undefined && chunk !== null) this.write(chunk as string, encoding as BufferEncoding | undefined);
    const ended = parameters.find((parameter) => typeof parameter === "function");
    if (ended) process.nextTick(ended);
    process.nextTick(() => this.emit("finish"));
    return this;
  }
}

/** Sends the console and the standard streams to the cell whose code is writing. */
export function captureStandardStreams(): void {
  const streams = { stdout: new CellStream("stdout", 1), stderr: new CellStream("stderr", 2) };
  for (const [name, value] of Object.entries(streams)) {
    Object.defineProperty(process, name, { value, configurable: true, enumerable: true });
  }
  // The built-in methods also hand their arguments to the inspector, which would keep them alive.
  Object.assign(console, new Console({ ...streams, ignoreErrors: false, colorMode: false }), {
    clear: (): void => publish({ kind: "clear", wait: false }),
  });
}

/** Node tags each promise in order to follow a cell's context. This keeps the tags out of what is printed. */
export function hidePromiseTags(): void {
  function untagged(this: Promise<unknown>): unknown {
    for (const tag of Object.getOwnPropertySymbols(this)) {
      if (/async_id_symbol|kResourceStore/.test(String(tag))) Reflect.defineProperty(this, tag, { enumerable: false });
    }
    return this;
  }
  Object.defineProperty(Promise.prototype, inspect.custom, { value: untagged, writable: true, configurable: true });
}

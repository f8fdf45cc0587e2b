import { cellContexts } from "./cell-context";
import type { Bundle, Output } from "./messages";

export interface DisplayOptions {
  /** Names the output, so that a later call can replace it. */
  readonly id?: string;
  /** Replaces the output named `id` instead of adding one. */
  readonly update?: boolean;
}

let sink: (output: Output) => void = () => {
  throw new Error("Output can be shown only in a notebook or under `gramian run`.");
};

/** Sets where output goes. The runner calls it once; a test may call it to collect output. */
export function setOutputSink(next: (output: Output) => void): void {
  sink = next;
}

/** Sends output at once, even from a synchronous loop, to the cell whose code is calling. */
export function publish(output: Output): void {
  (cellContexts.getStore()?.capture ?? sink)(output);
}

/** Shows a MIME bundle under the cell whose code is calling. */
export function publishDisplay(bundle: Bundle, options: DisplayOptions = {}): void {
  publish({ kind: "display", bundle, ...options });
}

/** Shows one line on the error stream, without failing the cell. */
export function warn(text: string): void {
  publish({ kind: "stream", name: "stderr", text: `Warning: ${text}\n` });
}

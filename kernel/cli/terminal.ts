import { createInterface } from "node:readline";
import { strayText, type Failure, type Output } from "../runtime/messages";
import type { Audience } from "../runtime/supervisor/engine";

/** Shows cells' output as plain text on the standard streams, and answers `prompt` from the standard input. */
export class Terminal implements Audience {
  private lines?: AsyncIterator<string>;
  private readonly fullStreams = new Set<NodeJS.WriteStream>();
  /** The last form of each display that has been updated. A terminal cannot redraw, so it is printed later, once. */
  private readonly updates = new Map<string | undefined, Output>();

  /** `setPaused` is told when the reader of the output falls behind, and when it has caught up. */
  constructor(
    private readonly setPaused: (paused: boolean) => void,
    private readonly onStray: () => void,
  ) {}

  show(output: Output): void {
    if (output.kind === "stream") return this.write(process[output.name], output.text);
    if (output.kind !== "display") return;
    if (output.update) return void this.updates.set(output.id, { ...output, update: false });
    const text = output.bundle.data["text/plain"];
    if (text) this.write(process.stdout, `${String(text)}\n`);
  }

  showUpdates(): void {
    for (const output of this.updates.values()) this.show(output);
    this.updates.clear();
  }

  showFailure({ traceback }: Failure): void {
    this.write(process.stderr, `${traceback.join("\n")}\n`);
  }

  showStray(failure: Failure): void {
    this.write(process.stderr, strayText(failure));
    this.onStray();
  }

  async ask(text: string): Promise<string> {
    if (text !== "") this.write(process.stderr, /\s$/.test(text) ? text : `${text} `);
    this.lines ??= createInterface({ input: process.stdin, terminal: false })[Symbol.asyncIterator]();
    const line = await this.lines.next();
    if (line.done) throw new Error("prompt() reached the end of the input.");
    return line.value;
  }

  close(): void {
    this.showUpdates();
    if (this.lines) process.stdin.destroy();
  }

  private write(stream: NodeJS.WriteStream, text: string): void {
    if (stream.write(text) || this.fullStreams.has(stream)) return;
    this.fullStreams.add(stream);
    this.setPaused(true);
    stream.once("drain", () => {
      this.fullStreams.delete(stream);
      this.setPaused(this.fullStreams.size > 0);
    });
  }
}

import type { Output } from "../runtime/messages";
import type { Header, Outgoing } from "./codec";
import type { Allowance, Pace } from "./pace";

const FLUSH_INTERVAL_MS = 30;
const HURRY_MS = 1000;
/** The server counts a stream message's headers and signature too. */
const ENVELOPE_BYTES = 700;
const MAX_STREAM_LENGTH = 65_536;
/** The backlog above which the source of the output is told to wait. */
const MAX_BACKLOG = { messages: 200, characters: 4 * MAX_STREAM_LENGTH };

class Bucket {
  private level: number;
  private filledAt = performance.now();

  constructor(private readonly allowance: Allowance) {
    this.level = allowance.burst;
  }

  get empty(): boolean {
    const now = performance.now();
    const { burst, perSecond } = this.allowance;
    this.level = Math.min(burst, this.level + ((now - this.filledAt) * perSecond) / 1000);
    this.filledAt = now;
    return this.level <= 0;
  }

  take(amount: number): void {
    this.level -= amount;
  }
}

type Entry = { readonly parent: Header; output: Output } | { readonly reached: () => void };

/** Publishes cells' output in order, merged into few messages, and no faster than clients accept it. */
export class Publisher {
  private queue: Entry[] = [];
  private queuedCharacters = 0;
  private timer?: NodeJS.Timeout;
  private hurryUntil = 0;
  /** Shows the controls of `interact`, which take several messages. */
  showControls?: (parent: Header, output: Output & { kind: "controls" }) => void;
  private readonly messages: Bucket;
  private readonly streamBytes: Bucket;

  /** `setBacklogged` is told when the source of the output should wait, and when it may go on. */
  constructor(
    pace: Pace,
    private readonly send: (message: Outgoing) => void,
    private readonly setBacklogged: (backlogged: boolean) => void,
  ) {
    this.messages = new Bucket(pace.messages);
    this.streamBytes = new Bucket(pace.streamBytes);
  }

  add(parent: Header, output: Output): void {
    const last = this.queue.at(-1);
    const merged = last && "output" in last && last.parent === parent ? merge(last.output, output) : undefined;
    if (merged) Object.assign(last!, { output: merged });
    else this.queue.push({ parent, output });
    if (output.kind === "stream") this.queuedCharacters += output.text.length;
    // An update waits for the timer, since a later one may replace it.
    const mayMerge = output.kind === "stream" || (output.kind === "display" && output.update === true);
    if (!mayMerge || this.backlogged) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), FLUSH_INTERVAL_MS);
  }

  /** Resolves once everything added so far has been sent. */
  drain(): Promise<void> {
    return new Promise((reached) => {
      this.queue.push({ reached });
      this.flush();
    });
  }

  /** Lifts the pace briefly, so that an interrupt does not wait behind the backlog. */
  hurry(): void {
    this.hurryUntil = performance.now() + HURRY_MS;
    this.flush();
  }

  private get backlogged(): boolean {
    return this.queue.length > MAX_BACKLOG.messages || this.queuedCharacters > MAX_BACKLOG.characters;
  }

  private flush(): void {
    clearTimeout(this.timer);
    // Read once, since sending a large backlog may itself outlast the hurry.
    let hurried = performance.now() < this.hurryUntil;
    while (this.queue.length > 0) {
      const entry = this.queue[0];
      if ("reached" in entry) {
        this.queue.shift();
        [hurried, this.hurryUntil] = [false, 0];
        entry.reached();
      } else if (!hurried && this.mustWait(entry.output)) {
        break;
      } else {
        const [now, rest] = split(entry.output);
        if (rest) entry.output = rest;
        else this.queue.shift();
        this.sendOutput(entry.parent, now);
      }
    }
    this.timer = this.queue.length > 0 ? setTimeout(() => this.flush(), FLUSH_INTERVAL_MS) : undefined;
    this.setBacklogged(this.backlogged);
  }

  private mustWait(output: Output): boolean {
    return this.messages.empty || (output.kind === "stream" && this.streamBytes.empty);
  }

  private sendOutput(parent: Header, output: Output): void {
    this.messages.take(1);
    if (output.kind === "controls") return this.showControls?.(parent, output);
    if (output.kind === "stream") {
      this.queuedCharacters -= output.text.length;
      this.streamBytes.take(ENVELOPE_BYTES + Buffer.byteLength(JSON.stringify(output.text)));
    }
    this.send({ ...toMessage(output), parent });
  }
}

/** One output with the effect of both, if there is one. */
function merge(first: Output, second: Output): Output | undefined {
  if (first.kind === "stream" && second.kind === "stream" && first.name === second.name) {
    return { ...first, text: first.text + second.text };
  }
  if (first.kind === "display" && second.kind === "display" && first.update && second.update) {
    return first.id === second.id ? second : undefined;
  }
  return undefined;
}

/** Cuts long text into what fits one message and the rest, never inside a surrogate pair. */
function split(output: Output): [Output, Output?] {
  if (output.kind !== "stream" || output.text.length <= MAX_STREAM_LENGTH) return [output];
  const cut = MAX_STREAM_LENGTH - (output.text.codePointAt(MAX_STREAM_LENGTH - 1)! > 0xffff ? 1 : 0);
  return [
    { ...output, text: output.text.slice(0, cut) },
    { ...output, text: output.text.slice(cut) },
  ];
}

function toMessage(output: Exclude<Output, { kind: "controls" }>): Outgoing {
  switch (output.kind) {
    case "stream":
      return { type: "stream", content: { name: output.name, text: output.text } };
    case "clear":
      return { type: "clear_output", content: { wait: output.wait } };
    case "display": {
      const { data, metadata = {} } = output.bundle;
      const transient = output.id === undefined ? {} : { display_id: output.id };
      return { type: output.update ? "update_display_data" : "display_data", content: { data, metadata, transient } };
    }
  }
}

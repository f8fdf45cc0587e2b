import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Incoming } from "./codec";
import type { Transport } from "./transport";

/** A client's stdin socket may connect a little after its shell socket. */
const DELIVERY = { attempts: 20, intervalMs: 100 };
/** What a console sends for Ctrl+D. */
const END_OF_INPUT = "\x04";

/** The stdin channel, on which the kernel asks and the client answers. */
export class Input {
  private open?: { readonly id: string; readonly resolve: (value: string) => void };

  constructor(private readonly transport: Transport) {}

  /** Asks the client that sent `request` for a line. An earlier question is left unanswered for good. */
  async ask(request: Incoming, prompt: string, password: boolean): Promise<string> {
    const id = randomUUID();
    const answered = new Promise<string>((resolve) => (this.open = { id, resolve }));
    const message = { type: "input_request", id, content: { prompt, password } };
    for (let attempt = 1; !(await this.transport.reply("stdin", request, message)); attempt++) {
      if (attempt === DELIVERY.attempts) throw new Error("prompt() cannot reach the client, which takes no input.");
      await sleep(DELIVERY.intervalMs);
    }
    const value = await answered;
    if (value === END_OF_INPUT) throw new Error("prompt() reached the end of the input.");
    return value;
  }

  receive({ header, parent, content }: Incoming): void {
    // Some clients do not say which question they answer.
    const answersOpenQuestion = parent.msg_type !== "input_request" || parent.msg_id === this.open?.id;
    if (header.msg_type !== "input_reply" || !answersOpenQuestion) return;
    this.open?.resolve(typeof content.value === "string" ? content.value : "");
    this.open = undefined;
  }
}

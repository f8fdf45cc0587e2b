import { WIRE_VERSION } from "../../../wire/version";
import type { Command, Event, Question, Reply } from "../messages";

export interface RunnerAnswer {
  readonly content: object;
  readonly buffers: readonly Uint8Array[];
}

const BUSY: RunnerAnswer = { content: { version: WIRE_VERSION, status: "busy" }, buffers: [] };

export function answerOf({ content, base64 }: Reply): RunnerAnswer {
  return { content, buffers: base64.map((text) => Buffer.from(text, "base64")) };
}

interface Waiting {
  readonly id: number;
  readonly question: Question;
  readonly resolve: (answer: RunnerAnswer) => void;
}

/** Passes the extension's requests to the user's thread one at a time, and answers "busy" when that thread does not take them. */
export class QuestionRelay {
  private readonly questions: Waiting[] = [];
  private asked = 0;
  private timer?: NodeJS.Timeout;

  /** `patience` gives how many milliseconds the user's thread has to start on a request. */
  constructor(
    private readonly send: (command: Command) => void,
    private readonly patience: () => number,
  ) {}

  ask(question: Question): Promise<RunnerAnswer> {
    return new Promise((resolve) => {
      if (this.questions.push({ id: ++this.asked, question, resolve }) === 1) this.sendFirst();
    });
  }

  receive(event: Event & { kind: "reply" | "question-started" }): void {
    if (event.id !== this.questions[0]?.id) return;
    clearTimeout(this.timer);
    if (event.kind === "question-started") return;
    this.questions.shift()!.resolve(answerOf(event));
    if (this.questions.length > 0) this.sendFirst();
  }

  /** Answers every waiting request with "busy". */
  giveUp(): void {
    clearTimeout(this.timer);
    for (const { resolve } of this.questions.splice(0)) resolve(BUSY);
  }

  private sendFirst(): void {
    const [{ id, question }] = this.questions;
    const patience = this.patience();
    this.send({ kind: "question", id, ...question, expires: Date.now() + patience });
    this.timer = setTimeout(() => this.giveUp(), patience);
  }
}

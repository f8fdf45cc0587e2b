/** A notebook has no stream of input, only questions. This is what `process.stdin` is there. */
import { Readable } from "node:stream";
import { warn } from "../output";
import { prompt } from "../prompt";

type Question = (this: { input?: unknown }, query: string, ...rest: unknown[]) => unknown;

/** It ends at once and says why, unless all that is wanted of it is an answer to `readline`'s `question`. */
class EmptyInput extends Readable {
  readonly fd = 0;
  wasRead = false;
  private wasAsked = false;

  ask(query: string): string {
    this.wasAsked = true;
    return prompt(query);
  }

  override _read(): void {
    this.wasRead = true;
    if (this.wasAsked) return;
    warn("process.stdin is empty in a notebook. Use prompt() to ask for input.");
    this.push(null);
  }
}

/** Replaces `process.stdin`. Each reader gets a new stream, so that each sees the end. */
export function emptyStandardInput(): void {
  let latest: EmptyInput | undefined;
  const get = (): Readable => {
    if (!latest) sendQuestionsToClient();
    if (!latest || latest.wasRead) latest = new EmptyInput();
    return latest;
  };
  Object.defineProperty(process, "stdin", { get, configurable: true, enumerable: true });
}

/** Without this, `question` would wait for ever for a line from the empty stream. */
function sendQuestionsToClient(): void {
  const readline = require("node:readline") as typeof import("node:readline");
  divertQuestion(readline.promises.Interface.prototype, async (input, query) => input.ask(query));
  divertQuestion(readline.Interface.prototype, (input, query, callback) => {
    const answer = input.ask(query);
    if (typeof callback === "function") process.nextTick(callback, answer);
  });
}

function divertQuestion(prototype: object, ask: (input: EmptyInput, query: string, last: unknown) => unknown): void {
  const methods = prototype as { question: Question };
  const original = methods.question;
  const question: Question = function (query, ...rest) {
    return this.input instanceof EmptyInput ? ask(this.input, query, rest.at(-1)) : original.call(this, query, ...rest);
  };
  // The original's properties tell `promisify` how to call it.
  methods.question = Object.assign(question, original);
}

import { INTERRUPTED, strayText, type Failure, type Outcome, type Output } from "../runtime/messages";
import type { Audience, Engine } from "../runtime/supervisor/engine";
import type { Header, Incoming } from "./codec";
import { History } from "./history";
import type { Input } from "./input";
import type { Publisher } from "./publisher";
import { textField, type Reply } from "./requests";
import type { Transport } from "./transport";

/** Sends a cell's output to clients under the request that ran it. */
class RequestAudience implements Audience {
  /** Present while the request is being served and may ask for input. Only the header is kept for longer. */
  askClient?: (text: string, password: boolean) => Promise<string>;

  constructor(
    private readonly publisher: Publisher,
    private readonly parent: Header,
    private readonly silent: boolean,
  ) {}

  show(output: Output): void {
    if (!this.silent) this.publisher.add(this.parent, output);
  }

  showStray(failure: Failure): void {
    this.show({ kind: "stream", name: "stderr", text: strayText(failure) });
  }

  async ask(text: string, password: boolean): Promise<string> {
    if (!this.askClient) throw new Error("prompt() was called, but this client takes no input.");
    await this.publisher.drain();
    return this.askClient(text, password);
  }
}

/** Serves `execute_request`. */
export class Execution {
  readonly history = new History();

  /** `abortQueue` is awaited when a cell fails and the cells queued behind it must not run. */
  constructor(
    private readonly engine: Engine,
    private readonly transport: Transport,
    private readonly publisher: Publisher,
    private readonly input: Input,
    private readonly abortQueue: () => Promise<void>,
  ) {}

  async serve(request: Incoming): Promise<Reply> {
    const { header: parent, content } = request;
    const code = textField(content, "code");
    const silent = content.silent === true;
    const stored = !silent && content.store_history !== false;
    if (stored) this.history.add(code);
    const count = { execution_count: this.history.count };
    const announce = (type: string, fields: object): void => {
      if (!silent) this.transport.broadcast({ type, parent, content: fields });
    };

    announce("execute_input", { code, ...count });
    const audience = new RequestAudience(this.publisher, parent, silent);
    if (content.allow_stdin !== false) audience.askClient = this.input.ask.bind(this.input, request);
    const name = stored ? `Cell [${this.history.count}]` : "Cell";
    const outcome = await this.engine.execute({ code, name, wantsResult: !silent }, audience);
    // The last of the output may have come long after the interrupt itself.
    if (outcome.status === "error" && outcome.failure.ename === INTERRUPTED.ename) this.publisher.hurry();
    await this.publisher.drain();
    audience.askClient = undefined;

    if (outcome.status === "error") {
      if (!silent && content.stop_on_error !== false) await this.abortQueue();
      const { fault, ...error } = outcome.failure;
      announce("error", error);
      return { content: { status: "error", ...count, ...error }, metadata: fault && { gramian: fault } };
    }
    if (outcome.result) {
      announce("execute_result", { metadata: {}, ...outcome.result, ...count });
      if (stored) this.history.setOutput(String(outcome.result.data["text/plain"]));
    }
    const payload = this.engine.hasExited ? [{ source: "ask_exit", keepkernel: false }] : [];
    const expressions = await this.evaluateExpressions(content.user_expressions, audience);
    return { content: { status: "ok", ...count, payload, user_expressions: expressions } };
  }

  private async evaluateExpressions(expressions: unknown, audience: Audience): Promise<object> {
    const results: [string, object][] = [];
    for (const [name, expression] of Object.entries(expressions ?? {})) {
      const cell = { code: `(${String(expression)}\n)`, name, wantsResult: true };
      results.push([name, expressionResult(await this.engine.execute(cell, audience))]);
    }
    if (results.length > 0) await this.publisher.drain();
    return Object.fromEntries(results);
  }
}

function expressionResult(outcome: Outcome): object {
  if (outcome.status === "ok")
    return { status: "ok", data: { "text/plain": "undefined" }, metadata: {}, ...outcome.result };
  const { ename, evalue, traceback } = outcome.failure;
  return { status: "error", ename, evalue, traceback };
}

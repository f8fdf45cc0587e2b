import { setTimeout as sleep } from "node:timers/promises";
import { INTERRUPTED, plainFailure } from "../runtime/messages";
import { Cancelled } from "../runtime/supervisor/checker";
import type { Engine } from "../runtime/supervisor/engine";
import type { Header, Incoming } from "./codec";
import { Debugging } from "./debugging";
import { Execution } from "./execution";
import { extensionHandlers } from "./extension";
import { Input } from "./input";
import { introspectionHandlers } from "./introspection";
import { kernelInfo } from "./kernel-info";
import type { Pace } from "./pace";
import { Publisher } from "./publisher";
import type { Handler, Handlers, Reply } from "./requests";
import type { RequestChannel, Transport } from "./transport";
import { Widgets } from "./widgets";

/** "Run All" is still arriving when its first cell fails. A pause this long in the arrivals is taken as its end. */
const SETTLE = { quietMs: 25, rounds: 20 };

/** How long a question about code waits for the cells ahead of it, whose declarations it may need. */
const TURN_PATIENCE_MS = 150;

/** Gives each message to its handler, and sees that each request gets its reply and its busy and idle status. */
export class Dispatcher {
  private readonly publisher: Publisher;
  private readonly input: Input;
  private readonly execution: Execution;
  private readonly widgets: Widgets;
  private readonly debugging: Debugging;
  private readonly shell: Handlers;
  private readonly control: Handlers;
  private readonly extension: Handlers;
  private readonly introspection: Handlers;
  private readonly serving = new Set<Promise<void>>();
  /** Shell requests are served one after another. This is the end of that line. */
  private lastInLine = Promise.resolve();
  private arrivals = 0;
  /** Executions that arrived up to this count are answered without being run. */
  private abortedThrough = 0;

  constructor(
    private readonly engine: Engine,
    private readonly transport: Transport,
    pace: Pace,
    onShutdown: () => void,
  ) {
    this.publisher = new Publisher(
      pace,
      (message) => transport.broadcast(message),
      (backlogged) => engine.setOutputPaused(backlogged),
    );
    this.widgets = new Widgets(engine, this.publisher, (message) => transport.broadcast(message));
    this.publisher.showControls = (parent, output): void => this.widgets.show(parent, output);
    this.input = new Input(transport);
    this.execution = new Execution(engine, transport, this.publisher, this.input, () => this.abortQueue());
    this.debugging = new Debugging(engine, (message) => transport.broadcast(message));
    this.introspection = introspectionHandlers(engine);
    this.extension = extensionHandlers(engine);
    this.control = {
      kernel_info_request: () => ({ content: kernelInfo() }),
      interrupt_request: () => {
        this.interrupt();
        return { content: { status: "ok" } };
      },
      shutdown_request: ({ content }) => {
        setImmediate(onShutdown);
        return { content: { status: "ok", restart: content.restart === true } };
      },
    };
    this.shell = {
      ...this.control,
      execute_request: (request) => this.execution.serve(request),
      history_request: ({ content }) => ({ content: { status: "ok", history: this.execution.history.query(content) } }),
      ...this.widgets.handlers,
    };
  }

  receive(channel: RequestChannel, message: Incoming): void {
    if (channel === "stdin") return this.input.receive(message);
    const served = channel === "shell" ? this.serveShell(message) : this.serveControl(message);
    this.serving.add(served);
    void served.then(() => this.serving.delete(served));
  }

  interrupt(): void {
    this.publisher.hurry();
    this.engine.interrupt();
  }

  /** Answers what is still open, without running any more cells. */
  async close(): Promise<void> {
    this.abortedThrough = Infinity;
    this.publisher.hurry();
    await this.engine.close();
    await Promise.all(this.serving);
    this.publisher.hurry();
    await this.publisher.drain();
  }

  publishStatus(state: "starting" | "busy" | "idle", parent?: Header): void {
    this.transport.broadcast({ type: "status", parent, content: { execution_state: state } });
  }

  /** Tab and Shift+Tab need only the checker, so they do not wait for a long cell. */
  private async serveShell(request: Incoming): Promise<void> {
    const handler = handlerFor(this.introspection, request);
    if (!handler) return this.serveInTurn(request);
    let served: Promise<void> | undefined;
    const serve = (): Promise<void> => (served ??= this.serveAside("shell", request, handler));
    const patience = setInterval(() => this.engine.isRunning && void serve(), TURN_PATIENCE_MS);
    await (this.lastInLine = this.lastInLine.then(serve));
    clearInterval(patience);
  }

  private serveInTurn(request: Incoming): Promise<void> {
    const arrival = ++this.arrivals;
    this.widgets.notice(request);
    // With no count, a front end shows the cell as one that has not run.
    const aborted: Handler = () => ({ content: { status: "aborted" } });
    return (this.lastInLine = this.lastInLine.then(async () => {
      const isAborted = request.header.msg_type === "execute_request" && arrival <= this.abortedThrough;
      this.publishStatus("busy", request.header);
      await this.answer("shell", request, isAborted ? aborted : handlerFor(this.shell, request));
      this.publishStatus("idle", request.header);
    }));
  }

  private async serveControl(request: Incoming): Promise<void> {
    const extensionHandler = handlerFor(this.extension, request);
    if (extensionHandler) return this.answer("control", request, extensionHandler);
    if (request.header.msg_type === "debug_request")
      return this.serveAside("control", request, () => this.debugging.serve(request));
    this.publishStatus("busy", request.header);
    await this.answer("control", request, handlerFor(this.control, request));
    this.publishStatus("idle", request.header);
  }

  /** Serves a request that may come and go in the middle of a cell. */
  private async serveAside(channel: RequestChannel, request: Incoming, handler: Handler): Promise<void> {
    this.publishStatus("busy", request.header);
    await this.answer(channel, request, handler);
    this.publishStatus("idle", request.header);
    // A front end goes by the latest status, whichever request it belongs to.
    if (this.engine.isRunning) this.publishStatus("busy");
  }

  private async answer(channel: RequestChannel, request: Incoming, handler: Handler | undefined): Promise<void> {
    const type = request.header.msg_type;
    let reply: Reply | undefined;
    try {
      if (!handler) throw new Error(`The ${channel} channel does not take ${type}.`);
      reply = await handler(request);
    } catch (error) {
      const { name, message } = error as Error;
      const failure = error instanceof Cancelled ? INTERRUPTED : plainFailure(name, message);
      const count = type === "execute_request" ? { execution_count: this.execution.history.count } : {};
      reply = { content: { status: "error", ...failure, ...count } };
    }
    if (!reply || !type.endsWith("_request")) return;
    await this.transport.reply(channel, request, { type: type.replace(/_request$/, "_reply"), ...reply });
  }

  private async abortQueue(): Promise<void> {
    for (let round = 0; round < SETTLE.rounds && this.abortedThrough < this.arrivals; round++) {
      this.abortedThrough = this.arrivals;
      await sleep(SETTLE.quietMs);
    }
    this.abortedThrough = Math.max(this.abortedThrough, this.arrivals);
  }
}

function handlerFor(handlers: Handlers, { header }: Incoming): Handler | undefined {
  return Object.hasOwn(handlers, header.msg_type) ? handlers[header.msg_type] : undefined;
}

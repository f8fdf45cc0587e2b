/** The supervisor's end of a session with V8's inspector. It runs over the runner's pipes, so no port is opened. */
import type { Runtime } from "node:inspector";
import { AGENT_KEY, type Command, type InspectorMessage } from "../messages";
import type { Agent } from "./agent";

type Result<M extends keyof Agent> = Promise<ReturnType<Agent[M]>>;

/** An expression for the agent on the user's thread. */
export const AGENT = `globalThis[Symbol.for(${JSON.stringify(AGENT_KEY)})]()`;

/** Runs on from one session to the next, so that a late answer is never taken for a new one. */
let lastId = 0;

export class Inspector {
  private readonly waiting = new Map<number, { resolve(result: never): void; reject(error: Error): void }>();

  constructor(
    private readonly send: (command: Command) => void,
    private readonly onEvent: (method: string, params: never) => void,
  ) {}

  /** The first call opens the session. */
  post<T = unknown>(method: string, params: object = {}): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      this.waiting.set(++lastId, { resolve, reject });
      this.send({ kind: "inspect", id: lastId, method, params });
    });
  }

  /** Calls the agent with plain data, whether the user's thread is paused, idle or in the middle of a cell. */
  async call<M extends keyof Agent>(method: M, ...parameters: Parameters<Agent[M]>): Result<M> {
    const expression = `${AGENT}.${method}(...${JSON.stringify(parameters)})`;
    const options = { expression, returnByValue: true, silent: true, disableBreaks: true };
    return valueOf(await this.post("Runtime.evaluate", options));
  }

  /** Calls the agent, during a pause, with objects that V8 has handed out. */
  async callWithObjects(method: keyof Agent, data: unknown, objectIds: readonly string[]): Promise<void> {
    valueOf(
      await this.post("Runtime.callFunctionOn", {
        functionDeclaration: `function (data, ...objects) { ${AGENT}.${method}(data, objects); }`,
        objectId: objectIds[0],
        arguments: [{ value: data }, ...objectIds.map((objectId) => ({ objectId }))],
        silent: true,
      }),
    );
  }

  receive(message: InspectorMessage): void {
    if ("method" in message) return this.onEvent(message.method, message.params as never);
    const call = this.waiting.get(message.id);
    this.waiting.delete(message.id);
    if (message.error === undefined) call?.resolve(message.result as never);
    else call?.reject(new Error(message.error));
  }

  /** Ends the session, which removes its breakpoints and lets a paused thread go on. */
  close(): void {
    this.send({ kind: "stop-inspecting" });
    for (const { reject } of this.waiting.values()) reject(new Error("The debugger has been turned off."));
    this.waiting.clear();
  }
}

export function valueOf<T>({ result, exceptionDetails }: Runtime.EvaluateReturnType): T {
  if (exceptionDetails) throw new Error(exceptionDetails.exception?.description ?? exceptionDetails.text);
  return result.value as T;
}

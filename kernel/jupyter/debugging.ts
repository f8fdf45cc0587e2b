/** Serves `debug_request`: the Debug Adapter Protocol, with what Jupyter adds to it for cells. */
import { readdirSync } from "node:fs";
import { basename, join, relative } from "node:path";
import type { DebugProtocol } from "@vscode/debugprotocol";
import type { DebugSession, StopReason } from "../runtime/debugger/session";
import { CELL_PATHS, Sources } from "../runtime/debugger/sources";
import type { Frame } from "../runtime/debugger/stepping";
import type { ShownVariable } from "../runtime/debugger/values";
import type { Engine } from "../runtime/supervisor/engine";
import type { Fields, Incoming, Outgoing } from "./codec";
import { type Reply, textField } from "./requests";

type Command = (parameters: Fields) => unknown;

const THREAD = 1;
/** The user's thread answers between any two statements, but not during a native call. */
const PATIENCE_MS = 30_000;
const MODULE_FILE = /(?<!\.d)\.[cm]?[jt]s$/;

const CAPABILITIES: DebugProtocol.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsModulesRequest: true,
  exceptionBreakpointFilters: [
    {
      filter: "uncaught",
      label: "Uncaught errors",
      description: "Stop where an error is thrown that nothing catches.",
    },
    { filter: "raised", label: "All errors", description: "Also stop where your code throws an error that is caught." },
  ],
};

export class Debugging {
  private readonly sources = new Sources();
  /** The notebook's variables as they were last listed. JupyterLab asks again at each output of a running cell. */
  private variables: ShownVariable[] = [];
  private sent = 0;

  constructor(
    private readonly engine: Engine,
    private readonly broadcast: (message: Outgoing) => void,
  ) {}

  async serve({ content }: Incoming): Promise<Reply> {
    const command = textField(content, "command");
    const response = { type: "response", request_seq: content.seq, command };
    let timer: NodeJS.Timeout | undefined;
    const tooLate = new Promise((_, reject) => {
      timer = setTimeout(
        () => reject(new Error("The code is in a long native call. Try again when it returns.")),
        PATIENCE_MS,
      );
    });
    try {
      if (!Object.hasOwn(this.commands, command)) throw new Error(`The debugger does not take "${command}".`);
      const body = await Promise.race([this.commands[command]((content.arguments ?? {}) as Fields), tooLate]);
      return { content: { ...response, seq: ++this.sent, success: true, body: body ?? {} } };
    } catch (error) {
      return {
        content: { ...response, seq: ++this.sent, success: false, message: (error as Error).message, body: {} },
      };
    } finally {
      clearTimeout(timer);
    }
  }

  private readonly commands: Readonly<Record<string, Command>> = {
    debugInfo: () => this.info(),
    initialize: async () => {
      await this.engine.startDebugging(this.sources, {
        onStopped: (reason, error) => this.onStopped(reason, error),
        onContinued: () => this.announce("continued", { threadId: THREAD, allThreadsContinued: true }),
      });
      return CAPABILITIES;
    },
    attach: () => this.announce("initialized", {}),
    configurationDone: () => undefined,
    disconnect: () => this.engine.stopDebugging(),
    threads: () => ({ threads: [{ id: THREAD, name: "Cells" }] }),

    dumpCell: (parameters) => ({ sourcePath: this.sources.addCell(textField(parameters, "code")) }),
    source: (parameters) => this.source(pathIn(parameters)),
    modules: () => this.modules(),
    setBreakpoints: (parameters) => this.setBreakpoints(pathIn(parameters), parameters.breakpoints),
    setExceptionBreakpoints: ({ filters }) => {
      const has = (filter: string): boolean => Array.isArray(filters) && filters.includes(filter);
      return this.session.stopAtErrors(has("raised") ? "all" : has("uncaught") ? "uncaught" : "none");
    },

    pause: () => this.session.pause(),
    continue: () => this.session.resume().then(() => ({ allThreadsContinued: true })),
    next: () => this.session.resume("stepOver"),
    stepIn: () => this.session.resume("stepInto"),
    stepOut: () => this.session.resume("stepOut"),

    stackTrace: () => {
      const stackFrames = (this.session.frames ?? []).map(stackFrameOf);
      return { stackFrames, totalFrames: stackFrames.length };
    },
    scopes: async (parameters) => {
      const scopes = await this.session.scopesOf(frameIn(parameters) ?? 0);
      return { scopes: scopes.map((scope) => ({ ...scope, expensive: false })) };
    },
    variables: async ({ variablesReference }) => ({
      variables: await this.session.inspector.call("variables", Number(variablesReference)),
    }),
    inspectVariables: async () => {
      const { debugging, isRunning } = this.engine;
      if (debugging && (!isRunning || debugging.frames))
        this.variables = await debugging.inspector.call("notebookVariables");
      return { variables: this.variables };
    },
    richInspectVariables: (parameters) =>
      this.session.render(textField(parameters, "variableName"), frameIn(parameters)),
    // An error is a result too, since JupyterLab does not show why a request failed.
    evaluate: async (parameters) => {
      const shown = await this.session.evaluate(textField(parameters, "expression"), frameIn(parameters));
      return { result: shown.value, variablesReference: shown.variablesReference };
    },
  };

  private get session(): DebugSession {
    if (!this.engine.debugging) throw new Error("The debugger is not turned on.");
    return this.engine.debugging;
  }

  /** All that a page needs in order to pick up where it was before it was reloaded. */
  private info(): object {
    const { debugging } = this.engine;
    const lines = [...(debugging?.breakpoints.lines ?? [])];
    return {
      ...CELL_PATHS,
      isStarted: debugging !== undefined,
      breakpoints: lines.map(([source, some]) => ({ source, breakpoints: some.map((line) => ({ line })) })),
      stoppedThreads: debugging?.frames ? [THREAD] : [],
      richRendering: true,
      exceptionPaths: [],
    };
  }

  private source(path: string): object {
    const content = this.sources.textOf(path);
    if (content === undefined) throw new Error(`There is no source at ${path}.`);
    return { content, mimeType: /js$/.test(path) ? "text/javascript" : "application/typescript" };
  }

  /** The files that have been imported, and those beside the notebook, so that they can be given breakpoints first. */
  private async modules(): Promise<object> {
    const { debugging, folder } = this.engine;
    if (!debugging) return { modules: [] };
    const loaded = (await debugging.scripts.all()).filter(({ kind }) => kind !== "cell").map(({ path }) => path);
    const beside = readdirSync(folder).filter((name) => MODULE_FILE.test(name));
    const paths = [...new Set([...loaded, ...beside.map((name) => join(folder, name))])].sort();
    return { modules: paths.map((path, id) => ({ id, name: relative(folder, path), path })) };
  }

  private async setBreakpoints(path: string, breakpoints: unknown = []): Promise<object> {
    const wanted = Array.isArray(breakpoints) ? breakpoints.map((each: Fields | null) => each?.line) : [undefined];
    if (!wanted.every(Number.isInteger)) throw new TypeError("Breakpoints must be a list, each with a line number.");
    const lines = await this.session.breakpoints.set(path, wanted as number[]);
    return {
      breakpoints: lines.map((line, k) => ({
        verified: line !== undefined,
        line: line ?? wanted[k],
        source: { path },
      })),
    };
  }

  private onStopped(reason: StopReason, error: string | undefined): void {
    this.announce("stopped", { reason, description: error, text: error, threadId: THREAD, allThreadsStopped: true });
  }

  private announce(event: string, body: object): void {
    this.broadcast({ type: "debug_event", content: { type: "event", seq: ++this.sent, event, body } });
  }
}

function pathIn({ source }: Fields): string {
  return textField((source ?? {}) as Fields, "path");
}

/** Frames are numbered from 1, since JupyterLab takes 0 for none. */
function frameIn({ frameId }: Fields): number | undefined {
  return typeof frameId === "number" ? frameId - 1 : undefined;
}

function stackFrameOf({ script, line, statement, call }: Frame, position: number): DebugProtocol.StackFrame {
  const written = call.functionName.replace(/\$\$\w*(\.value)?/g, "");
  const name = statement?.owner === -1 ? "(top level)" : written || "(anonymous)";
  const source = {
    name: script.kind === "cell" ? script.name : basename(script.path),
    path: script.path,
    sourceReference: 0,
  };
  return { id: position + 1, name, source, line, column: 1 };
}

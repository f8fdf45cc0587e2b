import type { Debugger } from "node:inspector";
import { setTimeout as sleep } from "node:timers/promises";
import type { Statement } from "../../common/statements";
import type { Bundle, Command, Question, Reply } from "../messages";
import type { ScopeSummary } from "./agent";
import { Breakpoints } from "./breakpoints";
import { AGENT, Inspector, valueOf } from "./inspector";
import { FOREIGN_SCRIPTS, Scripts } from "./scripts";
import type { Sources } from "./sources";
import { type Frame, Step, type StepKind } from "./stepping";
import type { ShownVariable } from "./values";

/** An expression cannot be interrupted, so it has a limit. */
const EVALUATION_MS = 10_000;
const PAUSING = { tries: 10, waitMs: 100 };

export type StopReason = "breakpoint" | "step" | "pause" | "exception";
/** Which errors stop the code. */
export type ErrorFilter = "none" | "uncaught" | "all";

export interface Surroundings {
  send(command: Command): void;
  statementsOf(code: string): Promise<readonly Statement[]>;
  compileExpression(code: string): Promise<string | { readonly error: string }>;
}

export interface SessionListener {
  onStopped(reason: StopReason, error?: string): void;
  onContinued(): void;
}

/** The debugger, from when it is turned on until it is turned off. It knows nothing of Jupyter. */
export class DebugSession {
  readonly inspector: Inspector;
  readonly scripts: Scripts;
  readonly breakpoints: Breakpoints;
  /** The user's calls, innermost first, while the code is stopped. */
  frames: readonly Frame[] | undefined;
  /** The frames of this stop that the agent has been shown, by position. */
  private readonly entered = new Map<number, Promise<void>>();
  private step: Step | undefined;
  /** How often V8 has paused, which is more often than the user sees. */
  private pauses = 0;
  private isInterrupting = false;

  constructor(
    private readonly surroundings: Surroundings,
    sources: Sources,
    private readonly listener: SessionListener,
  ) {
    this.inspector = new Inspector(surroundings.send, (method, params) => this.onEvent(method, params));
    this.scripts = new Scripts(this.inspector, sources, surroundings.statementsOf);
    this.breakpoints = new Breakpoints(this.inspector, this.scripts, sources);
  }

  async start(): Promise<void> {
    await this.inspector.call("start");
    await this.inspector.post("Debugger.enable");
    await this.inspector.post("Debugger.setBlackboxPatterns", { patterns: FOREIGN_SCRIPTS });
  }

  /** Stopped code goes on. Nothing waits for the user's thread, which may be in a long native call. */
  end(): void {
    if (this.frames) this.leave();
    this.step = undefined;
    this.inspector.call("stop").catch(ignore);
    this.inspector.close();
  }

  /** A step does not lead from one cell into the next, but a pause that is asked for in between waits for it. */
  runBegins(): void {
    if (this.step?.kind !== "pause") this.step = undefined;
  }

  runEnded(): void {
    this.step = undefined;
  }

  async stopAtErrors(state: ErrorFilter): Promise<void> {
    await this.inspector.call("exposeErrors", state !== "none");
    await this.inspector.post("Debugger.setPauseOnExceptions", { state });
  }

  async pause(): Promise<void> {
    if (this.frames) return;
    const step = (this.step = new Step("pause"));
    const { pauses } = this;
    // V8 drops the request if it falls within one of the agent's calls, in which it does not stop.
    for (let tries = 0; tries < PAUSING.tries && this.step === step && this.pauses === pauses; tries++) {
      await this.inspector.post("Debugger.pause");
      await sleep(PAUSING.waitMs);
    }
  }

  async resume(kind?: Exclude<StepKind, "pause">): Promise<void> {
    const frames = this.leave();
    this.step = kind && new Step(kind, frames);
    await Promise.all([this.inspector.call("forget"), this.inspector.post(`Debugger.${kind ?? "resume"}`)]);
  }

  /** Call before the runner is told of an interrupt. Code that is stopped is ended where it stands. */
  async beginInterrupt(): Promise<void> {
    this.isInterrupting = true;
    this.step = undefined;
    if (!this.frames) return;
    this.leave();
    try {
      await this.inspector.call("prepareToEnd");
      await this.inspector.post("Debugger.resume", { terminateOnResume: true });
    } catch {
      // The debugger has been turned off in the meantime, and the interrupt goes its usual way.
    }
  }

  endInterrupt(): void {
    this.isInterrupting = false;
  }

  async scopesOf(frame: number): Promise<ScopeSummary[]> {
    await this.enter(frame);
    return this.inspector.call("scopes", frame);
  }

  /** Without a frame, or while nothing is stopped, names are the notebook's. */
  async evaluate(code: string, frame: number | undefined): Promise<ShownVariable> {
    const compiled = await this.surroundings.compileExpression(code);
    if (typeof compiled !== "string") return { name: code, value: compiled.error, variablesReference: 0 };
    const position = this.frames && (frame ?? 0);
    if (position !== undefined) await this.enter(position);
    // These functions see the frame's own variables, and `with` adds the others.
    const run = `($$names) => { with ($$names) return eval(${JSON.stringify(compiled)}); }`;
    const expression = `${AGENT}.evaluate(${position}, ${run}, ($$name) => eval($$name))`;
    const options = { expression, returnByValue: true, silent: true, timeout: EVALUATION_MS };
    const callFrameId = position === undefined ? undefined : this.frameAt(position).call.callFrameId;
    try {
      return valueOf(
        callFrameId === undefined
          ? await this.inspector.post("Runtime.evaluate", { ...options, disableBreaks: true })
          : await this.inspector.post("Debugger.evaluateOnCallFrame", { ...options, callFrameId }),
      );
    } catch (error) {
      if (!(error as Error).message.includes("terminated")) throw error;
      return { name: code, value: `The expression was ended after ${EVALUATION_MS / 1000} s.`, variablesReference: 0 };
    }
  }

  async render(name: string, frame: number | undefined): Promise<Bundle> {
    const position = this.frames && (frame ?? 0);
    if (position !== undefined) await this.enter(position);
    return this.inspector.call("render", name, position ?? null);
  }

  /** Answers what the user's thread would, if it were not stopped. */
  ask(question: Question): Promise<Reply> {
    return this.inspector.call("answer", question);
  }

  private frameAt(position: number): Frame {
    const frame = this.frames?.[position];
    if (!frame) throw new Error("The code is not stopped in such a call.");
    return frame;
  }

  /** Hands the agent the objects that hold a frame's variables. */
  private enter(position: number): Promise<void> {
    const { call, script, statement } = this.frameAt(position);
    const show = async (): Promise<void> => {
      const scopes = call.scopeChain.filter(({ type }) => !["global", "script", "with"].includes(type));
      const starts = await this.scripts.placesOf(scopes.map(({ startLocation }) => startLocation ?? call.location));
      // The functions that a cell or a file is wrapped in start before any of its text.
      const isOuter = scopes.map(({ type }, k) =>
        script.kind === "plain" ? type === "module" : starts[k] === undefined,
      );
      const objects = [...scopes.map(({ object }) => object), call.this].flatMap(({ objectId }) => objectId ?? []);
      const frame = { position, url: script.url, isOuter, isTopLevel: statement?.owner === -1 };
      if (objects.length > 0) await this.inspector.callWithObjects("enter", frame, objects);
    };
    if (!this.entered.has(position)) this.entered.set(position, show());
    return this.entered.get(position)!;
  }

  private leave(): readonly Frame[] {
    const { frames } = this;
    if (!frames) throw new Error("The code is not stopped.");
    this.frames = undefined;
    this.entered.clear();
    this.listener.onContinued();
    return frames;
  }

  private onEvent(method: string, params: Debugger.PausedEventDataType & Debugger.ScriptParsedEventDataType): void {
    // Whatever goes wrong, the code must not be left stopped with nobody told.
    if (method === "Debugger.paused")
      this.onPaused(params).catch(() => this.inspector.post("Debugger.resume").catch(ignore));
    else if (this.scripts.add(params.scriptId, params.url))
      this.breakpoints.prepare(params.scriptId, params.url).catch(ignore);
  }

  private async onPaused({
    callFrames,
    reason,
    data,
    hitBreakpoints = [],
  }: Debugger.PausedEventDataType): Promise<void> {
    this.pauses++;
    if (this.isInterrupting) return void (await this.inspector.post("Debugger.resume"));
    const places = await this.scripts.placesOf(callFrames.map(({ location }) => location));
    const frames = callFrames.flatMap((call, k) =>
      places[k] && (k === 0 || !isImplied(call)) ? { ...places[k], call } : [],
    );
    const [top] = callFrames;
    const { step } = this;
    if (frames.length > 0 && !this.isInterrupting) {
      if (reason === "exception" || reason === "promiseRejection")
        return this.stop(frames, "exception", errorTextOf(data));
      if (hitBreakpoints.length > 0 || places[0]?.statement?.kind === "debugger")
        return this.stop(frames, "breakpoint");
    }
    const next = step ? step.next(top, this.scripts.has(top.location.scriptId), frames) : "resume";
    if (next) await this.inspector.post(`Debugger.${next}`);
    else this.stop(frames, step!.kind === "pause" ? "pause" : "step");
  }

  private stop(frames: readonly Frame[], reason: StopReason, error?: string): void {
    this.frames = frames;
    this.step = undefined;
    this.listener.onStopped(reason, error);
  }
}

/** Whether a call has yet to leave its own start, as in the constructor of a class that declares none. */
function isImplied({ location, functionLocation }: Debugger.CallFrame): boolean {
  return (
    location.lineNumber === functionLocation?.lineNumber && location.columnNumber === functionLocation.columnNumber
  );
}

function ignore(): void {}

/** The name and message of what was thrown, without its stack. */
function errorTextOf(thrown: { description?: string; value?: unknown } | undefined): string {
  return (thrown?.description ?? String(thrown?.value)).split(/\n\s+at /)[0];
}

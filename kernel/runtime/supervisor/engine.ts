import type { CompiledCell } from "../../common/compiled";
import { describeDiagnostics, reportErrors } from "../../common/excerpt";
import { DebugSession, type SessionListener } from "../debugger/session";
import type { Sources } from "../debugger/sources";
import {
  INTERRUPTED,
  KERNEL_DIED,
  plainFailure,
  type Command,
  type Event,
  type Failure,
  type Move,
  type Outcome,
  type Output,
  type Topic,
} from "../messages";
import { Cancelled, Checker } from "./checker";
import { answerOf, QuestionRelay, type RunnerAnswer } from "./question-relay";
import type { LaunchOptions } from "./launch";
import { RunnerProcess, type Exit } from "./runner-process";

/** How long a question waits for the user's thread, while a cell runs and otherwise. */
const QUESTION_PATIENCE_MS = { running: 250, idle: 2000 };

/** How long an interrupt may take before the user is told why. */
const INTERRUPT_PATIENCE_MS = 3000;
const STILL_RUNNING =
  "The code has not stopped yet. A native call, such as a large product, stops when it returns. Recursion that " +
  "catches its own stack overflow cannot be stopped: restart the kernel.\n";

/** Where one cell's output goes and its input comes from, for as long as anything that it started is alive. */
export interface Audience {
  show(output: Output): void;
  /** Shows an error that no cell was waiting for. */
  showStray(failure: Failure): void;
  /** Rejects, with the reason, if nobody can answer. */
  ask(text: string, password: boolean): Promise<string>;
}

export interface Cell {
  readonly code: string;
  /** What tracebacks call it. */
  readonly name: string;
  /** The file that it came from, if any. */
  readonly path?: string;
  readonly wantsResult: boolean;
  /** Whether the user's process ends after it, as a script's does, once no timer or other work is left. */
  readonly last?: boolean;
}

interface Running {
  readonly run: number;
  /** Absent from the run of a control's callback. */
  readonly cell?: Cell;
  readonly end: (outcome: Outcome) => void;
}

/** Checks and runs cells, one at a time, and knows nothing of Jupyter. The kernel and `gramian run` both drive it. */
export class Engine {
  readonly checker: Checker;
  /** Resolves when the user's process has ended, for whatever reason. */
  readonly exited: Promise<Exit>;
  readonly folder: string;
  /** Present while the debugger is turned on. */
  debugging: DebugSession | undefined;
  private readonly runner: RunnerProcess;
  private readonly questions: QuestionRelay;
  /** The audience of run `n` is at `n - 1`. */
  private readonly audiences: Audience[] = [];
  private running?: Running;
  private exit?: Exit;
  private slowInterrupt?: NodeJS.Timeout;

  constructor(options: LaunchOptions) {
    this.folder = options.folder;
    this.checker = new Checker(options.folder);
    this.runner = new RunnerProcess(options, (event) => this.receive(event));
    this.questions = new QuestionRelay(
      (command) => this.runner.send(command),
      () => QUESTION_PATIENCE_MS[this.running ? "running" : "idle"],
    );
    this.exited = this.runner.exited.then((exit) => {
      this.exit = exit;
      this.debugging?.inspector.close();
      this.debugging = undefined;
      this.questions.giveUp();
      this.endRun(outcomeOfExit(exit));
      return exit;
    });
  }

  /** Whether the user's process has ended. */
  get hasExited(): boolean {
    return this.exit !== undefined;
  }

  get isRunning(): boolean {
    return this.running !== undefined;
  }

  /** Checks a cell and, if it has no static error, runs it. Never rejects. */
  async execute(cell: Cell, audience: Audience): Promise<Outcome> {
    const compiled = await this.compile(cell, audience);
    if ("ename" in compiled) return { status: "error", failure: compiled };
    if (this.exit) return { status: "error", failure: plainFailure(KERNEL_DIED, "The kernel is shutting down.") };
    const run = this.audiences.push(audience);
    this.debugging?.runBegins();
    // The faster script keeps variables where the debugger could not assign to them.
    const code = this.debugging ? { ...compiled, fastScript: undefined } : compiled;
    const outcome = await new Promise<Outcome>((end) => {
      this.running = { run, cell, end };
      this.runner.send({ kind: "execute", run, cell: code, wantsResult: cell.wantsResult });
      if (cell.last) this.runner.send({ kind: "finish" });
    });
    // What a subprocess printed comes through other pipes, which are polled again by the end of the next turn.
    await new Promise(setImmediate);
    await new Promise(setImmediate);
    return outcome;
  }

  /** Runs the callback of controls that have moved. Like `execute`, it must wait for the run before it to end. */
  async move(move: Move, audience: Audience): Promise<void> {
    if (this.exit) return;
    const run = this.audiences.push(audience);
    await new Promise<Outcome>((end) => {
      this.running = { run, end };
      this.runner.send({ kind: "move", run, move });
    });
  }

  /** Stops the check or the code that is running, be it a cell's or a timer's. */
  interrupt(): void {
    this.checker.interrupt();
    const command = { kind: "interrupt", run: this.audiences.length } as const;
    if (this.debugging) void this.debugging.beginInterrupt().then(() => this.runner.send(command));
    else this.runner.send(command);
    this.slowInterrupt ??= setTimeout(() => {
      // A further interrupt gets the note again.
      this.slowInterrupt = undefined;
      this.audienceOf()?.show({ kind: "stream", name: "stderr", text: STILL_RUNNING });
    }, INTERRUPT_PATIENCE_MS).unref();
  }

  /** Puts a request of the extension's to the user's thread. */
  ask(topic: Topic, request: object): Promise<RunnerAnswer> {
    const question = { topic, request };
    if (!this.debugging?.frames) return this.questions.ask(question);
    return this.debugging.ask(question).then(answerOf);
  }

  /** Does nothing if the debugger is already turned on. */
  async startDebugging(sources: Sources, listener: SessionListener): Promise<void> {
    if (this.debugging) return;
    const surroundings = {
      send: (command: Command): void => this.runner.send(command),
      statementsOf: (code: string) => this.checker.call("statementsOf", code),
      compileExpression: (code: string) => this.checker.call("compileExpression", code),
    };
    this.debugging = new DebugSession(surroundings, sources, listener);
    await this.debugging.start();
  }

  stopDebugging(): void {
    this.debugging?.end();
    this.debugging = undefined;
  }

  /** While paused, code that prints is made to wait. */
  setOutputPaused(paused: boolean): void {
    this.runner.setPaused(paused);
  }

  async close(): Promise<void> {
    await Promise.all([this.runner.stop(), this.checker.close()]);
  }

  private async compile({ code, name, path }: Cell, audience: Audience): Promise<CompiledCell | Failure> {
    try {
      const { diagnostics, cell } = await this.checker.call("compile", { code, name, path });
      if (!cell) return reportErrors(code, diagnostics)!;
      const warnings = describeDiagnostics(code, diagnostics);
      if (warnings.length > 0) audience.show({ kind: "stream", name: "stderr", text: `${warnings.join("\n")}\n` });
      return cell;
    } catch (error) {
      return error instanceof Cancelled ? INTERRUPTED : plainFailure("CheckerError", (error as Error).message);
    }
  }

  private receive(event: Event): void {
    switch (event.kind) {
      case "output":
        return this.audienceOf(event.run)?.show(event.output);
      case "stray":
        return this.audienceOf(event.run)?.showStray(event.failure);
      case "prompt":
        return void this.relayPrompt(event);
      case "done":
        if (event.run !== this.running?.run) return;
        if (this.running.cell) {
          const { code, path } = this.running.cell;
          const { unset, outlines, outcome } = event;
          this.checker.commit({ code, path, unset, outlines, hasFailed: outcome.status === "error" });
        }
        return this.endRun(event.outcome);
      case "inspector":
        return this.debugging?.inspector.receive(event.message);
      case "interrupted":
        this.debugging?.endInterrupt();
        clearTimeout(this.slowInterrupt);
        this.slowInterrupt = undefined;
        this.questions.giveUp();
        // A run that is still open had not started.
        if (this.running && this.running.run <= event.run) this.endRun({ status: "error", failure: INTERRUPTED });
        return;
      default:
        return this.questions.receive(event);
    }
  }

  /** Output that cannot be traced to a cell goes to the latest one. */
  private audienceOf(run: number = this.audiences.length): Audience | undefined {
    return this.audiences[run - 1];
  }

  private async relayPrompt({ id, text, password }: Event & { kind: "prompt" }): Promise<void> {
    const audience = this.running && this.audienceOf(this.running.run);
    try {
      if (!audience) throw new Error("prompt() works only while a cell is running.");
      this.runner.send({ kind: "answer", answer: { id, value: await audience.ask(text, password) } });
    } catch (error) {
      this.runner.send({ kind: "answer", answer: { id, refusal: (error as Error).message } });
    }
  }

  private endRun(outcome: Outcome): void {
    this.debugging?.runEnded();
    this.running?.end(outcome);
    this.running = undefined;
  }
}

/** What becomes of a cell whose process ends under it. */
function outcomeOfExit({ code, signal }: Exit): Outcome {
  if (code === 0) return { status: "ok" };
  const outOfMemory = signal === "SIGABRT" || signal === "SIGKILL" ? " It may have run out of memory." : "";
  const how = signal ? `was ended by ${signal}` : `exited with status ${code}`;
  const failure = plainFailure(
    KERNEL_DIED,
    `The process that runs the code ${how}, and its variables are lost.${outOfMemory}`,
  );
  return { status: "error", failure };
}

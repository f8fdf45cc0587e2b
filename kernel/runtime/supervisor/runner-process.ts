import type { ChildProcess } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { readJsonLines } from "../json-lines";
import { COMMAND_FD, EVENT_FD, INSPECTOR_FD, type Command, type Event, type InspectorMessage } from "../messages";
import { launchRunner, type LaunchOptions } from "./launch";

/** How long the runner has for its `exit` handlers. */
const EXIT_GRACE_MS = 700;

/** How the runner ended: with a status, or by a signal. */
export interface Exit {
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
}

/** The supervisor's end of the runner: its pipes and its lifetime. */
export class RunnerProcess {
  /** Resolves once the runner and all that it started are gone, and its last event has been delivered. */
  readonly exited: Promise<Exit>;
  private readonly child: ChildProcess;
  private readonly commands: Writable;
  private readonly sources: Readable[];
  private readonly inspector: Readable;
  private alive = true;

  constructor(options: LaunchOptions, receive: (event: Event) => void) {
    const { child, ...outputs } = launchRunner(options);
    this.child = child;
    const events = child.stdio[EVENT_FD] as Readable;
    this.commands = child.stdio[COMMAND_FD] as Writable;
    this.sources = [events, outputs.stdout, outputs.stderr];
    // A broken pipe means that the runner has ended, which `exited` reports.
    for (const pipe of [this.commands, ...this.sources]) pipe.on("error", () => {});

    readJsonLines(events, receive);
    // This one is never paused, since the debugger must get through to code that is waiting to print.
    this.inspector = (child.stdio as Readable[])[INSPECTOR_FD].on("error", () => {});
    readJsonLines<InspectorMessage>(this.inspector, (message) => receive({ kind: "inspector", message }));
    // Subprocesses and native code write to the real descriptors.
    for (const name of ["stdout", "stderr"] as const) {
      outputs[name].setEncoding("utf8").on("data", (text: string) => {
        receive({ kind: "output", output: { kind: "stream", name, text } });
      });
    }
    this.exited = this.awaitExit(new Promise((resolve) => events.once("close", resolve)));
  }

  send(command: Command): void {
    if (this.commands.writable) this.commands.write(`${JSON.stringify(command)}\n`);
  }

  /** While paused, code that prints waits once the pipe is full. */
  setPaused(paused: boolean): void {
    for (const source of this.sources) {
      if (paused && this.alive) source.pause();
      else source.resume();
    }
  }

  /** Asks the runner to exit, and kills it if it has not done so shortly. */
  async stop(): Promise<void> {
    this.send({ kind: "interrupt", run: 2 ** 31 - 1 });
    this.send({ kind: "exit" });
    const timer = setTimeout(() => this.killGroup(), EXIT_GRACE_MS);
    await this.exited;
    clearTimeout(timer);
  }

  private async awaitExit(eventsClosed: Promise<unknown>): Promise<Exit> {
    const exit = await new Promise<Exit>((resolve) => {
      this.child.once("exit", (code, signal) => resolve({ code, signal }));
      this.child.once("error", () => resolve({ code: 1, signal: null }));
    });
    this.killGroup();
    this.alive = false;
    this.setPaused(false);
    await eventsClosed;
    await nextTurn();
    for (const pipe of [this.commands, this.inspector, ...this.sources]) pipe.destroy();
    return exit;
  }

  private killGroup(): void {
    if (!this.alive || this.child.pid === undefined) return;
    try {
      process.kill(process.platform === "win32" ? this.child.pid : -this.child.pid, "SIGKILL");
    } catch {
      // Nothing is left in it.
    }
  }
}

/** What the supervisor and the runner, the process that holds the user's code, say to each other. */
import type { RunTimeFault } from "../../wire/editor";
import type { OutlineChanges } from "../common/outline";
import type { CompiledCell } from "../common/compiled";

/** The runner's file descriptors for events and for commands. Each message is one line of JSON. */
export const EVENT_FD = 3;
export const COMMAND_FD = 4;
/** What V8's inspector says to the debugger comes on a third. */
export const INSPECTOR_FD = 5;

/** The key, in the global symbol registry, under which the debugger finds its agent on the user's thread. */
export const AGENT_KEY = "gramian.debuggerAgent";

/** The answer to a call, or an event. */
export type InspectorMessage =
  | { readonly id: number; readonly result?: object; readonly error?: string }
  | { readonly method: string; readonly params: object };

/** The runner's first argument, as JSON. */
export interface RunnerSettings {
  /** Where relative imports are looked for. */
  readonly folder: string;
  /** Whether `process.stdin` is the supervisor's own. Otherwise it is empty. */
  readonly inheritStdin?: boolean;
}

/** The forms of one value, by MIME type. */
export interface Bundle {
  readonly data: Readonly<Record<string, unknown>>;
  readonly metadata?: Readonly<Record<string, unknown>>;
}

export type StreamName = "stdout" | "stderr";

/** Where a control stands: a slider's number, a checkbox's state, or the index of a menu's item. */
export type Position = number | boolean;

/** A control of `interact`, as a front end needs to know it. */
export type ControlForm = { readonly position: Position } & (
  | {
      readonly kind: "slider";
      readonly min: number;
      readonly max: number;
      readonly step: number;
      readonly log: boolean;
      readonly whole: boolean;
    }
  | { readonly kind: "checkbox" }
  | { readonly kind: "dropdown"; readonly names: readonly string[] }
);

export type ShownControl = ControlForm & { readonly label: string };

/** The new positions of all the controls of one `interact`. */
export interface Move {
  readonly panel: string;
  readonly positions: readonly Position[];
}

/** Only the latest calls of `interact` stay alive, since nothing tells the kernel when an output is gone. */
export const MAX_LIVE_PANELS = 100;

export type Output =
  | { readonly kind: "controls"; readonly panel: string; readonly controls: readonly ShownControl[] }
  | { readonly kind: "stream"; readonly name: StreamName; readonly text: string }
  | { readonly kind: "display"; readonly bundle: Bundle; readonly id?: string; readonly update?: boolean }
  | { readonly kind: "clear"; readonly wait: boolean };

export interface Failure {
  readonly ename: string;
  readonly evalue: string;
  readonly traceback: readonly string[];
  readonly fault?: RunTimeFault;
}

/** A failure that has no place in the user's code. */
export function plainFailure(ename: string, evalue: string): Failure {
  return { ename, evalue, traceback: [`${ename}: ${evalue}`] };
}

/** The text that reports an error which no cell was waiting for. */
export function strayText({ traceback }: Failure): string {
  const text = `${traceback.join("\n")}\n`;
  return text.startsWith("Uncaught") ? text : `Uncaught ${text}`;
}

/** The name of the failure of a cell whose process ended under it. */
export const KERNEL_DIED = "KernelDied";

export const INTERRUPTED = plainFailure("Interrupted", "The cell was interrupted.");

export type Outcome =
  { readonly status: "ok"; readonly result?: Bundle } | { readonly status: "error"; readonly failure: Failure };

/** The reply to `prompt`: the line, or the reason why there is none. */
export type Answer = { readonly id: number } & ({ readonly value: string } | { readonly refusal: string });

export type Topic = "grid" | "variables";

/** A request of the extension's that only the user's thread can answer. */
export interface Question {
  readonly topic: Topic;
  readonly request: object;
}

export interface Reply {
  readonly content: object;
  readonly base64: readonly string[];
}

/** A `run` numbers one execution of a cell, or of the callback of a control that has moved. Runs count from 1. */
export type Command =
  | { readonly kind: "execute"; readonly run: number; readonly cell: CompiledCell; readonly wantsResult: boolean }
  | { readonly kind: "move"; readonly run: number; readonly move: Move }
  /** Stops whatever is running, and any run up to this one that has yet to start. */
  | { readonly kind: "interrupt"; readonly run: number }
  | { readonly kind: "answer"; readonly answer: Answer }
  | ({ readonly kind: "question"; readonly id: number; readonly expires: number } & Question)
  | { readonly kind: "inspect"; readonly id: number; readonly method: string; readonly params: object }
  | { readonly kind: "stop-inspecting" }
  /** Exits once no timer or other work is left, as a script does. */
  | { readonly kind: "finish" }
  | { readonly kind: "exit" };

export type Event =
  | { readonly kind: "output"; readonly run?: number; readonly output: Output }
  /** An error that no cell was waiting for. */
  | { readonly kind: "stray"; readonly run?: number; readonly failure: Failure }
  | { readonly kind: "prompt"; readonly id: number; readonly text: string; readonly password: boolean }
  | {
      readonly kind: "done";
      readonly run: number;
      readonly outcome: Outcome;
      readonly unset: string[];
      readonly outlines: OutlineChanges;
    }
  | { readonly kind: "interrupted"; readonly run: number }
  | { readonly kind: "inspector"; readonly message: InspectorMessage }
  | { readonly kind: "question-started"; readonly id: number }
  | ({ readonly kind: "reply"; readonly id: number } & Reply);

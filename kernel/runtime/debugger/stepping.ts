/** V8 steps by its own break locations, of which one of the user's lines has many. This makes whole lines of them. */
import type { Debugger } from "node:inspector";
import { isStop, type Place } from "./scripts";

export type StepKind = "stepOver" | "stepInto" | "stepOut" | "pause";

/** A call that is in the user's code. */
export interface Frame extends Place {
  readonly call: Debugger.CallFrame;
}

const keyOf = ({ scriptId, lineNumber, columnNumber }: Debugger.Location): string =>
  `${scriptId} ${lineNumber} ${columnNumber}`;

/** One step, from the request until a line is reached to stop at. */
export class Step {
  private readonly passed = new Set<string>();
  private hasReturned = false;

  /** `origin` is the stack that it starts from, innermost first. */
  constructor(
    readonly kind: StepKind,
    private readonly origin: readonly Frame[] = [],
  ) {
    if (origin.length === 0) return;
    this.passed.add(keyOf(origin[0].call.location));
    this.hasReturned = origin[0].call.returnValue !== undefined;
  }

  /** What V8 is to do next, or nothing if the step has ended. `top` is its innermost call, be it the user's or not. */
  next(top: Debugger.CallFrame, isUsers: boolean, frames: readonly Frame[]): StepKind | undefined {
    // V8 passes over Node, packages and the library by itself, but not over code that has no name, as from `eval`.
    if (!isUsers) return "stepOut";
    const onward = this.kind === "stepOver" || this.kind === "stepOut" ? "stepOver" : "stepInto";
    const [here] = frames;
    this.hasReturned ||= top.returnValue !== undefined && frames.length <= this.origin.length;
    if (here?.call !== top || !isStop(here)) return onward;
    const from = this.origin.at(0);
    // A function that resumes after an `await` has lost its callers.
    const isSameCall =
      here.script === from?.script &&
      here.statement?.owner === from.statement?.owner &&
      frames.length <= this.origin.length;
    if (this.kind === "stepOut" || !isSameCall || here.line !== from.line) return undefined;
    // A loop on one line, or a callback, stops each time that it comes round. A pattern also repeats a location.
    const mayComeRound = this.hasReturned || here.statement?.repeats !== false;
    if (mayComeRound && this.passed.has(keyOf(top.location))) return undefined;
    this.passed.add(keyOf(top.location));
    return onward;
  }
}

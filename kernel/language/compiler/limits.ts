import vm from "node:vm";
import ts from "typescript";
import type { Workspace } from "./workspace";

export interface Limits {
  /** How long checking a short cell may take, in milliseconds. Each 2,000 nodes add as much again. */
  readonly timeLimit: number;
  /** Asked now and then. Once it is true, the work in hand ends by throwing. */
  readonly isCancelled: () => boolean;
}

// A script's time-out is the one way to stop code on this thread that never asks whether it should go on.
const sandbox = vm.createContext({ work: undefined });
const runWork = new vm.Script("work()");

/** The result of checking so many nodes, or else the reason, for the user, why it was given up. */
export function withinLimits<T extends object>(
  workspace: Workspace,
  { timeLimit, isCancelled }: Limits,
  nodeCount: number,
  work: (token: ts.CancellationToken) => T,
): T | string {
  const timeout = Math.ceil(timeLimit * (1 + nodeCount / 2000));
  const token: ts.CancellationToken = {
    isCancellationRequested: isCancelled,
    throwIfCancellationRequested: () => {
      if (isCancelled()) throw new Error("Checking was cancelled.");
    },
  };
  sandbox.work = (): T => work(token);
  try {
    return runWork.runInContext(sandbox, { timeout }) as T;
  } catch (thrown) {
    // A checker that was stopped midway holds half-made types.
    workspace.discardChecker();
    if ((thrown as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") {
      return `Checking was given up after ${Math.round(timeout / 1000)} s. Simplify the types here, or split the code.`;
    }
    if (thrown instanceof RangeError) return "This code is nested too deeply to check. Split its longest expression.";
    throw thrown;
  } finally {
    sandbox.work = undefined;
  }
}

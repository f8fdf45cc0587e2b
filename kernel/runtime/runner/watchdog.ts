/**
 * The runner's second thread. It reads the supervisor's commands, which the user's thread may be too busy to do, stops
 * that thread on an interrupt, and ends the process when the supervisor is gone.
 */
import { Session } from "node:inspector";
import { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, workerData } from "node:worker_threads";
import { readJsonLines } from "../json-lines";
import { COMMAND_FD, type Command } from "../messages";
import { passToInspector } from "./inspector-bridge";
import { PREPARE_KEY, Slot, Stage, type WatchdogData } from "./shared";

/** Time for a short callback to end by itself, so that an interrupt spares a well-behaved timer. */
const GRACE_MS = 50;
/** A thread that does not respond for this long is in a native call, or waits for a subprocess. */
const BLOCKED_MS = 200;

const { shared, answers } = workerData as WatchdogData;
const userThread = parentPort!;

function signalProcessGroup(signal: NodeJS.Signals): void {
  if (process.platform !== "win32") process.kill(-process.pid, signal);
  else if (signal === "SIGKILL") process.kill(process.pid, signal);
}

function isHandled(): boolean {
  return Atomics.load(shared, Slot.Stage) === Stage.Handled;
}

async function interrupt(command: Command & { kind: "interrupt" }): Promise<void> {
  Atomics.store(shared, Slot.InterruptedRun, command.run);
  Atomics.store(shared, Slot.Stage, Stage.Requested);
  userThread.postMessage(command);
  Atomics.wait(shared, Slot.Stage, Stage.Requested, GRACE_MS);
  while (!isHandled()) {
    if (!(await terminateRunningCode())) continue;
    userThread.postMessage(command); // The first one is lost if its own handler was what got terminated.
    Atomics.wait(shared, Slot.Stage, Stage.Requested, GRACE_MS);
  }
}

/** Unwinds the user's thread to its event loop. Gives false if the thread was not at a point where that is safe. */
async function terminateRunningCode(): Promise<boolean> {
  const session = new Session();
  session.connectToMainThread();
  try {
    let declined = false;
    const expression = `this[Symbol.for("${PREPARE_KEY}")]()`;
    session.post("Runtime.evaluate", { expression, silent: true }, () => (declined = true));
    let blockedAt = performance.now() + BLOCKED_MS;
    while (Atomics.load(shared, Slot.Stage) !== Stage.Prepared) {
      if (declined || isHandled()) return false;
      if (performance.now() > blockedAt) {
        signalProcessGroup("SIGINT");
        blockedAt = Infinity;
      }
      await sleep(1);
    }
    await new Promise((resolve) => {
      session.post("Runtime.terminateExecution", resolve);
      Atomics.store(shared, Slot.Stage, Stage.Terminating);
    });
    Atomics.compareExchange(shared, Slot.Stage, Stage.Terminating, Stage.Requested);
    return true;
  } finally {
    session.disconnect();
  }
}

async function obey(command: Command): Promise<void> {
  if (command.kind === "interrupt") return interrupt(command);
  if (command.kind !== "answer") return userThread.postMessage(command);
  answers.postMessage(command.answer);
  Atomics.add(shared, Slot.Answers, 1);
  Atomics.notify(shared, Slot.Answers);
}

// One at a time, so that no cell starts while an interrupt could still hit it.
let obeyed = Promise.resolve();
const commands = new Socket({ fd: COMMAND_FD, readable: true, writable: false });
readJsonLines<Command>(commands, (command) => {
  // An interrupt may be waiting for the debugger to let the user's thread go.
  if (command.kind === "inspect" || command.kind === "stop-inspecting") passToInspector(command);
  else obeyed = obeyed.then(() => obey(command));
});
commands.on("error", () => commands.destroy()).on("close", () => signalProcessGroup("SIGKILL"));

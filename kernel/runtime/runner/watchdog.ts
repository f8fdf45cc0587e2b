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
/** A termination that has not reached the event loop after this long never will. */
const SWALLOWED_MS = 1000;

const { shared, answers } = workerData as WatchdogData;
const userThread = parentPort!;

function signalProcessGroup(signal: NodeJS.Signals): void {
  if (process.platform !== "win32") process.kill(-process.pid, signal);
  else if (signal === "SIGKILL") process.kill(process.pid, signal);
  else {
    try {
      (require("./windows-children") as typeof import("./windows-children")).endSubprocesses();
    } catch {
      // Without the foreign function interface, the interrupt waits for the subprocess, and a note says so.
    }
  }
}

function isHandled(): boolean {
  return Atomics.load(shared, Slot.Stage) === Stage.Handled;
}

async function interrupt(command: Command & { kind: "interrupt" }): Promise<void> {
  Atomics.store(shared, Slot.InterruptedRun, command.run);
  Atomics.store(shared, Slot.Stage, Stage.Requested);
  userThread.postMessage(command);
  Atomics.wait(shared, Slot.Stage, Stage.Requested, GRACE_MS);
  for (let fromPause = false; !isHandled();) {
    const outcome = await terminateRunningCode(fromPause);
    if (outcome === "declined") continue;
    fromPause ||= outcome === "swallowed";
    userThread.postMessage(command); // The first one is lost if its own handler was what got terminated.
    Atomics.wait(shared, Slot.Stage, Stage.Requested, GRACE_MS);
  }
}

/** Gives false if the user's thread got back to its event loop first. */
async function pause(session: Session): Promise<boolean> {
  let isPaused = false;
  session.once("Debugger.paused", () => (isPaused = true));
  session.post("Debugger.enable");
  session.post("Debugger.pause");
  while (!isPaused && !isHandled()) await sleep(1);
  return isPaused;
}

/**
 * Unwinds the user's thread to its event loop, unless it declines because it is not at a point where that is safe.
 * Native code may swallow a termination, and the inspector then accepts no other, except as the end of a pause.
 */
async function terminateRunningCode(fromPause: boolean): Promise<"ended" | "declined" | "swallowed"> {
  const session = new Session();
  session.connectToMainThread();
  try {
    if (fromPause && !(await pause(session))) return "declined";
    let declined = false;
    const expression = `this[Symbol.for("${PREPARE_KEY}")]()`;
    session.post("Runtime.evaluate", { expression, silent: true }, () => (declined = true));
    let blockedAt = performance.now() + BLOCKED_MS;
    while (Atomics.load(shared, Slot.Stage) !== Stage.Prepared) {
      if (declined || isHandled()) return "declined";
      if (performance.now() > blockedAt) {
        signalProcessGroup("SIGINT");
        blockedAt = Infinity;
      }
      await sleep(1);
    }
    const answered = new Promise<"ended">((resolve) => {
      const [method, parameters] = fromPause
        ? ["Debugger.resume", { terminateOnResume: true }]
        : ["Runtime.terminateExecution", {}];
      session.post(method, parameters, () => resolve("ended"));
      Atomics.store(shared, Slot.Stage, Stage.Terminating);
    });
    const outcome = await Promise.race([answered, sleep(SWALLOWED_MS, "swallowed" as const)]);
    Atomics.compareExchange(shared, Slot.Stage, Stage.Terminating, Stage.Requested);
    return outcome;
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

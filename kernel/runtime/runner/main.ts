/** The entry of the runner: the process whose main thread runs the user's code, and nothing else. */
import { join } from "node:path";
import { MessageChannel, Worker, receiveMessageOnPort } from "node:worker_threads";
import { setReporter } from "../../../src/files/reporter";
import { prepareFirstUse } from "../../../src/loops/native/compile-loop";
import { sweepAtOnce } from "../../../src/platform";
import { cellContexts } from "../cell-context";
import type * as AgentModule from "../debugger/agent";
import { AGENT_KEY, type Answer, type Command, type Output, type Question, type RunnerSettings } from "../messages";
import { setOutputSink } from "../output";
import { notebookReporter } from "../progress";
import { setAsker } from "../prompt";
import { Cells } from "./cells";
import { emit } from "./events";
import { replyTo } from "./questions";
import { watchRepeatingTimers } from "./repeating-timers";
import { Slot, Stage, type WatchdogData } from "./shared";
import { emptyStandardInput } from "./standard-input";
import { catchStrays } from "./strays";
import { captureStandardStreams, hidePromiseTags } from "./streams";
import { allowTermination, repairAhead, type Stop } from "./termination";

// It is set here because a flag that a later V8 drops would, on the command line, stop Node from starting.
sweepAtOnce();

// The checker takes longer to start than this does.
prepareFirstUse();

// What follows the settings is what the user's code sees as its script and arguments.
const settings = JSON.parse(process.argv.splice(1, 2)[1]) as RunnerSettings;
// The watchdog signals the whole process group to stop a subprocess that a cell is waiting for.
process.on("SIGINT", () => {});

const shared = new Int32Array(new SharedArrayBuffer(Slot.Count * Int32Array.BYTES_PER_ELEMENT));
const answers = new MessageChannel();
const watchdog = new Worker(join(__dirname, "watchdog.js"), {
  workerData: { shared, answers: answers.port2 } satisfies WatchdogData,
  transferList: [answers.port2],
  execArgv: [],
});
const cells = new Cells(settings.folder);
const stops: Stop[] = [];
let prompts = 0;
let agent: AgentModule.Agent | undefined;

function show(output: Output): void {
  emit({ kind: "output", run: cellContexts.getStore()?.run, output });
  // The supervisor reads without limit during an interrupt, so a flood has to be held back here.
  if (Atomics.load(shared, Slot.Stage) === Stage.Requested) Atomics.wait(shared, Slot.Stage, Stage.Requested, 10);
}

function ask(text: string, password: boolean): string {
  const id = ++prompts;
  emit({ kind: "prompt", id, text, password });
  for (;;) {
    const seen = Atomics.load(shared, Slot.Answers);
    const answer = receiveMessageOnPort(answers.port1)?.message as Answer | undefined;
    if (!answer) Atomics.wait(shared, Slot.Answers, seen);
    else if (answer.id !== id) continue;
    else if ("value" in answer) return answer.value;
    else throw new Error(answer.refusal);
  }
}

function handleInterrupt(): void {
  const run = Atomics.load(shared, Slot.InterruptedRun);
  if (Atomics.exchange(shared, Slot.Stage, Stage.Handled) === Stage.Handled) return;
  Atomics.notify(shared, Slot.Stage);
  cells.interrupt(stops.splice(0));
  emit({ kind: "interrupted", run });
}

function answer(id: number, question: Question): void {
  emit({ kind: "question-started", id });
  emit({ kind: "reply", id, ...replyTo(question, () => cells.variables()) });
}

function debuggerAgent(): AgentModule.Agent {
  return (agent ??= new (require("../debugger/agent") as typeof AgentModule).Agent({
    evaluator: cells.evaluator,
    folder: settings.folder,
    answer: (question) => replyTo(question, () => cells.variables()),
    prepareToEnd: () => void stops.push(repairAhead()),
  }));
}

function obey(command: Command): void {
  switch (command.kind) {
    case "execute":
      if (command.run > Atomics.load(shared, Slot.InterruptedRun))
        cells.start(command.run, command.cell, command.wantsResult);
      break;
    case "move":
      if (command.run > Atomics.load(shared, Slot.InterruptedRun)) cells.move(command.run, command.move);
      break;
    case "interrupt":
      return handleInterrupt();
    case "question":
      if (Date.now() < command.expires) answer(command.id, command);
      break;
    case "finish":
      process.once("beforeExit", () => cells.failIfStuck());
      return watchdog.unref();
    case "exit":
      process.exit();
  }
}

Object.defineProperty(globalThis, Symbol.for(AGENT_KEY), { value: debuggerAgent });
setOutputSink(show);
setAsker(ask);
setReporter(notebookReporter);
captureStandardStreams();
if (!settings.inheritStdin) emptyStandardInput();
hidePromiseTags();
watchRepeatingTimers();
catchStrays((thrown) => cells.reportStray(thrown));
watchdog.on("message", obey);
allowTermination(shared, (stop) => stops.push(stop));

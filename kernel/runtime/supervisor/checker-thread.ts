/** The entry of the checker's thread. It answers one call at a time, so that the supervisor chooses what comes next. */
import { parentPort, workerData } from "node:worker_threads";
import { LanguageSession } from "../../language/session";
import * as debugging from "../../language/debugging";
import type { CheckerCall, CheckerData, CheckerReply, Services } from "./checker";

/** How long the thread must have been idle before it does work that nobody has asked for yet. */
const IDLE_MS = 150;
/** How long a call that was waiting for the thread takes to arrive. */
const FIRST_CALL_MS = 20;

const { folder, commits, cancellation } = workerData as CheckerData;
const supervisor = parentPort!;

const session = new LanguageSession({ directory: folder, isCancelled: () => Atomics.load(cancellation, 0) === 1 });
for (const commit of commits) session.commit(commit);
const services: Services = Object.assign(session, debugging);

function answer({ method, parameters }: CheckerCall): CheckerReply {
  try {
    return { value: Reflect.apply(services[method], services, parameters) };
  } catch (error) {
    return { error: error instanceof Error ? error.message : String(error) };
  }
}

function catchUp(): void {
  try {
    idle = session.catchUp() ? setTimeout(catchUp, 0) : undefined;
  } catch {
    // Whatever is left undone is done when a cell needs it.
  }
}

// A cell that is waiting already does the same work as it goes.
let idle: NodeJS.Timeout | undefined = setTimeout(() => {
  idle = setTimeout(catchUp, IDLE_MS);
  session.warmUp();
}, FIRST_CALL_MS);

supervisor.on("message", (call: CheckerCall) => {
  supervisor.postMessage(answer(call));
  if (!idle) return;
  clearTimeout(idle);
  idle = setTimeout(catchUp, IDLE_MS);
});
supervisor.postMessage({ ready: true } satisfies CheckerReply);

/** Passes the debugger's calls to V8's inspector, and its answers back. It runs on the watchdog's thread. */
import { writeSync } from "node:fs";
import { Session } from "node:inspector";
import { type Command, INSPECTOR_FD, type InspectorMessage } from "../messages";

let session: Session | undefined;

/** The pipe is this thread's own, since the user's thread may be stopped in the middle of a line on the other. */
function send(message: InspectorMessage): void {
  writeSync(INSPECTOR_FD, `${JSON.stringify(message)}\n`);
}

function open(): Session {
  const opened = new Session();
  opened.connectToMainThread();
  opened.on("Debugger.paused", send);
  // The debugger's own calls have no name.
  opened.on("Debugger.scriptParsed", ({ method, params: { url, scriptId } }) => {
    if (url !== "" && !url.startsWith("node:")) send({ method, params: { url, scriptId } });
  });
  return opened;
}

export function passToInspector(command: Command & { kind: "inspect" | "stop-inspecting" }): void {
  if (command.kind === "stop-inspecting") {
    session?.disconnect();
    session = undefined;
    return;
  }
  const { id, method, params } = command;
  (session ??= open()).post(method, params, (error, result) => send({ id, result, error: error?.message }));
}
